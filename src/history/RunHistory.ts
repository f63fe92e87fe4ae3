// What the history says about this run.

import {sumOf} from '../base/numbers';
import {METRICS, type CoverageSummary, type Metric} from '../model/coverage';
import type {TestCase, TestFile} from '../model/testFile';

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
  /** True if the test's result changes without a change of the code to explain it. `historyOf` has the rules. */
  unstable: boolean;
  /** Present while the test keeps failing: the first commit that is proven to fail, if any, and the failures since. */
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

/** A source file whose coverage totals differ from those of an earlier commit. */
export interface FileCoverageChange {
  path: string;
  /** Null where the coverage did not have the file. */
  before: CoverageSummary | null;
  after: CoverageSummary | null;
  /** False if the file's text is known to be the same, so that the difference comes from what the tests run. */
  edited: boolean;
  /** True for both the old and the new path of a file that was only moved. */
  isMoved?: boolean;
}

export interface CoverageChanges {
  /** The nearest ancestor for which the history has each file's totals. */
  commit: string;
  /** The largest losses come first. */
  files: FileCoverageChange[];
}

export interface RunHistory {
  /** The current run's ancestors, oldest first, and then the current run. */
  runs: HistoryRun[];
  /** The history of each test and test file of the current run. */
  byTestOrFile: Map<TestCase | TestFile, TestHistory>;
  /** The last earlier run that was whole and had coverage. It is absent unless the current run is such a run too. */
  lastWithCoverage?: HistoryRun;
  /** The newest known ancestor on which all tests ran and passed, without uncommitted edits. */
  lastPassingCommit?: string;
  coverageChanges?: CoverageChanges;
}

/** A sort key that puts new failures first, then unstable ones, and then those that were failing before. */
export function failureSortRank(history?: Pick<TestHistory, 'change' | 'unstable' | 'since'>): number {
  if (history?.change === 'stillFailing' && history.since) return 2;
  return history?.unstable ? 1 : 0;
}

/**
 * How many more items of a metric are uncovered than before. A file that is unchanged but has left the coverage is no
 * longer loaded by any test, so all that was covered in it is lost.
 */
export function lostCount({before, after, edited, isMoved}: FileCoverageChange, metric: Metric): number {
  if (isMoved) return 0;
  if (!after && !edited) return before?.[metric].covered ?? 0;
  const uncoveredIn = (summary: CoverageSummary | null): number =>
    summary ? summary[metric].total - summary[metric].covered : 0;
  return uncoveredIn(after) - uncoveredIn(before);
}

/** The sum of `lostCount` over the four metrics. It is negative for a gain. */
export const totalLoss = (change: FileCoverageChange): number =>
  sumOf(METRICS, metric => lostCount(change, metric));
