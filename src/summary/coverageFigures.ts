import type {RunHistory} from '../history/RunHistory';
import {METRICS, type CoverageSummary} from '../model/coverage';
import type {Report} from '../report/Report';
import {commitSpan, text, type Text} from '../wording/text';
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

export function coverageFiguresOf({coverage, run, history}: Report): CoverageFigures | undefined {
  if (!coverage) return undefined;
  const approximateBranches = run.coverage?.approximateBranches ?? false;
  if (coverage.files.size === 0) return {approximateBranches, notes: [text`No file was covered.`]};
  const notes = [describeChange(coverage.total, history)].filter(note => note !== undefined);
  return {total: coverage.total, approximateBranches, notes};
}
