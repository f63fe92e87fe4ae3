// These functions tell what part this process plays in Jest's run. No hook says so, so the answers come from the stack.
import {callersOf, type AnyFunction} from './callers';
import {MissingInternalError} from './MissingInternalError';

const IN_JEST_CLI = /[\\/]jest-cli[\\/]build[\\/]/;
/** This matches a file of `@jest/core`, whether its folder is named `@jest/core` or `jest-core`. */
export const IN_JEST_CORE = /[\\/](@jest[\\/]core|jest-core)[\\/]build[\\/]/;

const isIn = (pattern: RegExp, caller?: NodeJS.CallSite): boolean =>
  pattern.test(caller?.getFileName() ?? '');

export const isJestWorker = (): boolean => /[\\/]jest-worker[\\/]/.test(process.argv[1] ?? '');

export interface ProcessRole {
  /** False if a program, or another reporter, calls this reporter's hooks. */
  isCalledByJest: boolean;
  /** True if Jest's own command started the run, and ends the process. A caller of `runCLI` may go on to other work. */
  jestOwnsProcess: boolean;
}

/** Call this from inside the reporter's `onRunStart`, which is `hook`. */
export function processRoleOf(hook: AnyFunction, isWatchMode: boolean): ProcessRole {
  const callers = callersOf(hook);
  const isCalledByJest = callers.length === 0 || isIn(IN_JEST_CORE, callers[0]);
  // In watch mode, the process outlives each run.
  if (isWatchMode) return {isCalledByJest, jestOwnsProcess: false};
  const jestOwnsProcess = callers.some(caller => isIn(IN_JEST_CLI, caller));
  const showsStart = jestOwnsProcess || callers.some(caller => caller.getFunctionName() === 'runCLI');
  if (isCalledByJest && !showsStart && Object.keys(require.cache).some(file => IN_JEST_CLI.test(file))) {
    throw new MissingInternalError('stack that shows who started the run');
  }
  return {isCalledByJest, jestOwnsProcess};
}

/**
 * Calls `listener` when Jest's command has done all its work, `globalTeardown` included. Its last step is to add an exit
 * listener, which sets the exit status. The returned function stops the wait.
 */
export function onJestCommandDone(listener: () => void): () => void {
  const onNewListener = (event: unknown): void => {
    if (event !== 'exit') return;
    if (callersOf(onNewListener).some(caller => !caller.isAsync() && isIn(IN_JEST_CLI, caller))) listener();
  };
  const emitter: NodeJS.EventEmitter = process;
  emitter.on('newListener', onNewListener);
  return () => emitter.off('newListener', onNewListener);
}
