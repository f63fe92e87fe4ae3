import {sameTitles, type TestCase, type TestStatus} from '../../model/testFile';

/**
 * One test result, as Jest gives it to reporters and in its `--json` output. Third-party runners may leave fields out
 * or give them other types, so the values are coerced.
 */
interface JestAssertion {
  title?: string | null;
  ancestorTitles?: string[] | null;
  status: string;
  duration?: number | null;
  failureMessages?: (string | null | undefined)[] | null;
  failureDetails?: unknown[] | null;
  invocations?: number | null;
  retryReasons?: string[] | null;
  failing?: boolean | null;
  location?: {line?: number | null; column?: number | null} | null;
}

// In Jest, "pending", "skipped" and "disabled" all mean a skipped test. Our "pending" is Jest's "todo".
function statusOf(status: string): TestStatus {
  if (status === 'passed' || status === 'failed') return status;
  return status === 'todo' ? 'pending' : 'skipped';
}

function durationOf(status: TestStatus, duration?: number | null): number | null {
  if (status !== 'passed' && status !== 'failed') return null;
  return duration && Number.isFinite(duration) ? Math.max(0, duration) : 0;
}

type ToErrorText = (message: string, detail?: unknown) => string;

function errorsOf({failureMessages, failureDetails}: JestAssertion, errorText: ToErrorText): string[] {
  // `flat` accepts a single string in place of the list.
  return [failureMessages]
    .flat()
    .flatMap((message, i) => (message ? errorText(String(message), failureDetails?.[i]) : []));
}

export function fromJestAssertions(assertions: readonly JestAssertion[], errorText: ToErrorText): TestCase[] {
  let ancestors: string[] = [];
  return assertions.map(assertion => {
    const {failureMessages, invocations, retryReasons, duration} = assertion;
    const titles = assertion.ancestorTitles ?? [];
    // The tests of one describe block share one array, which saves memory and lets later steps compare by identity.
    if (!sameTitles(ancestors, titles)) ancestors = [...titles].map(String);
    const status = statusOf(assertion.status);
    const test: TestCase = {
      title: String(assertion.title ?? ''),
      ancestors,
      status,
      durationMs: durationOf(status, duration),
    };
    if (failureMessages?.length) {
      const errors = errorsOf(assertion, errorText);
      if (errors.length > 0) test.errors = errors;
    }
    if (invocations && invocations > 1) test.attempts = invocations;
    if (retryReasons?.length) test.retryErrors = retryReasons.map(reason => errorText(String(reason)));
    if (assertion.failing) test.expectedFailure = true;
    const {location} = assertion;
    if (location?.line) {
      test.location = {line: Number(location.line) || 1, column: Number(location.column) || 0};
    }
    return test;
  });
}
