import picocolors from 'picocolors';
import type {Report} from '../../report/Report';
import {obsoleteSnapshots} from '../../report/verdict';
import {describeHistoryChanges} from '../../wording/describeHistory';
import {cutEnd, plainText, printableLine} from '../../wording/plainText';
import type {WrittenOutput} from '../outputs';
import {closingLines} from './closingLines';
import {coverageLines, gateLines} from './coverageLines';
import {failureLines} from './failureLines';
import {limitedList, quoteTest, section, type Style} from './layout';
import {suspectLines} from './suspectLines';
import {slowerThanUsualLines, timeLines} from './timeLines';

const TARGET_LINES = 100;
const MAX_LISTED = 10;
const MAX_RETRY_ERROR_CHARS = 200;

interface SummaryOptions {
  colour: boolean;
  slowCount: number;
  coverageOnly?: boolean;
  showPath?: Style['path'];
  outputs: WrittenOutput[];
}

function countLines({run, counts, history}: Report): string[] {
  const changes = history && describeHistoryChanges(history);
  return [
    `Run Start: ${new Date(run.startTime).toISOString()}`,
    `Run End: ${new Date(run.endTime).toISOString()}`,
    `Total Test Suites: ${counts.suites}`,
    ...(counts.brokenSuites > 0 ? [`Suites Failed to Run: ${counts.brokenSuites}`] : []),
    `Total Tests: ${counts.tests}`,
    `Tests Passed: ${counts.passed}`,
    `Tests Failed: ${counts.failed}`,
    `Tests Skipped: ${counts.skipped}`,
    `Tests Pending: ${counts.pending}`,
    ...(counts.flaky > 0 ? [`Tests Flaky: ${counts.flaky}`] : []),
    ...(run.seed === undefined ? [] : [`Seed: ${run.seed}`]),
    ...(changes ? [`History: ${changes}`] : []),
  ];
}

function flakyLines({flakyTests}: Report, style: Style): string[] {
  return limitedList(flakyTests, MAX_LISTED, ({file, test}) => {
    const [earlierError] = plainText(test.retryErrors?.[0] ?? '').split('\n', 1);
    const path = style.dim(printableLine(style.path(file.path)));
    const line = `- ${quoteTest(file, test)}: passed on attempt ${test.attempts} ${path}`;
    return earlierError ? [line, `  ${cutEnd(earlierError, MAX_RETRY_ERROR_CHARS)}`] : line;
  });
}

function slowTestLines(
  {averageMs, slowTests, slowThresholdMs}: Report,
  slowCount: number,
  style: Style,
): string[] {
  if (averageMs === undefined) return ['No tests ran.'];
  const heading =
    slowTests.length === 0
      ? `No tests exceeded the slow threshold of ${slowThresholdMs}ms.`
      : `Slowest Tests (Threshold: ${slowThresholdMs}ms):`;
  const testLines = limitedList(slowTests, slowCount, ({file, test}) => {
    const duration = `${Math.round(test.durationMs ?? 0)}ms`;
    return `- ${quoteTest(file, test)}: ${style.yellow(duration)}`;
  });
  return [heading, ...testLines, `Average Test Execution Time: ${Math.round(averageMs)}ms`];
}

function sectionsAfterFailures(report: Report, slowCount: number, style: Style): string[] {
  // Only the gate for flaky tests has the kind `plain`.
  const flakyGateLines = report.gates
    .filter(gate => gate.kind === 'plain' && gate.status === 'failed')
    .flatMap(gate => gateLines(gate, style));
  const obsoleteLines = limitedList(
    obsoleteSnapshots(report.run),
    MAX_LISTED,
    name => `- ${printableLine(name)}`,
  );
  const performanceLines = [
    ...slowTestLines(report, slowCount, style),
    ...slowerThanUsualLines(report, slowCount, style),
    ...timeLines(report, slowCount, style),
  ];
  return [
    ...section('Suspects', suspectLines(report, style), style),
    ...section('Flaky Tests', [...flakyLines(report, style), ...flakyGateLines], style),
    ...section('Obsolete Snapshots', obsoleteLines, style),
    ...section('Performance Insights', performanceLines, style),
  ];
}

/**
 * Returns the text summary that is printed at the end of a run. It aims at `TARGET_LINES` lines, and the failures get
 * the lines that the other sections do not use.
 */
export function textSummary(
  report: Report,
  {colour, slowCount, outputs, coverageOnly, showPath = path => path}: SummaryOptions,
): string {
  const style = {...picocolors.createColors(colour), path: showPath};
  const ending = [
    ...section('Coverage', coverageLines(report, style), style),
    ...closingLines(report, outputs, style),
  ];
  if (coverageOnly) return ending.join('\n');

  const before = section('Test Report Summary', countLines(report), style);
  const after = [...sectionsAfterFailures(report, slowCount, style), ...ending];
  const headingLines = 1;
  const availableLines = TARGET_LINES - before.length - headingLines - after.length;
  const failures = section('Failure Details', failureLines(report, availableLines, style), style);
  return [...before, ...failures, ...after].join('\n');
}
