import type {Failure} from '../model/statistics';
import type {SourcePoint} from '../model/testFile';
import {stripColours} from '../wording/plainText';
import {withoutJestsCodeFrame} from './codeFrame';
import {locationOf, pointOf} from './locateFailure';
import {formatPoint, userFrames} from './stack';

const ASSERTION =
  /^(\w*Error: )?(expect[(.]|assert[(.])|^\w*Assertion\w*Error|^TestingLibraryElementError|__EXTERNAL_MATCHER_TRAP__/;
// `toThrow` puts the stack of the error that it caught above its own.
const CAUGHT_ERROR = /^(Received|Error) message: /m;
const TEST_SUPPORT_FILE =
  /(^|\/)(__\w+__|tests?|testing|specs?|e2e)\/|\.(test|spec)\.|(^|\/)(test-?(helper|util)s?|(jest[.-]?)?setup(-?tests|-?jest)?|(custom-?)?matchers|assert(ion)?s?)\.\w+$/i;
const CHECKING_FUNCTION = /^at (\w+\.)*((assert|expect|invariant)\w*|check|ensure|verify|must|fail) /i;
const FIRST_FRAME = /^[ \t]*at \S.*/m;
// These throw from one line on behalf of any test: timeouts, failed queries and failed checks.
const TESTING_PACKAGE = /node_modules[\\/][^\\/]*(jest|test|expect|assert|chai|sinon|enzyme|should)/;

/** What `groupFailures` compares. */
export interface Cause {
  /** Equal for failures that come from the same place in the user's code. Undefined without a frame there. */
  place?: string;
  /** The line to name for all failures from that place. */
  point?: SourcePoint;
  /** The place is in a test, a test helper or a matcher, and so checks one thing whatever its messages say. */
  isCheck: boolean;
  /** Where the error was thrown. Undefined for an assertion, whose message does not tell it from another. */
  origin?: string;
}

/** Each output groups the failures anew, and there may be thousands. */
function cached<T>(compute: (failure: Failure) => T): (failure: Failure) => T {
  const known = new WeakMap<Failure, T>();
  return failure => {
    if (!known.has(failure)) known.set(failure, compute(failure));
    return known.get(failure) as T;
  };
}

const textOf = cached(({errors}) => stripColours(errors.join('\n')));

/** Without the stack and Jest's code frame, which depend on the caller. */
export const messageOf = cached(failure => {
  const text = textOf(failure);
  const message = text.replace(/\n[ \t]*at \S.*/g, '').trimEnd();
  return failure.test ? message : withoutJestsCodeFrame(message);
});

export const isAssertion = (failure: Failure): boolean => ASSERTION.test(textOf(failure));

/** The user's frames from the failure's location outwards. */
function framesOf(failure: Failure): {text: string; point: SourcePoint}[] {
  const frames = [...userFrames(textOf(failure))];
  const location = pointOf(locationOf(failure));
  if (!location) return [];
  const start = frames.findIndex(({point}) => point.path === location.path && point.line === location.line);
  // The location of a compiler's error comes from its message.
  return start === -1 ? [{text: '', point: location}, ...frames] : frames.slice(start);
}

function originOf(failure: Failure, point?: SourcePoint): string | undefined {
  if (isAssertion(failure)) return undefined;
  const firstFrame = FIRST_FRAME.exec(textOf(failure))?.[0].trim() ?? '';
  if (failure.test && TESTING_PACKAGE.test(firstFrame)) return undefined;
  const isThrownByLibrary = firstFrame.includes('node_modules');
  if (isThrownByLibrary) return firstFrame;
  if (point) return formatPoint(point);
  return failure.test ? firstFrame || undefined : firstFrame;
}

export const causeOf = cached((failure): Cause => {
  const testPath = failure.file.path;
  const startsAtAssertion = isAssertion(failure) && !CAUGHT_ERROR.test(textOf(failure));
  const isCheck = ({path}: SourcePoint): boolean =>
    path === testPath || TEST_SUPPORT_FILE.test(path) || startsAtAssertion;

  // A function such as `invariant` fails on behalf of its caller.
  const frames = framesOf(failure);
  const start = frames.findIndex(({text, point}) => isCheck(point) || !CHECKING_FUNCTION.test(text));
  const points = start === -1 ? [] : frames.slice(start).map(({point}) => point);
  const [innermost] = points;
  const origin = originOf(failure, innermost);
  if (!innermost) return {isCheck: false, origin};
  if (!isCheck(innermost)) return {place: formatPoint(innermost), point: innermost, isCheck: false, origin};

  // So does a test helper or a matcher, so the place includes the callers. After an await the stack may lack the
  // test's own line, and then only the message tells one caller from another.
  const inTestFile = points.findLast(point => point.path === testPath);
  const place = points.map(formatPoint).join() + (inTestFile ? '' : messageOf(failure));
  return {place, point: inTestFile ?? innermost, isCheck: true, origin};
});
