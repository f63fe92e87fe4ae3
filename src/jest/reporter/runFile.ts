// The option `runFile`: a package's run, in one file that a task runner can cache.
import type {Config} from '@jest/types';
import type {PackageSources} from '../../model/packageSources';
import type {Run} from '../../model/run';
import {resolveOptionPath} from '../../options/resolveOptionPath';
import type {ReporterOptions} from '../../options/table';
import {fileOutput, type Output} from '../../output/outputs';
import {findRepository} from '../../project/findRepository';
import type {Git} from '../../project/Git';
import {readSourceIds, scopeOfPackage} from '../../project/packageSources';
import type {ShardSettings} from '../invocation/describeShard';
import {sharesHistory} from '../invocation/mode';
import {writtenPaths} from './OriginLookup';
import {prepareShard} from './shardOutputs';

/** Undefined outside a repository, and if they cannot be read. A merge then takes the run only for its own commit. */
export async function readPackageSources(
  git: Git,
  config: Config.GlobalConfig,
  options: ReporterOptions,
): Promise<PackageSources | undefined> {
  const {rootDir} = config;
  const top = findRepository(rootDir);
  if (!top) return undefined;
  const read = async (): Promise<PackageSources> => {
    const otherFiles = options.quarantineFile ? [resolveOptionPath(rootDir, options.quarantineFile)] : [];
    const scope = await scopeOfPackage(git, top, rootDir, {
      otherFiles,
      outputs: writtenPaths(config, options),
    });
    return {...scope, ids: await readSourceIds(git, top, scope)};
  };
  return git.optional(["the run file's use at a later commit"], read).catch(() => undefined);
}

/** The quarantine file has decided the result only if it has set a failure aside. */
function decisiveSources(sources: PackageSources, run: Run): PackageSources {
  if (run.files.some(file => file.tests.some(test => test.quarantined))) return sources;
  const ids = Object.entries(sources.ids).filter(([file]) => !sources.otherFiles.includes(file));
  const outputs = [...sources.outputs, ...sources.otherFiles];
  return {...sources, otherFiles: [], outputs, ids: Object.fromEntries(ids)};
}

export function runFileOutput(run: Run, settings: ShardSettings, file: string): Output {
  const {config, options, sources} = settings;
  return {
    ...fileOutput('Run file', resolveOptionPath(config.rootDir, file), async ({gates}) => {
      const {render} = await prepareShard(run, settings, {
        isRunFile: true,
        sources: sources && decisiveSources(sources, run),
        failedGates: gates.flatMap(({name, status}) => (status === 'failed' && !config.shard ? name : [])),
        ...(!sharesHistory(config, options) && {historyFile: undefined}),
      });
      return render();
    }),
    usesSources: true,
  };
}
