import {plural} from '../../base/text';
import type {Headline, Summary} from '../../summary/Summary';
import {formatDuration} from '../../wording/format';
import {plainText, printableLine} from '../../wording/plainText';
import type {Style} from './layout';

export function rerunLines({failures}: Summary, style: Style): string[] {
  if (!failures) return [];
  return [
    `Rerun: ${style.cyan(plainText(failures.rerunCommand))}`,
    ...failures.rerunNotes.map(printableLine),
  ];
}

function whyNoTestsRan({counts, filter}: Headline): string {
  if (counts.tests === 0) return '';
  return `: ${plural(counts.tests, 'test')} skipped or pending${filter ? ` (${printableLine(filter)} was given)` : ''}`;
}

export function resultLine(headline: Headline, style: Style): string {
  const {startTime, endTime, success, reasons, noTestsRan, isIncomplete} = headline;
  const time = endTime > startTime ? ` in ${formatDuration(endTime - startTime)}` : '';
  const line = (verdict: string, rest: string): string => `Result: ${style.bold(verdict)}${time}${rest}`;
  if (!success) {
    return line(style.red('FAILED'), `: ${reasons.join(', ')}${noTestsRan ? '; no tests ran' : ''}`);
  }
  const caveat = isIncomplete ? ', but incomplete' : '';
  if (noTestsRan) return line(style.yellow('NO TESTS RAN'), whyNoTestsRan(headline) + caveat);
  return line(style.green('PASSED'), caveat);
}
