import {getOrCreate} from '../base/records';
import type {Run} from '../model/run';
import {alignEqualNames} from './alignEqualNames';
import type {CommitGraph} from './CommitGraph';
import {findRecorded, resultCodesByTestId, type History, type RecordedRun} from './historyFile';
import {historyOf, type ComparedRun} from './historyOf';
import {testIds} from './identity';
import {codeSelector, latestRuns} from './keptRuns';
import {
  ABSENT,
  FAILED,
  resultCodeOfFile,
  resultCodeOfTest,
  stripOf,
  UNTIMED,
  withMendedFailures,
} from './resultCodes';
import {RESULT_LETTERS, type RunHistory, type TestHistory} from './RunHistory';
import {SlowerFinder} from './SlowerFinder';

// A comparison needs the current run and one before it, whatever the history's limit.
const MIN_COMPARED_RUNS = 2;
// The result code of a pass is a letter or a digit.
const ALL_PASSED = /^[a-z\d]+$/i;

const isWholeWithCoverage = ({whole, coverage}: RecordedRun): boolean => whole && coverage !== undefined;

/** Where git does not know two runs' commits, or both have the same one, the order of `runs` counts. */
function comparedRunsOf(runs: readonly RecordedRun[], graph: CommitGraph): ComparedRun[] {
  const compared: ComparedRun[] = runs.map(({commit, clean, whole}, position) => ({
    commit,
    clean,
    whole,
    isKnownAncestor: graph.has(commit),
    follows: other =>
      graph.has(commit) && other.isKnownAncestor && commit !== other.commit
        ? graph.leadsTo(other.commit, commit)
        : compared.indexOf(other) < position,
  }));
  return compared;
}

/** Returns a function that interprets result codes. Most tests have the same results, and share one history. */
function historyReader(
  runs: readonly ComparedRun[],
): (codes: string, wouldHaveBeenRecorded: boolean) => TestHistory {
  const histories = new Map<string, TestHistory>();
  const alwaysPassed = historyOf(RESULT_LETTERS.passed.repeat(runs.length), runs, {
    wasRecorded: true,
    wouldHaveBeenRecorded: true,
  });
  return (codes, wouldHaveBeenRecorded) => {
    // This is a shortcut for nearly every test.
    if (codes.length > 1 && ALL_PASSED.test(codes)) return alwaysPassed;
    const strip = stripOf(codes);
    const wasRecorded = [...codes.slice(0, -1)].some(code => code !== ABSENT);
    return getOrCreate(histories, `${strip} ${wasRecorded} ${wouldHaveBeenRecorded}`, () =>
      historyOf(strip, runs, {wasRecorded, wouldHaveBeenRecorded}),
    );
  };
}

/** The last of `runs` is the current run. */
function historiesOf(
  history: History,
  run: Run,
  runs: RecordedRun[],
  graph: CommitGraph,
): RunHistory['byTestOrFile'] {
  const earlierRuns = runs.slice(0, -1);
  const earlierCodesIn = codeSelector(history.runs, earlierRuns);
  const hasShuffledRun = runs.some(({shuffled}) => shuffled);

  const histories: RunHistory['byTestOrFile'] = new Map();
  const read = historyReader(comparedRunsOf(runs, graph));
  const slowerFinder = new SlowerFinder(runs);
  for (const file of run.files) {
    const recordedFile = findRecorded(history, file, run.origin.folder);
    const fileCodes = earlierCodesIn(recordedFile?.resultCodes) + resultCodeOfFile(file, run);
    const recordedCodesById = resultCodesByTestId(recordedFile);
    const ids = testIds(file.tests);
    const codesByOrder = file.tests.map(
      (test, i) => earlierCodesIn(recordedCodesById.get(ids[i] ?? '')) + resultCodeOfTest(test, file),
    );
    const testCodes = hasShuffledRun ? alignEqualNames(ids, codesByOrder) : codesByOrder;
    // A test counts as new only if an earlier run would have recorded it. Such a run either ran the test's file without
    // an error, or ran the whole project and did not have the file.
    const wouldHaveBeenRecorded = earlierRuns.some(({whole}, i) =>
      fileCodes[i] === ABSENT ? whole : fileCodes[i] !== FAILED,
    );
    const wasReusedIn = (i: number): boolean =>
      fileCodes[i] === UNTIMED && earlierRuns[i]?.whole === true && earlierRuns[i].failures === 0;
    histories.set(file, read(withMendedFailures(fileCodes, wasReusedIn), wouldHaveBeenRecorded));
    file.tests.forEach((test, i) => {
      histories.set(test, read(withMendedFailures(testCodes[i] ?? '', wasReusedIn), wouldHaveBeenRecorded));
    });
    slowerFinder.addFile(file, fileCodes, testCodes);
  }
  slowerFinder.setUsualTimes(histories);
  return histories;
}

/** Compares each test and test file of a run with its results in `ancestors`, which are some of the history's runs. */
export function compareWithHistory(
  history: History,
  run: Run,
  {
    currentRun,
    ancestors,
    graph,
    limit,
  }: {currentRun: RecordedRun; ancestors: RecordedRun[]; graph: CommitGraph; limit: number},
): RunHistory {
  // Outside a repository, the runs have no order but that of time.
  const bases = ancestors.filter(({commit}) => !currentRun.commit || graph.has(commit));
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
    byTestOrFile: historiesOf(history, run, runs, graph),
    lastWithCoverage: isWholeWithCoverage(currentRun) ? bases.findLast(isWholeWithCoverage) : undefined,
    lastPassingCommit: bases.findLast(({clean, whole, failures}) => clean && whole && failures === 0)?.commit,
  };
}
