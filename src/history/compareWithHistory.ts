import type {RunHistory} from '../model/history';
import type {Run} from '../model/run';
import {findRecorded, testMarksOf, type History, type RecordedRun} from './historyFile';
import {testIds} from './identity';
import {keeperOf, padded} from './keptRuns';
import {ABSENT, FAILED, markOfFile, markOfTest} from './resultCodes';
import {historyOf} from './historyOf';
import {SlowerFinder} from './SlowerFinder';

/** With the runs before this one: a run that is reported again is not compared with itself. */
export function compareWithHistory(
  history: History,
  run: Run,
  current: RecordedRun,
  limit: number,
): RunHistory {
  const ownPosition = history.runs.findIndex(({id}) => id === current.id);
  const end = ownPosition === -1 ? history.runs.length : ownPosition;
  const all = [...history.runs.slice(0, end), current];
  const keep = keeperOf(all, Math.max(2, limit));
  const runs = keep(all);
  const earlier = runs.slice(0, -1);
  const withNow = (marks = '', now: string): string =>
    keep(padded(marks, history.runs.length).slice(0, end) + now);

  const of: RunHistory['of'] = new Map();
  const slowerFinder = new SlowerFinder(runs);
  for (const file of run.files) {
    const recorded = findRecorded(history, file, run.origin.folder);
    const fileMarks = withNow(recorded?.marks, markOfFile(file, run));
    // An earlier run speaks for this file if it ran the file, or was whole and did not have it.
    const wasSeen = earlier.some(({whole}, i) => (fileMarks[i] === ABSENT ? whole : fileMarks[i] !== FAILED));
    const [known, ids] = [testMarksOf(recorded), testIds(file.tests)];
    const marks = file.tests.map((test, i) => withNow(known.get(ids[i] ?? ''), markOfTest(test)));
    of.set(file, historyOf(fileMarks, runs, wasSeen));
    file.tests.forEach((test, i) => of.set(test, historyOf(marks[i] ?? '', runs, wasSeen)));
    slowerFinder.add(file, fileMarks, marks);
  }
  slowerFinder.finish(of);

  const isCovered = ({whole, coverage}: RecordedRun): boolean => whole && coverage !== undefined;
  return {
    runs: runs.map(({startTime, commit, whole, wallMs, failures, coverage}) => ({
      startTime,
      commit,
      whole,
      wallMs,
      failures,
      coverage,
    })),
    of,
    lastCovered: isCovered(current) ? earlier.findLast(isCovered) : undefined,
  };
}
