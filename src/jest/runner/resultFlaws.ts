import type {TestResult} from '@jest/reporters';

export const hasFailed = ({numFailingTests, testExecError, testResults}: TestResult): boolean =>
  numFailingTests > 0 || Boolean(testExecError) || testResults.length === 0;

export const retriedTestsOf = ({testResults}: TestResult): string[] =>
  testResults.flatMap(({invocations = 1, fullName}) => (invocations > 1 ? fullName : []));

export const hasWrittenSnapshots = ({snapshot}: TestResult): boolean =>
  snapshot.added > 0 || snapshot.updated > 0 || snapshot.fileDeleted;

/** Why a result that has passed must not be reused, whatever its inputs. */
export function flawOf(result: TestResult): string | undefined {
  const {snapshot} = result;
  if (retriedTestsOf(result).length > 0) return 'it was flaky';
  if (hasWrittenSnapshots(result)) return 'it wrote snapshots';
  return snapshot.unchecked || snapshot.unmatched ? 'it has obsolete snapshots' : undefined;
}
