import {closestSpelling} from '../../base/closestSpelling';
import {normalizePath} from '../../base/paths';
import {plural} from '../../base/text';
import {METRICS, percent, type CoverageSummary, type Totals} from '../../model/coverage';
import {globalScope, type Thresholds} from '../../options/thresholds';
import type {Gate, GroupOutcome, MetricCheck} from '../Gate';
import {noDataGate, unevaluatedGate} from '../plannedGate';
import {assignGroups, type GroupingOptions} from './assignGroups';
import {checkGroup, summaryOf, type Summaries} from './checkGroup';
import {describeGroup} from './describeGroup';
import type {SpecifiedCheck, ThresholdGroupMap, ThresholdGroupResult} from './results';

export interface ThresholdGateOptions extends GroupingOptions {
  name: string;
  /**
   * Says why only some tests ran. If it is set, a threshold that matches no file is skipped instead of
   * failing.
   */
  partialReason?: string;
  /** True if only some tests ran, so that each figure has to say how many files it is of. */
  isPartial?: boolean;
  approximateBranches?: boolean;
}

/** Counts how many more items (statements, branches, functions or lines) must be covered to reach `requiredPct`. */
export function itemsNeededFor(
  {total, covered}: Pick<Totals, 'total' | 'covered'>,
  requiredPct: number,
): number {
  // Percentages are rounded down, as in Istanbul, so this first estimate can be a little too low.
  let needed = Math.max(covered, Math.floor((requiredPct * total) / 100));
  while (needed < total && percent(needed, total) < requiredPct) needed++;
  return needed - covered;
}

function missingItems(check: SpecifiedCheck, totals: Totals): number {
  if (check.pass) return 0;
  return check.type === 'unit'
    ? Math.ceil(check.threshold - check.actual)
    : itemsNeededFor(totals, check.threshold);
}

function listChecks(checks: ThresholdGroupMap, summary: CoverageSummary, file?: string): MetricCheck[] {
  return METRICS.flatMap(metric => {
    const check = checks[metric];
    if (check.type === 'unspecified') return [];
    const totals = summary[metric];
    const maxUncovered = check.type === 'unit' ? totals.total - check.threshold : undefined;
    return {...check, metric, file, maxUncovered, missing: missingItems(check, totals)};
  });
}

const marginOf = ({actual, threshold}: MetricCheck): number => actual - threshold;

/**
 * Chooses the checks to report. For each metric of a glob, it takes the checks of the files that fail. If none fails,
 * it takes the check of the file that is closest to failing.
 */
function notableChecks(result: ThresholdGroupResult, files: string[], summaries: Summaries): MetricCheck[] {
  if (result.type === 'unidentified') return [];
  if (result.type !== 'glob') return listChecks(result.checks, summaryOf(files, summaries));
  const fileChecks = Object.entries(result.checks).flatMap(([file, checks]) =>
    listChecks(checks, summaryOf([file], summaries), file),
  );
  return METRICS.flatMap(metric => {
    const lowestFirst = fileChecks
      .filter(check => check.metric === metric)
      .sort((a, b) => marginOf(a) - marginOf(b));
    const [lowest] = lowestFirst;
    return lowest?.pass ? lowest : lowestFirst.filter(check => !check.pass);
  });
}

/** For a threshold key that matches no file, suggests the covered file or folder with the closest spelling. */
function nearestPath(key: string, files: string[]): string | undefined {
  const folders = new Set(
    files.flatMap(file => [...file.matchAll(/\//g)].map(slash => file.slice(0, slash.index + 1))),
  );
  const beforeWildcards = normalizePath(key).replace(/[*?{].*/, '');
  const path = closestSpelling(beforeWildcards, [...folders, ...files]);
  if (!path) return path;
  const isAbsolute = /^([A-Z]:)?\//.test(path);
  return isAbsolute ? path : `./${path}`;
}

function judgeEmptyGroup(
  key: string,
  summaries: Summaries,
  partialReason?: string,
): Pick<GroupOutcome, 'status' | 'note'> {
  const scope = globalScope(key);
  if (scope !== undefined && [...summaries.keys()].some(file => file.startsWith(scope))) {
    return {status: 'passed', note: 'no files are left for it: other rules claim them all'};
  }
  if (partialReason) return {status: 'skipped', note: `not run (${partialReason})`};
  return {
    status: 'failed',
    note: `matches no covered file. Nearest: ${nearestPath(key, [...summaries.keys()])}`,
  };
}

/**
 * Does the same checks as the library's `checkThreshold`, and adds findings that tell the user what is
 * missing.
 */
export function checkThresholds(
  summaries: Summaries,
  thresholds: Thresholds,
  options: ThresholdGateOptions,
): Gate {
  const {name, partialReason} = options;
  if (summaries.size === 0) {
    return partialReason
      ? unevaluatedGate(name, 'skipped', `Not run: ${partialReason}, and no file was covered.`)
      : noDataGate(name);
  }

  const results: ThresholdGroupResult[] = [];
  const groups: GroupOutcome[] = [];
  for (const [key, group] of assignGroups([...summaries.keys()], Object.keys(thresholds), options)) {
    const result = checkGroup(key, group, thresholds[key] ?? {}, summaries);
    const checks = notableChecks(result, group.files, summaries);
    if (options.approximateBranches) {
      for (const check of checks) check.approximate = check.metric === 'branches';
    }
    const outcome: GroupOutcome = {
      group: key,
      ...group,
      checks,
      status: checks.every(check => check.pass) ? 'passed' : 'failed',
    };
    if (group.type === 'unidentified') Object.assign(outcome, judgeEmptyGroup(key, summaries, partialReason));
    if (key === 'global' && group.type === 'global' && group.files.length < summaries.size) {
      outcome.note = `covers only the ${plural(group.files.length, 'remaining file')} that no other rule claims`;
    }
    if (options.isPartial && checks.length > 0) {
      outcome.note = `${plural(group.files.length, 'file')} in this partial run`;
    }
    results.push(result);
    groups.push(outcome);
  }
  return {
    kind: 'thresholds',
    name,
    status: groups.some(group => group.status === 'failed') ? 'failed' : 'passed',
    findings: groups.flatMap(describeGroup),
    groups,
    result: Object.fromEntries(results.map(result => [result.group, result])),
  };
}
