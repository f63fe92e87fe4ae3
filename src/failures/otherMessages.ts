import {plural} from '../base/text';
import {cutEnd, printableLine} from '../wording/plainText';
import {causeOf, messageOf} from './causeOf';
import type {FailureGroup} from './groupFailures';
import {isDiffHeading} from './shortMessage';
import {formatPoint} from './stack';

const MAX_OTHER_MESSAGES = 3;
const MAX_OTHER_CHARS = 160;

/** A group is shown by its first failure. This is how the rest differ from that. */
export interface OtherMessages {
  /** "18 failures from src/a.js:3:9" */
  headline: string;
  /** For a few of the other messages, the lines that the first does not have. */
  others: string[];
}

/** Undefined if the group's messages are all the same. */
export function otherMessagesOf(
  group: FailureGroup,
  showPath = (path: string) => path,
): OtherMessages | undefined {
  const [first = '', ...others] = new Set(group.map(messageOf));
  const {point} = causeOf(group[0]);
  if (others.length === 0 || !point) return undefined;

  const linesOfFirst = new Set(first.split('\n'));
  const difference = (message: string): string => {
    const ownLines = message.split('\n').filter(line => !linesOfFirst.has(line) && !isDiffHeading(line));
    const text = ownLines.map(line => line.trim()).join(' ') || message;
    return printableLine(cutEnd(text, MAX_OTHER_CHARS));
  };
  const place = formatPoint({...point, path: showPath(point.path)});
  const leftOut = others.length - MAX_OTHER_MESSAGES;
  return {
    headline: printableLine(`${plural(group.length, 'failure')} from ${place}`),
    others: [
      ...others.slice(0, MAX_OTHER_MESSAGES).map(difference),
      ...(leftOut > 0 ? [`… and ${plural(leftOut, 'more message')}`] : []),
    ],
  };
}
