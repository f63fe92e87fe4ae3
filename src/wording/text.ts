// A sentence as data. Each output shows a path, a test, a commit or a command in its own way, so these stay apart from
// the words around them.
import {formatCount} from '../base/text';
import type {TestName} from '../model/testFile';
import {fileLabel, shortCommit, testLabel} from './format';

export interface PathSpan {
  kind: 'path';
  /** Relative to the root. */
  path: string;
  /** The project of a test file. */
  project?: string;
  line?: number;
  /** The end of a range of lines. */
  lastLine?: number;
  column?: number;
  /** The line that a link opens, if that is not `line`. */
  linkedLine?: number;
}

export interface TestSpan extends TestName {
  kind: 'test';
  path: string;
  project?: string;
  /** True if the text has just named the file and its project, so that no output need add them. */
  followsItsFile?: boolean;
}

export type Span =
  | string
  | PathSpan
  | TestSpan
  | {kind: 'commit'; hash: string}
  | {kind: 'command'; command: string}
  /** Any other name that the user has chosen, such as that of a branch or a snapshot. */
  | {kind: 'name'; name: string};

export type Text = Span[];

/** Builds a text from a template. An undefined part is left out. */
export function text(words: TemplateStringsArray, ...parts: (Span | Text | undefined)[]): Text {
  return words.flatMap((word, i) => [word, parts[i] ?? []].flat()).filter(span => span !== '');
}

export const pathSpan = ({path, project, line, lastLine, column}: Omit<PathSpan, 'kind'>): PathSpan => ({
  kind: 'path',
  path,
  project,
  line,
  lastLine: lastLine === line ? undefined : lastLine,
  column,
});

export const commitSpan = (hash: string): Span => ({kind: 'commit', hash});
export const commandSpan = (command: string): Span => ({kind: 'command', command});
export const nameSpan = (name: string): Span => ({kind: 'name', name});

export const joinTexts = (texts: readonly Text[], separator: string): Text =>
  texts.flatMap((part, i) => (i === 0 ? part : [separator, ...part]));

/** Lists the first texts and counts the rest, as in "a, b and 3 more". */
export function listSomeTexts(texts: readonly Text[], maxListed: number): Text {
  const listed = joinTexts(texts.slice(0, maxListed), ', ');
  return texts.length > maxListed
    ? text`${listed} and ${formatCount(texts.length - maxListed)} more`
    : listed;
}

function pathLabel({path, project, line, lastLine, column}: PathSpan): string {
  if (line === undefined) return fileLabel({path, project});
  const rangeEnd = lastLine === undefined ? '' : `-${lastLine}`;
  return fileLabel({project, path: `${path}:${line}${rangeEnd}${column ? `:${column}` : ''}`});
}

export function spanLabel(span: Span): string {
  if (typeof span === 'string') return span;
  switch (span.kind) {
    case 'path':
      return pathLabel(span);
    case 'test':
      return testLabel(span);
    case 'commit':
      return shortCommit(span.hash);
    case 'command':
      return span.command;
    case 'name':
      return span.name;
  }
}

/** For the outputs that programs read, which have only strings. */
export const asString = (spans: Text): string => spans.map(spanLabel).join('');
