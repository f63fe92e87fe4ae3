// These outputs use the shard format: the shard file, and the input for `jest-debrief ratchet`. Their code is loaded only
// when one of them is written.
import path from 'node:path';
import {OWN_SHELL} from '../../io/ownShell';
import type {Run} from '../../model/run';
import {resolveOptionPath} from '../../options/resolveOptionPath';
import {fileOutput, type Output} from '../../output/outputs';
import {readSources} from '../../project/readSources';
import {LAST_RUN_FILE} from '../../shards/format/constants';
import type {ShardHeader} from '../../shards/format/schemas';
import {ratchetCommand} from '../../wording/commands';
import type {ShardSettings} from '../invocation/describeShard';
import {loadBaseline} from './loadBaseline';

const DEFAULT_SHARD_DIR = 'debrief-shards';

export async function prepareShard(run: Run, settings: ShardSettings, more?: Partial<ShardHeader>) {
  const {shardFile, shardFileName} = await import('../../shards/format/writeShard');
  const {describeShard} = await import('../invocation/describeShard');
  const header = {...describeShard(run, settings), ...more};
  // If the baseline cannot be read, the gate reports that at the merge.
  const baseline = await loadBaseline(settings).catch(() => undefined);
  return {
    header,
    fileName: shardFileName(header, settings.config.shard !== undefined, run),
    render: () => shardFile(run, {header: {...header, baseline}, plan: settings.plan}),
  };
}

/** The file for `jest-debrief merge`. Writing it removes the files of earlier runs that it replaces. */
export async function shardOutput(run: Run, settings: ShardSettings): Promise<Output> {
  const {header, fileName, render} = await prepareShard(run, settings);
  const folder = resolveOptionPath(settings.config.rootDir, settings.options.shardDir ?? DEFAULT_SHARD_DIR);
  const output = fileOutput('Shard file', path.join(folder, fileName), render);
  return {
    ...output,
    usesSources: true,
    async write(report) {
      // By these sources, the merge sees an edit that git does not: in an untracked file, or outside a repository.
      if (header.retryOf && report.includeSource) {
        readSources(
          run,
          run.files.map(file => file.path),
          settings.config.rootDir,
        );
      }
      await output.write(report);
      const {removeReplacedShardFiles} = await import('../../shards/removeReplacedShardFiles');
      await removeReplacedShardFiles(output.path, header, run);
    },
  };
}

/**
 * The file for `jest-debrief ratchet`, with the command that reads it. That command needs more than coverage: whether
 * the run passed and had all tests, and its threshold groups.
 */
export async function ratchetOutput(
  run: Run,
  settings: ShardSettings,
  givenBaselineFile: string,
): Promise<{output: Output; command: string}> {
  const {config} = settings;
  const file = path.resolve(config.rootDir, config.coverageDirectory ?? 'coverage', LAST_RUN_FILE);
  const baselineFile = resolveOptionPath(config.rootDir, givenBaselineFile);
  const runWithoutExtras = {
    ...run,
    sources: new Map(),
    attachments: undefined,
    coverageByTestFile: undefined,
    imports: undefined,
  };
  const {render} = await prepareShard(runWithoutExtras, settings);
  return {
    output: fileOutput('Input for ratchet', file, render),
    command: ratchetCommand(
      [path.relative('.', file), '--baseline-file', path.relative('.', baselineFile)],
      OWN_SHELL,
    ),
  };
}
