// When the tests have ended, Jest transforms each file of `collectCoverageFrom` that none of them has loaded.
import path from 'node:path';
import type {CoverageReporter, Test, TestContext} from '@jest/reporters';
import type {Config} from '@jest/types';
import type {RunnerContext} from './runner';
import {requireFromJest, resolveFromJest} from './runningJest';

export type UntestedFile = Pick<Test, 'context' | 'path'>;

/** The coverage of each file for which it is known. Null is for a file that Jest leaves out. */
export type FindCoverage = (files: UntestedFile[]) => Promise<Map<UntestedFile, object | null>>;

interface Internals {
  _globalConfig: Config.GlobalConfig;
  _context: RunnerContext;
  _coverageMap: {data: Record<string, unknown>; addFileCoverage(coverage: object): void};
  _addUntestedFiles?: (contexts: Iterable<TestContext>) => Promise<void>;
}

export const jestsCoverageWorker = (): string =>
  path.join(path.dirname(resolveFromJest('@jest/reporters')), 'CoverageWorker.js');

/** Whether Jest would add the file to the coverage of a project that has a test. It needs no map of the project's files. */
export function wouldCover(
  file: string,
  project: Config.ProjectConfig,
  config: Config.GlobalConfig,
): boolean {
  const {shouldInstrument} = requireFromJest('@jest/transform') as typeof import('@jest/transform');
  const options = {...config, globalRootDir: config.rootDir};
  return (
    project.roots.some(root => file.startsWith(root + path.sep)) &&
    project.moduleFileExtensions.includes(path.extname(file).slice(1)) &&
    !project.modulePathIgnorePatterns.some(pattern => new RegExp(pattern).test(file)) &&
    shouldInstrument(file, options, project)
  );
}

function untestedFilesOf(
  {_globalConfig: config, _context, _coverageMap}: Internals,
  contexts: TestContext[],
): UntestedFile[] {
  if (!config.collectCoverageFrom?.length) return [];
  const {shouldInstrument} = requireFromJest('@jest/transform') as typeof import('@jest/transform');
  const options = {...config, ..._context, globalRootDir: config.rootDir};
  return contexts.flatMap(context =>
    [...context.hasteFS.matchFilesWithGlob(config.collectCoverageFrom, config.rootDir)]
      .filter(file => !_coverageMap.data[file] && shouldInstrument(file, options, context.config))
      .map(file => ({context, path: file})),
  );
}

/** Leaves to Jest only the untested files that `find` does not know. Without any, it starts no workers. For Babel's coverage. */
export function findUntestedCoverageWith(instance: CoverageReporter, find: FindCoverage): void {
  const internals = instance as unknown as Internals;
  const original = internals._addUntestedFiles?.bind(instance);
  // A later Jest that does this in another way does it all itself.
  if (!original) return;
  internals._addUntestedFiles = async given => {
    const contexts = [...given];
    let files: UntestedFile[];
    let found: Awaited<ReturnType<FindCoverage>>;
    try {
      files = untestedFilesOf(internals, contexts);
      found = await find(files);
    } catch {
      // A fault of ours must not cost the run its coverage.
      return original(contexts);
    }
    const leftTo = (context: TestContext): TestContext => {
      const left = files.filter(file => file.context === context && !found.has(file)).map(file => file.path);
      return {...context, hasteFS: {matchFilesWithGlob: () => left} as unknown as TestContext['hasteFS']};
    };
    // Jest goes first, because it skips a file that has coverage already, as from another project.
    await original(contexts.map(leftTo));
    for (const coverage of files.map(file => found.get(file))) {
      if (coverage) internals._coverageMap.addFileCoverage(coverage);
    }
  };
}

/** Workers that have the exports of a module, as Jest's own for untested files do. */
export function newCoverageWorkers<Exports>(
  module: string,
  exposedMethods: (keyof Exports & string)[],
  numWorkers: number,
  {workerThreads}: Config.GlobalConfig,
): Exports & {end(): Promise<unknown>} {
  const {Worker} = requireFromJest('jest-worker', '@jest/reporters') as typeof import('jest-worker');
  const options = {exposedMethods, forkOptions: {serialization: 'json' as const}, maxRetries: 2};
  return new Worker(module, {...options, numWorkers, enableWorkerThreads: workerThreads}) as never;
}
