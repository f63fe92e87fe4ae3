// Advice on how to make a run shorter, worked out from its measured times.

import {sumOf} from '../base/numbers';
import {plural} from '../base/text';
import type {Run, RunPart} from '../model/run';
import {fileEndTime, fileDurationMs, type RunTime} from '../model/time';
import {fileLabel, formatDuration} from '../wording/format';

const MAX_HINTS = 2;
// A hint is shown only if its possible saving reaches both of these.
const MIN_SAVING_MS = 1000;
const MIN_SAVING_SHARE = 0.05;
// The handover is the phase after a file's tests, in which Jest copies and merges its coverage and passes the results
// on. The hint about it is shown only if it takes at least this share of the files' time.
const MIN_HANDOVER_SHARE = 0.15;
// A test file's imports are mostly unused if it loads at least this many modules, and uses at most this share of them.
const MIN_LOADED_MODULES = 20;
const MAX_CALLED_SHARE = 0.25;

interface Hint {
  /** The most wall time that following the hint could save. */
  savingMs: number;
  text: string;
}

type Advisor = (run: Run, time: RunTime) => Hint | undefined;

const slowestPart = ({parts}: RunTime): RunPart | undefined =>
  [...parts].sort((a, b) => b.wallMs - a.wallMs)[0];

const fileRunningAlone: Advisor = (run, time) => {
  const part = slowestPart(time);
  if (!part || part.workers < 2) return undefined;
  const [lastFile, previousFile] = run.files
    .filter(file => file.shard === part.label)
    .sort((a, b) => fileEndTime(b) - fileEndTime(a));
  if (!lastFile || !previousFile) return undefined;

  const fileMs = fileDurationMs(lastFile);
  const aloneMs = Math.min(fileMs, fileEndTime(lastFile) - fileEndTime(previousFile));
  // At best, the time for which the file ran alone is shared evenly among all workers.
  const savingMs = aloneMs * (1 - 1 / part.workers);
  const isMostlyOneTest = lastFile.tests.some(test => (test.durationMs ?? 0) > fileMs / 2);
  const remedy = isMostlyOneTest ? 'Most of it is one test: shortening that' : 'Splitting it';
  return {
    savingMs,
    text:
      `${fileLabel(lastFile)} ran alone for ${formatDuration(aloneMs)}, with ${plural(part.workers - 1, 'worker')} idle. ` +
      `${remedy} could save up to ${formatDuration(savingMs)}.`,
  };
};

const unevenShards: Advisor = (run, {parts}) => {
  const shards = parts.filter(part => part.isShard).sort((a, b) => b.wallMs - a.wallMs);
  const [slowest] = shards;
  if (!slowest) return undefined;

  const meanMs = sumOf(shards, shard => shard.wallMs) / shards.length;
  const longestFileMs = run.files.reduce((maxMs, file) => Math.max(maxMs, fileDurationMs(file)), 0);
  // However well the shards are balanced, one of them has to run the longest file.
  const balancedMs = Math.max(meanMs, longestFileMs + slowest.startMs + slowest.finishMs);
  const savingMs = slowest.wallMs - balancedMs;
  const remedy = slowest.wasBalancedBySequencer
    ? 'see that the sequencer gets a recent history'
    : "use testSequencer: 'jest-debrief/sequencer' with a historyFile";
  return {
    savingMs,
    text:
      `${slowest.label} took ${formatDuration(slowest.wallMs)}, and the average shard ${formatDuration(meanMs)}. ` +
      `Balancing them could save up to ${formatDuration(savingMs)}: ${remedy}.`,
  };
};

/** Turns time that is summed over all workers into wall time, as a number and in words. */
function perWorker(totalMs: number, {workers}: RunTime): {savingMs: number; duration: string} {
  const savingMs = totalMs / workers;
  const duration = formatDuration(savingMs);
  return {savingMs, duration: workers > 1 ? `${duration} per worker` : duration};
}

const domEnvironment: Advisor = ({files}, time) => {
  const domFiles = files.filter(file => file.timing?.hasDom);
  const environmentMs = sumOf(domFiles, file => file.timing?.phases.environment);
  const {savingMs, duration} = perWorker(environmentMs, time);
  return {
    savingMs,
    text:
      `Starting a DOM environment for ${plural(domFiles.length, 'file')} took ${duration}. ` +
      'Give files that need no DOM "@jest-environment node".',
  };
};

const setupFiles: Advisor = ({files}, time) => {
  if (files.length <= 1) return undefined;
  const {savingMs, duration} = perWorker(time.phases.setup ?? 0, time);
  return {
    savingMs,
    text:
      `Set-up files ran again for each of ${plural(files.length, 'test file')}, and took ${duration}. ` +
      'Move set-up that only a few tests need into their files, and one-time set-up into globalSetup.',
  };
};

const unusedImports: Advisor = ({files}, time) => {
  const wastefulFiles = files.flatMap(file => {
    const {loaded = 0, called = 0} = file.timing?.modules ?? {};
    const isWasteful = loaded >= MIN_LOADED_MODULES && called <= MAX_CALLED_SHARE * loaded;
    return isWasteful ? {file, loaded, called, loadMs: file.timing?.phases.load ?? 0} : [];
  });
  const [worst] = wastefulFiles.sort((a, b) => b.loadMs - a.loadMs);
  if (!worst) return undefined;

  const totalLoadMs = sumOf(wastefulFiles, ({loadMs}) => loadMs);
  const {savingMs, duration} = perWorker(totalLoadMs, time);
  return {
    savingMs,
    text:
      `${plural(wastefulFiles.length, 'file')} took ${duration} to reach the first test, ` +
      'loading many modules and calling into few: ' +
      `${fileLabel(worst.file)} loads ${worst.loaded} and calls ${worst.called}. ` +
      'Import from the modules themselves, not from an index, and check for a slow beforeAll.',
  };
};

const coverageHandover: Advisor = ({files, usesFastCoverage}, time) => {
  if (usesFastCoverage) return undefined;
  // Only files with Babel's coverage have `modules`, and only that coverage is copied and merged file by file.
  const handoverMs = sumOf(files, ({timing}) => (timing?.modules ? timing.phases.handover : 0));
  if (handoverMs < MIN_HANDOVER_SHARE * sumOf(files, fileDurationMs)) return undefined;

  const {savingMs, duration} = perWorker(handoverMs, time);
  return {
    savingMs,
    text:
      `Handing coverage over after each file took ${duration}. ` +
      "Set fastCoverage: true, with 'jest-debrief/setup' in setupFilesAfterEnv.",
  };
};

const ADVISORS = [
  coverageHandover,
  fileRunningAlone,
  unevenShards,
  domEnvironment,
  setupFiles,
  unusedImports,
];

/** The hints that could save the most time, the best first. */
export function timeHints(run: Run, time: RunTime): string[] {
  // A merged run's duration is that of its slowest shard. That leaves out the time spent waiting for a machine.
  const runMs = slowestPart(time)?.wallMs ?? 0;
  const minSavingMs = Math.max(MIN_SAVING_MS, MIN_SAVING_SHARE * runMs);
  return ADVISORS.flatMap(advise => advise(run, time) ?? [])
    .filter(hint => hint.savingMs >= minSavingMs)
    .sort((a, b) => b.savingMs - a.savingMs)
    .slice(0, MAX_HINTS)
    .map(hint => hint.text);
}
