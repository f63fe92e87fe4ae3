import {summarizeFiles} from '../../src/coverage/summarize';
import {failingSourcePaths} from '../../src/failures/locateFailure';
import {timeHints} from '../../src/hints/timeHints';
import {emptyRun} from '../../src/model/run';
import {timeOf} from '../../src/model/time';
import {locateFailures} from '../../src/project/locateFailures';
import {statisticsOf} from '../../src/report/statistics';
import {decideVerdict} from '../../src/report/verdict';

export const span = (line, column = 0, endColumn = 20, endLine = line) => ({
  start: {line, column},
  end: {line: endLine, column: endColumn},
});

/** A file with one statement per line. */
export function fileWithHits(hits, path = 'a.js') {
  return {
    path,
    statementMap: Object.fromEntries(hits.map((_, i) => [i, span(i + 1)])),
    fnMap: {},
    branchMap: {},
    s: {...hits},
    f: {},
    b: {},
  };
}

export const fileCovered = (covered, total, path) =>
  fileWithHits(
    Array.from({length: total}, (_, i) => Number(i < covered)),
    path,
  );

export const testCase = (title, fields = {}) => ({
  title,
  ancestors: [],
  status: 'passed',
  durationMs: 1,
  ...fields,
});

export const failedTest = (title, error, fields = {}) =>
  testCase(title, {status: 'failed', errors: [error], ...fields});

export const testFile = (path, tests, fields = {}) => ({path, startTime: 0, endTime: 10, tests, ...fields});

export function reportOf(runFields, gates = []) {
  const run = {...emptyRun(0), ...runFields};
  const statistics = statisticsOf(run.files, 500);
  // No folder has these files, so the failures are located in the run's own sources.
  locateFailures(run, statistics.failures, '/no-checkout');
  const coverage = run.coverage && summarizeFiles(run.coverage.files);
  return {
    title: 'Jest Report',
    slowThresholdMs: 500,
    slowCount: 3,
    includeSource: true,
    noTestsRan: statistics.averageMs === undefined,
    run,
    ...statistics,
    failingSourcePaths: failingSourcePaths(statistics.failures),
    coverage,
    gates,
    time: timeOf(run),
    hints: timeHints(run, timeOf(run)),
    ...decideVerdict(run, statistics.counts, gates),
  };
}

/** Makes any change to the value throw. */
export function deepFreeze(value) {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

/** Property tests always try the same cases. */
export const SEEDED = {seed: 20_240_229, numRuns: 300};
