// Whether a run was whole, and if not, what chose its tests.
import type {TestContext} from '@jest/reporters';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import type {Run} from '../../model/run';
import {argsAreJests, flagValues, testPathPatterns} from './commandLine';
import {runningJest} from '../internals/runningJest';

/** The settings that decide which files are tests. */
const SELECTING_SETTINGS = [
  'testPathIgnorePatterns',
  'testMatch',
  'testRegex',
  'roots',
  'modulePathIgnorePatterns',
  'moduleFileExtensions',
] as const;

const flagAmong = (args: readonly string[], names: readonly string[]): string | undefined =>
  names.map(name => `--${name}`).find(flag => flagValues(args, flag).length > 0);

/** These narrow the coverage too, even when every test is run. */
function relatedTestsFilter(config: Config.GlobalConfig): string | undefined {
  // With --all or a path, Jest keeps the other options and turns this one off.
  if (config.onlyChanged ?? config.changedSince ?? config.lastCommit) {
    return config.changedSince ? '--changedSince' : config.lastCommit ? '--lastCommit' : '--onlyChanged';
  }
  return config.findRelatedTests ? '--findRelatedTests' : undefined;
}

function fileFilter(config: Config.GlobalConfig): string | undefined {
  if (config.onlyFailures) return '--onlyFailures';
  if (config.filter && !config.skipFilter) return '--filter';
  return testPathPatterns(config).length > 0 ? 'a path filter' : undefined;
}

const overridingFlag = (args: readonly string[]): string | undefined =>
  flagAmong(args, ['selectProjects', 'ignoreProjects', ...SELECTING_SETTINGS]);

export const selectingFlags = (args: readonly string[]): string[] =>
  SELECTING_SETTINGS.flatMap(name => flagValues(args, `--${name}`));

/** What Jest was asked to select by. It is the same in every shard, whatever it then left out. */
export function requestedFilter(config: Config.GlobalConfig, args: readonly string[]): string | undefined {
  const byName = config.testNamePattern ? '--testNamePattern' : undefined;
  return relatedTestsFilter(config) ?? byName ?? fileFilter(config) ?? overridingFlag(args);
}

/** By Jest's own search, among the projects that got a test. Undefined where that cannot be asked. */
function ranEveryFile(
  run: Run,
  {rootDir}: Config.GlobalConfig,
  contexts: TestContext[],
): boolean | undefined {
  if (!runningJest || contexts.length === 0 || !contexts.every(context => context.hasteFS)) return undefined;
  const {SearchSource} = runningJest.load('@jest/core') as typeof import('@jest/core');
  const ran = new Set(run.files.map(file => file.path));
  return contexts.every(context => {
    const search = new SearchSource(context);
    return context.hasteFS
      .getAllFiles()
      .every(file => !search.isTestFilePath(file) || ran.has(relativePath(rootDir, file)));
  });
}

/** The configuration as its file has it, without what the command or a caller of `runCLI` laid over it. */
async function configuredOnly(folder: string, args: readonly string[]) {
  const {readConfigs} = runningJest?.load('jest-config') as typeof import('jest-config');
  const [config] = flagValues(args, '--config', '-c');
  // Jest has given these warnings already.
  const warn = console.warn;
  console.warn = () => undefined;
  try {
    return await readConfigs({_: [], $0: 'jest', config}, [folder]);
  } finally {
    console.warn = warn;
  }
}

const differ = (a: unknown, b: unknown): boolean => String(a) !== String(b);

// Made from the path of the configuration's file. It was `name` up to Jest 27.
const idOf = (project: Config.ProjectConfig): unknown => project.id ?? Reflect.get(project, 'name');

/** Overrides that the arguments alone do not show. Reading the configuration again runs it, so it is a last resort. */
async function hiddenOverride(
  config: Config.GlobalConfig,
  contexts: TestContext[],
  args: readonly string[],
): Promise<string | undefined> {
  const isJestCommand = argsAreJests(args);
  const namesProjects = flagAmong(args, ['projects']);
  if (isJestCommand && !namesProjects && !flagAmong(args, ['collectCoverageFrom'])) return undefined;
  if (!contexts[0]?.hasteFS) return undefined;

  const own = await configuredOnly(isJestCommand ? process.cwd() : config.rootDir, args);
  if (namesProjects && own.configs.length > Math.max(1, config.projects.length)) return namesProjects;
  const pairs = contexts.flatMap(({config: used}) =>
    own.configs.filter(project => idOf(project) === idOf(used)).map(project => [project, used] as const),
  );
  // Otherwise the run had another configuration, which cannot be found.
  if (pairs.length === 0) return undefined;
  const setting = SELECTING_SETTINGS.find(name =>
    pairs.some(([project, used]) => differ(project[name], used[name])),
  );
  if (setting) return `--${setting}`;
  const {collectCoverageFrom} = own.globalConfig;
  if (
    config.collectCoverage &&
    collectCoverageFrom?.length &&
    differ(collectCoverageFrom, config.collectCoverageFrom)
  ) {
    return '--collectCoverageFrom';
  }
  const lacksProject = !isJestCommand && !config.shard && pairs.length < own.configs.length;
  return lacksProject ? '--selectProjects' : undefined;
}

/** What left tests out of the run, if anything did. A filter that every test passed through left out none. */
export async function effectiveFilter(
  run: Run,
  config: Config.GlobalConfig,
  contexts: TestContext[],
  args: readonly string[],
): Promise<string | undefined> {
  const requested = requestedFilter(config, args);
  if (relatedTestsFilter(config) ?? overridingFlag(args)) return requested;
  // A shard, or a run that was cut short, lacks files for another reason.
  const everyFile =
    config.shard || run.incomplete.length > 0 ? undefined : ranEveryFile(run, config, contexts);
  if (everyFile === false) return requested ?? 'the test sequencer or a plugin';
  if (requested) {
    const everyProject = contexts.length >= (config.projects?.length ?? 0);
    const skippedByName =
      config.testNamePattern && run.files.some(({tests}) => tests.some(test => test.status === 'skipped'));
    if (!everyFile || !everyProject || skippedByName) return requested;
  }
  return hiddenOverride(config, contexts, args).catch(() => undefined);
}
