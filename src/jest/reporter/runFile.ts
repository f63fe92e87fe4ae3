// The option `runFile`: a package's run, in one file that a task runner can cache.
import {unlink} from 'node:fs/promises';
import path from 'node:path';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import {owesToQuarantine, type PackageSources} from '../../model/packageSources';
import type {Run} from '../../model/run';
import {resolveOptionPath} from '../../options/resolveOptionPath';
import type {ReporterOptions} from '../../options/table';
import {fileOutput, type Output} from '../../output/outputs';
import {findRepository} from '../../project/findRepository';
import type {Git} from '../../project/Git';
import {isWorkspaceRoot, readSourceIds, scopeOfPackage} from '../../project/packageSources';
import {readShardHeader} from '../../shards/format/readShard';
import {flagValues} from '../invocation/commandLine';
import type {ShardSettings} from '../invocation/describeShard';
import {awaitsMerge} from '../invocation/mode';
import {writtenPaths} from './OriginLookup';
import {prepareShard} from './shardOutputs';

/** A history outside a package's folder, or at the root of a workspace, is that of all packages. The merge records it. */
export function sharesHistory({rootDir}: Config.GlobalConfig, {historyFile}: ReporterOptions): boolean {
  if (!historyFile) return false;
  return (
    relativePath(rootDir, resolveOptionPath(rootDir, historyFile)).startsWith('../') ||
    isWorkspaceRoot(rootDir)
  );
}

/** Undefined for the one that Jest finds by itself. */
function configFileOf({rootDir}: Config.GlobalConfig): string | undefined {
  const [flag] = flagValues(process.argv, '--config', '-c');
  const file = flag && !flag.startsWith('{') ? relativePath(rootDir, path.resolve(flag)) : undefined;
  return file?.match(/^(\.\.\/)*(jest\.config\.\w+|package\.json)$/) ? undefined : file;
}

/**
 * If this run is killed, the last one's file must not stand in for it. Returns a sentence if that was of another configuration,
 * whose tests this run does not have.
 */
export async function removeOldRunFile(
  file: string,
  config: Config.GlobalConfig,
): Promise<string | undefined> {
  const old = await readShardHeader(file).catch(() => undefined);
  // A file that cannot be replaced gets a warning later.
  await unlink(file).catch(() => undefined);
  if (!old?.isRunFile || old.configFile === configFileOf(config)) return undefined;
  return `${path.basename(file)} had the run of ${old.configFile ?? 'the default configuration'}, which has been replaced.`;
}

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
function decisiveSources(sources: PackageSources, run: Run, options: ReporterOptions): PackageSources {
  if (run.files.some(file => file.tests.some(test => owesToQuarantine(test, options)))) return sources;
  const ids = Object.entries(sources.ids).filter(([file]) => !sources.otherFiles.includes(file));
  const outputs = [...sources.outputs, ...sources.otherFiles];
  return {...sources, otherFiles: [], outputs, ids: Object.fromEntries(ids)};
}

export function runFileOutput(run: Run, settings: ShardSettings, file: string): Output {
  const {config, options, sources, replacedRun} = settings;
  return {
    ...fileOutput('Run file', file, async ({gates}) => {
      const {render} = await prepareShard(run, settings, {
        isRunFile: true,
        awaitsMerge: awaitsMerge(config, options),
        configFile: configFileOf(config),
        replacedRun,
        sources: sources && decisiveSources(sources, run, options),
        failedGates: gates.flatMap(({name, status}) => (status === 'failed' && !config.shard ? name : [])),
        ...(!sharesHistory(config, options) && {historyFile: undefined}),
      });
      return render();
    }),
    usesSources: true,
  };
}
