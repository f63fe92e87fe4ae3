import path from 'node:path';
import type {Config} from '@jest/types';
import type {Baseline} from '../../gates/baseline/baselineFile';
import type {JestThresholdCheck} from '../../gates/jestThresholds/jestThresholdsGate';
import {openTerminal, type Terminal} from '../../io/terminal';
import type {Report} from '../../model/report';
import type {Run} from '../../model/run';
import {resolveOptionPath} from '../../options/resolveOptionPath';
import {withDefaults, type ReporterOptions} from '../../options/table';
import {fileOutput, planOutputs, type Output} from '../../output/outputs';
import {publishRun, type Outcome} from '../../pipeline/publishRun';
import {LAST_RUN_FILE} from '../../shards/format/constants';
import {ratchetCommand} from '../../wording/commands';
import type {ShardSettings} from '../invocation/describeShard';
import {globalFallsBackToAllFiles, jestThresholdCheck} from '../coverage/jestThresholds';

const DEFAULT_SHARD_DIR = 'debrief-shards';

export interface ReportSettings extends Omit<ShardSettings, 'options'> {
  options: ReporterOptions;
  jestVerdict?: JestThresholdCheck['verdict'];
}

export const terminalOf = ({useStderr, json}: Config.GlobalConfig): Terminal =>
  openTerminal(useStderr || json ? 'stderr' : 'stdout');

export const isOneOfSeveral = (config: Config.GlobalConfig, {shardDir}: ReporterOptions): boolean =>
  config.shard !== undefined || shardDir !== undefined;

/** What a run itself leaves in the project. */
export const writtenPaths = (
  {rootDir, coverageDirectory, outputFile}: Config.GlobalConfig,
  options: ReporterOptions,
): string[] => [
  ...planOutputs(withDefaults(options), rootDir).map(output => output.path),
  ...[options.historyFile, coverageDirectory, outputFile].flatMap(file =>
    file ? resolveOptionPath(rootDir, file) : [],
  ),
];

async function loadBaseline({config, options: {baselineFile}}: ShardSettings): Promise<Baseline | undefined> {
  if (!baselineFile) return undefined;
  const {readBaseline} = await import('../../gates/baseline/baselineFile');
  return readBaseline(resolveOptionPath(config.rootDir, baselineFile));
}

/** Without `file`, it goes to the shard folder. */
async function shardOutput(label: string, run: Run, setup: ShardSettings, file?: string): Promise<Output> {
  const {shardFile, shardFileName} = await import('../../shards/format/writeShard');
  const header = (await import('../invocation/describeShard')).describeShard(run, setup);
  const fileName = shardFileName(header, setup.config.shard !== undefined);
  // A baseline that cannot be read is for the gate to report, at the merge.
  const baseline = await loadBaseline(setup).catch(() => undefined);
  const folder = resolveOptionPath(setup.config.rootDir, setup.options.shardDir ?? DEFAULT_SHARD_DIR);
  const output = fileOutput(label, file ?? path.join(folder, fileName), () =>
    shardFile(run, {header: {...header, baseline}, plan: setup.plan}),
  );
  if (file) return output;
  const write = async (report: Report): Promise<void> => {
    await output.write(report);
    await (await import('../../shards/removeReplaced')).removeReplaced(output.path, header, run);
  };
  return {...output, write};
}

/** `jest-debrief ratchet` needs more than coverage: whether the run passed and was whole, and its threshold groups. */
async function ratchetInput(run: Run, setup: ShardSettings): Promise<{outputs: Output[]; command?: string}> {
  const {config, options} = setup;
  if (!options.baselineFile || !config.collectCoverage) return {outputs: []};
  const file = path.resolve(config.rootDir, config.coverageDirectory ?? 'coverage', LAST_RUN_FILE);
  const baselineFile = resolveOptionPath(config.rootDir, options.baselineFile);
  return {
    outputs: [
      await shardOutput(
        'Input for ratchet',
        {...run, sources: new Map(), attachments: undefined, coverageByTestFile: undefined},
        setup,
        file,
      ),
    ],
    command: ratchetCommand([path.relative('.', file), '--baseline-file', path.relative('.', baselineFile)]),
  };
}

/** Hands a recorded run to the pipeline, with what Jest's configuration adds to the options. */
export async function reportRun(
  run: Run,
  {jestVerdict, ...given}: ReportSettings,
  holdSummary?: (text: string) => void,
): Promise<Outcome> {
  const setup = {...given, options: withDefaults(given.options)};
  const {config, options} = setup;
  const awaitsMerge = isOneOfSeveral(config, options);
  const ratchet = awaitsMerge ? undefined : await ratchetInput(run, setup);
  const settings = {
    ...options,
    globalFallsBackToAllFiles: globalFallsBackToAllFiles(),
    jestThresholds: jestThresholdCheck(config, jestVerdict),
    loadBaseline: () => loadBaseline(setup),
    ratchetCommand: ratchet?.command,
  };
  return publishRun({run, rootDir: config.rootDir, awaitsMerge}, settings, {
    terminal: terminalOf(config),
    holdSummary,
    outputDir: config.rootDir,
    // Reruns while editing would push the real history out.
    onlyReadsHistory: awaitsMerge || config.watch || config.watchAll,
    extraOutputs: ratchet?.outputs ?? [{...(await shardOutput('Shard file', run, setup)), usesSources: true}],
  });
}
