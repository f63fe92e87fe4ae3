import type {Run} from '../model/run';
import {alignEqualNames} from './alignEqualNames';
import {findRecorded, resultCodesByTestId, type History, type RecordedRun} from './historyFile';
import {historyOf} from './historyOf';
import {testIds} from './identity';
import {codeSelector, latestRuns} from './keptRuns';
import {ABSENT, FAILED, resultCodeOfFile, resultCodeOfTest} from './resultCodes';
import type {RunHistory} from './RunHistory';
import {SlowerFinder} from './SlowerFinder';

// A comparison needs the current run and one before it, whatever the history's limit.
const MIN_COMPARED_RUNS = 2;

const isWholeWithCoverage = ({whole, coverage}: RecordedRun): boolean => whole && coverage !== undefined;

/** The last of `runs` is the current run. */
function historiesOf(history: History, run: Run, runs: RecordedRun[]): RunHistory['byTestOrFile'] {
  const earlierRuns = runs.slice(0, -1);
  const earlierCodesIn = codeSelector(history.runs, earlierRuns);
  const hasShuffledRun = runs.some(({shuffled}) => shuffled);

  const histories: RunHistory['byTestOrFile'] = new Map();
  const slowerFinder = new SlowerFinder(runs);
  for (const file of run.files) {
    const recordedFile = findRecorded(history, file, run.origin.folder);
    const fileCodes = earlierCodesIn(recordedFile?.resultCodes) + resultCodeOfFile(file, run);
    const recordedCodesById = resultCodesByTestId(recordedFile);
    const ids = testIds(file.tests);
    const codesByOrder = file.tests.map(
      (test, i) => earlierCodesIn(recordedCodesById.get(ids[i] ?? '')) + resultCodeOfTest(test),
    );
    const testCodes = hasShuffledRun ? alignEqualNames(ids, codesByOrder) : codesByOrder;
    // A test counts as new only if an earlier run would have recorded it. Such a run either ran the test's file without
    // an error, or ran the whole project and did not have the file.
    const wouldHaveBeenRecorded = earlierRuns.some(({whole}, i) =>
      fileCodes[i] === ABSENT ? whole : fileCodes[i] !== FAILED,
    );
    histories.set(file, historyOf(fileCodes, runs, wouldHaveBeenRecorded));
    file.tests.forEach((test, i) => {
      histories.set(test, historyOf(testCodes[i] ?? '', runs, wouldHaveBeenRecorded));
    });
    slowerFinder.addFile(file, fileCodes, testCodes);
  }
  slowerFinder.setUsualTimes(histories);
  return histories;
}

/**
 * A pass with uncommitted edits does not prove that the commit passes. It counts only if no commit has passed without
 * edits, and its own commit has not failed without them.
 */
function lastPassingCommitOf(ancestors: readonly RecordedRun[]): string | undefined {
  const passingRuns = ancestors.filter(({commit, whole, failures}) => commit && whole && failures === 0);
  const hasFailed = (commit?: string): boolean =>
    ancestors.some(run => run.commit === commit && run.clean && run.failures > 0);
  return (passingRuns.findLast(({clean}) => clean) ?? passingRuns.findLast(({commit}) => !hasFailed(commit)))
    ?.commit;
}

/** Compares each test and test file of a run with its results in `ancestors`, which are some of the history's runs. */
export function compareWithHistory(
  history: History,
  run: Run,
  {currentRun, ancestors, limit}: {currentRun: RecordedRun; ancestors: RecordedRun[]; limit: number},
): RunHistory {
  const runs = latestRuns([...ancestors, currentRun], Math.max(MIN_COMPARED_RUNS, limit));
  return {
    runs: runs.map(({startTime, commit, whole, wallMs, failures, coverage}) => ({
      startTime,
      commit,
      whole,
      wallMs,
      failures,
      coverage,
    })),
    byTestOrFile: historiesOf(history, run, runs),
    lastWithCoverage: isWholeWithCoverage(currentRun) ? ancestors.findLast(isWholeWithCoverage) : undefined,
    lastPassingCommit: lastPassingCommitOf(ancestors),
  };
}
