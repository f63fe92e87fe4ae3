import type {Metric} from '../model/coverage';
import type {LineRange} from '../model/lineRanges';
import type {Text} from '../wording/text';
import type {CheckThresholdResult, SpecifiedCheck, ThresholdGroupType} from './thresholds/results';

export type GateStatus = 'passed' | 'failed' | 'skipped';

/**
 * One sentence about the outcome of a gate, which is a check that can fail the run. The gate writes the text itself, so
 * that all outputs say the same.
 */
export interface Finding {
  status: GateStatus;
  text: Text;
}

interface GateOutcome {
  name: string;
  status: GateStatus;
  findings: Finding[];
}

/** The check of one coverage metric against its threshold. */
export interface MetricCheck extends SpecifiedCheck {
  metric: Metric;
  /** In a glob group, the file that was checked. */
  file?: string;
  /** How many more statements, branches, functions or lines must be covered for the check to pass. */
  missing: number;
  /** For a negative threshold, how many statements, branches, functions or lines may stay uncovered. */
  maxUncovered?: number;
  approximate?: boolean;
}

/** The outcome for one key of the thresholds: `global`, a path or a glob. */
export interface GroupOutcome {
  group: string;
  type: ThresholdGroupType;
  status: GateStatus;
  files: string[];
  /** A glob group has every failed check and, for each metric that passes, the check of its lowest file. */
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
  /** The lines of statements that coverage has no counter for. */
  notChecked: LineRange[];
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
  /** The threshold group, or null for the total. */
  group: string | null;
  metric: Metric;
  baseline: number;
  actual: number;
  /** The difference from the baseline, in percentage points. */
  change: number;
  pass: boolean;
}

export interface BaselineGate extends GateOutcome {
  kind: 'baseline';
  tolerance: number;
  changes: BaselineChange[];
}

/** A gate with no data beyond its findings. It is `unevaluated` if it was not checked, or could not be. */
interface PlainGate extends GateOutcome {
  kind: 'flaky' | 'openHandles' | 'packages' | 'unevaluated';
}

/** The outcome of a check that can fail the run, such as coverage thresholds or `failOnFlaky`. */
export type Gate = ThresholdGate | ChangedLinesGate | BaselineGate | PlainGate;

export const GATE_LABELS: Record<GateStatus, string> = {
  passed: 'Passed',
  failed: 'Failed',
  skipped: 'Not checked',
};

export const GATE_SYMBOLS: Record<GateStatus, string> = {passed: '✔', failed: '✖', skipped: '○'};

/** A copy in which the failed findings or groups come first. The order is otherwise kept. */
export const failedFirst = <Item extends {status: GateStatus}>(items: readonly Item[]): Item[] =>
  items.toSorted((a, b) => Number(b.status === 'failed') - Number(a.status === 'failed'));

export const isAboutTests = ({kind}: Gate): boolean => kind === 'flaky' || kind === 'openHandles';
