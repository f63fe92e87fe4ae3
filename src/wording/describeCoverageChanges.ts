import {formatCount, listSome, plural} from '../base/text';
import {lostCount, totalLoss, type CoverageChanges, type FileCoverageChange} from '../history/RunHistory';
import type {Metric} from '../model/coverage';
import {shortCommit} from './describeHistory';

const MAX_NAMED_FILES = 2;

export const NOT_EDITED_EXPLANATION =
  'A file that was not edited loses coverage when a test is removed or skipped, or no longer gets as far as its code.';

/** For example "Against 4f2a91c: 1 file lost coverage: src/fee.ts (not edited); 2 gained". */
export function describeFileChanges(
  {commit, files}: CoverageChanges,
  showPath: (path: string) => string,
): string {
  const losers = files.filter(file => totalLoss(file) > 0);
  const gainCount = files.filter(file => file.after && totalLoss(file) < 0).length;
  const names = losers.map(({path, edited}) => showPath(path) + (edited ? '' : ' (not edited)'));
  const losses =
    losers.length > 0
      ? `${plural(losers.length, 'file')} lost coverage: ${listSome(names, MAX_NAMED_FILES)}`
      : 'no file lost coverage';
  return `Against ${shortCommit(commit)}: ${losses}${gainCount > 0 ? `; ${formatCount(gainCount)} gained` : ''}`;
}

function describeMetric({before, after}: FileCoverageChange, metric: Metric): string {
  const [from, to] = [before, after].map(summary => (summary ? `${summary[metric].pct}%` : '–'));
  return from === to ? `${to}` : `${from} → ${to}`;
}

function noteOn({before, after, edited, isMoved}: FileCoverageChange): string {
  if (isMoved) return 'moved';
  if (!before) return 'new';
  if (edited) return after ? '' : 'removed';
  return after ? 'not edited' : 'not edited, no longer loaded';
}

/** The columns that follow the file's path in a table of coverage changes. */
export const COVERAGE_CHANGE_COLUMNS = ['Uncovered lines', 'Lines', 'Branches', 'Functions', 'Note'];

export function coverageChangeCells(change: FileCoverageChange): string[] {
  const lostLines = lostCount(change, 'lines');
  return [
    `${lostLines > 0 ? '+' : ''}${lostLines}`,
    describeMetric(change, 'lines'),
    describeMetric(change, 'branches'),
    describeMetric(change, 'functions'),
    noteOn(change),
  ];
}

export const hasUneditedLoss = (files: readonly FileCoverageChange[]): boolean =>
  files.some(file => !file.edited && totalLoss(file) > 0);
