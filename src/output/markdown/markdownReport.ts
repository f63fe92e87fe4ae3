import {sumOf} from '../../base/numbers';
import {capitalize, formatCount, plural} from '../../base/text';
import {briefFailure, briefText} from '../../failures/briefFailure';
import {METRICS} from '../../model/coverage';
import {describeHistoryCounts} from '../../summary/historyLabels';
import {
  describeSetAside,
  describeVerdict,
  sectionsFor,
  type CoverageFigures,
  type Headline,
  type Summary,
  type Topic,
} from '../../summary/Summary';
import {formatDuration, formatTotals} from '../../wording/format';
import {commandSpan, text} from '../../wording/text';
import {causeMarkdown} from './causeMarkdown';
import {sectionMarkdown} from './sectionMarkdown';
import {codeBlock, escape, ICONS, paragraphs, table, textMarkdown} from './syntax';

/** A comment on GitHub holds 65,536 characters; this leaves room for a bot's own header. */
const MAX_BYTES = 60_000;
/** The room that is kept free for the note that the report was cut. */
const CUT_NOTE_BYTES = 200;

type Column = [heading: string, value: string];

function oneRowTable(columns: Column[]): string {
  const headings = columns.map(([heading]) => heading);
  const alignments = columns.map(() => '--:');
  const values = columns.map(([, value]) => value);
  return table(headings, alignments, [values]);
}

function countsTable({counts, startTime, endTime}: Headline): string {
  if (counts.suites === 0) return '';
  const keys = ['tests', 'passed', 'failed', 'flaky', 'skipped', 'pending'] as const;
  const countColumns = keys.map((key): Column => [capitalize(key), formatCount(counts[key])]);
  if (counts.brokenSuites > 0) {
    countColumns.splice(3, 0, ['Suites failed to run', formatCount(counts.brokenSuites)]);
  }
  return oneRowTable([...countColumns, ['Time', formatDuration(endTime - startTime)]]);
}

function coverageBlocks({total, approximateBranches, scope = '', notes}: CoverageFigures): string[] {
  const columns = METRICS.flatMap((metric): Column[] => {
    const caveat = metric === 'branches' && approximateBranches ? ' (approximate)' : '';
    return total ? [[capitalize(metric) + caveat, formatTotals(total[metric])]] : [];
  });
  return [total ? oneRowTable(columns) : '', scope, ...notes.map(textMarkdown)];
}

function verdictHeading(headline: Headline): string {
  const {status, label} = describeVerdict(headline);
  const setAside = describeSetAside(headline.counts);
  return `## ${ICONS[status]} ${escape(headline.title)}: ${label.toLowerCase()}${setAside && `, with ${setAside}`}`;
}

function linkToRun({origin: {ciUrl = ''}}: Headline): string {
  return /^https?:\/\/[^\s<>\\]+$/.test(ciUrl) ? `[CI run](<${ciUrl}>)` : '';
}

function failureBlocks({runErrors, failures}: Summary): string[] {
  const errorBlocks = runErrors.map(error =>
    paragraphs(['### Jest reported an error', codeBlock(briefText(briefFailure({errors: [error]})))]),
  );
  if (!failures) return errorBlocks;
  const shown = failures.causes.filter(cause => cause.details);
  const leftOutCount = failures.count - sumOf(shown, cause => cause.count);
  return [
    ...errorBlocks,
    paragraphs(['### Failures', codeBlock(failures.rerunCommand, 'sh'), ...failures.rerunNotes.map(escape)]),
    failures.diagnoseCommand ? textMarkdown(text`Diagnose: ${commandSpan(failures.diagnoseCommand)}`) : '',
    ...shown.map(cause => causeMarkdown(cause)),
    leftOutCount > 0 ? `… and ${plural(leftOutCount, 'more failure')}.` : '',
  ];
}

/** The report is a series of blocks, the most important first. It ends before the first block that does not fit. */
export function markdownReport(summary: Summary, maxBytes = MAX_BYTES): string {
  const {headline, coverage} = summary;
  const blocksOf = (...topics: Topic[]): string[] =>
    topics.flatMap(topic => sectionsFor(summary, 'markdown', topic)).map(sectionMarkdown);
  const historyChanges = describeHistoryCounts(headline);
  const blocks = [
    verdictHeading(headline),
    headline.success ? '' : `${capitalize(headline.reasons.join(', '))}.`,
    headline.partialReason ? `Partial run: ${escape(headline.partialReason)}.` : '',
    countsTable(headline),
    linkToRun(headline),
    historyChanges && `History: ${historyChanges}`,
    ...(coverage ? coverageBlocks(coverage) : []),
    ...blocksOf('gates', 'notices', 'suspects'),
    ...failureBlocks(summary),
    ...blocksOf('coverage', 'tests', 'speed'),
  ];
  let markdown = '';
  let remainingBytes = Math.min(maxBytes, MAX_BYTES) - CUT_NOTE_BYTES;
  for (const block of blocks) {
    if (block === '') continue;
    const paragraph = `${block}\n\n`;
    remainingBytes -= new TextEncoder().encode(paragraph).length;
    if (remainingBytes < 0) {
      return `${markdown}_The rest was cut to fit GitHub's size limit. The HTML report has everything._\n`;
    }
    markdown += paragraph;
  }
  return markdown;
}
