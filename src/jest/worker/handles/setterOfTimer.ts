import {callersOf} from '../../internals/callers';

/** The callback of such a timer is Node's, but leads to the caller's code. */
const MODULES_WITH_TIMERS_FOR_CALLERS = new Set(['node:timers/promises', 'node:internal/abort_controller']);

interface Setter {
  file: string;
  /** True if Node sets the timer for its caller. */
  isForCaller: boolean;
  /** True for a timer that Node needs for itself, as for an idle socket. It calls no code of a test file. */
  isNodesOwn: boolean;
}

/** The module that is setting a timer. Call this from a listener of `watchTimers`. */
export function setterOfTimer(): Setter {
  const files = callersOf(setterOfTimer, 10).map(caller => caller.getFileName() ?? '');
  const isOfTimers = (file: string): boolean => /^node:(internal\/)?timers$/.test(file);
  const file = files.slice(files.findIndex(isOfTimers)).find(each => each && !isOfTimers(each)) ?? '';
  const isForCaller = MODULES_WITH_TIMERS_FOR_CALLERS.has(file);
  return {file, isForCaller, isNodesOwn: file.startsWith('node:') && !isForCaller};
}
