import {plural} from '../base/text';
import type {RunHistory} from '../history/RunHistory';
import {METRICS, type CoverageSummary} from '../model/coverage';
import type {Report} from '../report/Report';
import {commitSpan, text, type Text} from '../wording/text';
import {isWholeRun} from './sectionParts';
import type {CoverageFigures} from './Summary';

/** For example "Since the last whole run (abc1234): lines +0.4". */
function describeChange(total: CoverageSummary, history?: RunHistory): Text | undefined {
  const {coverage: earlierPct, commit} = history?.lastWithCoverage ?? {};
  if (!earlierPct) return undefined;
  const changes = METRICS.flatMap(metric => {
    const points = Number((total[metric].pct - earlierPct[metric]).toFixed(2));
    if (points === 0) return [];
    return `${metric} ${points > 0 ? '+' : ''}${points}`;
  });
  const commitNote = commit && text` (${commitSpan(commit)})`;
  return text`Since the last whole run${commitNote}: ${changes.join(', ') || 'no change'}`;
}

export function coverageFiguresOf(report: Report): CoverageFigures | undefined {
  const {coverage, run, history} = report;
  if (!coverage) return undefined;
  const approximateBranches = run.coverage?.approximateBranches ?? false;
  if (coverage.files.size === 0) return {approximateBranches, scope: 'No file was covered.', notes: []};
  const scope = isWholeRun(report)
    ? undefined
    : `These figures are of ${plural(coverage.files.size, 'file')}, in a partial run.`;
  const notes = [describeChange(coverage.total, history)].filter(note => note !== undefined);
  return {total: coverage.total, approximateBranches, scope, notes};
}
