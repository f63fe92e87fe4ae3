import {plainText, printable} from '../wording/plainText';
import {withoutJestsCodeFrame} from './codeFrame';
import type {CodeLine, Failure} from './Failure';
import {formatLocation, locationOf} from './locateFailure';
import {shortMessage} from './shortMessage';
import {formatPoint, parseError, type ErrorSection, type StackFrame} from './stack';

export interface BriefLimits {
  messageLines: number;
  frames: number;
  /** The number of source lines to show above and below the failing line. */
  contextLines: number;
}

export const DEFAULT_BRIEF_LIMITS: BriefLimits = {messageLines: 20, frames: 5, contextLines: 2};

// Library frames are shown only where the user's code has none, to say which library threw.
const MAX_LIBRARY_FRAMES = 2;
// Frames of Jest, of transformers and of Node do not help the user, so they are never shown.
const TOOL_FRAME = /node_modules[\\/](@?jest|@babel|@swc|babel-|ts-jest|gensync)|\((<anonymous>|node:.*)\)$/;

/** The short form of a failure. All of its text is safe to print. */
export interface BriefFailure {
  message: string[];
  /** Empty if the source is unknown, or the message already quotes the failing line. */
  code: CodeLine[];
  /**
   * The frames of the callers. The frame at the failure's location is left out, because the outputs show it separately.
   */
  frames: string[];
}

const sectionsOf = (errors: readonly string[]): ErrorSection[] =>
  errors.flatMap(error => parseError(plainText(error)));

const hasUserFrame = ({frames}: ErrorSection): boolean => frames.some(frame => frame.point);

function uniqueFrameTexts(frames: StackFrame[], maxFrames: number): string[] {
  return [...new Set(frames.map(frame => frame.text))].slice(0, maxFrames);
}

function shownFrames(sections: ErrorSection[], maxFrames: number, location?: string): string[] {
  const frames = sections.flatMap(section => section.frames);
  const userFrames = frames.filter(frame => frame.point);
  if (userFrames.length === 0) {
    const libraryFrames = frames.filter(({text}) => !TOOL_FRAME.test(text));
    return uniqueFrameTexts(libraryFrames, MAX_LIBRARY_FRAMES);
  }
  const isAtLocation = ({point}: StackFrame): boolean =>
    point !== undefined && formatPoint(point) === location;
  // The location is the first frame that can be opened, so any frames above it are in generated code.
  const fromLocation = userFrames.slice(Math.max(0, userFrames.findIndex(isAtLocation)));
  const callers = fromLocation.filter(frame => !isAtLocation(frame));
  // The location is shown separately, but counts towards the limit.
  const hasFrameAtLocation = callers.length < fromLocation.length;
  return uniqueFrameTexts(callers, hasFrameAtLocation ? maxFrames - 1 : maxFrames);
}

/** Whether the message already shows this line as a compiler does: its number, and then its code. */
function quotesLine(message: readonly string[], {line, code}: CodeLine): boolean {
  const numbered = new RegExp(`^[ >]*${line} `);
  return message.some(text => numbered.test(text) && text.includes(code.trim()));
}

function withoutBlankEnds(code: CodeLine[], failingLine: number): CodeLine[] {
  const isWorthShowing = ({line, code}: CodeLine): boolean => line === failingLine || code.trim() !== '';
  return code.slice(code.findIndex(isWorthShowing), code.findLastIndex(isWorthShowing) + 1);
}

/** The short form of an error that belongs to no test file, and so has no location. */
export function briefError(errors: readonly string[]): BriefFailure {
  const sections = sectionsOf(errors);
  const messages = sections.map(section => section.message);
  return {
    message: shortMessage(messages, DEFAULT_BRIEF_LIMITS.messageLines),
    code: [],
    frames: shownFrames(sections, DEFAULT_BRIEF_LIMITS.frames),
  };
}

export function briefFailure(failure: Failure, limits = DEFAULT_BRIEF_LIMITS): BriefFailure {
  const location = locationOf(failure);
  const failingLine = failure.code?.find(({line}) => line === location.line);
  const sections = sectionsOf(failure.errors);
  const messages = sections.map(section =>
    failingLine && hasUserFrame(section) ? withoutJestsCodeFrame(section.message) : section.message,
  );
  const message = shortMessage(messages, limits.messageLines);
  const frames = shownFrames(sections, limits.frames, formatLocation(location));
  if (!failingLine || quotesLine(message, failingLine)) return {message, code: [], frames};

  const nearbyLines = (failure.code ?? []).filter(
    ({line}) => Math.abs(line - failingLine.line) <= limits.contextLines,
  );
  const code = withoutBlankEnds(nearbyLines, failingLine.line).map(line => ({
    ...line,
    code: printable(line.code),
  }));
  return {message, code, frames};
}

/** Lays out a short failure as text without colour. */
export function briefText({message, code, frames}: BriefFailure): string {
  return [
    ...message,
    ...code.map(line => (line.gutter + line.code).trimEnd()),
    ...frames.map(frame => `    ${frame}`),
  ].join('\n');
}
