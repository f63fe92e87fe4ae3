import type {FailureLocation} from '../../../model/testFile';
import {testLabel} from '../../../wording/format';
import {printableLine} from '../../../wording/plainText';
import type {FileDetails} from '../../pageData';
import type {Subject} from '../data/loadRun';

/** Returns a test's full name or, for a file's row, what that row has to show. */
export function subjectLabel({file, test}: Subject): string {
  if (test) return printableLine(testLabel(test));
  if (file.broken) return 'Suite failed to run';
  if (!file.hasLogs && !file.obsoleteCount) return 'Suite runs again';
  if (!file.obsoleteCount) return 'Console output';
  return file.hasLogs ? 'Console output and obsolete snapshots' : 'Obsolete snapshots';
}

export interface LocatedErrors {
  errors: string[];
  failedAt?: FailureLocation;
  testPath: string;
}

/** Picks the errors of a test, or those of the test file itself, out of the file's details. */
export function errorsOf({file, test}: Subject, details?: FileDetails): LocatedErrors {
  if (!test) {
    return {
      errors: details?.error === undefined ? [] : [details.error],
      failedAt: details?.failedAt,
      testPath: file.path,
    };
  }
  const {errors = [], failedAt} = details?.tests[test.position] ?? {};
  return {errors, failedAt, testPath: file.path};
}
