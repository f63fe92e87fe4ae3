import type {SourcePoint} from '../model/testFile';
import {cutEnd, stripColours} from '../wording/plainText';
import type {CodeExcerpt} from './Failure';

const CONTEXT_LINES = 2;
const MAX_LINE_CHARS = 300;

export function linesOfSource(source: string): string[] {
  const lines = source.split(/\r?\n/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** The lines around the one at which a test failed. It is undefined if the source has no such line. */
export function excerptAt(point: SourcePoint, sourceLines: readonly string[] = []): CodeExcerpt | undefined {
  const failingLine = point.line;
  if (failingLine > sourceLines.length) return undefined;
  const first = Math.max(1, failingLine - CONTEXT_LINES);
  const last = Math.min(sourceLines.length, failingLine + CONTEXT_LINES);
  const lines = sourceLines.slice(first - 1, last).map((code, index) => {
    const line = first + index;
    const arrow = line === failingLine ? '>' : ' ';
    const number = String(line).padStart(String(last).length);
    return {line, gutter: `${arrow} ${number} | `, code: cutEnd(code, MAX_LINE_CHARS)};
  });
  return {point, lines};
}

// A line of a code frame looks like "> 2 | require('./a');", or has the caret that points into the line above.
const isCodeFrameLine = (line: string): boolean => /^[ >\d]*\|( |$)/.test(line);

/** Jest ends some messages with the code around the first stack frame. We show the code ourselves. */
export function withoutJestsCodeFrame(message: string): string {
  if (!message.includes(' |')) return message;
  const lines = stripColours(message).split('\n');
  const start = lines.findLastIndex(line => !isCodeFrameLine(line)) + 1;
  const hasFailingLine = lines.slice(start).some(line => line.trimStart().startsWith('>'));
  return hasFailingLine ? message.split('\n').slice(0, start).join('\n').trimEnd() : message;
}
