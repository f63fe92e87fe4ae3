// Tells what belongs to one test file from what belongs to Jest, `globalSetup` or an earlier file in the same process.
import {isAbsolutePath} from '../../../base/paths';
import {isMockFunction} from '../../internals/console';

// Taken before any test can stub it.
// eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with a receiver
const {toString} = Function.prototype;

export const sourceOf = (callback: unknown): string =>
  typeof callback === 'function' ? toString.call(callback) : '';

const FILE_IN_FRAME = /^\s+at (?:.* \()?((?:\w:)?[\\/].*):\d+:\d+\)?$/gm;

const filesIn = (stack = ''): string[] =>
  [...stack.matchAll(FILE_IN_FRAME)].map(([, file = '']) => file).filter(file => !file.startsWith(__dirname));

/** Node's own loader has loaded only the code of Jest, reporters, environments and `globalSetup`. */
export const isSandboxFile = (file: string): boolean => isAbsolutePath(file) && !(file in require.cache);

export const hasSandboxFrame = (stack?: string): boolean => filesIn(stack).some(isSandboxFile);

/** A stack with only Node's own frames says nothing. */
export const isFromOutsideSandbox = (stack?: string): boolean =>
  filesIn(stack).length > 0 && !hasSandboxFrame(stack);

/** Each test file has a `Function` of its own, of which all its functions are instances. */
export class Sandbox {
  readonly #Function: FunctionConstructor;

  constructor(global: Record<string, unknown>) {
    this.#Function = global.Function as FunctionConstructor;
  }

  owns(callback: unknown): boolean {
    return callback instanceof this.#Function;
  }

  isOfAnotherFile(callback: unknown): boolean {
    return typeof callback === 'function' && !(callback instanceof Function) && !this.owns(callback);
  }

  /** Jest makes mock functions outside the sandbox, and Node the callbacks of `timers/promises`. */
  mayUse(callback: unknown): boolean {
    return (
      callback instanceof Function &&
      (isMockFunction(callback) || sourceOf(callback).endsWith('{ [native code] }'))
    );
  }
}
