import type {Gate} from '../gates/Gate';
import type {SlowImport} from '../hints/slowestImports';
import type {RunHistory} from '../history/RunHistory';
import type {CoverageSummaries} from '../model/coverage';
import type {Run} from '../model/run';
import type {RunTime} from '../model/time';
import type {Suspicion} from '../suspects/Suspicion';
import type {Text} from '../wording/text';
import type {Statistics} from './statistics';

export interface Verdict {
  success: boolean;
  /** Why the run failed; empty when it passed. */
  reasons: string[];
}

/** A run with its verdict and statistics. Every output is made from this. */
export interface Report extends Verdict, Statistics {
  title: string;
  slowThresholdMs: number;
  /** How many slow tests and files the terminal lists. */
  slowCount: number;
  /** When this is false, no output may quote the user's code. */
  includeSource: boolean;
  /** True if Jest ran, but found no tests or skipped them all. It is false for a report on coverage alone. */
  noTestsRan: boolean;
  /** Why the run has only some of the project's tests, although none of its results is missing. */
  partialReason?: string;
  run: Run;
  coverage?: CoverageSummaries;
  gates: Gate[];
  /** The user's files that appear in the stack traces of failures. It is empty if no output embeds source code. */
  failingSourcePaths: string[];
  history?: RunHistory;
  /** Absent unless the changes have something to do with the failures. */
  suspicion?: Suspicion;
  time: RunTime;
  /** Present under `profileImports`. The longest own time comes first. */
  slowImports?: SlowImport[];
  /** Advice on how to make the run shorter. */
  hints: Text[];
}
