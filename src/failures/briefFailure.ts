import type {CodeLine, Failure} from '../model/statistics';
import {plainText, printable} from '../wording/plainText';
import {withoutJestsCodeFrame} from './codeFrame';
import {formatLocation, locationOf} from './locateFailure';
import {shortMessage} from './shortMessage';
import {formatPoint, parseError, type ErrorSection, type StackFrame} from './stack';

export interface BriefLimits {
  messageLines: number;
  frames: number;
  /** Above and below the failing line. */
  contextLines: number;
}

export const USUAL_LIMITS: BriefLimits = {messageLines: 20, frames: 5, contextLines: 2};

// Library frames are shown only where the user's code has none, to say which library threw. Jest's say nothing.
const MAX_LIBRARY_FRAMES = 2;
const TOOL_FRAME = /node_modules[\\/](@?jest|@babel|@swc|babel-|ts-jest|gensync)|\((<anonymous>|node:.*)\)$/;

/** The short form of a failure. All of its text is safe to print. */
export interface BriefFailure {
  message: string[];
  /** Empty if the source is unknown, or the message already quotes the failing line. */
  code: CodeLine[];
  /** Those of the callers: the failure's own location is not repeated. */
  frames: string[];
}

const sectionsOf = (errors: readonly string[]): ErrorSection[] =>
  errors.flatMap(error => parseError(plainText(error)));

const hasUserFrame = ({frames}: ErrorSection): boolean => frames.some(frame => frame.point);

function frameTexts(frames: StackFrame[], most: number): string[] {
  return [...new Set(frames.map(frame => frame.text))].slice(0, most);
}

function shownFrames(sections: ErrorSection[], most: number, location?: string): string[] {
  const frames = sections.flatMap(section => section.frames);
  const userFrames = frames.filter(frame => frame.point);
  if (userFrames.length === 0) {
    return frameTexts(
      frames.filter(({text}) => !TOOL_FRAME.test(text)),
      MAX_LIBRARY_FRAMES,
    );
  }
  const isAtLocation = ({point}: StackFrame): boolean =>
    point !== undefined && formatPoint(point) === location;
  // Frames above the location are of generated code, which nobody can open.
  const fromLocation = userFrames.slice(Math.max(0, userFrames.findIndex(isAtLocation)));
  const callers = fromLocation.filter(frame => !isAtLocation(frame));
  return frameTexts(callers, callers.length < fromLocation.length ? most - 1 : most);
}

/** A compiler's message has the line's number, and then its code. */
function quotesLine(message: readonly string[], {line, code}: CodeLine): boolean {
  const numbered = new RegExp(`^[ >]*${line} `);
  return message.some(text => numbered.test(text) && text.includes(code.trim()));
}

function withoutBlankEnds(code: CodeLine[], failingLine: number): CodeLine[] {
  const isWorthShowing = ({line, code}: CodeLine): boolean => line === failingLine || code.trim() !== '';
  return code.slice(code.findIndex(isWorthShowing), code.findLastIndex(isWorthShowing) + 1);
}

/** For an error that belongs to no test file, and so has no location. */
export function briefError(errors: readonly string[]): BriefFailure {
  const sections = sectionsOf(errors);
  const messages = sections.map(section => section.message);
  return {
    message: shortMessage(messages, USUAL_LIMITS.messageLines),
    code: [],
    frames: shownFrames(sections, USUAL_LIMITS.frames),
  };
}

export function briefFailure(failure: Failure, limits = USUAL_LIMITS): BriefFailure {
  const location = locationOf(failure);
  const failingLine = failure.code?.find(({line}) => line === location.line);
  const sections = sectionsOf(failure.errors);
  const messages = sections.map(section =>
    failingLine && hasUserFrame(section) ? withoutJestsCodeFrame(section.message) : section.message,
  );
  const message = shortMessage(messages, limits.messageLines);
  const frames = shownFrames(sections, limits.frames, formatLocation(location));
  if (!failingLine || quotesLine(message, failingLine)) return {message, code: [], frames};

  const near = (failure.code ?? []).filter(
    ({line}) => Math.abs(line - failingLine.line) <= limits.contextLines,
  );
  const code = withoutBlankEnds(near, failingLine.line).map(line => ({...line, code: printable(line.code)}));
  return {message, code, frames};
}

/** For outputs without colour. */
export function briefText({message, code, frames}: BriefFailure): string {
  return [
    ...message,
    ...code.map(line => (line.gutter + line.code).trimEnd()),
    ...frames.map(frame => `    ${frame}`),
  ].join('\n');
}
