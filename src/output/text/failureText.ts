import {formatCount, listSome, plural} from '../../base/text';
import {
  briefFailure,
  DEFAULT_BRIEF_LIMITS,
  type BriefFailure,
  type BriefLimits,
} from '../../failures/briefFailure';
import {isAssertion} from '../../failures/causeOf';
import type {Failure} from '../../failures/Failure';
import type {FailureGroup} from '../../failures/groupFailures';
import {
  formatLocation,
  locationElsewhere,
  locationInTestFile,
  locationOf,
} from '../../failures/locateFailure';
import {otherMessagesOf} from '../../failures/otherMessages';
import {firstValues} from '../../failures/shortMessage';
import {mapFramePaths} from '../../failures/stack';
import type {FailureLocation} from '../../model/testFile';
import {describeHistory} from '../../wording/describeHistory';
import {describeAttachment} from '../../wording/logs';
import {printableLine} from '../../wording/plainText';
import {projectPrefix, quoteTitles, type Style} from './layout';
import {logExcerpt} from './logExcerpt';

const MAX_ATTACHMENTS = 3;
const MAX_INLINE_MESSAGE_CHARS = 100;
const MAX_INLINE_CODE_CHARS = 60;
const MAX_INLINE_VALUE_CHARS = 40;

interface DetailLimits extends BriefLimits {
  logLines: number;
}

/** The limits for a failure that is shown in full, from the most detail to the least. */
export const DETAIL_LEVELS: DetailLimits[] = [
  {...DEFAULT_BRIEF_LIMITS, logLines: 5},
  {messageLines: 14, frames: 3, contextLines: 2, logLines: 4},
  {messageLines: 10, frames: 3, contextLines: 1, logLines: 3},
  {messageLines: 7, frames: 2, contextLines: 1, logLines: 2},
];

const showLocation = (location: FailureLocation, style: Style): string =>
  printableLine(formatLocation({...location, path: style.path(location.path)}));

/** Returns a heading for failures that are all in one test file. It names the first and counts the others. */
export function failureHeading([failure, ...others]: FailureGroup, style: Style): string {
  const {file, test} = failure;
  const subject = projectPrefix(file) + (test ? quoteTitles(test) : 'Suite failed to run:');
  const parts = [style.red(`✖ ${subject}`), style.dim(showLocation(locationInTestFile(failure), style))];
  const historyNote = describeHistory(failure.history);
  if (historyNote) parts.push(style.yellow(`(${historyNote})`));
  if (others.length > 0) parts.push(`(and ${formatCount(others.length)} more in this file)`);
  return parts.join(' ');
}

function shorten(text: string, maxChars: number): string {
  const line = printableLine(text.trim().replace(/\s+/g, ' '));
  return line.length > maxChars ? `${line.slice(0, maxChars)}…` : line;
}

/** What follows the heading of a failure that gets only one line. */
export function inlineFailureSummary(failure: Failure, style: Style): string {
  const {message} = briefFailure(failure);
  const failingLine = failure.code?.find(({line}) => line === locationOf(failure).line);
  const values = isAssertion(failure) ? firstValues(message) : [];
  const elsewhere = locationElsewhere(failure);
  // A matcher's first line, such as "expect(received).toBe(expected)", says less than the user's own code.
  const sentence =
    values.length > 0 && failingLine && !elsewhere
      ? shorten(failingLine.code, MAX_INLINE_CODE_CHARS)
      : shorten(message[0] ?? '', MAX_INLINE_MESSAGE_CHARS);
  const parts = [
    sentence,
    ...values.map(value => shorten(value, MAX_INLINE_VALUE_CHARS)),
    elsewhere ? style.dim(`at ${showLocation(elsewhere, style)}`) : '',
  ].filter(Boolean);
  return parts.length > 0 ? ` → ${parts.join(' | ')}` : '';
}

/**
 * Returns the lines of an error's message, code and stack frames. `place` is the location of the code. It is given if
 * the code is not in the test file.
 */
export function errorLines({message, code, frames}: BriefFailure, style: Style, place?: string): string[] {
  const colourValue = (line: string): string => {
    // As in Jest, expected values (`-` in a diff) are green, and received values (`+`) are red.
    if (/^(- |Expected\b)/.test(line)) return style.green(line);
    return /^(\+ |Received\b)/.test(line) ? style.red(line) : line;
  };
  const codeLines = code.map(line => {
    const text = (line.gutter + line.code).trimEnd();
    return line.gutter.startsWith('>') ? style.bold(text) : style.dim(text);
  });
  return [
    ...message.map(line => `  ${colourValue(line)}`),
    ...(place ? [`    at ${place}`] : []),
    ...codeLines.map(line => `    ${line}`),
    ...frames.map(frame => `    ${style.dim(mapFramePaths(frame, style.path))}`),
  ];
}

function logAndAttachmentLines(
  {file, test}: Failure,
  maxLines: number,
  showsFileLogs: boolean,
  style: Style,
): string[] {
  const testLogs = test && !file.logsWerePrinted ? logExcerpt(test, 'Its logs', maxLines, style) : [];
  const linesForFile = testLogs.length > 0 ? Math.ceil(maxLines / 2) : maxLines;
  const fileLogs =
    showsFileLogs && !file.logsWerePrinted ? logExcerpt(file, "The file's logs", linesForFile, style) : [];
  const lines = [...fileLogs, ...testLogs];
  const attachments = test?.attachments?.map(describeAttachment);
  if (attachments) lines.push(`  Attached: ${listSome(attachments, MAX_ATTACHMENTS)}`);
  return lines;
}

/**
 * Returns the message, code and logs for a group of failures with one cause. The output that a file logged outside its
 * tests is shown only once, so this adds the file to `filesWithLogsShown`.
 */
export function failureDetails(
  group: FailureGroup,
  limits: DetailLimits,
  filesWithLogsShown: Set<Failure['file']>,
  style: Style,
): string[] {
  const [first] = group;
  const otherMessages = otherMessagesOf(group, style.path);
  const introduction = otherMessages
    ? otherMessages.headline
    : `${plural(group.length, 'failure')} with the same error`;
  const elsewhere = locationElsewhere(first);
  const showsFileLogs = !filesWithLogsShown.has(first.file);
  filesWithLogsShown.add(first.file);

  const lines: string[] = [];
  if (group.length > 1) lines.push(`  ${style.bold(`${introduction}. The first:`)}`);
  lines.push(...errorLines(briefFailure(first, limits), style, elsewhere && showLocation(elsewhere, style)));
  lines.push(...logAndAttachmentLines(first, limits.logLines, showsFileLogs, style));
  if (otherMessages) {
    lines.push(`  ${style.bold('The others differ:')}`);
    lines.push(...otherMessages.others.map(line => `  ${line}`));
  }
  return lines;
}
