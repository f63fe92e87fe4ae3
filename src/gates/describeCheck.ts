import {formatCount, plural} from '../base/text';
import type {Metric} from '../model/coverage';
import type {MetricCheck} from './Gate';

const SINGULARS: Record<Metric, string> = {
  statements: 'statement',
  branches: 'branch',
  functions: 'function',
  lines: 'line',
};

export const describeMissing = (missing: number, metric: Metric): string =>
  `cover ${plural(missing, `more ${SINGULARS[metric]}`, `more ${metric}`)}`;

/** A check of type `unit` comes from a negative threshold. Its figures are counts instead of percentages. */
export function describeActual({type, actual, approximate}: MetricCheck): string {
  const amount = type === 'unit' ? `${formatCount(actual)} covered` : `${actual}%`;
  return approximate ? `${amount} (approximate)` : amount;
}

export const describeRequired = ({type, threshold}: MetricCheck): string =>
  type === 'unit' ? formatCount(Math.max(0, threshold)) : `${threshold}%`;

export const describeAllowance = ({maxUncovered}: MetricCheck): string =>
  maxUncovered === undefined ? '' : ` (at most ${formatCount(maxUncovered)} uncovered)`;

/** For example "lines 75%, required 80%: cover 5 more lines". */
export function describeCheck(check: MetricCheck): string {
  const figures = `${check.metric} ${describeActual(check)}, required ${describeRequired(check)}${describeAllowance(check)}`;
  return check.pass ? figures : `${figures}: ${describeMissing(check.missing, check.metric)}`;
}
