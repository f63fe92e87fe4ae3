import path from 'node:path';
import {Option} from 'commander';
import {summariesOf} from '../coverage/summarize';
import {formatBaseline, readBaseline, writeBaseline, type Baseline} from '../gates/baseline/baselineFile';
import {
  compareBaselines,
  describeChanges,
  measureBaseline,
  raiseBaseline,
} from '../gates/baseline/compareBaselines';
import {GATE_SYMBOLS} from '../gates/Gate';
import {rootDirOfCoverage} from '../gates/plannedGate';
import {findInputs} from '../inputs/findInputs';
import {mergeInputs, type MergedInputs} from '../inputs/mergeInputs';
import {recordedBaselineCopy, recordedBaselinePath} from '../inputs/recordedBaseline';
import type {Terminal} from '../io/terminal';
import {hasNoData, unmeasuredMetrics, type CoverageSummaries} from '../model/coverage';
import {partialReason, type Run} from '../model/run';
import {withDefaults, type ReporterOptions} from '../options/table';
import type {Thresholds} from '../options/thresholds';
import {statisticsOf} from '../report/statistics';
import {decideVerdict} from '../report/verdict';
import {printableLine} from '../wording/plainText';
import {asString} from '../wording/text';
import {EXIT, type Command, type ExitStatus} from './Command';
import {INPUT_FLAGS, optionFlags, type Flags} from './flags';
import {protectInputs} from './protectInputs';
import {readUserSettings} from './readUserSettings';
import {resolveThresholds} from './resolveThresholds';

/** The baseline file that the user gave, or else the one that is recorded in the shard files. */
function chooseBaselineFile(merged: MergedInputs, {baselineFile}: ReporterOptions): string {
  if (merged.recorded.packageBaselines.length > 0 && !baselineFile) {
    throw new Error(
      'These runs are of different packages, and a baseline is about one. Take each package by itself, or give a --baseline-file for all.',
    );
  }
  const file = baselineFile ?? path.relative('.', recordedBaselinePath(merged) ?? '.');
  if (!file) throw new Error('No input names a baseline file in this project. Give --baseline-file.');
  return file;
}

/** Throws unless all tests ran and the coverage has all four metrics. */
function requireCompleteCoverage(run: Run): CoverageSummaries {
  const partial = partialReason(run);
  if (partial) {
    throw new Error([`Only a whole run can set the baseline, but ${partial}.`, ...run.incomplete].join('\n'));
  }
  const summaries = summariesOf(run);
  if (!summaries || hasNoData(summaries)) {
    throw new Error('No input has coverage, and no data is not a baseline.');
  }
  const [unmeasuredMetric] = unmeasuredMetrics(summaries);
  if (unmeasuredMetric) {
    throw new Error(`The coverage has no ${unmeasuredMetric}, and a baseline needs all four metrics.`);
  }
  return summaries;
}

/**
 * A baseline has a group for each threshold key. It also keeps its old groups, unless `--force` replaces
 * them.
 */
function chooseGroupKeys(previous?: Baseline, thresholds?: Thresholds, force?: boolean): string[] {
  const keptKeys = force && thresholds ? [] : Object.keys(previous?.groups ?? {});
  return [...new Set([...keptKeys, ...Object.keys(thresholds ?? {})])];
}

/**
 * Writes the baseline unless the file has it already. Returns a sentence that tells the user what happened.
 */
async function saveBaseline(
  file: string,
  onDisk: Baseline | undefined,
  updated: Baseline,
  force?: boolean,
): Promise<string> {
  if (onDisk && formatBaseline(onDisk) === formatBaseline(updated)) return `${file} is unchanged.`;
  try {
    await writeBaseline(file, updated);
  } catch (error) {
    throw new Error(`Could not write ${file}: ${(error as Error).message}`, {cause: error});
  }
  if (!onDisk) return `Created ${file}. Commit it.`;
  return `${force ? 'Rewrote' : 'Raised'} ${file}. Commit it.`;
}

async function updateBaseline(inputs: string[], flags: Flags, terminal: Terminal): Promise<ExitStatus> {
  const {options: userOptions, thresholdsFile} = await readUserSettings(flags, terminal);
  const inputFiles = await findInputs(inputs, {terminal, preferLastRun: true, acceptSummary: true});
  const merged = await mergeInputs(inputFiles, flags, {acceptSummary: true, mustBeWhole: true});
  const {run, recorded} = merged;
  const baselineFile = chooseBaselineFile(merged, userOptions);
  protectInputs(inputFiles, [baselineFile], flags);

  const {success, reasons} = decideVerdict(run, statisticsOf(run.files).counts, []);
  if (!success) {
    terminal.warn(`A failed run cannot set the baseline: ${reasons.join(', ')}.`);
    return EXIT.failed;
  }
  const summaries = requireCompleteCoverage(run);
  for (const warning of run.warnings) terminal.warn(warning);

  const onDisk = await readBaseline(baselineFile);
  const previous = onDisk ?? recordedBaselineCopy(merged, userOptions);
  const {thresholds, jestThresholds} = resolveThresholds(merged, thresholdsFile);
  const groupKeys = chooseGroupKeys(previous, thresholds ?? jestThresholds, flags.force);
  const measured = measureBaseline(summaries, groupKeys, rootDirOfCoverage(summaries, merged.rootDir));
  const updated = previous && !flags.force ? raiseBaseline(previous, measured) : measured;
  const saveMessage = await saveBaseline(baselineFile, onDisk, updated, flags.force);

  const {baselineTolerance} = withDefaults(recorded.options, userOptions);
  const changes = compareBaselines(previous ?? measured, measured, baselineTolerance);
  const findings = describeChanges(changes, run.coverage?.approximateBranches);
  const lines = findings.map(
    ({status, text}) => `${flags.force ? '-' : GATE_SYMBOLS[status]} ${asString(text)}`,
  );
  lines.push(saveMessage);
  const hasFallen = !flags.force && changes.some(({pass}) => !pass);
  if (hasFallen) {
    lines.push('Coverage is below the baseline, which was not lowered. To lower it, add --force.');
  }
  terminal.print(lines.map(printableLine).join('\n'));
  return hasFallen ? EXIT.failed : EXIT.passed;
}

export const ratchet: Command = {
  name: 'ratchet',
  description: 'create or raise the coverage baseline',
  inputsHelp: 'a whole run whose tests passed, in any form that check takes',
  exitStatus1Help: 'tests failed, or coverage has fallen',
  examples: ['debrief-shards --baseline-file coverage-baseline.json'],
  flagsByHeading: {
    Inputs: INPUT_FLAGS,
    Gates: [...optionFlags('Gates'), new Option('--force', 'record this coverage even where it is lower')],
  },
  run: updateBaseline,
};
