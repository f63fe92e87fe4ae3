import {getOrCreate} from '../base/records';
import type {RecordedRun} from './historyFile';
import {ABSENT, FAILED, RETRIED, UNTIMED} from './resultCodes';
import {RESULT_LETTERS, type Change, type TestHistory} from './RunHistory';

// The result code of a pass is a letter or a digit (see resultCodes.ts).
const ALL_PASSED = /^[a-z\d]+$/i;
const alwaysPassedByRunCount = new Map<number, TestHistory>();

/** Nearly every test has always passed, so those tests share one object. */
const alwaysPassed = (runCount: number): TestHistory =>
  getOrCreate(alwaysPassedByRunCount, runCount, () => ({
    change: null,
    runs: runCount,
    failures: 0,
    unstable: false,
    strip: RESULT_LETTERS.passed.repeat(runCount),
  }));

function resultLetterOf(code: string): string {
  if (code === ABSENT || code === UNTIMED) return RESULT_LETTERS.notRun;
  if (code === FAILED) return RESULT_LETTERS.failed;
  return code === RETRIED ? RESULT_LETTERS.flaky : RESULT_LETTERS.passed;
}

/** `failedLastTime` is about the last earlier run in which the test ran. */
function changeOf(
  failsNow: boolean,
  failedLastTime: boolean,
  wasRecorded: boolean,
  wouldHaveBeenRecorded: boolean,
): Change | null {
  if (failedLastTime) return failsNow ? 'stillFailing' : 'fixed';
  if (failsNow) return wasRecorded || wouldHaveBeenRecorded ? 'newFailure' : null;
  return !wasRecorded && wouldHaveBeenRecorded ? 'added' : null;
}

/** A run is considered only if its working tree was clean. Otherwise, two runs on one commit may differ in code. */
function passedAndFailedOnOneCommit(resultLetters: string, runs: readonly RecordedRun[]): boolean {
  const commitsWith = (letter: string): string[] =>
    runs.flatMap(({commit, clean}, i) => (commit && clean && resultLetters[i] === letter ? commit : []));
  const passingCommits = commitsWith(RESULT_LETTERS.passed);
  return commitsWith(RESULT_LETTERS.failed).some(commit => passingCommits.includes(commit));
}

/**
 * Interprets the result codes of one test or test file. There is one code for each of `runs`, and the last is that of
 * the current run. `wouldHaveBeenRecorded` is true if an earlier run would have recorded the test, had it existed.
 */
export function historyOf(
  resultCodes: string,
  runs: readonly RecordedRun[],
  wouldHaveBeenRecorded: boolean,
): TestHistory {
  if (resultCodes.length > 1 && ALL_PASSED.test(resultCodes)) return alwaysPassed(resultCodes.length);

  const history: TestHistory = {change: null, runs: 0, failures: 0, unstable: false, strip: ''};
  let failedLastTime = false;
  let wasRecorded = false;
  for (let i = 0; i < resultCodes.length; i++) {
    const code = resultCodes.charAt(i);
    const isCurrentRun = i === resultCodes.length - 1;
    if (!isCurrentRun && code !== ABSENT) wasRecorded = true;
    const letter = resultLetterOf(code);
    history.strip += letter;
    if (letter === RESULT_LETTERS.notRun) continue;

    const failed = code === FAILED;
    history.runs++;
    if (code === RETRIED) history.unstable = true;
    if (failed) {
      history.failures++;
      history.since ??= {commit: runs[i]?.commit, runs: 0};
      history.since.runs++;
    } else {
      history.since = undefined;
    }
    if (isCurrentRun) history.change = changeOf(failed, failedLastTime, wasRecorded, wouldHaveBeenRecorded);
    failedLastTime = failed;
  }

  if (history.since) {
    // If the test last passed on the commit on which it began to fail, that commit is not to blame.
    const lastPassingRun = runs[history.strip.lastIndexOf(RESULT_LETTERS.passed)];
    if (lastPassingRun?.commit === history.since.commit) history.since.commit = undefined;
  }
  if (history.failures > 0) history.unstable ||= passedAndFailedOnOneCommit(history.strip, runs);
  return history;
}
