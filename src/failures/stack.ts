import {sumOf} from '../base/numbers';
import {normalizePath, pathOfUrl} from '../base/paths';
import {cached} from '../base/records';
import type {SourcePoint} from '../model/testFile';
import {stripColours} from '../wording/plainText';

export interface StackFrame {
  text: string;
  /** Where the frame is, if it is in the user's own code. */
  point?: SourcePoint;
}

/** A message with the frames under it. An error with a `cause` or `errors` has one section for each. */
export interface ErrorSection {
  message: string;
  frames: StackFrame[];
}

const MAX_FRAME_CHARS = 2000;
// This matches a line such as "at run (a.js:1:2)", "at a.js:1:2" or "at Array.map (<anonymous>)".
const FRAME = /^\s*at \S.*(:\d+:\d+\)?|\((<anonymous>|native|index \d+)\))( \{)?$/;
// Most frames are in libraries or in Node. This pattern skips those, which saves parsing them.
const FRAME_CANDIDATE = /^[ \t]*at (?!.*(?:[\\/( ]node_modules[\\/]|\(node:)).*/gm;
const FRAME_WITH_FUNCTION = /^at .*? \((.+):(\d+):(\d+)\)$/;
const FRAME_WITHOUT_FUNCTION = /^at (?:async )?(.+):(\d+):(\d+)$/;
const LIBRARY_PATH = /(^|[\\/])node_modules[\\/]|^(node:|internal[\\/]|<anonymous>)/;

export const isLibraryPath = (path: string): boolean => LIBRARY_PATH.test(path);

const isFrameLine = (plainLine: string): boolean =>
  plainLine.length <= MAX_FRAME_CHARS && FRAME.test(plainLine);

/** Whether this is an error of `toThrow`, which puts the stack of the error that it caught above its own. */
export const quotesCaughtError = (plainError: string): boolean =>
  // The plain search is much faster than the pattern, and rules out nearly all errors.
  plainError.includes(' message: ') && /^(Received|Error) message: /m.test(plainError);

/**
 * Splits a matcher's error into its message, with the compared values, and the rest, which starts with its stack.
 * The values may look like stack frames, as a child process's stderr does, and must not be read as such. For any other
 * error, `values` is empty.
 */
function splitAfterValues(error: string): {values: string; rest: string} {
  const isFromMatcher = /^(\w*Error: )?expect\(/.test(stripColours(error.slice(0, 100)));
  if (!isFromMatcher || quotesCaughtError(error)) return {values: '', rest: error};
  const causeAt = error.search(/\n\[(cause|errors)\]: /);
  const beforeCauses = (causeAt === -1 ? error : error.slice(0, causeAt)).trimEnd();
  // The real frames are the last lines, and are indented alike.
  const lines = beforeCauses.split('\n');
  const framePrefix = /^[ \t]*at /.exec(stripColours(lines.at(-1) ?? ''))?.[0];
  let valuesEnd = beforeCauses.length;
  while (framePrefix && lines.length > 1) {
    const line = lines.pop() ?? '';
    if (!stripColours(line).startsWith(framePrefix)) break;
    valuesEnd -= line.length + 1;
  }
  return {values: error.slice(0, valuesEnd), rest: error.slice(valuesEnd)};
}

function parseFrame(plainLine: string): StackFrame {
  const text = plainLine.trim();
  const match = FRAME_WITH_FUNCTION.exec(text) ?? FRAME_WITHOUT_FUNCTION.exec(text);
  const [, path, line, column] = match ?? [];
  if (path === undefined || isLibraryPath(path)) return {text};
  return {text, point: {path: normalizePath(pathOfUrl(path)), line: Number(line), column: Number(column)}};
}

/** Splits an error into messages and stack frames. Messages keep their colour codes, and frames lose them. */
export function parseError(error: string): ErrorSection[] {
  const {values, rest} = splitAfterValues(error);
  const sections: {lines: string[]; frames: StackFrame[]}[] = values ? [{lines: [values], frames: []}] : [];
  for (const line of rest.split(/\r?\n/)) {
    const plainLine = stripColours(line);
    const section = sections.at(-1);
    if (isFrameLine(plainLine)) {
      const frame = parseFrame(plainLine);
      if (section) section.frames.push(frame);
      else sections.push({lines: [], frames: [frame]});
    } else if (section && section.frames.length === 0) {
      section.lines.push(line);
    } else if (plainLine.trim() !== '') {
      // This is the first text of all, or the first after a stack, where the message of a cause begins.
      sections.push({lines: [line], frames: []});
    }
  }
  return sections.map(({lines, frames}) => ({message: lines.join('\n').trimEnd(), frames}));
}

export const formatPoint = ({path, line, column}: SourcePoint): string => `${path}:${line}:${column}`;

/** The frames in the user's code, innermost first. Each is parsed only when it is asked for. */
export function* userFrames(error: string): Generator<Required<StackFrame>> {
  const {rest} = splitAfterValues(error);
  for (const line of stripColours(rest).match(FRAME_CANDIDATE) ?? []) {
    const frame = isFrameLine(line) ? parseFrame(line) : undefined;
    if (frame?.point) yield {text: frame.text, point: frame.point};
  }
}

/** The user's frames in each of a failure's errors. Several steps need them, and a run may have thousands of failures. */
export const userFramesOfEach = cached(
  (errors: readonly string[]): readonly (readonly Required<StackFrame>[])[] =>
    errors.map(error => [...userFrames(error)]),
);

/** The innermost frame in the user's code. */
export function firstUserPoint(error: string): SourcePoint | undefined {
  const [frame] = userFrames(error);
  return frame?.point;
}

export function withoutFrames(error: string): string {
  const {values, rest} = splitAfterValues(error);
  const lines = rest.split('\n');
  const kept = lines.filter(line => !isFrameLine(stripColours(line)));
  // Most errors end with their frames. A slice then shares the error's memory, where joining the lines would copy it.
  if (kept.every((line, i) => line === lines[i])) {
    const lineBreaks = Math.max(0, kept.length - 1);
    return error.slice(0, values.length + sumOf(kept, line => line.length) + lineBreaks);
  }
  return values + kept.join('\n');
}

// The first group is the text before the path, such as "    at run (". The second is the path, without line and column.
const PATH_IN_FRAME =
  /^([ \t]*at (?:(?!(?:async )?(?:[/\\]|\w:|file:))[^\n]{1,500}? \(|async )?)([^\n]{1,2000}?)(?=:\d+:\d+\)?( \{)?\r?$)/gm;

/** Removes the colour codes that Jest, and libraries such as jest-fail-on-console, put into frames. */
function withPlainFrames(error: string): string {
  if (!error.includes('\x1b')) return error;
  return error
    .split('\n')
    .map(line => {
      const plainLine = stripColours(line);
      return isFrameLine(plainLine) ? plainLine : line;
    })
    .join('\n');
}

/** Replaces the path in each stack frame. Frames that are not in a file, such as Node's, stay as they are. */
export function mapFramePaths(error: string, mapPath: (path: string) => string): string {
  const {values, rest} = splitAfterValues(error);
  const replacePath = (_match: string, beforePath: string, path: string): string => {
    const isFile = !/^(node:|<)/.test(path);
    return beforePath + (isFile ? mapPath(path) : path);
  };
  return values + withPlainFrames(rest).replace(PATH_IN_FRAME, replacePath);
}
