import {groupBy, mapValues} from '../../base/records';
import {byMetric, METRICS, type CoverageSummaries, type CoverageSummary} from '../../model/coverage';
import {commandSpan, text} from '../../wording/text';
import type {BaselineChange, BaselineGate, Finding} from '../Gate';
import {assignGroups} from '../thresholds/assignGroups';
import {summaryOf} from '../thresholds/checkGroup';
import type {Baseline, Percentages} from './baselineFile';

const percentagesOf = (summary: CoverageSummary): Percentages => byMetric(metric => summary[metric].pct);

/**
 * Turns coverage into a baseline. A group is the set of files that one threshold key matches. Each group is measured on
 * the sum of its files, even if its key is a glob. A group without files is left out.
 */
export function measureBaseline(
  {total, files}: CoverageSummaries,
  groupKeys: readonly string[],
  rootDir: string | undefined,
): Baseline {
  const groups: [key: string, Percentages][] = [];
  for (const [key, group] of assignGroups([...files.keys()], groupKeys, {rootDir})) {
    if (group.files.length === 0) continue;
    groups.push([key, percentagesOf(summaryOf(group.files, files))]);
  }
  return {total: percentagesOf(total), groups: Object.fromEntries(groups)};
}

const groupOf = ({groups}: Baseline, key: string): Percentages | undefined =>
  Object.hasOwn(groups, key) ? groups[key] : undefined;

/** Lists one change for each metric of the total, and of each group that both baselines have. */
export function compareBaselines(
  recorded: Baseline,
  measured: Baseline,
  tolerance: number,
): BaselineChange[] {
  const compare = (group: string | null, before: Percentages, now: Percentages): BaselineChange[] =>
    METRICS.map(metric => {
      // Without rounding, floating-point error could put a fall of exactly the tolerance just above it.
      const change = Math.round((now[metric] - before[metric]) * 100) / 100;
      return {
        group,
        metric,
        baseline: before[metric],
        actual: now[metric],
        change,
        pass: -change <= tolerance,
      };
    });
  const changes = compare(null, recorded.total, measured.total);
  for (const [key, before] of Object.entries(recorded.groups)) {
    const now = groupOf(measured, key);
    if (now) changes.push(...compare(key, before, now));
  }
  return changes;
}

/** Takes the higher of the two values for every figure, and keeps the groups of both baselines. */
export function raiseBaseline(recorded: Baseline, measured: Baseline): Baseline {
  const higher = (now: Percentages, before?: Percentages): Percentages =>
    byMetric(metric => Math.max(now[metric], before?.[metric] ?? 0));
  return {
    total: higher(measured.total, recorded.total),
    groups: {
      ...recorded.groups,
      ...mapValues(measured.groups, (now, key) => higher(now, groupOf(recorded, key))),
    },
  };
}

function signedPoints(change: number): string {
  if (change > 0) return `+${change}`;
  if (change === 0) return '±0';
  return String(change);
}

function describeChange(
  {metric, baseline, actual, change, pass}: BaselineChange,
  approximateBranches?: boolean,
): string {
  const notes = [signedPoints(change)];
  if (!pass) notes.push(`below ${baseline}%`);
  if (metric === 'branches' && approximateBranches) notes.push('approximate');
  return `${metric} ${actual}% (${notes.join(', ')})`;
}

/** Returns one finding for the total, and one for each group. */
export function describeChanges(changes: BaselineChange[], approximateBranches?: boolean): Finding[] {
  const changesByGroup = groupBy(changes, change => change.group);
  return [...changesByGroup].map(([group, groupChanges]) => {
    const descriptions = groupChanges.map(change => describeChange(change, approximateBranches));
    return {
      status: groupChanges.every(({pass}) => pass) ? 'passed' : 'failed',
      text: text`${group ?? 'total'}: ${descriptions.join('; ')}`,
    };
  });
}

export interface BaselineCheckOptions {
  name: string;
  rootDir?: string;
  approximateBranches?: boolean;
  tolerance: number;
  /** The command that records this run's coverage, if this run may be recorded. */
  ratchetCommand?: string;
}

/**
 * Compares coverage with a baseline. The groups come from the baseline and not from the current thresholds,
 * so that editing the thresholds cannot change what a recorded figure means.
 */
export function checkBaseline(
  summaries: CoverageSummaries,
  recorded: Baseline,
  options: BaselineCheckOptions,
): BaselineGate {
  const {name, tolerance, ratchetCommand, rootDir, approximateBranches} = options;
  const measured = measureBaseline(summaries, Object.keys(recorded.groups), rootDir);
  const changes = compareBaselines(recorded, measured, tolerance);
  const status = changes.every(({pass}) => pass) ? 'passed' : 'failed';
  const findings = describeChanges(changes, approximateBranches);
  for (const key of Object.keys(recorded.groups)) {
    if (!groupOf(measured, key)) {
      findings.push({status: 'skipped', text: text`${key}: no longer matches a covered file`});
    }
  }
  if (ratchetCommand && status === 'passed' && changes.some(({change}) => change > 0)) {
    findings.unshift({
      status,
      text: text`Coverage has risen. Lock the gain in: ${commandSpan(ratchetCommand)}`,
    });
  }
  return {kind: 'baseline', name, status, findings, tolerance, changes};
}
