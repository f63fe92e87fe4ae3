// A callback that outlives its test file may fail the run, or another file. One that is about to come is waited for, to see that.
import timers from 'node:timers';
import {timeoutOf, type HandleWatch} from '../handles/HandleWatch';
import {activeHandles, msUntilDue} from '../handles/nodeInternals';
import {hasClosingCall} from './unfinishedCalls';

// Taken before any test can fake it.
const {setImmediate, setTimeout} = timers;

const MAX_WAIT_MS = 100;
const MAX_TURNS = 1000;

const nextTurn = (): Promise<unknown> => new Promise(resolve => setImmediate(resolve));

export const countImmediates = (): number =>
  process.getActiveResourcesInfo().filter(name => name === 'Immediate').length;

/** A stream closes its file or socket after its last event, so a test cannot be expected to wait for that. */
function isAnythingClosing(handles: HandleWatch): boolean {
  const active = activeHandles() as {server?: unknown; destroyed?: boolean}[];
  if (hasClosingCall() || active.some(({destroyed}) => destroyed)) return true;
  // Only a file that connects to its own servers can be reused. A connection whose other end has closed is about to close too.
  const hasOtherEnd = active.some(({server}) => server);
  return handles.leftOpen().some(({kind, isClosing}) => kind === 'socket' && (isClosing || !hasOtherEnd));
}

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

/** Thrown in place of an exit, so that the code after it does not run. */
const HELD_EXIT = new Error('The process is about to exit.');

/** Keeps the calls that would end the process, for later. The returned function lets them through again. */
function holdExits(sandboxProcess: object, onHeld: (call: () => unknown) => void): () => void {
  const originals = ['exit', 'abort', 'kill'].map(name => {
    const original = Reflect.get(sandboxProcess, name) as (...args: unknown[]) => unknown;
    Reflect.set(sandboxProcess, name, (...args: unknown[]) => {
      const call = (): unknown => original.apply(sandboxProcess, args);
      const [pid, signal] = args;
      if (name === 'kill' && (pid !== process.pid || signal === 0)) return call();
      onHeld(call);
      if (name === 'kill') return true;
      throw HELD_EXIT;
    });
    return [name, original] as const;
  });
  return () => originals.forEach(([name, original]) => Reflect.set(sandboxProcess, name, original));
}

interface EndedFile {
  handles: HandleWatch;
  sandboxProcess?: object;
  /** How many were pending when the file started. */
  earlierImmediates: number;
}

/** What the callbacks read meanwhile is observed as usual, and what they leave open is found afterwards. */
export async function outlastLateCallbacks(
  {handles, sandboxProcess = {}, earlierImmediates}: EndedFile,
  refuse: (obstacle: string) => void,
): Promise<void> {
  let [waitedMs, turns] = [0, 0];
  const hasImmediate = (): boolean => countImmediates() > earlierImmediates;
  /** Undefined if there is nothing more to wait for. */
  const nextWait = (): Promise<unknown> | undefined => {
    if (hasImmediate()) return turns++ < MAX_TURNS ? nextTurn() : undefined;
    const dueInMs = isAnythingClosing(handles) ? 0 : msUntilLastTimeout(handles);
    if (dueInMs === undefined || waitedMs + dueInMs > MAX_WAIT_MS) return undefined;
    waitedMs += dueInMs + 1;
    return new Promise(resolve => setTimeout(resolve, dueInMs + 1));
  };
  // Jest waits this long for any file, so an error in this turn must take its usual course.
  await nextTurn();
  const raisers: (() => unknown)[] = [];
  let atExit: Pick<NodeJS.Process, 'exitCode'> | undefined;
  // A worker's own listener would end it before it has sent the file's result.
  const restorers = [
    replaceListeners('uncaughtExceptionMonitor', () => undefined),
    replaceListeners('uncaughtException', error => {
      if (error === HELD_EXIT) return;
      raisers.push(() => {
        throw error;
      });
    }),
    replaceListeners(
      'unhandledRejection',
      error => error === HELD_EXIT || raisers.push(() => Promise.reject(error)),
    ),
    holdExits(sandboxProcess, call => {
      // The caller may catch what we throw, and what it then does must not count.
      if (atExit) return;
      atExit = {exitCode: process.exitCode};
      raisers.push(call);
    }),
  ];
  // Jest sets the status for a late log or import. An earlier file may have set it already.
  const {exitCode} = process;
  process.exitCode = undefined;
  // Node does not list an unreferenced handle that is closing, which takes one more turn.
  for (let wait: Promise<unknown> | undefined = nextTurn(); wait; wait = nextWait()) await wait;
  if (hasImmediate()) refuse('left an immediate pending');
  for (const restore of restorers) restore();
  if (raisers.length > 0 || process.exitCode !== undefined) {
    refuse('left a callback that threw, logged or exited after its end');
  }
  process.exitCode = (atExit ?? process).exitCode ?? exitCode;
  // Without us, the error would have come that long after the file's result, which Jest sends in the next turn.
  for (const raise of raisers) setImmediate(() => setTimeout(raise, waitedMs));
}
