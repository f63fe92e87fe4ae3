// What the history says about this run.

import type {Metric} from './coverage';
import type {TestCase, TestFile} from './testFile';

/** How a test's result differs from that of the last recorded run in which it ran. */
export type Change = 'newFailure' | 'stillFailing' | 'fixed' | 'added';

/** The letters of `TestHistory.strip`. */
export const RESULT_LETTERS = {passed: 'p', failed: 'f', flaky: 'r', notRun: '-'} as const;

/** The history of one test, or of whether one test file could run. The figures include the current run. */
export interface TestHistory {
  change: Change | null;
  /** The number of kept runs in which the test ran. */
  runs: number;
  failures: number;
  /** True if the test passed on a retry, or both passed and failed on one commit with a clean working tree. */
  unstable: boolean;
  /** Present while the test keeps failing: the commit of the first failure, and the number of failures in a row. */
  since?: {commit?: string; runs: number};
  /** The test's usual duration. It is present only if the test was much slower than that in this run. */
  usualMs?: number;
  /** One of `RESULT_LETTERS` for each kept run, oldest first. */
  strip: string;
}

export interface HistoryRun {
  startTime: number;
  commit?: string;
  /** True if no filter chose the run's tests, and none of its results is missing. */
  whole: boolean;
  wallMs: number;
  failures: number;
  /** The total percentage of each metric. */
  coverage?: Record<Metric, number>;
}

export interface RunHistory {
  /** The kept runs, oldest first. The last is the current run. */
  runs: HistoryRun[];
  /** The history of each test and test file of the current run. */
  byTestOrFile: Map<TestCase | TestFile, TestHistory>;
  /** The last earlier run that was whole and had coverage. It is absent unless the current run is such a run too. */
  lastWithCoverage?: HistoryRun;
}

/** A sort key that puts new failures first, then unstable ones, and then those that were failing before. */
export function failureSortRank(history?: Pick<TestHistory, 'change' | 'unstable'>): number {
  if (history?.change === 'stillFailing') return 2;
  return history?.unstable ? 1 : 0;
}
