import {remember} from '../base/records';
import {RESULT_LETTERS, type TestHistory} from '../model/history';
import type {RecordedRun} from './historyFile';
import {ABSENT, FAILED, RETRIED, UNTIMED} from './resultCodes';

const ALL_PASSED = /^[a-z\d]+$/i;
const spotlessPasts = new Map<number, TestHistory>();

/** Nearly every test has this past, so they share one object. */
const alwaysPassed = (runs: number): TestHistory =>
  remember(spotlessPasts, runs, () => ({
    change: null,
    runs,
    failures: 0,
    unstable: false,
    strip: RESULT_LETTERS.passed.repeat(runs),
  }));

/**
 * `marks` has one character for each of `runs`, the last of which is this one. `isNew` says that an earlier run would
 * have recorded the test, had it been there.
 */
export function historyOf(marks: string, runs: readonly RecordedRun[], isNew: boolean): TestHistory {
  if (marks.length > 1 && ALL_PASSED.test(marks)) return alwaysPassed(marks.length);
  const past: TestHistory = {change: null, runs: 0, failures: 0, unstable: false, strip: ''};
  const last = marks.length - 1;
  let failedBefore: boolean | undefined;
  let wasThere = false;
  for (let i = 0; i <= last; i++) {
    const mark = marks[i];
    wasThere ||= i < last && mark !== ABSENT;
    if (mark === ABSENT || mark === UNTIMED) {
      past.strip += RESULT_LETTERS.notRun;
      continue;
    }
    const failed = mark === FAILED;
    past.strip += failed
      ? RESULT_LETTERS.failed
      : mark === RETRIED
        ? RESULT_LETTERS.flaky
        : RESULT_LETTERS.passed;
    past.runs++;
    past.failures += Number(failed);
    past.unstable ||= mark === RETRIED;
    past.since = failed
      ? {commit: (past.since ?? runs[i])?.commit, runs: (past.since?.runs ?? 0) + 1}
      : undefined;
    if (i === last && failed) {
      past.change = failedBefore ? 'stillFailing' : wasThere || isNew ? 'newFailure' : null;
    } else if (i === last) past.change = failedBefore ? 'fixed' : !wasThere && isNew ? 'added' : null;
    failedBefore = failed;
  }
  // A failure that began with uncommitted edits is not the fault of a commit that had passed.
  if (past.since && runs[past.strip.lastIndexOf(RESULT_LETTERS.passed)]?.commit === past.since.commit) {
    past.since.commit = undefined;
  }
  if (past.failures > 0) past.unstable ||= differsOnOneCommit(past.strip, runs);
  return past;
}

function differsOnOneCommit(strip: string, runs: readonly RecordedRun[]): boolean {
  const commitsOf = (mark: string): string[] =>
    runs.flatMap(({commit, clean}, i) => (commit && clean && strip[i] === mark ? commit : []));
  const passedOn = commitsOf(RESULT_LETTERS.passed);
  return commitsOf(RESULT_LETTERS.failed).some(commit => passedOn.includes(commit));
}
