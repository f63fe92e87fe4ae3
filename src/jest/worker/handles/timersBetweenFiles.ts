// A test file's `setupFiles` run before our setup file. So once a file has ended, timers are kept until the next one's watch starts.
import {unreadStack} from '../../internals/callers';
import {watchTimers, type Timer} from './nodeInternals';

/** After the last file, nothing takes them. */
const MAX_KEPT = 100;

let kept = new Map<Timer, {stack?: string}>();
let stop: (() => void) | undefined;

function keep(timer: Timer): void {
  if (kept.size < MAX_KEPT) kept.set(timer, unreadStack(keep));
}

export function keepTimersBetweenFiles(): void {
  stop ??= watchTimers(keep);
}

/** Each timer with the stack at which it was set. */
export function takeTimersBetweenFiles(): Map<Timer, {stack?: string}> {
  const timers = kept;
  stop?.();
  stop = undefined;
  kept = new Map();
  return timers;
}
