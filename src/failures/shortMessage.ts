import {plural} from '../base/text';
import {cutEnd} from '../wording/plainText';
import {splitOffDump} from './domDump';
import {rankByLikeness, sharedStartLength, startOfNearest} from './likeness';

const MAX_LINE_CHARS = 500;
const OPENING_LINES = 3;
const MAX_CLOSING_LINES = 3;
const CHARS_BEFORE_DIFFERENCE = 60;
const MAX_UNCUT_CHARS = MAX_LINE_CHARS - 2 * CHARS_BEFORE_DIFFERENCE;

// These match the label before a value, such as "Expected length: " or "Received: ", or the "-" or "+" of a diff.
const EXPECTED_LABEL = /^(?:(?:Expected|Snapshot)\b[^:]*: *|-(?: |$))/;
const RECEIVED_LABEL = /^(?:Received\b[^:]*(?:: *|$)|\+(?: |$))/;

/** Whether the line is a heading such as "- Expected  - 2", which only counts the lines of a diff. */
export const isDiffHeading = (line: string): boolean =>
  /^[-+] (Expected|Snapshot|Received)\b[^:]*$/.test(line);

const isValueLine = (line: string, label: RegExp): boolean => label.test(line) && !isDiffHeading(line);

interface Line {
  text: string;
  /** Lines of a lower rank are kept first. */
  rank: number;
}

// Whatever else is cut, the first sentence and the first expected and received values stay.
const RANK = {essential: 0, explanation: 1, furtherValue: 2, other: 1_000_000};
// A line next to an expected or received value ranks this much behind that value.
const NEIGHBOUR_RANK_OFFSET = 2;

/** After an await, Testing Library repeats its sentence. */
function paragraphsOf(message: string, {dropsRepeats}: {dropsRepeats: boolean}): string[] {
  const paragraphs = message.split(/\n\s*\n/).filter(paragraph => paragraph.trim() !== '');
  if (!dropsRepeats) return paragraphs;
  const sentences = paragraphs.map(paragraph => paragraph.replace(/^\w*Error: /, ''));
  return paragraphs.filter((_, index) => sentences.indexOf(sentences[index] ?? '') === index);
}

/**
 * Gives a good rank to the first lines and to a short last paragraph: they say what went wrong, and what to do about
 * it.
 */
function rankLines(paragraphs: string[]): Line[] {
  const texts = paragraphs.flatMap(paragraph => paragraph.split('\n'));
  const lastParagraphLines = paragraphs.at(-1)?.split('\n').length ?? 0;
  const closingLines = lastParagraphLines <= MAX_CLOSING_LINES ? lastParagraphLines : 0;
  const closingStart = texts.length - closingLines;
  return texts.map((text, index) => ({
    text,
    rank: index < OPENING_LINES || index >= closingStart ? RANK.explanation : RANK.other,
  }));
}

/**
 * Ranks the lines with expected and received values next. The two sides are ranked separately, so that a long
 * expected value leaves room for the received one.
 */
function promoteValues(lines: Line[]): void {
  const promote = (line: Line | undefined, rank: number): void => {
    if (line) line.rank = Math.min(line.rank, rank);
  };
  for (const label of [EXPECTED_LABEL, RECEIVED_LABEL]) {
    let rank = RANK.furtherValue;
    lines.forEach((line, index) => {
      if (!isValueLine(line.text, label)) return;
      const isFirst = rank === RANK.furtherValue;
      promote(line, isFirst ? RANK.essential : rank);
      // jest-dom, and the matchers for calls, put the value below its label.
      if (isFirst && line.text.replace(label, '') === '') promote(lines[index + 1], RANK.essential);
      promote(lines[index - 1], rank + NEIGHBOUR_RANK_OFFSET);
      promote(lines[index + 1], rank + NEIGHBOUR_RANK_OFFSET);
      rank++;
    });
  }
}

/** Two long values that start alike would look equal once cut, so they lose their start instead. */
function skipToDifference(expected: Line, received: Line): void {
  const expectedLabel = EXPECTED_LABEL.exec(expected.text)?.[0];
  const receivedLabel = RECEIVED_LABEL.exec(received.text)?.[0];
  if (!expectedLabel || !receivedLabel) return;
  const expectedValue = expected.text.slice(expectedLabel.length);
  const receivedValue = received.text.slice(receivedLabel.length);
  const sharedChars = sharedStartLength(expectedValue, receivedValue);
  if (sharedChars < MAX_UNCUT_CHARS) return;
  const start = sharedChars - CHARS_BEFORE_DIFFERENCE;
  expected.text = `${expectedLabel}…${expectedValue.slice(start)}`;
  received.text = `${receivedLabel}…${receivedValue.slice(start)}`;
}

/** Pairs the expected and the received lines in their order. */
function skipToDifferences(lines: Line[]): void {
  const expectedLines = lines.filter(({text}) => isValueLine(text, EXPECTED_LABEL));
  const receivedLines = lines.filter(({text}) => isValueLine(text, RECEIVED_LABEL));
  expectedLines.forEach((expected, index) => {
    const received = receivedLines[index];
    if (received) skipToDifference(expected, received);
  });
}

/**
 * Where a short text was expected within a long one, as by `toContain`, this keeps the part of the received text that is
 * most like it.
 */
function keepNearestToExpected(lines: Line[]): void {
  const expectedAt = lines.findIndex(({text}) => /^Expected\b.*:/.test(text));
  const receivedAt = lines.findIndex(({text}) => /^Received\b/.test(text));
  if (expectedAt === -1 || receivedAt < expectedAt) return;
  const expectedText = lines
    .slice(expectedAt, receivedAt)
    .map(({text}) => text)
    .join('')
    .replace(EXPECTED_LABEL, '');
  if (expectedText.length > MAX_LINE_CHARS / 2) return;

  const received = lines.slice(receivedAt).map(line => {
    const start = line.text.length > MAX_LINE_CHARS ? startOfNearest(expectedText, line.text) : 0;
    return {
      line,
      start,
      stretch: line.text.slice(start, start + 2 * expectedText.length + CHARS_BEFORE_DIFFERENCE),
    };
  });
  const [best] = rankByLikeness(expectedText, received, ({stretch}) => stretch);
  if (!best || best.likeness === 0) return;
  const {line, start} = best.candidate;
  line.rank = RANK.essential;
  if (start < MAX_LINE_CHARS / 2) return;
  const label = RECEIVED_LABEL.exec(line.text)?.[0] ?? '';
  line.text = `${label}…${line.text.slice(start - CHARS_BEFORE_DIFFERENCE)}`;
}

/** The positions of the lines to keep. The "…" that stands for a gap between them takes a line too. */
function chooseLines(lines: Line[], maxLines: number): Set<number> {
  const byRank = lines.map(({rank}, index) => ({rank, index})).sort((a, b) => a.rank - b.rank);
  const kept = new Set<number>();
  let stretchCount = 0;
  for (const {index, rank} of byRank) {
    // A line starts a stretch of kept lines, lengthens one, or joins two.
    const keptNeighbours = Number(kept.has(index - 1)) + Number(kept.has(index + 1));
    stretchCount += 1 - keptNeighbours;
    const gaps = stretchCount - 1;
    if (kept.size + 1 + gaps > maxLines && rank !== RANK.essential) break;
    kept.add(index);
  }
  return kept;
}

/**
 * Cuts the messages of one failure (an error and its causes) to about `maxLines`, plus a line that says what was cut. It
 * keeps what explains the failure: the first sentence, the values that differ, and the advice at the end.
 */
export function shortMessage(messages: readonly string[], maxLines: number): string[] {
  const dumps = messages.map(splitOffDump);
  const lines = messages.flatMap((message, i) =>
    rankLines(paragraphsOf(dumps[i]?.prose ?? message, {dropsRepeats: dumps[i] !== undefined})),
  );
  if (lines[0]) lines[0].rank = RANK.essential;
  const dump = dumps.find(Boolean);
  const fitsWhole = lines.length <= maxLines && lines.every(({text}) => text.length <= MAX_UNCUT_CHARS);
  if (fitsWhole && !dump) return lines.map(({text}) => text);
  promoteValues(lines);
  skipToDifferences(lines);
  keepNearestToExpected(lines);
  const domFits = dump !== undefined && lines.length + dump.dom.length <= maxLines;
  if (dump) lines.push(...(domFits ? dump.dom : dump.digest).map(text => ({text, rank: RANK.essential})));

  const kept = lines.length > maxLines ? chooseLines(lines, maxLines) : new Set(lines.keys());
  const shown: string[] = [];
  lines.forEach(({text}, index) => {
    if (!kept.has(index)) return;
    if (index > 0 && !kept.has(index - 1)) shown.push('…');
    shown.push(cutEnd(text, MAX_LINE_CHARS));
  });

  const cuts: string[] = [];
  if (kept.size < lines.length) cuts.push(plural(lines.length - kept.size, 'more line'));
  if (dump && !domFits) cuts.push('a dump of the DOM');
  return cuts.length > 0 ? [...shown, `… ${cuts.join(' and ')} cut`] : shown;
}

/** The first expected and the first received value, without the heading of a diff. */
export function firstValues(messageLines: readonly string[]): string[] {
  return [EXPECTED_LABEL, RECEIVED_LABEL].flatMap(
    label => messageLines.find(line => isValueLine(line, label) && !line.startsWith('Snapshot name: ')) ?? [],
  );
}
