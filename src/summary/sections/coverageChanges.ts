import {formatCount, plural} from '../../base/text';
import {lostCount, totalLoss, type CoverageChanges, type FileCoverageChange} from '../../history/RunHistory';
import type {Metric} from '../../model/coverage';
import {commitSpan, listSomeTexts, pathSpan, text, type Text} from '../../wording/text';
import {listOf, type SectionBuilder} from '../sectionParts';
import type {Item} from '../Summary';

const MAX_NAMED_FILES = 2;
const ROWS_IN_VIEW = 20;

const NOT_EDITED_EXPLANATION = text`A file that was not edited loses coverage when a test is removed or skipped, or no longer gets as far as its code.`;

/** For example "Against 4f2a91c: 1 file lost coverage: src/fee.ts (not edited); 2 gained". */
function describeInOneLine({commit, files}: CoverageChanges): Text {
  const losers = files.filter(file => totalLoss(file) > 0);
  const gainCount = files.filter(file => file.after && totalLoss(file) < 0).length;
  const names = losers.map(({path, edited}) => text`${pathSpan({path})}${edited ? '' : ' (not edited)'}`);
  const losses =
    losers.length > 0
      ? text`${plural(losers.length, 'file')} lost coverage: ${listSomeTexts(names, MAX_NAMED_FILES)}`
      : 'no file lost coverage';
  return text`Against ${commitSpan(commit)}: ${losses}${gainCount > 0 ? `; ${formatCount(gainCount)} gained` : ''}`;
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

function rowOf(change: FileCoverageChange): Item {
  const lostLines = lostCount(change, 'lines');
  return {
    subject: [pathSpan(change)],
    status: totalLoss(change) > 0 ? 'failed' : undefined,
    cells: [
      `${lostLines > 0 ? '+' : ''}${formatCount(lostLines)}`,
      describeMetric(change, 'lines'),
      describeMetric(change, 'branches'),
      describeMetric(change, 'functions'),
      noteOn(change),
    ],
  };
}

export const coverageChanges: SectionBuilder = ({history}) => {
  const changes = history?.coverageChanges;
  if (!changes?.files.length) return undefined;
  const hasUneditedLoss = changes.files.some(file => !file.edited && totalLoss(file) > 0);
  return {
    topic: 'coverage',
    title: text`Coverage against ${commitSpan(changes.commit)}`,
    line: describeInOneLine(changes),
    lead: hasUneditedLoss ? NOT_EDITED_EXPLANATION : undefined,
    columns: ['File', 'Uncovered lines', 'Lines', 'Branches', 'Functions', 'Note'],
    ...listOf(changes.files, rowOf),
    inView: ROWS_IN_VIEW,
  };
};
