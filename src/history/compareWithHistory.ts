import type {RunHistory} from '../model/history';
import type {Run} from '../model/run';
import {findRecorded, resultCodesByTestId, type History, type RecordedRun} from './historyFile';
import {historyOf} from './historyOf';
import {testIds} from './identity';
import {oldRunDropper, padResultCodes} from './keptRuns';
import {ABSENT, FAILED, resultCodeOfFile, resultCodeOfTest} from './resultCodes';
import {SlowerFinder} from './SlowerFinder';

// A comparison needs the current run and one before it, whatever the history's limit.
const MIN_COMPARED_RUNS = 2;

const isWholeWithCoverage = ({whole, coverage}: RecordedRun): boolean => whole && coverage !== undefined;

/** Compares each test and test file of a run with its results in the earlier runs. */
export function compareWithHistory(
  history: History,
  run: Run,
  currentRun: RecordedRun,
  limit: number,
): RunHistory {
  // A run that is reported again is already in the history. It is compared only with the runs before it.
  const recordedAt = history.runs.findIndex(({id}) => id === currentRun.id);
  const earlierRunCount = recordedAt === -1 ? history.runs.length : recordedAt;
  const allRuns = [...history.runs.slice(0, earlierRunCount), currentRun];
  const dropOldRuns = oldRunDropper(allRuns, Math.max(MIN_COMPARED_RUNS, limit));
  const runs = dropOldRuns(allRuns);
  const earlierRuns = runs.slice(0, -1);

  /** Returns one result code for each of `runs`. */
  function withCurrentCode(recordedCodes: string | undefined, currentCode: string): string {
    const earlierCodes = padResultCodes(recordedCodes ?? '', history.runs.length).slice(0, earlierRunCount);
    return dropOldRuns(earlierCodes + currentCode);
  }

  const histories: RunHistory['byTestOrFile'] = new Map();
  const slowerFinder = new SlowerFinder(runs);
  for (const file of run.files) {
    const recordedFile = findRecorded(history, file, run.origin.folder);
    const fileCodes = withCurrentCode(recordedFile?.resultCodes, resultCodeOfFile(file, run));
    const recordedCodesById = resultCodesByTestId(recordedFile);
    const ids = testIds(file.tests);
    const testCodes = file.tests.map((test, i) =>
      withCurrentCode(recordedCodesById.get(ids[i] ?? ''), resultCodeOfTest(test)),
    );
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

  return {
    runs: runs.map(({startTime, commit, whole, wallMs, failures, coverage}) => ({
      startTime,
      commit,
      whole,
      wallMs,
      failures,
      coverage,
    })),
    byTestOrFile: histories,
    lastWithCoverage: isWholeWithCoverage(currentRun) ? earlierRuns.findLast(isWholeWithCoverage) : undefined,
  };
}
