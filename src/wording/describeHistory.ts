import {formatCount, plural} from '../base/text';
import type {TestHistory, RunHistory} from '../history/RunHistory';
import {METRICS, type CoverageSummary} from '../model/coverage';
import type {Slowdown} from '../report/slowerThanUsual';
import {formatDuration} from './format';
import {printableLine} from './plainText';

export const shortCommit = (commit: string): string => printableLine(commit.slice(0, 7));

/** The note beside a failure, such as "new" or "failing since 4f2a91c, 6 runs". */
export function describeHistory(history?: Omit<TestHistory, 'strip'>): string | undefined {
  if (history?.unstable) {
    return history.failures > 0
      ? `unstable: failed ${history.failures} of ${plural(history.runs, 'run')}`
      : 'unstable';
  }
  if (history?.change === 'newFailure') return 'new';
  if (history?.change !== 'stillFailing' || !history.since) return undefined;
  const {commit, runs} = history.since;
  return commit ? `failing since ${shortCommit(commit)}, ${runs} runs` : `failing for ${runs} runs`;
}

/** For example "1 new failure, 2 fixed". The text is empty if there is nothing to report. */
export function describeHistoryChanges(history: RunHistory): string {
  const counts = {newFailure: 0, stillFailing: 0, fixed: 0, added: 0, unstable: 0};
  for (const [subject, {change, unstable}] of history.byTestOrFile) {
    // The tests of an added file are counted, so the file itself is not. Only a test has a `title`.
    const isAddedFile = change === 'added' && !('title' in subject);
    if (unstable) counts.unstable++;
    else if (change && !isAddedFile) counts[change]++;
  }
  const phrases: string[] = [];
  if (counts.newFailure > 0) phrases.push(plural(counts.newFailure, 'new failure'));
  if (counts.stillFailing > 0) phrases.push(`${formatCount(counts.stillFailing)} still failing`);
  if (counts.fixed > 0) phrases.push(`${formatCount(counts.fixed)} fixed`);
  if (counts.added > 0) phrases.push(`${formatCount(counts.added)} added`);
  if (counts.unstable > 0) phrases.push(`${formatCount(counts.unstable)} unstable`);
  return phrases.join(', ');
}

/** For example "Since the last whole run (abc1234): lines +0.4". */
export function describeCoverageChange(total?: CoverageSummary, history?: RunHistory): string | undefined {
  const {coverage: earlierPct, commit} = history?.lastWithCoverage ?? {};
  if (!total || !earlierPct) return undefined;
  const changes = METRICS.flatMap(metric => {
    const points = Number((total[metric].pct - earlierPct[metric]).toFixed(2));
    if (points === 0) return [];
    return `${metric} ${points > 0 ? '+' : ''}${points}`;
  });
  const commitNote = commit ? ` (${shortCommit(commit)})` : '';
  return `Since the last whole run${commitNote}: ${changes.join(', ') || 'no change'}`;
}

export const describeSlowdown = ({ms, usualMs}: Slowdown): string =>
  `${formatDuration(ms)}, usually ${formatDuration(usualMs)}`;
