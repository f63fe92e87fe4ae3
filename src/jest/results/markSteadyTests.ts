import {groupBy} from '../../base/records';
import type {TestCase} from '../../model/testFile';

/** The result of one attempt at a test, from `onTestCaseResult`. */
export interface AttemptResult {
  ancestorTitles: string[];
  title: string;
  fullName: string;
  status: string;
  /** The number of this attempt, from 1. */
  invocations?: number;
}

const nameOf = (ancestors: readonly string[], title: string): string => JSON.stringify([ancestors, title]);

/**
 * Whether `test` is known to have passed its attempt with this number. `namesakes` are the tests of its name, itself
 * included, and `results` are their attempts. Both are in the order in which they ran.
 */
function passedAttempt(
  test: TestCase,
  attempt: number,
  namesakes: TestCase[],
  results: AttemptResult[],
): boolean {
  const attemptResults = results.filter(({invocations}) => invocations === attempt);
  const rerunCount = namesakes.filter(({attempts = 1}) => attempts > attempt).length;
  const failedCount = attemptResults.filter(({status}) => status === 'failed').length;
  // An ordinary retry reruns only tests that failed. Their order cannot be relied on if they are concurrent.
  if (failedCount >= rerunCount) return false;
  const participants = namesakes.filter(
    ({attempts = 1, durationMs}) => attempts >= attempt && durationMs !== null,
  );
  return attemptResults[participants.indexOf(test)]?.status === 'passed';
}

/**
 * With `entireDescribe`, Jest reruns all tests of a describe block when one fails, and its final results say only how
 * often each ran. This marks the tests that never failed, so that they are not called flaky.
 */
export function markSteadyTests(tests: readonly TestCase[], results: readonly AttemptResult[]): void {
  const retriedTests = tests.filter(test => test.status === 'passed' && test.attempts !== undefined);
  if (retriedTests.length === 0) return;
  const testsByName = groupBy(tests, test => nameOf(test.ancestors, test.title));
  const resultsByName = groupBy(results, result => nameOf(result.ancestorTitles, result.title));
  for (const test of retriedTests) {
    const name = nameOf(test.ancestors, test.title);
    const earlierAttempts = Array.from({length: (test.attempts ?? 1) - 1}, (_, i) => i + 1);
    const isSteady = earlierAttempts.every(attempt =>
      passedAttempt(test, attempt, testsByName.get(name) ?? [], resultsByName.get(name) ?? []),
    );
    if (isSteady) test.passedEveryAttempt = true;
  }
}
