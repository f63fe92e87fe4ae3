import {toSummaries, type EntryOrSummary} from '../coverage/toSummaries';
import {coverageEntriesOf} from '../coverage/unwrap';
import {assignGroups, type CheckThresholdOptions} from '../gates/thresholds/assignGroups';
import {checkGroup} from '../gates/thresholds/checkGroup';
import type {CheckThresholdResult, ThresholdGroupMap} from '../gates/thresholds/results';
import {globalScope, type Thresholds} from '../options/thresholds';
import {validateThresholds} from '../options/validateThresholds';

type Entries = Record<string, EntryOrSummary | {data: EntryOrSummary}>;

/** Istanbul's hit counts, or totals as in coverage-summary.json, by file, as plain data or in Istanbul's classes. */
export type CoverageInput = Entries | {data: Entries};

/** Checks coverage against thresholds in the format of Jest's `coverageThreshold`, with Jest's rules. */
export function checkThreshold(
  coverage: CoverageInput,
  thresholds: Thresholds,
  options: CheckThresholdOptions = {},
): CheckThresholdResult {
  validateThresholds(thresholds, 'thresholds');
  const summaries = toSummaries(coverageEntriesOf(coverage));
  const groups = assignGroups([...summaries.keys()], Object.keys(thresholds), options);
  return Object.fromEntries(
    [...groups].map(([key, group]) => [key, checkGroup(key, group, thresholds[key] ?? {}, summaries)]),
  );
}

const allPass = (checks: ThresholdGroupMap): boolean =>
  Object.values(checks).every(check => check.type === 'unspecified' || check.pass);

/** Whether every threshold is met. A path or glob that matches no file fails, but a `global` without files passes. */
export function isPassed(result: CheckThresholdResult): boolean {
  return Object.values(result).every(group => {
    // An `unidentified` group matched no file. `globalScope` is defined only for a `global` key.
    if (group.type === 'unidentified') return globalScope(group.group) !== undefined;
    return group.type === 'glob' ? Object.values(group.checks).every(allPass) : allPass(group.checks);
  });
}
