// These functions tell what part this process plays in Jest's run. No hook says so, so each answer comes from a side
// effect. Where that is missing, the answer is false, and the caller does what it does for a program that only uses
// Jest.
import type {AggregatedResult} from '@jest/reporters';

/**
 * True if Jest's own command started the run, and so decides how the process ends. A caller of `runCLI` may go on to
 * other work.
 */
export const jestOwnsProcess = (): boolean =>
  Object.keys(require.cache).some(file => /[\\/]jest-cli[\\/]build[\\/]/.test(file));

export const isJestWorker = (): boolean => /[\\/]jest-worker[\\/]/.test(process.argv[1] ?? '');

/** Whether Jest itself has called this reporter hook. Otherwise a program or another reporter drives the hooks. */
export function isCalledByJest(hook: (...args: never[]) => unknown): boolean {
  const holder: {stack?: unknown} = {};
  Error.captureStackTrace(holder, hook);
  // The stack starts below `hook`, so the line after its heading names the hook's caller.
  const [, caller = ''] = String(holder.stack).split('\n', 2);
  return caller.includes('ReporterDispatcher');
}

/**
 * Returns a function that says whether `globalTeardown` has finished. Straight after that, Jest gives its results a new
 * list of open handles.
 */
export function watchGlobalTeardown(results: AggregatedResult): () => boolean {
  const {openHandles} = results;
  return () => results.openHandles !== openHandles;
}
