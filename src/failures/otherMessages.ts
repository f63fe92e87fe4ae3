import {plural} from '../base/text';
import {cutEnd, printableLine} from '../wording/plainText';
import {causeOf, messageOf} from './causeOf';
import type {FailureGroup} from './groupFailures';
import {isDiffHeading} from './shortMessage';
import {formatPoint} from './stack';

const MAX_OTHER_MESSAGES = 3;
const MAX_OTHER_CHARS = 160;

/** The outputs show only the first failure of a group in full. This says how the other failures differ from it. */
export interface OtherMessages {
  /** For example "18 failures from src/a.js:3:9". */
  headline: string;
  /** For a few of the other messages, the lines that the first does not have. */
  others: string[];
}

/** Returns undefined if the group's messages are all the same, or if its place in the code is unknown. */
export function otherMessagesOf(
  group: FailureGroup,
  showPath = (path: string) => path,
): OtherMessages | undefined {
  const [first = '', ...others] = new Set(group.map(messageOf));
  const {point} = causeOf(group[0]);
  if (others.length === 0 || !point) return undefined;

  const linesOfFirst = new Set(first.split('\n'));
  const describeDifference = (message: string): string => {
    const differingLines = message
      .split('\n')
      .filter(line => !linesOfFirst.has(line) && !isDiffHeading(line));
    const text = differingLines.map(line => line.trim()).join(' ') || message;
    return printableLine(cutEnd(text, MAX_OTHER_CHARS));
  };
  const place = formatPoint({...point, path: showPath(point.path)});
  const shown = others.slice(0, MAX_OTHER_MESSAGES).map(describeDifference);
  const leftOutCount = others.length - shown.length;
  if (leftOutCount > 0) shown.push(`… and ${plural(leftOutCount, 'more message')}`);
  return {headline: printableLine(`${plural(group.length, 'failure')} from ${place}`), others: shown};
}
