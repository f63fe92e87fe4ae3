import picocolors from 'picocolors';
import type {Report} from '../../model/report';
import {obsoleteSnapshots} from '../../model/verdict';
import {describeChangesSince} from '../../wording/describeHistory';
import {cutEnd, plainText, printableLine} from '../../wording/plainText';
import type {WrittenOutput} from '../outputs';
import {closingLines} from './closingLines';
import {coverageLines, gateLines} from './coverageLines';
import {failureLines} from './failureLines';
import {firstOf, quoteTest, section, type Style} from './layout';
import {slowerLines, timeLines} from './timeLines';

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
  const news = history && describeChangesSince(history);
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
    ...(news ? [`History: ${news}`] : []),
  ];
}

function flakyLines({flakyTests}: Report, style: Style): string[] {
  return firstOf(flakyTests, MAX_LISTED, ({file, test}) => {
    const [earlierError] = plainText(test.retryErrors?.[0] ?? '').split('\n', 1);
    return [
      `- ${quoteTest(file, test)}: passed on attempt ${test.attempts} ${style.dim(printableLine(style.path(file.path)))}`,
      ...(earlierError ? [`  ${cutEnd(earlierError, MAX_RETRY_ERROR_CHARS)}`] : []),
    ];
  });
}

function performanceLines(
  {averageMs: average, slowTests: slow, slowThresholdMs}: Report,
  slowCount: number,
  style: Style,
): string[] {
  if (average === undefined) return ['No tests ran.'];
  const slowLines = firstOf(
    slow,
    slowCount,
    ({file, test}) => `- ${quoteTest(file, test)}: ${style.yellow(`${Math.round(test.durationMs ?? 0)}ms`)}`,
  );
  return [
    ...(slow.length === 0
      ? [`No tests exceeded the slow threshold of ${slowThresholdMs}ms.`]
      : [`Slowest Tests (Threshold: ${slowThresholdMs}ms):`, ...slowLines]),
    `Average Test Execution Time: ${Math.round(average)}ms`,
  ];
}

function sectionsAfterFailures(report: Report, slowCount: number, style: Style): string[] {
  const obsolete = firstOf(obsoleteSnapshots(report.run), MAX_LISTED, name => `- ${printableLine(name)}`);
  return [
    ...section(
      'Flaky Tests',
      [
        ...flakyLines(report, style),
        ...report.gates
          .filter(gate => gate.kind === 'plain' && gate.status === 'failed')
          .flatMap(gate => gateLines(gate, style)),
      ],
      style,
    ),
    ...section('Obsolete Snapshots', obsolete, style),
    ...section(
      'Performance Insights',
      [
        ...performanceLines(report, slowCount, style),
        ...slowerLines(report, slowCount, style),
        ...timeLines(report, slowCount, style),
      ],
      style,
    ),
  ];
}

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
  const roomLines = TARGET_LINES - before.length - headingLines - after.length;
  const failures = section('Failure Details', failureLines(report, roomLines, style), style);
  return [...before, ...failures, ...after].join('\n');
}
