// Jest, compilers, Node and Testing Library quote source code in their messages. Under `includeSource: false` it is removed.
import type {Run} from '../model/run';
import type {LogsAndAttachments, TestFile} from '../model/testFile';
import {stripColours} from '../wording/plainText';

const NOTE = '(source code left out)';

// Jest, Babel and SWC number the lines, as in "> 12 | code". A line that only points into the code has no number.
const NUMBERED_LINE = /^\s*(> *)?\d+ +[|│]/;
const UNNUMBERED_LINE = /^\s*[|│:·]/;
// TypeScript shows the number in inverse colours.
// eslint-disable-next-line no-control-regex -- that colour code is what marks the line
const TYPESCRIPT_LINE = /^\s*\x1b\[7m *\d+\x1b\[0m/;
// Node and TypeScript underline the code. Node also puts the path and the line above it.
const UNDERLINE = /^\s*(\^+|~+)\s*$/;
const PATH_AND_LINE = /\.[a-z]\w*:\d+$/;
// Node's `assert` follows this with a paragraph of code.
const ASSERT_HEADING = 'The expression evaluated to a falsy value:';
const STACK_FRAME = /^\s*at \S.*:\d+:\d+\)?$/;

/** Puts a note in place of each quotation of source code. */
export function withoutQuotedSource(text: string): string {
  if (!text.includes('\n') && !text.includes('|')) return text;
  const lines = text.split('\n');
  const plainLines = lines.map(line => stripColours(line).trimEnd());
  const kept: string[] = [];
  let isInQuotation = false;
  let followsAssert = false;
  plainLines.forEach((plainLine, i) => {
    const [above = '', line = '', below = ''] = [plainLines[i - 1], lines[i], plainLines[i + 1]];
    const isBreak = plainLine === '' || STACK_FRAME.test(plainLine);
    if (isBreak && (isInQuotation || plainLine !== '')) followsAssert = false;
    const isCode =
      NUMBERED_LINE.test(plainLine) ||
      TYPESCRIPT_LINE.test(line) ||
      (!isBreak && (followsAssert || UNDERLINE.test(below) || PATH_AND_LINE.test(above)));
    const pointsIntoCode = isInQuotation && (UNDERLINE.test(plainLine) || UNNUMBERED_LINE.test(plainLine));
    if (isCode && kept.findLast(text => text.trim() !== '') !== NOTE) kept.push(NOTE);
    isInQuotation = isCode || pointsIntoCode;
    if (!isInQuotation) kept.push(line);
    if (plainLine.endsWith(ASSERT_HEADING)) followsAssert = true;
  });
  return kept.join('\n');
}

/** The list is changed in place, because the input for `ratchet` shares it with the run. */
function removeFromEach(texts: string[] = []): void {
  texts.forEach((text, i) => (texts[i] = withoutQuotedSource(text)));
}

function removeFromLogs({logs = []}: LogsAndAttachments): void {
  for (const log of logs) log.message = withoutQuotedSource(log.message);
}

export function removeSourceFromLogs(file: TestFile): void {
  for (const owner of [file, ...file.tests]) removeFromLogs(owner);
}

/** Changes every text of the run that a tool may have written. */
export function removeQuotedSource(run: Run): void {
  removeFromEach(run.errors);
  removeFromEach(run.warnings);
  run.coverageFault &&= withoutQuotedSource(run.coverageFault);
  for (const file of run.files) {
    file.error &&= withoutQuotedSource(file.error);
    removeSourceFromLogs(file);
    for (const test of file.tests) {
      removeFromEach(test.errors);
      removeFromEach(test.retryErrors);
    }
  }
}
