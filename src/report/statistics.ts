import type {Failure} from '../failures/Failure';
import {failureSortRank, type RunHistory} from '../history/RunHistory';
import type {Counts, FileStatistics} from '../model/Counts';
import {isFlaky, type TestCase, type TestFile} from '../model/testFile';

interface LocatedTest {
  file: TestFile;
  test: TestCase;
}

export interface Statistics {
  counts: Counts;
  byFile: FileStatistics[];
  /**
   * New failures come first. Within each rank, suites that failed to run come first, because their tests are missing.
   */
  failures: Failure[];
  /** The failures that the quarantine has set aside. */
  quarantined: Failure[];
  /** The tests over the slow threshold, slowest first. Those of reused files come after all others. */
  slowTests: LocatedTest[];
  flakyTests: LocatedTest[];
  /** The mean over the tests that ran, without reused ones; undefined when none did. */
  averageMs?: number;
}

/** Collects everything in a single pass over the tests, because a run may have 100,000 of them. */
export function statisticsOf(files: readonly TestFile[], slowThresholdMs = Infinity): Statistics {
  const brokenSuites: Failure[] = [];
  const failedTests: Failure[] = [];
  const quarantined: Failure[] = [];
  const slowTests: LocatedTest[] = [];
  const flakyTests: LocatedTest[] = [];
  const sums = {tests: 0, skipped: 0, pending: 0, durationMs: 0, reusedPasses: 0};

  const byFile = files.map(file => {
    const failedBefore = failedTests.length;
    let skipped = 0;
    let pending = 0;
    let ownMs = 0;
    for (const test of file.tests) {
      const {status, durationMs} = test;
      if (status === 'failed') failedTests.push({file, test, errors: test.errors ?? []});
      else if (status === 'skipped') skipped++;
      else if (status === 'pending') pending++;
      else if (isFlaky(test)) flakyTests.push({file, test});
      if (durationMs === null) continue;
      if (test.quarantined) quarantined.push({file, test, errors: test.errors ?? []});
      ownMs += durationMs;
      if (durationMs > slowThresholdMs) slowTests.push({file, test});
    }
    if (file.error !== undefined) brokenSuites.push({file, errors: [file.error]});
    sums.tests += file.tests.length;
    sums.skipped += skipped;
    sums.pending += pending;
    if (file.reused) sums.reusedPasses += file.tests.length - skipped - pending;
    else sums.durationMs += ownMs;
    return {file, failed: failedTests.length - failedBefore, notRun: skipped + pending};
  });

  const {tests, skipped, pending} = sums;
  const failed = failedTests.length;
  const passed = tests - skipped - pending - failed;
  const testsRun = passed + failed + quarantined.length - sums.reusedPasses;
  return {
    counts: {
      suites: files.length,
      brokenSuites: brokenSuites.length,
      reusedSuites: files.filter(file => file.reused).length,
      tests,
      passed,
      failed,
      skipped,
      pending,
      flaky: flakyTests.length,
      quarantined: quarantined.length,
    },
    byFile,
    failures: brokenSuites.concat(failedTests),
    quarantined,
    slowTests: slowTests.sort(
      (a, b) =>
        Number(Boolean(a.file.reused)) - Number(Boolean(b.file.reused)) ||
        (b.test.durationMs ?? 0) - (a.test.durationMs ?? 0),
    ),
    flakyTests,
    averageMs: testsRun > 0 ? sums.durationMs / testsRun : undefined,
  };
}

/** Returns the failures with their histories, sorted so that new failures come first. */
export function withHistory(failures: readonly Failure[], history: RunHistory): Failure[] {
  return failures
    .map(failure => ({...failure, history: history.byTestOrFile.get(failure.test ?? failure.file)}))
    .sort((a, b) => failureSortRank(a.history) - failureSortRank(b.history));
}
