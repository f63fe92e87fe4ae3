import {formatCount, plural} from '../../base/text';
import {METRICS} from '../../model/coverage';
import {sectionsFor, type Headline, type Summary, type Topic} from '../../summary/Summary';
import {rerunLines, resultLine} from './closingLines';
import {failureLines} from './failureLines';
import {showText, type Style} from './layout';
import {sectionLines} from './sectionLines';

// With the line that was printed as its file failed, one failure fits in 30 lines.
const LINES_FOR_ONE_CAUSE = 29;
const LINES_PER_FURTHER_CAUSE = 15;
const MAX_LINES = 75;
// The failures get at least this many lines, however long the other sections are.
const MIN_FAILURE_LINES = 16;

function describeCounts({counts}: Headline): string {
  if (counts.suites === 0) return '';
  const keys = ['skipped', 'pending', 'flaky'] as const;
  const others = keys.flatMap(key => (counts[key] > 0 ? `, ${formatCount(counts[key])} ${key}` : []));
  return ` (${formatCount(counts.passed)} passed${others.join('')}, in ${plural(counts.suites, 'test file')})`;
}

function coverageLines({coverage, headline}: Summary, style: Style): string[] {
  if (!coverage || !headline.success) return [];
  const {total, approximateBranches, scope} = coverage;
  const figures = METRICS.flatMap(metric => {
    const approximate = metric === 'branches' && approximateBranches ? ' (approximate)' : '';
    return total ? `${metric} ${total[metric].pct}%${approximate}` : [];
  });
  return [showText([`Coverage: ${[figures.join(', '), scope].filter(Boolean).join('. ')}`], style)];
}

/** A gate that was not checked must not pass for one that has passed. */
function uncheckedLines({sections}: Summary, style: Style): string[] {
  const titles = sections.filter(({status}) => status === 'skipped').map(({title}) => showText(title, style));
  return titles.length > 0 ? [`${style.yellow('Not checked:')} ${titles.join(', ')}`] : [];
}

/** The summary for the edit-and-test loop, and for coding agents: only what has failed, and the result. */
export function briefSummary(summary: Summary, reportLines: string[], style: Style): string[] {
  const topics: Topic[] = ['suspects', 'tests', 'gates', 'notices'];
  const sections = topics.flatMap(topic => sectionsFor(summary, 'brief', topic));
  const ending = [
    ...sections.flatMap(section => sectionLines(section, style)),
    ...coverageLines(summary, style),
    ...uncheckedLines(summary, style),
    ...rerunLines(summary, style),
    resultLine(summary.headline, style) + describeCounts(summary.headline),
    ...reportLines,
  ];
  const furtherCauses = (summary.failures?.causes.length ?? 1) - 1;
  const targetLines = Math.min(MAX_LINES, LINES_FOR_ONE_CAUSE + furtherCauses * LINES_PER_FURTHER_CAUSE);
  const failures = failureLines(summary, Math.max(MIN_FAILURE_LINES, targetLines - ending.length), style);
  return [...failures, ...(failures.length > 0 ? [''] : []), ...ending];
}
