import type {TestResult} from '@jest/reporters';

export const hasFailed = ({numFailingTests, testExecError, testResults}: TestResult): boolean =>
  numFailingTests > 0 || Boolean(testExecError) || testResults.length === 0;

export const hasRetried = ({testResults}: TestResult): boolean =>
  testResults.some(test => (test.invocations ?? 1) > 1);

export const hasWrittenSnapshots = ({snapshot}: TestResult): boolean =>
  snapshot.added > 0 || snapshot.updated > 0 || snapshot.fileDeleted;

/** Why a result that has passed must not be reused, whatever its inputs. */
export function flawOf(result: TestResult): string | undefined {
  const {snapshot} = result;
  if (hasRetried(result)) return 'it was flaky';
  if (hasWrittenSnapshots(result)) return 'it wrote snapshots';
  return snapshot.unchecked || snapshot.unmatched ? 'it has obsolete snapshots' : undefined;
}
