import {isAbsolutePath, normalizePath} from '../base/paths';
import type {FailureLocation, SourcePoint} from '../model/testFile';
import {stripColours} from '../wording/plainText';
import type {Failure} from './Failure';
import {isLibraryPath, quotesCaughtError, userFramesOfEach} from './stack';

/** Returns the lines of a file, or undefined if the file is not in the checkout. */
type LineReader = (path: string) => readonly string[] | undefined;

interface Candidate extends SourcePoint {
  /** The text of the line. It is given when `line` may count the lines of transformed code, not of the source. */
  code?: string;
}

// An error in a file that does not compile has no stack frame there. Each compiler gives the place in its message.
const COMPILER_MESSAGES = [
  // Babel
  /^SyntaxError: (?<path>.+?): .*\((?<line>\d+):(?<column>\d+)\):?$/m,
  // ts-jest, with and without TypeScript's "pretty" setting
  /^(?<path>.+?):(?<line>\d+):(?<column>\d+) - error TS/m,
  /^(?<path>.+?)\((?<line>\d+),(?<column>\d+)\): error TS/m,
  // Node quotes the code that it ran, which may be a transformer's output. The caret below it gives the column.
  /^(?<path>[^\s:]+):(?<line>\d+)\n(?<code>.*)\n(?<indent>[ \t]*)\^/m,
  // SWC
  /^ *(?:,-|╭─)\[(?<path>.+):(?<line>\d+):(?<column>\d+)\]$/m,
];

function* pointsInCompilerMessage(error: string): Generator<Candidate> {
  const plainError = stripColours(error);
  for (const pattern of COMPILER_MESSAGES) {
    const parts = pattern.exec(plainError)?.groups ?? {};
    const {path, line, code, indent = ''} = parts;
    if (!path || isLibraryPath(path)) continue;
    const column = parts.column ?? indent.length + 1;
    yield {path: normalizePath(path), line: Number(line), column: Number(column), code};
  }
}

/** The places that could be the failure's location, the best first. */
function* candidatePoints({test, errors}: Failure): Generator<Candidate> {
  const frames = userFramesOfEach(errors);
  for (const [index, error] of errors.entries()) {
    if (!test) yield* pointsInCompilerMessage(error);
    for (const {point} of frames[index] ?? []) yield point;
  }
}

const withoutSpaces = (text: string): string => text.replace(/\s+/g, '');

/** The candidate as a point in its source file, if it is there. */
function findInSource({code, ...point}: Candidate, lines: readonly string[]): SourcePoint | undefined {
  const sourceLine = lines[point.line - 1];
  if (code === undefined) return sourceLine === undefined ? undefined : point;
  if (sourceLine === code) return point;
  // A transformer has moved the line, and may have changed its spaces.
  const wanted = withoutSpaces(code);
  const matchingLines = lines.flatMap((text, index) => (withoutSpaces(text) === wanted ? index + 1 : []));
  const [line] = matchingLines;
  return line !== undefined && matchingLines.length === 1 ? {path: point.path, line, column: 1} : undefined;
}

/**
 * Finds the location that all outputs show for a failure. It is the first stack frame whose file and line are in the
 * checkout, or else the test file. Frames can refer to generated code, such as a compiled Angular or Vue template.
 */
export function locateFailure(failure: Failure, linesOf: LineReader): FailureLocation {
  const {file, test} = failure;
  // A merge may run without a checkout. Then any path that could be in the project is accepted unchecked.
  const canVerify = linesOf(file.path) !== undefined;
  for (const candidate of candidatePoints(failure)) {
    const {path, line, column} = candidate;
    if (isAbsolutePath(path) || line < 1) continue;
    const lines = linesOf(path);
    const isUrl = /^[\w-]+:/.test(path);
    if (!lines && !canVerify && !isUrl) return {path, line, column};
    const point = lines && findInSource(candidate, lines);
    if (point) return point;
  }
  return {path: file.path, ...test?.location};
}

/** The location that `locateFailure` found for the failure, or else its test file. */
export const locationOf = ({file, test}: Failure): FailureLocation =>
  (test ?? file).failedAt ?? {path: file.path};

/** The location as a point. It is undefined if the location has no line. */
export function pointOf({path, line, column = 0}: FailureLocation): SourcePoint | undefined {
  return line === undefined ? undefined : {path, line, column};
}

export const isSameLine = (a: FailureLocation, b?: FailureLocation): boolean =>
  a.path === b?.path && a.line === b.line;

/**
 * The points around which the outputs show a failure's code. The location of a failed `toThrow` is where the error was
 * thrown, and the test's own line then comes before it.
 */
export function pointsToQuote(
  errors: readonly string[],
  location: FailureLocation,
  testPath: string,
): SourcePoint[] {
  const point = pointOf(location);
  if (!point) return [];
  if (!quotesCaughtError(errors[0] ?? '')) return [point];
  const assertion = userFramesOfEach(errors)[0]?.findLast(frame => frame.point.path === testPath)?.point;
  return assertion && !isSameLine(assertion, point) ? [assertion, point] : [point];
}

/** The failure's test file, with the line if the failure has one there. */
export function locationInTestFile(failure: Failure): FailureLocation {
  const {path} = failure.file;
  return (
    pointsToQuote(failure.errors, locationOf(failure), path).find(point => point.path === path) ?? {path}
  );
}

/** The failure's location, if that is not in its test file. */
export function locationElsewhere(failure: Failure): FailureLocation | undefined {
  const location = locationOf(failure);
  return location.path === failure.file.path ? undefined : location;
}

/** The user's files that the failures point at, or have in their stacks. */
export function failingSourcePaths(failures: readonly Failure[]): string[] {
  const paths = new Set(failures.map(failure => locationOf(failure).path));
  for (const {errors} of failures) {
    for (const {point} of userFramesOfEach(errors).flat()) paths.add(point.path);
  }
  return [...paths];
}
