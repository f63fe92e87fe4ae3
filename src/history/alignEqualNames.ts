import {groupBy} from '../base/records';
import {nameHashOf} from './identity';
import {ABSENT, FAILED, msOfResultCode, RETRIED, UNTIMED} from './resultCodes';

const CODES_BEFORE_PASSES = [FAILED, RETRIED];
const CODES_AFTER_PASSES = [UNTIMED, ABSENT];

/** Sorts failures first, then flaky tests, then passes from slow to fast, and then tests that did not run. */
function compareCodes(a: string, b: string): number {
  const rankOf = (code: string): number => {
    if (CODES_BEFORE_PASSES.includes(code)) {
      return CODES_BEFORE_PASSES.indexOf(code) - CODES_BEFORE_PASSES.length;
    }
    return CODES_AFTER_PASSES.indexOf(code) + 1;
  };
  return rankOf(a) - rankOf(b) || (msOfResultCode(b) ?? 0) - (msOfResultCode(a) ?? 0);
}

/**
 * Tests with equal names are told apart by their order, which `--randomize` changes, and Jest does not say where each
 * came from. So this takes the reading in which the least has changed: the test that fails now is the one that failed
 * before. `codesByTest` has a string for each of `ids`, with one result code for each run.
 */
export function alignEqualNames(ids: readonly string[], codesByTest: readonly string[]): string[] {
  const aligned = [...codesByTest];
  const tests = codesByTest.map((codes, position) => ({codes, position}));
  for (const namesakes of groupBy(tests, ({position}) => nameHashOf(ids[position] ?? '')).values()) {
    if (namesakes.length === 1) continue;
    const sortedCodesByRun = Array.from(namesakes[0].codes, (_, run) =>
      namesakes.map(({codes}) => codes.charAt(run)).sort(compareCodes),
    );
    namesakes.sort((a, b) => compareCodes(a.codes.slice(-1), b.codes.slice(-1)));
    namesakes.forEach(({position}, rank) => {
      aligned[position] = sortedCodesByRun.map(sortedCodes => sortedCodes[rank]).join('');
    });
  }
  return aligned;
}
