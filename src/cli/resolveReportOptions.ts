import path from 'node:path';
import {readBaseline} from '../gates/baseline/baselineFile';
import type {GateSettings} from '../gates/evaluateGates';
import type {MergedInputs} from '../inputs/mergeInputs';
import {readPackageBaselines, recordedBaselineCopy, recordedBaselinePath} from '../inputs/recordedBaseline';
import {OWN_SHELL} from '../io/ownShell';
import {partialReason} from '../model/run';
import type {ChangedLinesOptions} from '../options/kinds';
import {resolveOptionPath} from '../options/resolveOptionPath';
import {withDefaults, type Options} from '../options/table';
import {validateOptions} from '../options/validateOptions';
import {readDiffFile} from '../project/changes/diffFileChanges';
import {ratchetCommand} from '../wording/commands';
import type {Flags} from './flags';
import type {UserSettings} from './readUserSettings';
import {resolveThresholds} from './resolveThresholds';

/** Each flag overrides one field of the `changedLines` option, which keeps its other field. */
function applyChangedLinesFlags(
  {changedLinesBase, changedLinesThreshold, diffFile}: Flags,
  option: ChangedLinesOptions | undefined,
  {keepsThreshold}: {keepsThreshold: boolean},
): ChangedLinesOptions | undefined {
  if (changedLinesBase === undefined && changedLinesThreshold === undefined && diffFile === undefined) {
    return option;
  }
  // The option requires a base. With a diff file the gate never uses it, so any valid ref will do.
  const base = changedLinesBase ?? option?.base ?? (diffFile && 'HEAD');
  if (base === undefined) {
    throw new Error('--changed-lines-threshold needs --changed-lines-base or --diff-file.');
  }
  const changedLines = {
    base,
    threshold: changedLinesThreshold ?? (keepsThreshold ? option?.threshold : undefined),
  };
  validateOptions({changedLines}, () => '--changed-lines');
  return changedLines;
}

/** The `ratchet` command that would record the coverage of these same inputs as the baseline. */
function ratchetCommandFor(inputs: string[], flags: Flags, baselineFile: string): string {
  const args = [...inputs];
  for (const root of flags.root ?? []) args.push('--root', root);
  if (flags.whole) args.push('--whole');
  if (flags.thresholds) args.push('--thresholds', flags.thresholds);
  args.push('--baseline-file', baselineFile);
  return ratchetCommand(args, OWN_SHELL);
}

/** The reporter's paths start at Jest's `rootDir` and the command's at the working directory, so one name can be two files. */
function otherHistoryWarnings({recorded, rootDir}: MergedInputs, historyFile: string): string[] {
  const ownFile = resolveOptionPath(process.cwd(), historyFile);
  const otherFiles = recorded.historyFiles
    .map(file => path.resolve(rootDir, file))
    .filter(file => file !== ownFile);
  return otherFiles.map(file => {
    const [theirs, ours] = [file, ownFile].map(absolutePath => path.relative('.', absolutePath));
    return `The shards read the history ${theirs}, but this merge writes ${ours}, so they will not see it. Use --history-file ${theirs}.`;
  });
}

/**
 * Works out the options for `merge` and `check`, and reads the files that the gates need. The user's settings
 * override those that the shard files recorded, which override the defaults.
 */
export async function resolveReportOptions(
  inputs: string[],
  merged: MergedInputs,
  {options: userOptions, thresholdsFile}: UserSettings,
  flags: Flags,
): Promise<Options & GateSettings> {
  const {run, recorded} = merged;
  const {thresholds, jestThresholds, globalFallsBackToAllFiles} = resolveThresholds(merged, thresholdsFile);
  const changedLinesOption = userOptions.changedLines ?? recorded.options.changedLines;
  const changedLines = applyChangedLinesFlags(flags, changedLinesOption || undefined, {
    keepsThreshold: userOptions.changedLines !== undefined || !recorded.onlyShowsChangedLines,
  });

  const baselinePath = userOptions.baselineFile ?? recordedBaselinePath(merged);
  const baselineFile =
    userOptions.baselineFile ??
    (baselinePath ? path.relative('.', baselinePath) : recorded.options.baselineFile);
  const baselineOnDisk = baselinePath ? await readBaseline(baselinePath) : undefined;
  const baseline = baselineOnDisk ?? recordedBaselineCopy(merged, userOptions);
  const packageBaselines =
    userOptions.baselineFile === undefined
      ? await readPackageBaselines(merged, userOptions.baselineTolerance)
      : [];

  if (userOptions.historyFile) run.warnings.push(...otherHistoryWarnings(merged, userOptions.historyFile));

  const diff = flags.diffFile === undefined ? undefined : await readDiffFile(flags.diffFile, run.warnings);
  return {
    ...withDefaults(recorded.options, userOptions, {thresholds, changedLines, baselineFile}),
    loadBaseline: () => Promise.resolve(baseline),
    packageBaselines,
    failedInPackages: recorded.failedInPackages,
    globalFallsBackToAllFiles,
    jestThresholds: jestThresholds && {
      thresholds: jestThresholds,
      globalFallsBackToAllFiles,
      partialReason: run.incomplete.length > 0 ? partialReason(run) : undefined,
    },
    diff,
    ratchetCommand: baselineFile ? ratchetCommandFor(inputs, flags, baselineFile) : undefined,
  };
}
