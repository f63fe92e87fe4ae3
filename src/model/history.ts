// What the history says about this run.

import type {Metric} from './coverage';
import type {TestCase, TestFile} from './testFile';

export type Change = 'newFailure' | 'stillFailing' | 'fixed' | 'added';

/** One letter for each kept run, oldest first. */
export const RESULT_LETTERS = {passed: 'p', failed: 'f', flaky: 'r', notRun: '-'} as const;

/** Of one test, or of one file's ability to run. The figures include this run. */
export interface TestHistory {
  change: Change | null;
  runs: number;
  failures: number;
  unstable: boolean;
  /** While it keeps failing. */
  since?: {commit?: string; runs: number};
  /** Present only when it is now well above this. */
  usualMs?: number;
  strip: string;
}

export interface HistoryRun {
  startTime: number;
  commit?: string;
  /** No filter chose its tests, and none of its results is missing. */
  whole: boolean;
  wallMs: number;
  failures: number;
  /** Percentages. */
  coverage?: Record<Metric, number>;
}

export interface RunHistory {
  /** Oldest first; the last is this one. */
  runs: HistoryRun[];
  of: Map<TestCase | TestFile, TestHistory>;
  /** The last whole run with coverage, if this is one too. */
  lastCovered?: HistoryRun;
}

/** Lower for a failure that the last change more likely caused. */
export const rankOfHistory = (past?: Pick<TestHistory, 'change' | 'unstable'>): number =>
  past?.change === 'stillFailing' ? 2 : past?.unstable ? 1 : 0;
