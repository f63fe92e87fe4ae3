import {cached} from '../base/records';
import type {SourcePoint} from '../model/testFile';
import {stripColours} from '../wording/plainText';
import {withoutJestsCodeFrame} from './codeFrame';
import type {Failure} from './Failure';
import {locationOf, pointOf} from './locateFailure';
import {formatPoint, quotesCaughtError, userFramesOfEach, withoutFrames} from './stack';

// This matches the errors of `expect`, assertion libraries, Testing Library and custom matchers.
const ASSERTION =
  /^(\w*Error: )?(expect[(.]|assert[(.])|^\w*Assertion\w*Error|^TestingLibraryElementError|__EXTERNAL_MATCHER_TRAP__/;
// This matches tests and their helpers, such as `__mocks__/a.js`, `test/a.js`, `a.spec.ts` or `setupTests.js`.
const TEST_SUPPORT_FILE =
  /(^|\/)(__\w+__|tests?|testing|specs?|e2e)\/|\.(test|spec)\.|(^|\/)(test-?(helper|util)s?|(jest[.-]?)?setup(-?tests|-?jest)?|(custom-?)?matchers|assert(ion)?s?)\.\w+$/i;
// This matches the frame of a function that checks a condition, such as `at assertValid (…)` or `at Guard.ensure (…)`.
const CHECKING_FUNCTION = /^at (\w+\.)*((assert|expect|invariant)\w*|check|ensure|verify|must|fail) /i;
// An error from a test helper is taken for a failed check if it has one of these words. An error such as "no database"
// has none.
const WORDS_OF_A_CHECK = /\b(expect|assert|must|should|check|ensure|verify)/i;
const FIRST_FRAME = /^[ \t]*at \S.*/m;
// These packages throw all timeouts, failed queries and failed checks from one line, so that line is no common cause.
const TESTING_PACKAGE = /node_modules[\\/][^\\/]*(jest|test|expect|assert|chai|sinon|enzyme|should)/;

/** Where a failure comes from. `groupFailures` compares failures by this. */
export interface Cause {
  /** The key is equal for failures from the same place in the user's code. It is absent if no such place is known. */
  placeKey?: string;
  /** The line that the outputs show for all failures from that place. */
  point?: SourcePoint;
  /** True if the place is in a test, a test helper or a matcher. Its failures belong together whatever they say. */
  isInTestCode: boolean;
  /** The line that threw the error, which may be in a library. It is absent for a failed assertion or check. */
  thrownAt?: string;
}

// This is not cached, because thousands of long failures would each keep a copy.
const textOf = ({errors}: Failure): string => stripColours(errors.join('\n'));

/** A failure's message without the stack and Jest's code frame, which differ between callers of the same code. */
export const messageOf = cached((failure: Failure) => {
  const message = failure.errors
    .map(error => withoutFrames(stripColours(error)))
    .join('\n')
    .trimEnd();
  return failure.test ? message : withoutJestsCodeFrame(message);
});

export const isAssertion = cached((failure: Failure): boolean => ASSERTION.test(textOf(failure)));

/** The user's frames from the failure's location outwards. */
function framesOf(failure: Failure): {text: string; point: SourcePoint}[] {
  const location = pointOf(locationOf(failure));
  if (!location) return [];
  const framesOfEach = userFramesOfEach(failure.errors);
  // Only the error with the location counts. Another, such as one from `afterEach`, has other callers.
  for (const frames of framesOfEach) {
    const start = frames.findIndex(({point}) => point.path === location.path && point.line === location.line);
    if (start !== -1) return frames.slice(start);
  }
  // The location of a compiler's error comes from its message, and so has no frame.
  return [{text: '', point: location}, ...framesOfEach.flat()];
}

function throwingLineOf(failure: Failure, point?: SourcePoint): string | undefined {
  if (isAssertion(failure)) return undefined;
  const firstFrame = FIRST_FRAME.exec(textOf(failure))?.[0].trim() ?? '';
  if (failure.test && TESTING_PACKAGE.test(firstFrame)) return undefined;
  const isThrownByLibrary = firstFrame.includes('node_modules');
  if (isThrownByLibrary) return firstFrame;
  if (point) return formatPoint(point);
  // Suites that fail to run with the same message belong together even without a stack. Tests do not.
  if (failure.test && firstFrame === '') return undefined;
  return firstFrame;
}

export const causeOf = cached((failure: Failure): Cause => {
  const testPath = failure.file.path;
  const startsAtAssertion = isAssertion(failure) && !quotesCaughtError(textOf(failure));
  const isTestCode = ({path}: SourcePoint): boolean =>
    path === testPath || TEST_SUPPORT_FILE.test(path) || startsAtAssertion;

  // A function such as `invariant` fails on behalf of its caller, so its frame is passed over.
  const allFrames = framesOf(failure);
  const start = allFrames.findIndex(({text, point}) => isTestCode(point) || !CHECKING_FUNCTION.test(text));
  const frames = start === -1 ? [] : allFrames.slice(start);
  const [innermost] = frames;
  const thrownAt = throwingLineOf(failure, innermost?.point);
  if (!innermost) return {isInTestCode: false, thrownAt};
  if (!isTestCode(innermost.point)) {
    return {placeKey: formatPoint(innermost.point), point: innermost.point, isInTestCode: false, thrownAt};
  }

  // A test helper or a matcher also fails on behalf of its caller, so the key has the callers too. After an await the
  // stack may lack the test's own line, and then only the message tells one caller from another.
  const points = frames.map(({point}) => point);
  const pointInTestFile = points.findLast(point => point.path === testPath);
  const stackKey = points.map(formatPoint).join();
  const [functionName = ''] = innermost.text.split(' (', 1);
  const isFailedCheck = (): boolean =>
    failure.test !== undefined &&
    [functionName, messageOf(failure)].some(text => WORDS_OF_A_CHECK.test(text));
  return {
    placeKey: pointInTestFile ? stackKey : stackKey + messageOf(failure),
    point: pointInTestFile ?? innermost.point,
    isInTestCode: true,
    thrownAt: thrownAt === undefined || isFailedCheck() ? undefined : thrownAt,
  };
});
