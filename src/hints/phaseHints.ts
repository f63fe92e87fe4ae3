// Hints about a phase that takes long in many test files.
import {median, sumOf} from '../base/numbers';
import {plural} from '../base/text';
import type {Run} from '../model/run';
import {FILE_PHASES, type FilePhase, type TestFile} from '../model/testFile';
import {fileOwnMs, type RunTime} from '../model/time';
import {isUsualFile, withoutWarmUp} from '../model/warmUp';
import {formatDuration} from '../wording/format';
import {pathSpan} from '../wording/text';
import type {Advisor, Hint} from './Advisor';

// The handover is the phase after a file's tests, in which Jest copies and merges its coverage and passes the results
// on. The hint about it is shown only if it takes at least this share of the files' time.
const MIN_HANDOVER_SHARE = 0.15;
// A test file's imports are mostly unused if it loads at least this many modules, and uses at most this share of them.
const MIN_LOADED_MODULES = 20;
const MAX_CALLED_SHARE = 0.25;
/** What Node's test environment is taken to cost for each file, in a run that does not use it. */
const USUAL_NODE_ENVIRONMENT_MS = 50;

const SUGGEST_PROFILE =
  "To see which imports are slow, set profileImports: true, with 'jest-debrief/setup' in setupFilesAfterEnv.";

/** Turns time that is summed over all workers into wall time, as a number and in words. */
function perWorker(totalMs: number, {workers}: RunTime): {savingMs: number; duration: string} {
  const savingMs = totalMs / workers;
  const duration = formatDuration(savingMs);
  return {savingMs, duration: workers > 1 ? `${duration} per worker` : duration};
}

/**
 * The time that files spend in a phase again and again. A worker's first file also pays for what is done only once,
 * which no change to the files would save, so it counts as no slower than the median of the others.
 */
function repeatedMs(files: readonly TestFile[], phase: FilePhase): number {
  const msOf = (file: TestFile): number => file.timing?.phases[phase] ?? 0;
  const usualMs = median(files.filter(isUsualFile).map(msOf)) ?? Infinity;
  return sumOf(files, file => (file.timing?.ranFirstOn ? Math.min(msOf(file), usualMs) : msOf(file)));
}

/** The time spent on loading modules that a warm cache would have taken too. */
function loadMsWithoutTransforms(files: readonly TestFile[], {parts}: RunTime): number {
  const loadMs = sumOf(files, file => file.timing?.phases.load);
  const transformMs = sumOf(parts, ({coldCache}) => coldCache && coldCache.earlyMs + coldCache.laterMs);
  return Math.max(0, loadMs - transformMs);
}

export const domEnvironment: Advisor = ({files}, time) => {
  const domFiles = files.filter(file => file.timing?.hasDom);
  const nodeFiles = files.filter(file => isUsualFile(file) && !file.timing?.hasDom);
  const nodeMs =
    median(nodeFiles.map(file => file.timing?.phases.environment ?? 0)) ?? USUAL_NODE_ENVIRONMENT_MS;
  const {savingMs, duration} = perWorker(
    repeatedMs(domFiles, 'environment') - domFiles.length * nodeMs,
    time,
  );
  return {
    savingMs,
    text: [
      `Starting a DOM environment for ${plural(domFiles.length, 'file')} took ${duration}, beyond what Node's needs. `,
      'Give files that need no DOM "@jest-environment node".',
    ],
  };
};

export const setupFiles: Advisor = ({files}, time) => {
  if (files.length <= 1) return undefined;
  const {savingMs, duration} = perWorker(repeatedMs(files, 'setup'), time);
  return {
    savingMs,
    text: [
      `Set-up files ran again for each of ${plural(files.length, 'test file')}, and took ${duration}. `,
      'Move set-up that only a few tests need into their files, and one-time set-up into globalSetup.',
    ],
  };
};

function unusedImports({files}: Run, time: RunTime): Hint | undefined {
  const wasteful = files.flatMap(file => {
    const {loaded = 0, called = 0} = file.timing?.modules ?? {};
    const isWasteful = loaded >= MIN_LOADED_MODULES && called <= MAX_CALLED_SHARE * loaded;
    return isWasteful ? {file, loaded, called} : [];
  });
  const [worst] = wasteful.sort((a, b) => b.loaded - b.called - (a.loaded - a.called));
  if (!worst) return undefined;

  const wastefulFiles = wasteful.map(({file}) => file);
  const {savingMs, duration} = perWorker(loadMsWithoutTransforms(wastefulFiles, time), time);
  return {
    savingMs,
    text: [
      `${plural(wasteful.length, 'file')} took ${duration} to reach the first test, `,
      'loading many modules and calling into few: ',
      pathSpan(worst.file),
      ` loads ${worst.loaded} and calls ${worst.called}. `,
      'Import from the modules themselves, not from an index, and check for a slow beforeAll.',
    ],
  };
}

export const slowLoading: Advisor = (run, time) => {
  const unused = unusedImports(run, time);
  const loadMs = loadMsWithoutTransforms(run.files, time);
  const ownPhases = run.files.flatMap(({timing}) =>
    timing ? withoutWarmUp(timing.phases, timing.warmUpMs) : [],
  );
  const isLargestPhase = FILE_PHASES.every(
    phase => phase === 'load' || sumOf(ownPhases, phases => phases[phase]) < loadMs,
  );
  if (!isLargestPhase || run.imports) return unused;

  const {savingMs, duration} = perWorker(loadMs, time);
  const explainsMost = unused && unused.savingMs >= savingMs / 2;
  const finding = explainsMost
    ? unused.text
    : [`Loading modules took ${duration}, more than any other phase.`];
  return {savingMs, text: [...finding, ` ${SUGGEST_PROFILE}`]};
};

export const coverageHandover: Advisor = ({files, usesFastCoverage}, time) => {
  if (usesFastCoverage) return undefined;
  // Only files with Babel's coverage have `modules`, and only that coverage is copied and merged file by file.
  const handoverMs = sumOf(files, ({timing}) => (timing?.modules ? timing.phases.handover : 0));
  if (handoverMs < MIN_HANDOVER_SHARE * sumOf(files, fileOwnMs)) return undefined;

  const {savingMs, duration} = perWorker(handoverMs, time);
  return {
    savingMs,
    text: [
      `Collecting coverage after each file took ${duration}. `,
      "Set fastCoverage: true, with 'jest-debrief/setup' in setupFilesAfterEnv.",
    ],
  };
};
