// A test or file has one character for each run. A pass is a digit or letter, which also gives its time.

import type {Run} from '../model/run';
import {isFlaky} from '../model/statistics';
import type {TestCase, TestFile} from '../model/testFile';
import {wholeMs} from '../model/time';

export const ABSENT = '-';
export const FAILED = '!';
export const RETRIED = '?';
/** A test that was there and did not run; a file that ran only some of its tests. */
export const UNTIMED = '_';
export const VALID_MARKS = /^[\w!?-]*$/;

const STEPS = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const FIRST_STEP_MS = 10;
const STEP_RATIO = 1.2;
const STEP_MS = new Map([...STEPS].map((mark, step) => [mark, FIRST_STEP_MS * STEP_RATIO ** step]));

function markOfTime(ms: number): string {
  const step = ms <= FIRST_STEP_MS ? 0 : Math.round(Math.log(ms / FIRST_STEP_MS) / Math.log(STEP_RATIO));
  return STEPS.charAt(Math.min(step, STEPS.length - 1));
}

export const timeOfMark = (mark: string): number | undefined => STEP_MS.get(mark);

export function markOfTest(test: TestCase): string {
  if (test.status === 'passed') return isFlaky(test) ? RETRIED : markOfTime(test.durationMs ?? 0);
  return test.status === 'failed' ? FAILED : UNTIMED;
}

export function markOfFile(file: TestFile, {filter}: Run): string {
  if (file.error !== undefined) return FAILED;
  return filter && file.tests.some(test => test.status === 'skipped') ? UNTIMED : markOfTime(wholeMs(file));
}
