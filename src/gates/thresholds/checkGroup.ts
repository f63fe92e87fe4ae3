import {addSummaries, byMetric, type CoverageSummary, type Totals} from '../../model/coverage';
import type {Threshold} from '../../options/thresholds';
import type {FileGroup} from './assignGroups';
import type {ThresholdCheck, ThresholdGroupMap, ThresholdGroupResult} from './results';

export type Summaries = ReadonlyMap<string, CoverageSummary>;

function checkMetric({total, covered, pct}: Totals, limit?: number): ThresholdCheck {
  if (limit === undefined) return {type: 'unspecified'};
  if (limit >= 0) return {type: 'percentage', threshold: limit, actual: pct, pass: pct >= limit};
  // A negative limit is the number of statements, branches, functions or lines that may stay uncovered.
  const requiredCovered = total + limit;
  return {type: 'unit', threshold: requiredCovered, actual: covered, pass: covered >= requiredCovered};
}

export function summaryOf(files: readonly string[], summaries: Summaries): CoverageSummary {
  return addSummaries(files.map(file => summaries.get(file) ?? {}));
}

function checkSummary(summary: CoverageSummary, threshold: Threshold): ThresholdGroupMap {
  return byMetric(metric => checkMetric(summary[metric], threshold[metric]));
}

/** As in Jest, a path or `global` is checked on the sum of its files, and a glob on each file separately. */
export function checkGroup(
  group: string,
  {type, files}: FileGroup,
  threshold: Threshold,
  summaries: Summaries,
): ThresholdGroupResult {
  if (type === 'unidentified') return {group, type};
  if (type !== 'glob') return {group, type, checks: checkSummary(summaryOf(files, summaries), threshold)};
  const checks = files.map(
    file => [file, checkSummary(summaries.get(file) ?? addSummaries([]), threshold)] as const,
  );
  return {group, type, checks: Object.fromEntries(checks)};
}
