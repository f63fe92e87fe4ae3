import {formatCount, plural} from '../base/text';
import {METRICS, type CoverageSummary} from '../model/coverage';
import type {TestHistory, RunHistory} from '../model/history';
import type {Report} from '../model/report';
import type {TestCase, TestFile} from '../model/testFile';
import {wholeMs} from '../model/time';
import {formatDuration} from './format';
import {printableLine} from './plainText';

export const shortCommit = (commit: string): string => printableLine(commit.slice(0, 7));

/** What is said beside a failure. */
export function describeHistory(past?: Omit<TestHistory, 'strip'>): string | undefined {
  if (past?.unstable) {
    return past.failures > 0
      ? `unstable: failed ${past.failures} of ${plural(past.runs, 'run')}`
      : 'unstable';
  }
  if (past?.change === 'newFailure') return 'new';
  if (past?.change !== 'stillFailing' || !past.since) return undefined;
  const {commit, runs} = past.since;
  return commit ? `failing since ${shortCommit(commit)}, ${runs} runs` : `failing for ${runs} runs`;
}

/** "1 new failure, 2 fixed". Empty when there is no news. */
export function describeChangesSince({of}: RunHistory): string {
  const counts = {newFailure: 0, stillFailing: 0, fixed: 0, added: 0, unstable: 0};
  for (const [subject, {change, unstable}] of of) {
    if (unstable) counts.unstable++;
    else if (change && (change !== 'added' || 'title' in subject)) counts[change]++;
  }
  const words = {
    newFailure: counts.newFailure === 1 ? 'new failure' : 'new failures',
    stillFailing: 'still failing',
    fixed: 'fixed',
    added: 'added',
    unstable: 'unstable',
  };
  return Object.entries(counts)
    .flatMap(([kind, count]) =>
      count > 0 ? `${formatCount(count)} ${words[kind as keyof typeof words]}` : [],
    )
    .join(', ');
}

/** "Since the last whole run (abc1234): lines +0.4". */
export function describeCoverageMove(total?: CoverageSummary, history?: RunHistory): string | undefined {
  const {coverage: before, commit} = history?.lastCovered ?? {};
  if (!total || !before) return undefined;
  const moves = METRICS.flatMap(metric => {
    const points = Number((total[metric].pct - before[metric]).toFixed(2));
    return points === 0 ? [] : `${metric} ${points > 0 ? '+' : ''}${points}`;
  });
  return `Since the last whole run${commit ? ` (${shortCommit(commit)})` : ''}: ${moves.join(', ') || 'no change'}`;
}

export interface Slower {
  file: TestFile;
  test?: TestCase;
  ms: number;
  usualMs: number;
}

/** By the time lost. */
export function slowerThanUsual({run, history}: Report): Slower[] {
  if (!history) return [];
  const slower: Slower[] = [];
  for (const file of run.files) {
    for (const test of [undefined, ...file.tests]) {
      const usualMs = history.of.get(test ?? file)?.usualMs;
      if (usualMs !== undefined) slower.push({file, test, usualMs, ms: test?.durationMs ?? wholeMs(file)});
    }
  }
  return slower.sort((a, b) => b.ms - b.usualMs - (a.ms - a.usualMs));
}

export const describeSlower = ({ms, usualMs}: Slower): string =>
  `${formatDuration(ms)}, usually ${formatDuration(usualMs)}`;
