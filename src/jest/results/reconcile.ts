// Jest's exit status follows the counts that a runner gives, and those need not agree with its list of tests.
// These functions make the report fail whenever Jest does.

import {plural} from '../../base/text';
import {hasFailed, type TestFile} from '../../model/testFile';

const CLOCK_SLACK_MS = 60_000;

interface FileCounts {
  numPassingTests?: number;
  numFailingTests?: number;
}

interface RunCounts {
  numFailedTests?: number | null;
  numRuntimeErrorTestSuites?: number | null;
}

/** Makes a file show the failures that its runner counts. `getFailureMessage` returns the runner's text about them. */
export function reconcileFile(
  file: TestFile,
  {numPassingTests, numFailingTests = 0}: FileCounts,
  getFailureMessage: () => string,
): void {
  // The runner counts failures and no passes, so a test that it lists as passed cannot have passed.
  if (numFailingTests > 0 && numPassingTests === 0) {
    for (const test of file.tests) {
      if (test.status === 'passed') test.status = 'failed';
    }
  }
  const failedTests = file.tests.filter(test => test.status === 'failed');
  const onlyFailedTest = failedTests.length === 1 ? failedTests[0] : undefined;
  if (onlyFailedTest && !onlyFailedTest.errors) {
    const message = getFailureMessage();
    if (message) onlyFailedTest.errors = [message];
  }
  if (numFailingTests > failedTests.length && file.error === undefined) {
    const mismatch = `Its runner counts ${plural(numFailingTests, 'failed test')}, but lists ${failedTests.length}.`;
    file.error = `${mismatch}\n${getFailureMessage()}`.trim();
  }
}

/** Jest passes a run only if these counts are exactly 0, so `null` or `NaN` counts as a failure here too. */
export const jestCountsFailures = ({numFailedTests = 0, numRuntimeErrorTestSuites = 0}: RunCounts): boolean =>
  numFailedTests !== 0 || numRuntimeErrorTestSuites !== 0;

/** An error for the run if Jest counts failures that no file shows. */
export function unlistedFailures(files: readonly TestFile[], counts: RunCounts): string[] {
  if (!jestCountsFailures(counts) || files.some(hasFailed)) return [];
  return [
    `Jest counts ${counts.numFailedTests} failed tests and ${counts.numRuntimeErrorTestSuites} suites that failed to run, though no result shows a failure.`,
  ];
}

/** Whether a runner's times are epoch times within the run, and not a stopwatch's or a fake clock's. */
export function areTimesWithinRun(start: number, end: number, runStart: number, now = Infinity): boolean {
  return start > 0 && start >= runStart - CLOCK_SLACK_MS && start <= end && end <= now + CLOCK_SLACK_MS;
}
