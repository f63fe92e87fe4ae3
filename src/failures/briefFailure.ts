import {cached, unique} from '../base/records';
import type {FailureLocation} from '../model/testFile';
import {plainText, printable, printableLine} from '../wording/plainText';
import {pathSpan, spanLabel} from '../wording/text';
import {withoutJestsCodeFrame} from './codeFrame';
import type {CodeExcerpt, CodeLine, QuotedError} from './Failure';
import {isSameLine} from './locateFailure';
import {shortMessage} from './shortMessage';
import {parseError, type ErrorSection, type StackFrame} from './stack';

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

/** A place of a failure. `lines` is empty if the source is unknown, or the message already quotes the line. */
interface Place {
  location: FailureLocation;
  lines: CodeLine[];
}

/** The short form of a failure. Its message, code and frames are safe to print. */
export interface BriefFailure {
  message: string[];
  places: Place[];
  /** The frames of the callers. Those at the `places` are left out. */
  frames: string[];
}

/** Each output shortens the same failures in its own way. */
const sectionsOf = cached((errors: readonly string[]): ErrorSection[] =>
  errors.flatMap(error => parseError(plainText(error))),
);

/** Where we show the code ourselves, Jest's own code frame would repeat it. */
export const messageWithoutRepeatedCode = (
  {message, frames}: ErrorSection,
  code: readonly CodeExcerpt[],
): string =>
  code.length > 0 && frames.some(frame => frame.point) ? withoutJestsCodeFrame(message) : message;

function shownFrames(
  sections: ErrorSection[],
  maxFrames: number,
  places: Place[],
  location?: FailureLocation,
): string[] {
  const frames = sections.flatMap(section => section.frames);
  const userFrames = frames.filter(frame => frame.point);
  const textsOf = (chosen: StackFrame[]): string[] => unique(chosen.map(frame => frame.text));
  if (userFrames.length === 0) {
    return textsOf(frames.filter(({text}) => !TOOL_FRAME.test(text))).slice(0, MAX_LIBRARY_FRAMES);
  }
  // The location is the first frame that can be opened, so any frames above it are in generated code.
  const locationAt = location ? userFrames.findIndex(({point}) => isSameLine(location, point)) : -1;
  const callers = userFrames
    .slice(Math.max(0, locationAt))
    .filter(({point}) => !places.some(place => isSameLine(place.location, point)));
  // The places are shown separately, but count towards the limit.
  return textsOf(callers).slice(0, Math.max(0, maxFrames - places.length));
}

/** Whether the message already shows the failing line as a compiler does: its number, and then its code. */
export function quotesExcerpt(message: readonly string[], {point, lines}: CodeExcerpt): boolean {
  const numbered = new RegExp(`^[ >]*${point.line} `);
  const code = lines.find(({line}) => line === point.line)?.code.trim() ?? '';
  return message.some(text => numbered.test(text) && text.includes(code));
}

function withoutBlankEnds(code: CodeLine[], failingLine: number): CodeLine[] {
  const isWorthShowing = ({line, code}: CodeLine): boolean => line === failingLine || code.trim() !== '';
  return code.slice(code.findIndex(isWorthShowing), code.findLastIndex(isWorthShowing) + 1);
}

function shownLines(excerpt: CodeExcerpt, message: readonly string[], contextLines: number): CodeLine[] {
  if (quotesExcerpt(message, excerpt)) return [];
  const {point, lines} = excerpt;
  const nearbyLines = lines.filter(({line}) => Math.abs(line - point.line) <= contextLines);
  return withoutBlankEnds(nearbyLines, point.line).map(line => ({...line, code: printable(line.code)}));
}

export function briefMessage({errors, code = []}: QuotedError, limits = DEFAULT_BRIEF_LIMITS): string[] {
  const messages = sectionsOf(errors).map(section => messageWithoutRepeatedCode(section, code));
  return shortMessage(messages, limits.messageLines);
}

export function briefFailure(error: QuotedError, limits = DEFAULT_BRIEF_LIMITS): BriefFailure {
  const {errors, location, code = []} = error;
  const message = briefMessage(error, limits);
  const places: Place[] = code.map(excerpt => ({
    location: excerpt.point,
    lines: shownLines(excerpt, message, limits.contextLines),
  }));
  if (location && !places.some(place => isSameLine(place.location, location))) {
    places.push({location, lines: []});
  }
  return {message, places, frames: shownFrames(sectionsOf(errors), limits.frames, places, location)};
}

/** Lays out a short failure as text without colour. With several places, each is named above its code. */
export function briefText({message, places, frames}: BriefFailure): string {
  const placeLines = places.flatMap(({location, lines}) => [
    ...(places.length > 1 ? [`    at ${printableLine(spanLabel(pathSpan(location)))}`] : []),
    ...lines.map(line => (line.gutter + line.code).trimEnd()),
  ]);
  return [...message, ...placeLines, ...frames.map(frame => `    ${frame}`)].join('\n');
}
