import type {CoverageSummaries, Metric} from './coverage';
import type {LineRange} from './lineRanges';
import type {RunHistory} from './history';
import type {Run} from './run';
import type {Statistics} from './statistics';
import type {CheckThresholdResult, SpecifiedCheck, ThresholdGroupType} from './thresholds';
import type {RunTime} from './time';

export type GateStatus = 'passed' | 'failed' | 'skipped';

/** One sentence of a gate's outcome, worded once for every output. */
export interface Finding {
  status: GateStatus;
  text: string;
}

interface GateOutcome {
  name: string;
  status: GateStatus;
  findings: Finding[];
}

export interface MetricCheck extends SpecifiedCheck {
  metric: Metric;
  /** In a glob group, the file that was checked. */
  file?: string;
  /** Items that must still be covered for the check to pass. */
  missing: number;
  /** For a negative threshold, its size. */
  maxUncovered?: number;
  approximate?: boolean;
}

export interface GroupOutcome {
  group: string;
  type: ThresholdGroupType;
  status: GateStatus;
  files: string[];
  /** For a glob group: every failed check, and the lowest file for each metric that passes. */
  checks: MetricCheck[];
  note?: string;
}

interface ThresholdGate extends GateOutcome {
  kind: 'thresholds';
  groups: GroupOutcome[];
  result: CheckThresholdResult;
}

export interface ChangedFile {
  path: string;
  /** All changed lines, executable or not. */
  changed: number[];
  total: number;
  covered: number;
  uncovered: LineRange[];
}

export interface ChangedLinesGate extends GateOutcome {
  kind: 'changedLines';
  threshold: number;
  total: number;
  covered: number;
  pct: number;
  files: ChangedFile[];
}

export interface BaselineChange {
  /** Null for the total. */
  group: string | null;
  metric: Metric;
  baseline: number;
  actual: number;
  /** In percentage points. */
  change: number;
  pass: boolean;
}

export interface BaselineGate extends GateOutcome {
  kind: 'baseline';
  tolerance: number;
  changes: BaselineChange[];
}

/** A gate whose findings say it all, or one that was not checked, or could not be. */
interface PlainGate extends GateOutcome {
  kind: 'plain' | 'unevaluated';
}

export type Gate = ThresholdGate | ChangedLinesGate | BaselineGate | PlainGate;

export interface Verdict {
  success: boolean;
  /** Why the run failed; empty when it passed. */
  reasons: string[];
}

/** A run with its verdict: the one input of every output. */
export interface Report extends Verdict, Statistics {
  title: string;
  slowThresholdMs: number;
  /** False where no file that we write may quote the user's code. */
  includeSource: boolean;
  /** Jest ran, and every test was skipped or there was none. False for a report on coverage alone. */
  noTestsRan: boolean;
  run: Run;
  coverage?: CoverageSummaries;
  gates: Gate[];
  history?: RunHistory;
  time: RunTime;
  /** What to try, to make the run shorter. */
  hints: string[];
}
