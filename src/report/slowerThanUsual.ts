import type {TestCase, TestFile} from '../model/testFile';
import {fileOwnMs} from '../model/time';
import type {Report} from './Report';

/** A test or, without `test`, a test file that took much longer than it usually does. */
export interface Slowdown {
  file: TestFile;
  test?: TestCase;
  ms: number;
  usualMs: number;
}

const lostMs = ({ms, usualMs}: Slowdown): number => ms - usualMs;

/** Lists the tests and test files that were slower than usual. The one with the largest increase comes first. */
export function slowerThanUsual({run, history}: Report): Slowdown[] {
  if (!history) return [];
  const slowdowns: Slowdown[] = [];
  const addIfSlower = (file: TestFile, test?: TestCase): void => {
    const usualMs = history.byTestOrFile.get(test ?? file)?.usualMs;
    if (usualMs !== undefined) {
      slowdowns.push({file, test, usualMs, ms: test?.durationMs ?? fileOwnMs(file)});
    }
  };
  for (const file of run.files) {
    addIfSlower(file);
    for (const test of file.tests) addIfSlower(file, test);
  }
  return slowdowns.sort((a, b) => lostMs(b) - lostMs(a));
}
