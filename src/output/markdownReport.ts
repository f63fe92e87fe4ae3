import {capitalize, formatCount, plural} from '../base/text';
import {briefError, briefFailure, briefText} from '../failures/briefFailure';
import type {Failure} from '../failures/Failure';
import {groupFailures, type FailureGroup} from '../failures/groupFailures';
import {formatLocation, locationElsewhere, locationInTestFile} from '../failures/locateFailure';
import {otherMessagesOf} from '../failures/otherMessages';
import {rerunCommand} from '../failures/rerunCommand';
import type {Gate, GateStatus} from '../gates/Gate';
import {METRICS} from '../model/coverage';
import type {TestCase, TestFile} from '../model/testFile';
import type {Report} from '../report/Report';
import {slowerThanUsual} from '../report/slowerThanUsual';
import {obsoleteSnapshots} from '../report/verdict';
import {
  describeCoverageChange,
  describeHistory,
  describeHistoryChanges,
  describeSlowdown,
} from '../wording/describeHistory';
import {fileLabel, formatDuration, formatTotals, GATE_LABELS, testLabel} from '../wording/format';
import {codeBlock, escape, inlineCode, list, table, titled} from '../wording/markdown';
import {describeShares} from '../wording/phases';
import {coverageChangesBlock, suspectsBlock} from './markdownChanges';

/** A comment on GitHub holds 65,536 characters; this leaves room for a bot's own header. */
const MAX_BYTES = 60_000;
/** The room that is kept free for the note that the report was cut. */
const CUT_NOTE_BYTES = 200;
const MAX_FAILURE_GROUPS = 20;
const ICONS: Record<GateStatus, string> = {passed: '✅', failed: '❌', skipped: '➖'};

type Column = [heading: string, value: string];

function oneRowTable(columns: Column[]): string {
  const headings = columns.map(([heading]) => heading);
  const alignments = columns.map(() => '--:');
  const values = columns.map(([, value]) => value);
  return table(headings, alignments, [values]);
}

function countsTable({counts, run}: Report): string {
  if (counts.suites === 0) return '';
  const keys = ['tests', 'passed', 'failed', 'flaky', 'skipped', 'pending'] as const;
  const countColumns = keys.map((key): Column => [capitalize(key), formatCount(counts[key])]);
  return oneRowTable([...countColumns, ['Time', formatDuration(run.endTime - run.startTime)]]);
}

function coverageTable({coverage, run}: Report): string {
  if (!coverage?.files.size) return '';
  const columns = METRICS.map((metric): Column => {
    const caveat = metric === 'branches' && run.coverage?.approximateBranches ? ' (approximate)' : '';
    return [capitalize(metric) + caveat, formatTotals(coverage.total[metric])];
  });
  return oneRowTable(columns);
}

function gateBlock({name, status, findings}: Gate): string {
  const failedFirst = [...findings].sort(
    (a, b) => Number(b.status === 'failed') - Number(a.status === 'failed'),
  );
  const findingList = list(failedFirst, finding => `${ICONS[finding.status]} ${escape(finding.text)}`);
  return `**${capitalize(name)}: ${GATE_LABELS[status]}**\n\n${findingList}`;
}

function verdictHeading({title, success, noTestsRan, run}: Report): string {
  const caveat = run.incomplete.length > 0 ? ' (incomplete)' : '';
  if (!success) return `## ${ICONS.failed} ${escape(title)}: failed${caveat}`;
  if (noTestsRan) return `## ${ICONS.skipped} ${escape(title)}: no tests ran${caveat}`;
  return `## ${ICONS.passed} ${escape(title)}: passed${caveat}`;
}

function overviewBlocks(report: Report): string[] {
  const {success, reasons, run, coverage, gates, time, history} = report;
  const changes = history && describeHistoryChanges(history);
  const shares = describeShares(time);
  return [
    verdictHeading(report),
    success ? '' : `${capitalize(reasons.join(', '))}.`,
    list(run.incomplete, reason => `**Incomplete:** ${escape(reason)}`),
    countsTable(report),
    coverageTable(report),
    escape(describeCoverageChange(coverage?.total, history) ?? ''),
    changes ? `History: ${changes}` : '',
    shares ? `Time spent: ${shares}` : '',
    ...gates.map(gateBlock),
  ];
}

function historyNote({history}: Failure): string {
  const text = describeHistory(history);
  return text ? ` (**${escape(text)}**)` : '';
}

function failureTitle(failure: Failure): string {
  const {file, test} = failure;
  const subject = test ? inlineCode(testLabel(test)) : 'Suite failed to run';
  const testFile = fileLabel({...file, path: formatLocation(locationInTestFile(failure))});
  const elsewhere = locationElsewhere(failure);
  const place = elsewhere ? `, at ${inlineCode(formatLocation(elsewhere))}` : '';
  return `${ICONS.failed} ${subject} in ${inlineCode(testFile)}${place}${historyNote(failure)}`;
}

function failureBlock(group: FailureGroup): string {
  const [first] = group;
  const otherMessages = otherMessagesOf(group);
  const titles = list(group, failureTitle);
  const firstError = codeBlock(briefText(briefFailure(first)));
  if (!otherMessages) return `${titles}\n\n${firstError}`;
  return [
    titles,
    `${escape(otherMessages.headline)}. The first:`,
    firstError,
    'The others differ:',
    codeBlock(otherMessages.others.join('\n')),
  ].join('\n\n');
}

function failureBlocks({run, failures}: Report): string[] {
  const groups = groupFailures(failures);
  const leftOutCount = groups.slice(MAX_FAILURE_GROUPS).flat().length;
  return [
    ...run.errors.map(error => titled('Jest reported an error', codeBlock(briefText(briefError([error]))))),
    failures.length > 0 ? titled('Failures', codeBlock(rerunCommand(failures, run.rerun), 'sh')) : '',
    ...groups.slice(0, MAX_FAILURE_GROUPS).map(failureBlock),
    leftOutCount > 0 ? `… and ${plural(leftOutCount, 'more failure')}.` : '',
  ];
}

function nameWithFile({file, test}: {file: TestFile; test?: TestCase}): string {
  const fileName = inlineCode(fileLabel(file));
  return test ? `${inlineCode(testLabel(test))} in ${fileName}` : fileName;
}

/** The sections about things that deserve attention, such as flaky and slow tests. */
function noticeBlocks(report: Report): string[] {
  const {run, slowThresholdMs, slowTests, flakyTests} = report;
  const flakyList = list(
    flakyTests,
    flaky => `${nameWithFile(flaky)}: passed on attempt ${flaky.test.attempts}`,
  );
  const slowList = list(
    slowTests,
    slow => `${formatDuration(slow.test.durationMs ?? 0)}: ${nameWithFile(slow)}`,
  );
  const slowdownList = list(
    slowerThanUsual(report),
    slowdown => `${describeSlowdown(slowdown)}: ${nameWithFile(slowdown)}`,
  );
  return [
    titled('Flaky tests', flakyList),
    titled(`Tests over ${formatDuration(slowThresholdMs)}`, slowList),
    titled('Slower than usual', slowdownList),
    titled('Obsolete snapshots', list(obsoleteSnapshots(run), inlineCode)),
    titled('Warnings', list(run.warnings, escape)),
  ];
}

/** The report is a series of blocks, the most important first. It ends before the first block that does not fit. */
export function markdownReport(report: Report, maxBytes = MAX_BYTES): string {
  const blocks = [
    ...overviewBlocks(report),
    suspectsBlock(report),
    ...failureBlocks(report),
    coverageChangesBlock(report),
    ...noticeBlocks(report),
  ];
  let markdown = '';
  let remainingBytes = Math.min(maxBytes, MAX_BYTES) - CUT_NOTE_BYTES;
  for (const block of blocks) {
    if (block === '') continue;
    const paragraph = `${block}\n\n`;
    remainingBytes -= Buffer.byteLength(paragraph);
    if (remainingBytes < 0) {
      return `${markdown}_The rest was cut to fit GitHub's size limit. The HTML report has everything._\n`;
    }
    markdown += paragraph;
  }
  return markdown;
}
