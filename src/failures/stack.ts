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

function parseFrame(plainLine: string): StackFrame {
  const text = plainLine.trim();
  const [, path, line, column] =
    /^at .*? \((.+):(\d+):(\d+)\)$/.exec(text) ?? /^at (?:async )?(.+):(\d+):(\d+)$/.exec(text) ?? [];
  if (path === undefined || isLibraryPath(path)) return {text};
  return {text, point: {path: normalizePath(pathOfUrl(path)), line: Number(line), column: Number(column)}};
}

/** Messages keep their colour codes; frames lose them. */
export function parseError(error: string): ErrorSection[] {
  const sections: {lines: string[]; frames: StackFrame[]}[] = [];
  for (const line of error.split(/\r?\n/)) {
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
  for (const [line] of stripColours(error).matchAll(FRAME_CANDIDATE)) {
    const frame = isFrameLine(line) ? parseFrame(line) : undefined;
    if (frame?.point) yield {text: frame.text, point: frame.point};
  }
}

/** The innermost frame in the user's code. */
export function firstUserPoint(error: string): SourcePoint | undefined {
  const [frame] = userFrames(error);
  return frame?.point;
}

export const withoutFrames = (error: string): string =>
  error
    .split('\n')
    .filter(line => !isFrameLine(stripColours(line)))
    .join('\n');

const PATH_IN_FRAME =
  /^([ \t]*at (?:(?!(?:async )?(?:[/\\]|\w:|file:))[^\n]{1,500}? \(|async )?)([^\n]{1,2000}?)(?=:\d+:\d+\)?( \{)?\r?$)/gm;

/** Jest, and libraries such as jest-fail-on-console, colour frames or parts of them. */
function withPlainFrames(error: string): string {
  if (!error.includes('\x1b')) return error;
  return error.replace(/^.*at .*$/gm, line => (isFrameLine(stripColours(line)) ? stripColours(line) : line));
}

/** The error with another path in each frame that is in a file. Node's own frames stay as they are. */
export function moveFrames(error: string, move: (path: string) => string): string {
  return withPlainFrames(error).replace(
    PATH_IN_FRAME,
    (_, start: string, path: string) => start + (/^(node:|<)/.test(path) ? path : move(path)),
  );
}
