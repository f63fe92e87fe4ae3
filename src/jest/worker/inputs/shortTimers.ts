// A timer that outlives its test file may fail the run, or another file. One that is about to fire is waited for, to see that.
import timers from 'node:timers';
import {timeoutOf, type HandleWatch} from '../handles/HandleWatch';
import {msUntilDue} from '../handles/nodeInternals';

// Taken before any test can fake it.
const {setImmediate, setTimeout} = timers;

const MAX_WAIT_MS = 100;
const MAX_TURNS = 1000;

export const countImmediates = (): number =>
  process.getActiveResourcesInfo().filter(name => name === 'Immediate').length;

/** Undefined unless all that the file has left open is timeouts. */
function msUntilLastTimeout(handles: HandleWatch): number | undefined {
  const open = handles.leftOpen();
  const timeouts = open.flatMap(each => timeoutOf(each) ?? []);
  if (timeouts.length === 0 || timeouts.length < open.length) return undefined;
  return timeouts.reduce((ms, timeout) => Math.max(ms, msUntilDue(timeout)), 0);
}

/** The returned function puts the process's listeners back. */
function replaceListeners(event: string, listener: (error: Error) => unknown): () => void {
  const emitter: NodeJS.EventEmitter = process;
  const earlier = emitter.rawListeners(event) as (typeof listener)[];
  emitter.removeAllListeners(event).on(event, listener);
  return () => {
    emitter.off(event, listener);
    for (const each of earlier) emitter.on(event, each);
  };
}

/**
 * What the timers read meanwhile is observed as usual, and what they leave open is found afterwards. `earlierImmediates` is how
 * many were pending when the file started.
 */
export async function outlastShortTimers(
  {handles, earlierImmediates}: {handles: HandleWatch; earlierImmediates: number},
  refuse: (obstacle: string) => void,
): Promise<void> {
  let [waitedMs, turns] = [0, 0];
  const hasImmediate = (): boolean => countImmediates() > earlierImmediates;
  /** Undefined if there is nothing more to wait for. */
  const nextWait = (): Promise<unknown> | undefined => {
    if (hasImmediate()) {
      return turns++ < MAX_TURNS ? new Promise(resolve => setImmediate(resolve)) : undefined;
    }
    const dueInMs = msUntilLastTimeout(handles);
    if (dueInMs === undefined || waitedMs + dueInMs > MAX_WAIT_MS) return undefined;
    waitedMs += dueInMs + 1;
    return new Promise(resolve => setTimeout(resolve, dueInMs + 1));
  };
  let wait = nextWait();
  if (!wait) return;
  const raisers: (() => unknown)[] = [];
  // A worker's own listener would end it before it has sent the file's result.
  const restorers = [
    replaceListeners('uncaughtExceptionMonitor', () => undefined),
    replaceListeners('uncaughtException', error =>
      raisers.push(() => {
        throw error;
      }),
    ),
    replaceListeners('unhandledRejection', error => raisers.push(() => Promise.reject(error))),
  ];
  // Jest sets the status for a late log or import. An earlier file may have set it already.
  const {exitCode} = process;
  process.exitCode = undefined;
  for (; wait; wait = nextWait()) await wait;
  if (hasImmediate()) refuse('left an immediate pending');
  for (const restore of restorers) restore();
  if (raisers.length > 0 || process.exitCode !== undefined) {
    refuse('left a timer that threw or logged after its end');
  }
  process.exitCode ??= exitCode;
  // Without us, the error would have come that long after the file's result.
  for (const raise of raisers) setTimeout(raise, waitedMs);
}
