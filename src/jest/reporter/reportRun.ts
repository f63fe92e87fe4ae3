import type {JestThresholdCheck} from '../../gates/jestThresholds/jestThresholdsGate';
import type {Run} from '../../model/run';
import {withDefaults, type ReporterOptions} from '../../options/table';
import type {Output} from '../../output/outputs';
import {publishRun, type Destination, type PublishResult} from '../../pipeline/publishRun';
import {Git} from '../../project/Git';
import {globalFallsBackToAllFiles, jestThresholdCheck} from '../coverage/jestThresholds';
import type {ShardSettings} from '../invocation/describeShard';
import {awaitsMerge, isWatchMode, runFileOf, terminalOf} from '../invocation/mode';
import {writtenPaths} from './OriginLookup';
import {loadBaseline} from './loadBaseline';

/** All that a report needs beside the run. It is plain data, so that it can go to a child process. */
export interface ReportSettings extends Omit<ShardSettings, 'options'> {
  options: ReporterOptions;
  jestVerdict?: JestThresholdCheck['verdict'];
}

const shardOutputs = () => import('./shardOutputs');

/** Hands a recorded run to the pipeline, with what Jest's configuration adds to the options. */
export async function reportRun(
  run: Run,
  {jestVerdict, ...rest}: ReportSettings,
  {git = new Git(rest.config.rootDir), ...destination}: Partial<Destination> & {git?: Git} = {},
): Promise<PublishResult> {
  const settings = {...rest, options: withDefaults(rest.options)};
  const {config, options} = settings;
  const {shardIndex, shardCount = 1} = config.shard ?? {};
  const isShard = awaitsMerge(config, options);

  const extraOutputs: Output[] = [];
  const ratchet =
    options.baselineFile && config.collectCoverage && !isShard
      ? await (await shardOutputs()).ratchetOutput(run, settings, options.baselineFile)
      : undefined;
  if (ratchet) extraOutputs.push(ratchet.output);
  if (isShard) extraOutputs.push(await (await shardOutputs()).shardOutput(run, settings));
  const runFile = runFileOf(config, options);
  const ofPackage = options.runFile ? await import('./runFile') : undefined;
  if (ofPackage && runFile) extraOutputs.push(ofPackage.runFileOutput(run, settings, runFile));

  const optionsAndGates = {
    ...options,
    globalFallsBackToAllFiles: globalFallsBackToAllFiles(),
    jestThresholds: jestThresholdCheck(config, jestVerdict),
    loadBaseline: () => loadBaseline(settings),
    ratchetCommand: ratchet?.command,
  };
  return publishRun({run, rootDir: config.rootDir, git, awaitsMerge: isShard}, optionsAndGates, {
    terminal: terminalOf(config),
    ...destination,
    outputDir: config.rootDir,
    // Reruns while editing would push the real history out.
    onlyReadsHistory: isWatchMode(config),
    isRecordedByMerge: isShard || Boolean(ofPackage?.sharesHistory(config, options)),
    writtenPaths: [
      ...writtenPaths(config, options),
      ...settings.projectConfigs.map(project => project.cacheDirectory ?? ''),
    ].filter(Boolean),
    shard: shardCount > 1 ? `${shardIndex}/${shardCount}` : undefined,
    extraOutputs,
  });
}
