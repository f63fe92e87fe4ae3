// The page also calls these functions, to copy a single failure as Markdown.
import {plural} from '../base/text';
import {briefMessage} from '../failures/briefFailure';
import {causeOf, isAssertion, messageOf} from '../failures/causeOf';
import type {Failure, QuotedError} from '../failures/Failure';
import type {FailureGroup} from '../failures/groupFailures';
import {locationElsewhere, locationInTestFile, locationOf} from '../failures/locateFailure';
import {firstValues, isDiffHeading} from '../failures/shortMessage';
import type {LogsAndAttachments} from '../model/testFile';
import {describeTerms} from '../wording/format';
import {cutEnd, printableLine} from '../wording/plainText';
import {pathSpan, text} from '../wording/text';
import {historyNotesOf} from './historyLabels';
import {testSpan} from './sectionParts';
import type {CauseDetails, FailedTest} from './Summary';

const MAX_GIST_MESSAGE_CHARS = 100;
const MAX_GIST_CODE_CHARS = 60;
const MAX_GIST_VALUE_CHARS = 40;
const MAX_OTHER_MESSAGES = 3;
const MAX_OTHER_CHARS = 160;

export function failedTestOf(failure: Failure): FailedTest {
  const {file, test, history} = failure;
  const elsewhere = locationElsewhere(failure);
  return {
    test: test && testSpan(file, test),
    file: pathSpan({...locationInTestFile(failure), project: file.project}),
    elsewhere: elsewhere && pathSpan(elsewhere),
    history: historyNotesOf(history),
    quarantine: test?.quarantined && test.quarantine ? describeTerms(test.quarantine) : undefined,
  };
}

export const quotedErrorOf = (failure: Failure): QuotedError => ({
  errors: failure.errors,
  location: locationOf(failure),
  code: failure.code,
});

function shorten(words: string, maxChars: number): string {
  const line = printableLine(words.trim().replace(/\s+/g, ' '));
  return line.length > maxChars ? `${line.slice(0, maxChars)}…` : line;
}

export function gistOf(failure: Failure): string {
  const message = briefMessage(quotedErrorOf(failure));
  const [excerpt] = failure.code ?? [];
  const failingLine = excerpt?.lines.find(({line}) => line === excerpt.point.line);
  const values = isAssertion(failure) ? firstValues(message) : [];
  // A matcher's first line, such as "expect(received).toBe(expected)", says less than the test's own code.
  const sentence =
    values.length > 0 && failingLine && excerpt?.point.path === failure.file.path
      ? shorten(failingLine.code, MAX_GIST_CODE_CHARS)
      : shorten(message[0] ?? '', MAX_GIST_MESSAGE_CHARS);
  return [sentence, ...values.map(value => shorten(value, MAX_GIST_VALUE_CHARS))].filter(Boolean).join(' | ');
}

function otherMessagesOf(group: FailureGroup): string[] {
  const [first = '', ...others] = new Set(group.map(messageOf));
  if (others.length === 0) return [];
  const linesOfFirst = new Set(first.split('\n'));
  const describeDifference = (message: string): string => {
    const differingLines = message
      .split('\n')
      .filter(line => !linesOfFirst.has(line) && !isDiffHeading(line));
    const difference = differingLines.map(line => line.trim()).join(' ') || message;
    return printableLine(cutEnd(difference, MAX_OTHER_CHARS));
  };
  const shown = others.slice(0, MAX_OTHER_MESSAGES).map(describeDifference);
  const leftOutCount = others.length - shown.length;
  return leftOutCount > 0 ? [...shown, `… and ${plural(leftOutCount, 'more message')}`] : shown;
}

const outputOf = ({
  logs,
  logCharsCut,
  logCallsCut,
  attachments,
}: LogsAndAttachments = {}): LogsAndAttachments => ({
  logs,
  logCharsCut,
  logCallsCut,
  attachments,
});

export function causeDetailsOf(group: FailureGroup, rerunCommand: string): CauseDetails {
  const [first] = group;
  const otherMessages = otherMessagesOf(group);
  const {point} = causeOf(first);
  const origin = point ? text` from ${pathSpan(point)}` : undefined;
  const likeness = otherMessages.length > 0 ? origin : ' with the same error';
  return {
    introduction: group.length > 1 ? text`${plural(group.length, 'failure')}${likeness}` : undefined,
    error: quotedErrorOf(first),
    otherMessages,
    testOutput: outputOf(first.test),
    fileOutput: outputOf(first.file),
    logsWerePrinted: first.file.logsWerePrinted,
    rerunCommand,
  };
}
