// Tells from the stack whose code is asking for something.
import {dirname, sep} from '../../../io/realFs';
import {callersOf, unreadStack} from '../../internals/callers';
import {FS_WRAPPER, SERVES_TEST_FILE} from '../../protocol/knownPackages';

/** Enough to get past our own frames and Node's. */
const MAX_FRAMES = 24;
const OWN_FOLDER = dirname(__dirname) + sep;

export const isOwnCode = (file: string): boolean => file.startsWith(OWN_FOLDER);

export const framesNow = (maxFrames = MAX_FRAMES): NodeJS.CallSite[] =>
  callersOf(framesNow, maxFrames).filter(frame => !frame.isAsync() && frame.getFileName() !== __filename);

/** Jest reads the source of each frame to map a stack. Meanwhile, V8 gives any further stack only as text. */
export const isMappingStack = (): boolean =>
  callersOf(isMappingStack, 1).length === 0 && /source-map/.test(unreadStack(isMappingStack).stack ?? '');

/** The files on the stack, innermost first, apart from Node's own and those that only pass a call on. */
export const callingFiles = (frames = framesNow()): string[] =>
  frames
    .map(frame => frame.getFileName() ?? '')
    .filter(file => file && !file.startsWith('node:') && !FS_WRAPPER.test(file));

export const isCalledByJest = (): boolean => SERVES_TEST_FILE.test(callingFiles()[0] ?? '');

/** In band, the reporter runs git and a thread beside the tests. */
export const isReporters = (file = ''): boolean => isOwnCode(file) && !/[\\/]setup\.js$/.test(file);

/** In the sandbox, Jest has loaded each module itself, and none is an ES module. */
export const isOutsideSandbox = (file: string): boolean => file in require.cache || file.startsWith('file:');
