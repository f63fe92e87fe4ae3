import picocolors from 'picocolors';
import {capitalize} from '../../base/text';
import {METRICS} from '../../model/coverage';
import {describeHistoryCounts} from '../../summary/historyLabels';
import {
  sectionsFor,
  type CoverageFigures,
  type Headline,
  type Summary,
  type Topic,
} from '../../summary/Summary';
import {formatTotals} from '../../wording/format';
import {printableLine} from '../../wording/plainText';
import {briefSummary} from './briefSummary';
import {rerunLines, resultLine} from './closingLines';
import {failureLines} from './failureLines';
import {closingRule, showText, underRule, type Style} from './layout';
import {sectionLines, titleOf} from './sectionLines';

const TARGET_LINES = 100;
// The failures get at least this many lines, however long the other sections are.
const MIN_FAILURE_LINES = 50;

/** The label of the HTML report. */
export const REPORT_LABEL = 'Report';

/** A file that was written, with its path as it should be shown. */
export interface WrittenOutput {
  label: string;
  path: string;
}

interface SummaryOptions {
  isBrief?: boolean;
  colour: boolean;
  slowCount: number;
  coverageOnly?: boolean;
  showPath?: Style['path'];
  outputs: WrittenOutput[];
}

/** These labels, and their numbers without commas, are fixed, because scripts look for them. */
function countLines(headline: Headline): string[] {
  const {startTime, endTime, counts, seed} = headline;
  const changes = describeHistoryCounts(headline);
  return [
    `Run Start: ${new Date(startTime).toISOString()}`,
    `Run End: ${new Date(endTime).toISOString()}`,
    `Total Test Suites: ${counts.suites}`,
    ...(counts.brokenSuites > 0 ? [`Suites Failed to Run: ${counts.brokenSuites}`] : []),
    `Total Tests: ${counts.tests}`,
    `Tests Passed: ${counts.passed}`,
    `Tests Failed: ${counts.failed}`,
    `Tests Skipped: ${counts.skipped}`,
    `Tests Pending: ${counts.pending}`,
    ...(counts.flaky > 0 ? [`Tests Flaky: ${counts.flaky}`] : []),
    ...(seed === undefined ? [] : [`Seed: ${seed}`]),
    ...(changes ? [`History: ${changes}`] : []),
  ];
}

function coverageLines({total, approximateBranches, scope, notes}: CoverageFigures, style: Style): string[] {
  const figures = METRICS.flatMap(metric => {
    const approximate = metric === 'branches' && approximateBranches ? ' (approximate)' : '';
    return total ? `${capitalize(metric)}: ${formatTotals(total[metric])}${approximate}` : [];
  });
  return [...figures, ...(scope ? [scope] : []), ...notes.map(note => showText(note, style))];
}

/**
 * Returns the text summary that is printed at the end of a run. It aims at `TARGET_LINES` lines, and the failures get
 * the lines that the other sections do not use. Only the last lines stay on the screen, so long lists come first.
 */
export function textSummary(
  summary: Summary,
  {isBrief, colour, slowCount, outputs, coverageOnly, showPath = path => path}: SummaryOptions,
): string {
  const style = {...picocolors.createColors(colour), path: showPath};
  const outputLine = ({label, path}: WrittenOutput): string => `${label}: ${printableLine(path)}`;
  const reportLines = outputs.filter(({label}) => label === REPORT_LABEL).map(outputLine);
  if (isBrief) return briefSummary(summary, reportLines, style).join('\n');

  const linesOf = (topic: Topic, inView?: number): string[] =>
    sectionsFor(summary, 'full', topic).flatMap(section => sectionLines(section, style, {inView}));
  // A gate or a single line goes under the rule above it.
  const eachUnderItsRule = (topic: Topic): string[] =>
    sectionsFor(summary, 'full', topic).flatMap(section =>
      section.status || section.line
        ? sectionLines(section, style)
        : underRule(titleOf(section, style), sectionLines(section, style, {hasRule: true}), style),
    );

  const figures = summary.coverage ? coverageLines(summary.coverage, style) : [];
  const ending = [
    ...underRule('Coverage', [...figures, ...linesOf('coverage'), ...linesOf('gates')], style),
    closingRule(style),
    ...linesOf('notices'),
    ...outputs.filter(({label}) => label !== REPORT_LABEL).map(outputLine),
    ...rerunLines(summary, style),
    resultLine(summary.headline, style),
    ...reportLines,
  ];
  if (coverageOnly) return ending.join('\n');

  const before = underRule('Test Report Summary', countLines(summary.headline), style);
  const after = [
    ...eachUnderItsRule('suspects'),
    ...eachUnderItsRule('tests'),
    ...underRule('Performance Insights', linesOf('speed', slowCount), style),
    ...ending,
  ];
  const headingLines = 1;
  const availableLines = Math.max(
    MIN_FAILURE_LINES,
    TARGET_LINES - before.length - headingLines - after.length,
  );
  const failures = underRule('Failure Details', failureLines(summary, availableLines, style), style);
  return [...before, ...failures, ...after].join('\n');
}
