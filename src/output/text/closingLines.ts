import {plural} from '../../base/text';
import {rerunCommand} from '../../failures/rerunCommand';
import type {Report} from '../../report/Report';
import {formatDuration} from '../../wording/format';
import {plainText, printableLine} from '../../wording/plainText';
import {REPORT_LABEL, type WrittenOutput} from '../outputs';
import {closingRule, limitedList, type Style} from './layout';

const MAX_WARNINGS = 10;

function rerunLines({run, failures}: Report, style: Style): string[] {
  if (failures.length === 0) return [];
  const {withheld} = run.rerun;
  // Jest's message for a snapshot that does not match has a line that starts with "Snapshot name: ".
  const hasSnapshotMismatch =
    run.snapshotsFailed && failures.some(({errors}) => errors.join().includes('Snapshot name: '));
  const command = plainText(rerunCommand(failures, run.rerun));
  const lines = [`Rerun: ${style.cyan(command)}`];
  if (hasSnapshotMismatch) lines.push('If the snapshots should change, add -u.');
  if (withheld) lines.push(printableLine(`Add your ${withheld.join(' and ')}: such values are not kept.`));
  return lines;
}

function whyNoTestsRan({counts, run}: Report): string {
  if (counts.tests === 0) return '';
  const filter = run.filter ? ` (${printableLine(run.filter)} was given)` : '';
  return `: ${plural(counts.tests, 'test')} skipped or pending${filter}`;
}

function resultLine(report: Report, style: Style): string {
  const {run, success, reasons, noTestsRan} = report;
  const time = run.endTime > run.startTime ? ` in ${formatDuration(run.endTime - run.startTime)}` : '';
  const line = (verdict: string, rest: string): string => `Result: ${style.bold(verdict)}${time}${rest}`;
  if (!success) {
    return line(style.red('FAILED'), `: ${reasons.join(', ')}${noTestsRan ? '; no tests ran' : ''}`);
  }
  const caveat = run.incomplete.length > 0 ? ', but incomplete' : '';
  if (noTestsRan) return line(style.yellow('NO TESTS RAN'), whyNoTestsRan(report) + caveat);
  return line(style.green('PASSED'), caveat);
}

/** The end of the text summary. Only its last lines stay on the screen, so lists that can be long come first. */
export function closingLines(report: Report, outputs: WrittenOutput[], style: Style): string[] {
  const {warnings, incomplete} = report.run;
  const outputLine = ({label, path}: WrittenOutput): string => `${label}: ${printableLine(path)}`;
  return [
    closingRule(style),
    ...limitedList(
      warnings,
      MAX_WARNINGS,
      warning => `${style.yellow('Warning:')} ${printableLine(warning)}`,
    ),
    ...incomplete.map(reason => `${style.yellow('Incomplete:')} ${printableLine(reason)}`),
    ...outputs.filter(({label}) => label !== REPORT_LABEL).map(outputLine),
    ...rerunLines(report, style),
    resultLine(report, style),
    ...outputs.filter(({label}) => label === REPORT_LABEL).map(outputLine),
  ];
}
