// Jest's final results say only how often a test ran. What happened in each attempt comes from `onTestCaseResult`.
import {groupBy, unique} from '../../base/records';
import type {TestCase} from '../../model/testFile';

/** The result of one attempt at a test. */
export interface AttemptResult {
  ancestorTitles: string[];
  title: string;
  fullName: string;
  status: string;
  failureMessages?: string[];
  /** The number of this attempt, from 1. */
  invocations?: number;
  startedAt?: number | null;
}

/** The attempts that have arrived for a test file. */
export interface Attempts {
  results: AttemptResult[];
  /** True if the file has run in several projects at once. Jest does not say which of them an attempt belongs to. */
  areMixed: boolean;
}

const nameOf = (ancestors: readonly string[], title: string): string => JSON.stringify([ancestors, title]);

/**
 * Finds the result of one of `test`'s attempts. `namesakes` are the tests of its name, itself included, and `results`
 * are their attempts with that number.
 */
function ownResult(test: TestCase, attempt: number, namesakes: TestCase[], results: AttemptResult[]) {
  const participants = namesakes.filter(
    ({attempts = 1, durationMs}) => attempts >= attempt && durationMs !== null,
  );
  // Concurrent tests start in their order, and end in any.
  const inOrder = results.toSorted((a, b) => (a.startedAt ?? 0) - (b.startedAt ?? 0));
  const failed = inOrder.filter(({status}) => status === 'failed');
  const rerun = participants.filter(({attempts = 1}) => attempts > attempt);
  // An ordinary retry reruns exactly the tests that failed. With `entireDescribe` it reruns others too.
  if (failed.length === rerun.length) return failed[rerun.indexOf(test)];
  return inOrder.length === participants.length ? inOrder[participants.indexOf(test)] : undefined;
}

/** Whichever of the failed attempts is the test's own, its errors are known if all have the same. */
function commonFailure(results: AttemptResult[]): AttemptResult | undefined {
  const failed = results.filter(({status}) => status === 'failed');
  return unique(failed.map(({failureMessages}) => String(failureMessages))).length === 1
    ? failed[0]
    : undefined;
}

/**
 * Gives each retried test the errors of its earlier attempts. With `entireDescribe`, Jest reruns all tests of a describe
 * block when one fails, so this also marks the tests that never failed, which are not flaky.
 */
export function addEarlierAttempts(
  tests: readonly TestCase[],
  {results, areMixed}: Attempts,
  errorText: (message: string) => string,
): void {
  const retriedTests = tests.filter(test => test.attempts !== undefined);
  if (retriedTests.length === 0) return;
  const testsByName = groupBy(tests, test => nameOf(test.ancestors, test.title));
  const resultsByName = groupBy(results, result => nameOf(result.ancestorTitles, result.title));
  for (const test of retriedTests) {
    const name = nameOf(test.ancestors, test.title);
    const earlierResults = Array.from({length: (test.attempts ?? 1) - 1}, (_, i) => {
      const ofAttempt = resultsByName.get(name)?.filter(({invocations}) => invocations === i + 1) ?? [];
      return areMixed
        ? commonFailure(ofAttempt)
        : ownResult(test, i + 1, testsByName.get(name) ?? [], ofAttempt);
    });
    if (test.status === 'passed' && earlierResults.every(result => result?.status === 'passed')) {
      test.passedEveryAttempt = true;
    }
    // Under `logErrorsBeforeRetry`, Jest has given the errors already.
    if (test.retryErrors || earlierResults.includes(undefined)) continue;
    const errors = earlierResults.map(result => result?.failureMessages?.map(errorText).join('\n\n') ?? '');
    if (errors.some(Boolean)) test.retryErrors = errors.filter(Boolean);
  }
}
