import path from 'node:path';
import {readBaseline} from '../gates/baseline/baselineFile';
import {readDiffFile} from '../project/changes/diffFileChanges';
import type {GateSettings} from '../gates/evaluateGates';
import type {MergedInputs} from '../inputs/mergeInputs';
import {readPackageBaselines, recordedBaselineCopy, recordedBaselinePath} from '../inputs/recordedBaseline';
import {partialReason} from '../model/run';
import type {ChangedLinesOptions} from '../options/kinds';
import {withDefaults, type Options} from '../options/table';
import {validateOptions} from '../options/validateOptions';
import {ratchetCommand} from '../wording/commands';
import type {Flags, Given} from './flags';
import {settleThresholds} from './settleThresholds';

/** Each flag replaces only its own part of what the shards recorded. */
function changedLinesOption(
  {changedLinesBase, changedLinesThreshold, diffFile}: Flags,
  recorded?: ChangedLinesOptions,
): ChangedLinesOptions | undefined {
  if (changedLinesBase === undefined && changedLinesThreshold === undefined && diffFile === undefined) {
    return recorded;
  }
  // With a diff, nothing asks for the base.
  const base = changedLinesBase ?? recorded?.base ?? (diffFile && 'HEAD');
  if (base === undefined) {
    throw new Error('--changed-lines-threshold needs --changed-lines-base or --diff-file.');
  }
  const changedLines = {base, threshold: changedLinesThreshold ?? recorded?.threshold};
  validateOptions({changedLines}, () => '--changed-lines');
  return changedLines;
}

/** What is given wins over what the shards recorded, and that over the defaults. Reads the files that the gates need. */
export async function settleOptions(
  inputs: string[],
  merged: MergedInputs,
  {options: given, thresholdsFile}: Given,
  flags: Flags,
): Promise<Options & GateSettings> {
  const {run, recorded} = merged;
  const {thresholds, jestThresholds, globalFallsBackToAllFiles} = settleThresholds(merged, thresholdsFile);
  const changedLines = changedLinesOption(
    flags,
    (given.changedLines ?? recorded.options.changedLines) || undefined,
  );
  const localBaseline = given.baselineFile ?? recordedBaselinePath(merged);
  const baselineFile =
    given.baselineFile ?? (localBaseline ? path.relative('.', localBaseline) : recorded.options.baselineFile);
  const baseline =
    (localBaseline ? await readBaseline(localBaseline) : undefined) ?? recordedBaselineCopy(merged, given);

  const repeated = [
    ...(flags.root ?? []).flatMap(root => ['--root', root]),
    ...(flags.whole ? ['--whole'] : []),
    ...(flags.thresholds ? ['--thresholds', flags.thresholds] : []),
  ];
  return {
    ...withDefaults(recorded.options, given, {thresholds, changedLines, baselineFile}),
    loadBaseline: () => Promise.resolve(baseline),
    packageBaselines:
      given.baselineFile === undefined ? await readPackageBaselines(merged, given.baselineTolerance) : [],
    globalFallsBackToAllFiles,
    jestThresholds: jestThresholds && {
      thresholds: jestThresholds,
      globalFallsBackToAllFiles,
      partialReason: run.incomplete.length > 0 ? partialReason(run) : undefined,
    },
    diff: flags.diffFile === undefined ? undefined : await readDiffFile(flags.diffFile, run.warnings),
    ratchetCommand: baselineFile
      ? ratchetCommand([...inputs, ...repeated, '--baseline-file', baselineFile])
      : undefined,
  };
}
