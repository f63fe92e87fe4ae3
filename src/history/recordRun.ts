import {groupBy, remember} from '../base/records';
import {byMetric, hasNoData, type CoverageSummaries} from '../model/coverage';
import {partialReason, type Run} from '../model/run';
import type {TestFile} from '../model/testFile';
import {median, partOf, sumOf, wholeMs} from '../model/time';
import {testMarksOf, type History, type RecordedFile, type RecordedRun} from './historyFile';
import {fileKey, runId, testIds} from './identity';
import {keeperOf, padded} from './keptRuns';
import {ABSENT, FAILED, markOfFile, markOfTest, timeOfMark, UNTIMED} from './resultCodes';

/** The weight of the latest run in a file's smoothed time. */
const SMOOTHING = 0.3;

export function describeRun(run: Run, coverage?: CoverageSummaries): RecordedRun {
  return {
    id: runId(run),
    startTime: run.startTime,
    commit: run.origin.commit,
    clean: run.origin.clean ?? false,
    whole: !partialReason(run),
    // Shards may wait for a machine, which is no part of their time.
    wallMs: Math.max(0, ...(run.parts ?? [partOf(run)]).map(part => part.wallMs)),
    failures: sumOf(
      run.files,
      ({error, tests}) => Number(error !== undefined) + tests.filter(test => test.status === 'failed').length,
    ),
    coverage: coverage && !hasNoData(coverage) ? byMetric(metric => coverage.total[metric].pct) : undefined,
  };
}

interface Step {
  run: Run;
  /** Adds this run's mark. Gives nothing once no kept run had the test. */
  append: (marks: string, mark: string) => string;
  /** A file's time, as a guide to later runs. */
  costOf: (file: TestFile) => number;
}

/** Where a file ran more than once, as in a matrix of systems, a failure is what must be remembered. */
const worse = (a: string | undefined, b: string): string => (a === FAILED || (a && b === UNTIMED) ? a : b);

function advance(
  earlier: RecordedFile,
  results: readonly TestFile[],
  {run, append, costOf}: Step,
): RecordedFile {
  const now = new Map<string, string>();
  let mark: string | undefined;
  let {ms} = earlier;
  for (const file of results) {
    const ids = testIds(file.tests);
    file.tests.forEach((test, i) => now.set(ids[i] ?? '', worse(now.get(ids[i] ?? ''), markOfTest(test))));
    mark = worse(mark, markOfFile(file, run));
    if (timeOfMark(mark)) {
      ms = Math.max(0, Math.round(costOf(file) * SMOOTHING + (ms ?? costOf(file)) * (1 - SMOOTHING)));
    }
  }
  const before = testMarksOf(earlier);
  for (const id of now.keys()) if (!before.has(id)) before.set(id, '');
  const [ids, marks]: [string[], string[]] = [[], []];
  for (const [id, known] of before) {
    const all = append(known, now.get(id) ?? ABSENT);
    if (!all) continue;
    ids.push(id);
    marks.push(all);
  }
  return {
    ...earlier,
    ms,
    marks: append(earlier.marks, mark ?? ABSENT),
    testIds: ids.join(' '),
    testMarks: marks.join(' '),
  };
}

export function recordRun(history: History, run: Run, described: RecordedRun, limit: number): History {
  const runs = [...history.runs, described];
  const keep = keeperOf(runs, limit);
  const environmentOf = (file: TestFile): number => file.timing?.phases.environment ?? 0;
  const usualEnvironmentMs = median(run.files.map(environmentOf)) ?? 0;
  const step: Step = {
    run,
    append: (marks, mark) => {
      const kept = keep(padded(marks, history.runs.length) + mark);
      return kept[0] === ABSENT ? kept.replace(/^-+/, '') : kept;
    },
    // A worker's first file pays for starting it. Recorded as slow, that file would be first again next time.
    costOf: file => wholeMs(file) - Math.max(0, environmentOf(file) - 2 * usualEnvironmentMs),
  };
  const results = groupBy(run.files, fileKey);
  const files = new Map(history.files);
  for (const [key, [{project, path}]] of results) {
    remember(files, key, () => ({project, path, marks: '', testIds: '', testMarks: ''}));
  }
  for (const [key, earlier] of files) {
    const next = advance(earlier, results.get(key) ?? [], step);
    if (next.marks) files.set(key, next);
    else files.delete(key);
  }
  return {runs: keep(runs), files};
}
