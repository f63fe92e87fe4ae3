import {formatCount, listSome, plural} from '../../base/text';
import {briefFailure, USUAL_LIMITS, type BriefFailure, type BriefLimits} from '../../failures/briefFailure';
import {isAssertion} from '../../failures/causeOf';
import type {FailureGroup} from '../../failures/groupFailures';
import {
  formatLocation,
  locationElsewhere,
  locationInTestFile,
  locationOf,
} from '../../failures/locateFailure';
import {otherMessagesOf} from '../../failures/otherMessages';
import {firstValues} from '../../failures/shortMessage';
import {moveFrames} from '../../failures/stack';
import type {Failure} from '../../model/statistics';
import type {FailureLocation} from '../../model/testFile';
import {describeHistory} from '../../wording/describeHistory';
import {describeAttachment} from '../../wording/logs';
import {printableLine} from '../../wording/plainText';
import {projectPrefix, quoteTitles, type Style} from './layout';
import {logExcerpt} from './logExcerpt';

const MAX_ATTACHMENTS = 3;
const MAX_GIST_CHARS = 100;
const MAX_GIST_CODE_CHARS = 60;
const MAX_GIST_VALUE_CHARS = 40;

interface DetailLimits extends BriefLimits {
  logLines: number;
}

/** From the most detail to the least. */
export const DETAIL_LEVELS: DetailLimits[] = [
  {...USUAL_LIMITS, logLines: 5},
  {messageLines: 14, frames: 3, contextLines: 2, logLines: 4},
  {messageLines: 10, frames: 3, contextLines: 1, logLines: 3},
  {messageLines: 7, frames: 2, contextLines: 1, logLines: 2},
];

const showLocation = (location: FailureLocation, style: Style): string =>
  printableLine(formatLocation({...location, path: style.path(location.path)}));

/** Names the first of these failures, which are all in one test file. */
export function failureHeading([failure, ...others]: FailureGroup, style: Style): string {
  const {file, test} = failure;
  const subject = projectPrefix(file) + (test ? quoteTitles(test) : 'Suite failed to run:');
  const past = describeHistory(failure.history);
  return [
    style.red(`✖ ${subject}`),
    style.dim(showLocation(locationInTestFile(failure), style)),
    ...(past ? [style.yellow(`(${past})`)] : []),
    ...(others.length > 0 ? [`(and ${formatCount(others.length)} more in this file)`] : []),
  ].join(' ');
}

function shorten(text: string, maxChars: number): string {
  const line = printableLine(text.trim().replace(/\s+/g, ' '));
  return line.length > maxChars ? `${line.slice(0, maxChars)}…` : line;
}

/** What follows the heading of a failure that gets only one line. */
export function failureGist(failure: Failure, style: Style): string {
  const {message} = briefFailure(failure);
  const failingLine = failure.code?.find(({line}) => line === locationOf(failure).line);
  const values = isAssertion(failure) ? firstValues(message) : [];
  const elsewhere = locationElsewhere(failure);
  // A matcher's first line, such as "expect(received).toBe(expected)", says less than the user's own code.
  const sentence =
    values.length > 0 && failingLine && !elsewhere
      ? shorten(failingLine.code, MAX_GIST_CODE_CHARS)
      : shorten(message[0] ?? '', MAX_GIST_CHARS);
  const gist = [
    sentence,
    ...values.map(value => shorten(value, MAX_GIST_VALUE_CHARS)),
    elsewhere ? style.dim(`at ${showLocation(elsewhere, style)}`) : '',
  ].filter(Boolean);
  return gist.length > 0 ? ` → ${gist.join(' | ')}` : '';
}

/** `place` names the file that the code is from, where the heading does not. */
export function errorLines({message, code, frames}: BriefFailure, style: Style, place?: string): string[] {
  const paintValue = (line: string): string => {
    if (/^(- |Expected\b)/.test(line)) return style.green(line);
    return /^(\+ |Received\b)/.test(line) ? style.red(line) : line;
  };
  const codeLines = code.map(line => {
    const text = (line.gutter + line.code).trimEnd();
    return line.gutter.startsWith('>') ? style.bold(text) : style.dim(text);
  });
  return [
    ...message.map(line => `  ${paintValue(line)}`),
    ...(place ? [`    at ${place}`] : []),
    ...codeLines.map(line => `    ${line}`),
    ...frames.map(frame => `    ${style.dim(moveFrames(frame, style.path))}`),
  ];
}

function logAndAttachmentLines(
  {file, test}: Failure,
  maxLines: number,
  showsFileLogs: boolean,
  style: Style,
): string[] {
  const ofTest = test ? logExcerpt(test, 'Its logs', maxLines, style) : [];
  const linesForFile = ofTest.length > 0 ? Math.ceil(maxLines / 2) : maxLines;
  const ofFile = showsFileLogs ? logExcerpt(file, "The file's logs", linesForFile, style) : [];
  const attachments = test?.attachments?.map(describeAttachment);
  return [
    ...ofFile,
    ...ofTest,
    ...(attachments ? [`  Attached: ${listSome(attachments, MAX_ATTACHMENTS)}`] : []),
  ];
}

/** What stands below the headings of a cause that is shown in full. A file's own logs are shown only once. */
export function failureDetails(
  group: FailureGroup,
  limits: DetailLimits,
  filesWithLogsShown: Set<Failure['file']>,
  style: Style,
): string[] {
  const [first] = group;
  const differing = otherMessagesOf(group, style.path);
  const introduction = differing
    ? differing.headline
    : `${plural(group.length, 'failure')} with the same error`;
  const elsewhere = locationElsewhere(first);
  const showsFileLogs = !filesWithLogsShown.has(first.file);
  filesWithLogsShown.add(first.file);
  return [
    ...(group.length > 1 ? [`  ${style.bold(`${introduction}. The first:`)}`] : []),
    ...errorLines(briefFailure(first, limits), style, elsewhere && showLocation(elsewhere, style)),
    ...logAndAttachmentLines(first, limits.logLines, showsFileLogs, style),
    ...(differing ? [style.bold('The others differ:'), ...differing.others].map(line => `  ${line}`) : []),
  ];
}
