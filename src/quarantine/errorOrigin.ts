// Jest gives a test the errors of the hooks around it, and may give it a late error of another test. It does not say which
// those are, but their stacks and the source code often do.
import {parseError, type ErrorSection} from '../failures/stack';
import {sameTitles, type SourcePoint, type Titles} from '../model/testFile';
import {stripColours} from '../wording/plainText';
import {mayHaveDeclared, type Declaration} from './declarations';

/** Jest words it so when what was thrown is not an `Error`. Its own timeouts are such values. */
const THROWN_VALUE = /^(Error: )?thrown: /;
const TIMEOUT = /^(?:Error: )?thrown: "Exceeded timeout of .* for a (hook|test)/;
/** Jest calls `beforeEach` and `afterEach` from this function. */
const RUNS_ONE_TEST = /^at (async )?_runTest(InContext)? /;
const PROMISE_MATCHER = /\)\.(resolves|rejects)\./;

/** `test` includes its `beforeEach` and `afterEach`, and `hook` is a `beforeAll` or an `afterAll`. */
export type ErrorOrigin = 'test' | 'otherTest' | 'hook' | 'unknown';

/** What is known of the test file that an error comes from. */
export interface ErrorContext {
  tests: readonly Titles[];
  declarationAt(point: SourcePoint): Declaration | undefined;
  /** True if Jest gives an uncaught error to the test that caused it, and not to the one that is running. */
  jestTracesLateErrors: boolean;
}

const hasFrameOf = ({frames}: ErrorSection, name: string): boolean =>
  frames.some(({text}) => text.startsWith(`at ${name} `));

/** Whether Jest cannot have given this error, which some test's function has made, to the wrong test. */
function reachesItsOwnTest(section: ErrorSection, context: ErrorContext, declaration?: Declaration): boolean {
  const message = stripColours(section.message);
  if (!/snapshot/i.test(message)) return context.jestTracesLateErrors;
  // A snapshot's mismatch is not thrown. Every version of Jest gives it to the next test that ends.
  const isSynchronous = hasFrameOf(section, '_callCircusTest') && !PROMISE_MATCHER.test(message);
  return isSynchronous && declaration?.isConcurrent === false;
}

/** After an `await`, Jest's own frames are gone. The outermost that are left are in the function that Jest called. */
const declarationOf = ({frames}: ErrorSection, context: ErrorContext): Declaration | undefined =>
  frames.flatMap(({point}) => (point && context.declarationAt(point)) ?? []).at(-1);

/** Undefined if the stack has no sign of a test or a hook. */
function originOfStack(section: ErrorSection, test: Titles, context: ErrorContext): ErrorOrigin | undefined {
  const isInHook = hasFrameOf(section, '_callCircusHook');
  if (isInHook && !section.frames.some(({text}) => RUNS_ONE_TEST.test(text))) return 'hook';
  const declaration = declarationOf(section, context);
  if (declaration?.kind === 'hook') return 'hook';
  // Jest's frame does not say which test made the error. An `expect(…).resolves` that nobody awaits has it, and fails later.
  if (!declaration && !isInHook && !hasFrameOf(section, '_callCircusTest')) return undefined;

  const mayHaveMadeIt = (each: Titles): boolean => !declaration || mayHaveDeclared(declaration, each);
  if (!mayHaveMadeIt(test)) return context.tests.some(mayHaveMadeIt) ? 'otherTest' : 'unknown';
  // An entry covers all tests with the same titles, so those need not be told apart.
  const isOther = (each: Titles): boolean =>
    each.title !== test.title || !sameTitles(each.ancestors, test.ancestors);
  const isAmbiguous = context.tests.some(each => isOther(each) && mayHaveMadeIt(each));
  return !isAmbiguous || reachesItsOwnTest(section, context, declaration) ? 'test' : 'unknown';
}

/** Where an error that Jest has given to `test` comes from. */
export function originOf(error: string, test: Titles, context: ErrorContext): ErrorOrigin {
  const sections = parseError(error);
  const message = sections[0]?.message ?? '';
  const timedOut = TIMEOUT.exec(message)?.[1];
  if (timedOut === 'test') return 'test';
  // The stack of a hook's timeout is that of its declaration. Later versions of Jest give it as the cause.
  if (timedOut) {
    const kind = sections.map(section => declarationOf(section, context)).find(Boolean)?.kind;
    if (kind === 'hookOfEach') return 'test';
    return kind === 'hook' ? 'hook' : 'unknown';
  }

  // An error has a further stack for each of its causes, and they must all agree.
  const origins = sections.flatMap(section => originOfStack(section, test, context) ?? []);
  const notOwn = origins.find(origin => origin !== 'test');
  if (notOwn) return notOwn;
  // A thrown value has no stack. Jest lends it that of the test that it blames, which proves nothing.
  return origins.length === 0 || THROWN_VALUE.test(message) ? 'unknown' : 'test';
}
