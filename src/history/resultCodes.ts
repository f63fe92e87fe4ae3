// The history stores one character, a result code, for each run of a test or test file. A pass is a digit or a letter,
// which also encodes its duration. The other results are the constants below.

import type {Run} from '../model/run';
import {failedOrSetAside, hasRun, isFlaky, type TestCase, type TestFile} from '../model/testFile';
import {fileMs} from '../model/time';
import {RESULT_LETTERS} from './RunHistory';

/** The run did not have this test or file. */
export const ABSENT = '-';
/** The test failed, or the file had an error outside its tests. */
export const FAILED = '!';
/** The test passed on a retry. */
export const RETRIED = '?';
/** The test was skipped or is a todo, or was reused, or the file ran only some of its tests under a filter. */
export const UNTIMED = '_';
// `\w` matches the codes of a pass and `UNTIMED`.
export const VALID_RESULT_CODES = /^[\w!?-]*$/;

// Each of these codes stands for a duration 20% longer than the one before it.
const PASS_CODES = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const FIRST_STEP_MS = 10;
const STEP_RATIO = 1.2;
const MS_BY_PASS_CODE = new Map(
  [...PASS_CODES].map((code, step) => [code, FIRST_STEP_MS * STEP_RATIO ** step]),
);

function passCodeOf(ms: number): string {
  const step = ms <= FIRST_STEP_MS ? 0 : Math.round(Math.log(ms / FIRST_STEP_MS) / Math.log(STEP_RATIO));
  return PASS_CODES.charAt(Math.min(step, PASS_CODES.length - 1));
}

/** The approximate duration of a pass. Any other result code has no duration. */
export const msOfResultCode = (code: string): number | undefined => MS_BY_PASS_CODE.get(code);

/** A reused result is no new evidence. */
export function resultCodeOfTest(test: TestCase, {reused}: TestFile): string {
  if (reused) return UNTIMED;
  if (test.status === 'passed') return isFlaky(test) ? RETRIED : passCodeOf(test.durationMs ?? 0);
  return failedOrSetAside(test) ? FAILED : UNTIMED;
}

/** A file's code says whether the file could run. A file whose tests fail still gets the code of a pass. */
export function resultCodeOfFile(file: TestFile, {filter}: Run): string {
  if (file.error !== undefined && !file.reused) return FAILED;
  const ranInPart = filter && file.tests.some(test => test.status === 'skipped' && !hasRun(test));
  return ranInPart || file.reused ? UNTIMED : passCodeOf(fileMs(file));
}

/** Turns result codes into `TestHistory.strip`. */
export const stripOf = (codes: string): string =>
  codes
    .replace(/[a-z\d]/gi, RESULT_LETTERS.passed)
    .replaceAll(UNTIMED, RESULT_LETTERS.notRun)
    .replaceAll(FAILED, RESULT_LETTERS.failed)
    .replaceAll(RETRIED, RESULT_LETTERS.flaky);

/** A reused pass says nothing new, except that a failure before it has ended, as after a revert. */
export function withMendedFailures(codes: string, wasReusedIn: (position: number) => boolean): string {
  if (!codes.includes(FAILED)) return codes;
  let isFailing = false;
  const mended = [...codes].map((code, position) => {
    const result = isFailing && code === UNTIMED && wasReusedIn(position) ? passCodeOf(0) : code;
    if (result !== UNTIMED && result !== ABSENT) isFailing = result === FAILED;
    return result;
  });
  return mended.join('');
}
