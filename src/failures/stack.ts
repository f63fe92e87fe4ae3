import {normalizePath, pathOfUrl} from '../base/paths';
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
const FRAME = /^\s*at \S.*(:\d+:\d+\)?|\((<anonymous>|native|index \d+)\))( \{)?$/;
// Most frames are a library's, and are passed over before they are parsed.
const FRAME_CANDIDATE = /^[ \t]*at (?!.*(?:[\\/( ]node_modules[\\/]|\(node:)).*/gm;
const LIBRARY_PATH = /(^|[\\/])node_modules[\\/]|^(node:|internal[\\/]|<anonymous>)/;

export const isLibraryPath = (path: string): boolean => LIBRARY_PATH.test(path);

const isFrameLine = (plainLine: string): boolean =>
  plainLine.length <= MAX_FRAME_CHARS && FRAME.test(plainLine);

/** `toThrow` puts the stack of the error that it caught above its own. */
export const quotesCaughtError = (plainError: string): boolean =>
  /^(Received|Error) message: /m.test(plainError);

/**
 * The values that a matcher has compared may look like a stack, as a child process's stderr does. This splits an
 * error into that part, which is only text, and the rest. Only a matcher's error has a first part.
 */
function splitAfterValues(error: string): [values: string, rest: string] {
  const isFromMatcher = /^(\w*Error: )?expect\(/.test(stripColours(error.slice(0, 100)));
  if (!isFromMatcher || quotesCaughtError(error)) return ['', error];
  const causeAt = error.search(/\n\[(cause|errors)\]: /);
  const ownText = (causeAt === -1 ? error : error.slice(0, causeAt)).trimEnd();
  // The matcher's own frames come last, and are indented alike.
  let end = ownText.length;
  let start = ownText.lastIndexOf('\n') + 1;
  const frameStart = /^[ \t]*at /.exec(stripColours(ownText.slice(start)))?.[0];
  while (frameStart && start > 0 && stripColours(ownText.slice(start, end)).startsWith(frameStart)) {
    end = start - 1;
    start = ownText.lastIndexOf('\n', end - 1) + 1;
  }
  return [error.slice(0, end), error.slice(end)];
}

function parseFrame(plainLine: string): StackFrame {
  const text = plainLine.trim();
  const [, path, line, column] =
    /^at .*? \((.+):(\d+):(\d+)\)$/.exec(text) ?? /^at (?:async )?(.+):(\d+):(\d+)$/.exec(text) ?? [];
  if (path === undefined || isLibraryPath(path)) return {text};
  return {text, point: {path: normalizePath(pathOfUrl(path)), line: Number(line), column: Number(column)}};
}

/** Messages keep their colour codes; frames lose them. */
export function parseError(error: string): ErrorSection[] {
  const [values, rest] = splitAfterValues(error);
  const sections: {lines: string[]; frames: StackFrame[]}[] = values ? [{lines: [values], frames: []}] : [];
  for (const line of rest.split(/\r?\n/)) {
    const plainLine = stripColours(line);
    const isFrame = isFrameLine(plainLine);
    let section = sections.at(-1);
    if (!isFrame && plainLine.trim() === '' && !(section && section.frames.length === 0)) continue;
    if (!section || (!isFrame && section.frames.length > 0)) {
      sections.push((section = {lines: [], frames: []}));
    }
    if (isFrame) section.frames.push(parseFrame(plainLine));
    else section.lines.push(line);
  }
  return sections.map(({lines, frames}) => ({message: lines.join('\n').trimEnd(), frames}));
}

export const formatPoint = ({path, line, column}: SourcePoint): string => `${path}:${line}:${column}`;

/** The frames in the user's code, innermost first. It reads no further than it is asked to. */
export function* userFrames(error: string): Generator<Required<StackFrame>> {
  const [, rest] = splitAfterValues(error);
  for (const [line] of stripColours(rest).matchAll(FRAME_CANDIDATE)) {
    const frame = isFrameLine(line) ? parseFrame(line) : undefined;
    if (frame?.point) yield {text: frame.text, point: frame.point};
  }
}

/** The innermost frame in the user's code. */
export function firstUserPoint(error: string): SourcePoint | undefined {
  const [frame] = userFrames(error);
  return frame?.point;
}

export function withoutFrames(error: string): string {
  const [values, rest] = splitAfterValues(error);
  const lines = rest.split('\n').filter(line => !isFrameLine(stripColours(line)));
  return values + lines.join('\n');
}

const PATH_IN_FRAME =
  /^([ \t]*at (?:(?!(?:async )?(?:[/\\]|\w:|file:))[^\n]{1,500}? \(|async )?)([^\n]{1,2000}?)(?=:\d+:\d+\)?( \{)?\r?$)/gm;

/** Jest, and libraries such as jest-fail-on-console, colour frames or parts of them. */
function withPlainFrames(error: string): string {
  if (!error.includes('\x1b')) return error;
  return error
    .split('\n')
    .map(line => (isFrameLine(stripColours(line)) ? stripColours(line) : line))
    .join('\n');
}

/** The error with another path in each frame that is in a file. Node's own frames stay as they are. */
export function moveFrames(error: string, move: (path: string) => string): string {
  const [values, rest] = splitAfterValues(error);
  const moveFrame = (_: string, start: string, path: string): string =>
    start + (/^(node:|<)/.test(path) ? path : move(path));
  return values + withPlainFrames(rest).replace(PATH_IN_FRAME, moveFrame);
}
