import {rankOfHistory, type TestHistory, type RunHistory} from './history';
import type {TestCase, TestFile} from './testFile';

export interface Counts {
  suites: number;
  /** Test files with an error outside their tests. */
  brokenSuites: number;
  tests: number;
  passed: number;
  failed: number;
  skipped: number;
  pending: number;
  /** Passed after a retry; also counted in `passed`. */
  flaky: number;
}

/** One line of a code frame. */
export interface CodeLine {
  line: number;
  /** Such as "> 12 | ", where the arrow marks the failing line. */
  gutter: string;
  code: string;
}

/** A failed test or, without `test`, a suite that failed to run. */
export interface Failure {
  file: TestFile;
  test?: TestCase;
  errors: string[];
  /** The lines around its location. */
  code?: CodeLine[];
  history?: TestHistory;
}

interface LocatedTest {
  file: TestFile;
  test: TestCase;
}

export interface FileStatistics {
  file: TestFile;
  failed: number;
  /** Skipped or pending. */
  notRun: number;
}

export interface Statistics {
  counts: Counts;
  byFile: FileStatistics[];
  /** New ones first, and then suites that failed to run: they hide tests. */
  failures: Failure[];
  /** Slowest first. */
  slowTests: LocatedTest[];
  flakyTests: LocatedTest[];
  /** The mean over the tests that ran; undefined when none did. */
  averageMs?: number;
}

export const isFlaky = (test: TestCase): boolean => test.status === 'passed' && (test.attempts ?? 1) > 1;

export const hasFailed = (file: TestFile): boolean =>
  file.error !== undefined || file.tests.some(test => test.status === 'failed');

/** All in one pass: with 100,000 tests, each pass counts. */
export function statisticsOf(files: readonly TestFile[], slowThresholdMs = Infinity): Statistics {
  const broken: Failure[] = [];
  const failedTests: Failure[] = [];
  const slowTests: LocatedTest[] = [];
  const flakyTests: LocatedTest[] = [];
  const sums = {tests: 0, skipped: 0, pending: 0, durationMs: 0};

  const byFile = files.map(file => {
    const failedBefore = failedTests.length;
    let skipped = 0;
    let pending = 0;
    let fileMs = 0;
    for (const test of file.tests) {
      const {status, durationMs} = test;
      if (status === 'failed') failedTests.push({file, test, errors: test.errors ?? []});
      else if (status === 'skipped') skipped++;
      else if (status === 'pending') pending++;
      else if (isFlaky(test)) flakyTests.push({file, test});
      if (durationMs === null) continue;
      fileMs += durationMs;
      if (durationMs > slowThresholdMs) slowTests.push({file, test});
    }
    if (file.error !== undefined) broken.push({file, errors: [file.error]});
    sums.tests += file.tests.length;
    sums.skipped += skipped;
    sums.pending += pending;
    sums.durationMs += fileMs;
    return {file, failed: failedTests.length - failedBefore, notRun: skipped + pending};
  });

  const {tests, skipped, pending} = sums;
  const ran = tests - skipped - pending;
  const failed = failedTests.length;
  return {
    counts: {
      suites: files.length,
      brokenSuites: broken.length,
      tests,
      passed: ran - failed,
      failed,
      skipped,
      pending,
      flaky: flakyTests.length,
    },
    byFile,
    failures: broken.concat(failedTests),
    slowTests: slowTests.sort((a, b) => (b.test.durationMs ?? 0) - (a.test.durationMs ?? 0)),
    flakyTests,
    averageMs: ran > 0 ? sums.durationMs / ran : undefined,
  };
}

export function withHistory(failures: readonly Failure[], history: RunHistory): Failure[] {
  return failures
    .map(failure => ({...failure, history: history.of.get(failure.test ?? failure.file)}))
    .sort((a, b) => rankOfHistory(a.history) - rankOfHistory(b.history));
}
