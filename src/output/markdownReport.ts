import {capitalize, formatCount, plural} from '../base/text';
import {briefError, briefFailure, briefText} from '../failures/briefFailure';
import {groupFailures, type FailureGroup} from '../failures/groupFailures';
import {formatLocation, locationElsewhere, locationInTestFile} from '../failures/locateFailure';
import {otherMessagesOf} from '../failures/otherMessages';
import {rerunCommand} from '../failures/rerunCommand';
import {METRICS} from '../model/coverage';
import type {Gate, GateStatus, Report} from '../model/report';
import type {Failure} from '../model/statistics';
import {obsoleteSnapshots} from '../model/verdict';
import {
  describeChangesSince,
  describeCoverageMove,
  describeHistory,
  describeSlower,
  slowerThanUsual,
} from '../wording/describeHistory';
import {fileLabel, formatDuration, formatTotals, GATE_LABELS, testLabel} from '../wording/format';
import {codeBlock, inlineCode, oneLine} from '../wording/markdown';
import {describeShares} from '../wording/phases';

/** A comment on GitHub holds 65,536 characters; this leaves room for a bot's own header. */
const MAX_BYTES = 60_000;
const NOTE_BYTES = 200;
const MAX_LISTED = 10;
const MAX_FAILURE_GROUPS = 20;
const ICONS: Record<GateStatus, string> = {passed: '✅', failed: '❌', skipped: '➖'};

const escape = (text: string): string =>
  oneLine(text)
    .replace(/[\\`*_[\]|~#$]/g, '\\$&')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');

function list<T>(items: readonly T[], lineOf: (item: T) => string): string {
  const more = items.length > MAX_LISTED ? [`… and ${formatCount(items.length - MAX_LISTED)} more`] : [];
  return [...items.slice(0, MAX_LISTED).map(lineOf), ...more].map(line => `- ${line}`).join('\n');
}

const titled = (title: string, body: string): string => body && `### ${title}\n\n${body}`;

const table = (cells: [string, string | number][]): string =>
  [cells.map(([head]) => head), cells.map(() => '--:'), cells.map(([, value]) => value)]
    .map(row => `| ${row.join(' | ')} |`)
    .join('\n');

function gateBlock({name, status, findings}: Gate): string {
  const failedFirst = [...findings].sort(
    (a, b) => Number(b.status === 'failed') - Number(a.status === 'failed'),
  );
  return `**${capitalize(name)}: ${GATE_LABELS[status]}**\n\n${list(failedFirst, finding => `${ICONS[finding.status]} ${escape(finding.text)}`)}`;
}

function heading({title, success, noTestsRan, run}: Report): string {
  const caveat = run.incomplete.length > 0 ? ' (incomplete)' : '';
  if (!success) return `## ${ICONS.failed} ${escape(title)}: failed${caveat}`;
  if (noTestsRan) return `## ${ICONS.skipped} ${escape(title)}: no tests ran${caveat}`;
  return `## ${ICONS.passed} ${escape(title)}: passed${caveat}`;
}

function headBlocks(report: Report): string[] {
  const {success, reasons, counts, run, coverage, gates, time, history} = report;
  const news = history && describeChangesSince(history);
  const shares = describeShares(time.phases);
  const approximate = run.coverage?.approximateBranches ? ' (approximate)' : '';
  return [
    heading(report),
    success ? '' : `${capitalize(reasons.join(', '))}.`,
    list(run.incomplete, reason => `**Incomplete:** ${escape(reason)}`),
    counts.suites === 0
      ? ''
      : table([
          ...(['tests', 'passed', 'failed', 'flaky', 'skipped', 'pending'] as const).map(
            (key): [string, string] => [capitalize(key), formatCount(counts[key])],
          ),
          ['Time', formatDuration(run.endTime - run.startTime)],
        ]),
    coverage?.files.size
      ? table(
          METRICS.map(metric => [
            capitalize(metric) + (metric === 'branches' ? approximate : ''),
            formatTotals(coverage.total[metric]),
          ]),
        )
      : '',
    escape(describeCoverageMove(coverage?.total, history) ?? ''),
    news ? `History: ${news}` : '',
    shares && `Time spent: ${shares}`,
    ...gates.map(gateBlock),
  ];
}

function pastNote({history: past}: Failure): string {
  const text = describeHistory(past);
  return text ? ` (**${escape(text)}**)` : '';
}

function failureTitle(failure: Failure): string {
  const {file, test} = failure;
  const subject = test ? inlineCode(testLabel(test)) : 'Suite failed to run';
  const testFile = fileLabel({...file, path: formatLocation(locationInTestFile(failure))});
  const elsewhere = locationElsewhere(failure);
  const place = elsewhere ? `, at ${inlineCode(formatLocation(elsewhere))}` : '';
  return `${ICONS.failed} ${subject} in ${inlineCode(testFile)}${place}${pastNote(failure)}`;
}

function failureBlock(group: FailureGroup, includeSource: boolean): string {
  const [first] = group;
  const differing = otherMessagesOf(group);
  const code = includeSource ? first.code : undefined;
  return [
    list(group, failureTitle),
    ...(differing ? [`${escape(differing.headline)}. The first:`] : []),
    codeBlock(briefText(briefFailure({...first, code}))),
    ...(differing ? ['The others differ:', codeBlock(differing.others.join('\n'))] : []),
  ].join('\n\n');
}

function failureBlocks({run, failures, includeSource}: Report): string[] {
  const groups = groupFailures(failures);
  const hidden = groups.slice(MAX_FAILURE_GROUPS).flat().length;
  return [
    ...run.errors.map(error => titled('Jest reported an error', codeBlock(briefText(briefError([error]))))),
    failures.length > 0 ? titled('Failures', codeBlock(rerunCommand(failures, run.rerun), 'sh')) : '',
    ...groups.slice(0, MAX_FAILURE_GROUPS).map(group => failureBlock(group, includeSource)),
    hidden > 0 ? `… and ${plural(hidden, 'more failure')}.` : '',
  ];
}

function tailBlocks(report: Report): string[] {
  const {run, slowThresholdMs, slowTests, flakyTests} = report;
  return [
    titled(
      'Flaky tests',
      list(
        flakyTests,
        ({file, test}) =>
          `${inlineCode(testLabel(test))} in ${inlineCode(fileLabel(file))}: passed on attempt ${test.attempts}`,
      ),
    ),
    titled(
      `Tests over ${formatDuration(slowThresholdMs)}`,
      list(
        slowTests,
        ({file, test}) =>
          `${formatDuration(test.durationMs ?? 0)}: ${inlineCode(testLabel(test))} in ${inlineCode(fileLabel(file))}`,
      ),
    ),
    titled(
      'Slower than usual',
      list(
        slowerThanUsual(report),
        slower =>
          `${describeSlower(slower)}: ${slower.test ? `${inlineCode(testLabel(slower.test))} in ` : ''}${inlineCode(fileLabel(slower.file))}`,
      ),
    ),
    titled('Obsolete snapshots', list(obsoleteSnapshots(run), inlineCode)),
    titled('Warnings', list(run.warnings, escape)),
  ];
}

/** Whole blocks, the most important first, for as long as they fit. */
export function markdownReport(report: Report, maxBytes = MAX_BYTES): string {
  let markdown = '';
  let room = Math.min(maxBytes, MAX_BYTES) - NOTE_BYTES;
  for (const block of [...headBlocks(report), ...failureBlocks(report), ...tailBlocks(report)].filter(
    Boolean,
  )) {
    room -= Buffer.byteLength(block) + 2;
    if (room < 0) {
      return `${markdown}_The rest was cut to fit GitHub's size limit. The HTML report has everything._\n`;
    }
    markdown += `${block}\n\n`;
  }
  return markdown;
}
