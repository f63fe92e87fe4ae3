// Hints about a phase that takes long in many test files. Their figures are sums over the files, as in the time split.
import {sumOf} from '../base/numbers';
import {groupBy} from '../base/records';
import {plural} from '../base/text';
import type {Run} from '../model/run';
import type {FilePhase, TestFile} from '../model/testFile';
import {fileEndTime, fileMs, ownPhasesOf, type RunTime} from '../model/time';
import {largestFirst, phaseSharesOf} from '../wording/phaseShares';
import {pathSpan} from '../wording/text';
import {describeTotal, type Advisor, type Hint} from './Advisor';

// The handover is the phase after a file's tests, in which Jest copies and merges its coverage and passes the results
// on. The hint about it is shown only if it takes at least this share of the files' time.
const MIN_HANDOVER_SHARE = 0.15;
// A test file's imports are mostly unused if it loads at least this many modules, and uses at most this share of them.
const MIN_LOADED_MODULES = 20;
const MAX_CALLED_SHARE = 0.25;

const SUGGEST_PROFILE = 'To see which imports are slow, set profileImports: true.';
const SUGGEST_SETUP_FILE = "To tell imports from hooks, put 'jest-debrief/setup' in setupFilesAfterEnv.";

/**
 * What files spend in a phase, in words, and the most wall time that changing them could save. A worker's first file
 * also pays for what is done only once, so it could save no more than the slowest of the others.
 */
function costOf(
  files: readonly TestFile[],
  phase: FilePhase,
  time: RunTime,
): {savingMs: number; duration: string} {
  const msOf = ({timing}: TestFile): number => (timing && ownPhasesOf(timing)[phase]) ?? 0;
  const laterFiles = files.filter(file => !file.timing?.ranFirstOn);
  const isOnlyColdStart =
    laterFiles.length === 0 && files.some(file => file.timing?.ranFirstOn === 'coldCache');
  const limitMs =
    laterFiles.length > 0 ? laterFiles.reduce((most, file) => Math.max(most, msOf(file)), 0) : Infinity;
  const repeatedMs = isOnlyColdStart ? 0 : sumOf(files, file => Math.min(msOf(file), limitMs));
  return {savingMs: repeatedMs / time.workers, duration: describeTotal(sumOf(files, msOf), time)};
}

/** Each project has its own, so the hint is about the one in which they cost most. */
export const setupFiles: Advisor = (run, time) => {
  const filesByProject = groupBy(run.files, file => file.project);
  const [worst] = [...filesByProject]
    .filter(([, files]) => files.length > 1)
    .map(([project, files]) => ({project, count: files.length, ...costOf(files, 'setup', time)}))
    .sort((a, b) => b.savingMs - a.savingMs);
  if (!worst) return undefined;
  const {project, count, savingMs, duration} = worst;
  const where = project && filesByProject.size > 1 ? ` of ${project}` : '';
  return {
    savingMs,
    text: [
      `Set-up files ran again for each of ${plural(count, 'test file')}${where}, and took ${duration}. `,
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

  const {savingMs, duration} = costOf(
    wasteful.map(({file}) => file),
    'load',
    time,
  );
  return {
    savingMs,
    text: [
      `${plural(wasteful.length, 'file')} took ${duration} to reach the first test, `,
      'loading many modules and calling into few: ',
      pathSpan(worst.file),
      ` loads ${worst.loaded} and calls ${worst.called}. `,
      `If an index loads them, import from the modules themselves${time.hasUntimedHooks ? '. Also check for a slow beforeAll' : ''}.`,
    ],
  };
}

export const slowLoading: Advisor = (run, time) => {
  const unused = unusedImports(run, time);
  const [largestShare] = largestFirst(phaseSharesOf(time));
  if (largestShare?.phase !== 'load' || run.imports) return unused;

  const {savingMs, duration} = costOf(run.files, 'load', time);
  const explainsMost = unused && unused.savingMs >= savingMs / 2;
  const what = time.hasUntimedHooks ? 'Loading modules and running beforeAll' : 'Loading modules';
  const finding = explainsMost ? unused.text : [`${what} took ${duration}, more than any other phase.`];
  return {savingMs, text: [...finding, ` ${time.hasUntimedHooks ? SUGGEST_SETUP_FILE : SUGGEST_PROFILE}`]};
};

export const coverageHandover: Advisor = ({files, usesFastCoverage}, time) => {
  if (usesFastCoverage || !files.some(({timing}) => timing?.modules)) return undefined;
  const inOrder = files.toSorted((a, b) => fileEndTime(a) - fileEndTime(b));
  // While Jest prints one file's logs, the results of the other workers wait too.
  const isDelayed = (position: number): boolean =>
    inOrder
      .slice(Math.max(0, position + 1 - time.workers), position + 1)
      .some(({timing}) => timing?.hasOtherHandover);
  // Only files with Babel's coverage have `modules`, and only that coverage is copied and merged file by file.
  const handoverMs = sumOf([...inOrder.entries()], ([position, {timing}]) =>
    timing?.modules && !isDelayed(position) ? timing.phases.handover : 0,
  );
  if (handoverMs < MIN_HANDOVER_SHARE * sumOf(files, fileMs)) return undefined;
  const duration = describeTotal(handoverMs, time);
  // Only the setup file times the teardown.
  const text = time.hasUntimedHooks
    ? `Collecting coverage and ending the test environment took ${duration}. To speed up the former, set fastCoverage: true, with 'jest-debrief/setup' in setupFilesAfterEnv.`
    : `Collecting coverage after each file took ${duration}. Set fastCoverage: true.`;
  return {savingMs: handoverMs / time.workers, text: [text]};
};
