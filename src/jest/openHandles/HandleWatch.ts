import type {ChildProcess} from 'node:child_process';
import {subscribe, unsubscribe} from 'node:diagnostics_channel';
import {describeHandle, describeTimer, type HandleDescription} from './describeHandle';
import {
  activeHandles,
  callsIntoSandbox,
  delayOf,
  isInterval,
  isPending,
  watchTimers,
  type Timer,
} from './watchTimers';

/** What ends this soon after its test file is not reported. */
export const GRACE_MS = 1000;
const STACK_FRAMES = 30;
const MIN_TIMERS_TO_PRUNE = 1000;

/** Node publishes on these while the caller is on the stack. Each message has the new object under the given key. */
const KEYS_BY_CHANNEL = {
  'net.client.socket': 'socket',
  'tracing:net.server.listen:asyncStart': 'server',
  child_process: 'process',
  worker_threads: 'worker',
};

interface Opening<Owner> {
  /** Its stack is formatted only if it is read. */
  error?: Error;
  owner?: Owner;
}

export interface LeftOpen<Owner> extends HandleDescription {
  handle: object;
  stack?: string;
  /** Absent where Node does not tell when a handle is opened. */
  owner?: Owner;
  isOwnerKnown: boolean;
}

function errorHere(): Error {
  const {stackTraceLimit} = Error;
  Error.stackTraceLimit = STACK_FRAMES;
  const error = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return error;
}

/** Whether all code on the stack is Jest's, a reporter's or an environment's. Node's own loader has loaded only those. */
function isFromOutsideSandbox(stack = ''): boolean {
  const files = [...stack.matchAll(/^\s+at (?:.* \()?((?:\w:)?[\\/].*):\d+:\d+\)?$/gm)].map(
    ([, file = '']) => file,
  );
  const [opener] = files.filter(file => !file.startsWith(__dirname));
  return opener !== undefined && opener in require.cache && files.every(file => file in require.cache);
}

/** A thread keeps the process alive through its message ports. */
const portsOf = (worker: object): unknown[] =>
  Object.getOwnPropertySymbols(worker).map(key => Reflect.get(worker, key) as unknown);

/** Notes what is opened while a test file runs, and says at its end what still keeps the process alive. It closes nothing. */
export class HandleWatch<Owner = never> {
  readonly #openBefore = new Set(activeHandles());
  readonly #timers = new Map<Timer, Opening<Owner>>();
  readonly #openings = new WeakMap<object, Opening<Owner>>();
  readonly #processes: ChildProcess[] = [];
  readonly #threads: object[] = [];
  readonly #stops: (() => void)[] = [];
  #pruneAt = MIN_TIMERS_TO_PRUNE;

  constructor(currentOwner?: () => Owner | undefined) {
    this.#stops.push(
      watchTimers(timer => {
        const mayBeReported = currentOwner && (isInterval(timer) || delayOf(timer) >= GRACE_MS);
        if (this.#timers.size >= this.#pruneAt) this.#pruneTimers();
        this.#timers.set(timer, mayBeReported ? {error: errorHere(), owner: currentOwner()} : {});
      }),
    );
    for (const [channel, key] of Object.entries(KEYS_BY_CHANNEL)) {
      const listener = (message: unknown): void => {
        const handle = (message as Record<string, object>)[key] as object;
        this.#openings.set(handle, {error: errorHere(), owner: currentOwner?.()});
        if (key === 'process') this.#processes.push(handle as ChildProcess);
        if (key === 'worker') this.#threads.push(handle);
      };
      subscribe(channel, listener);
      this.#stops.push(() => unsubscribe(channel, listener));
    }
  }

  stop(): LeftOpen<Owner>[] {
    for (const stop of this.#stops) stop();
    const leftOpen = (
      handle: object,
      description: HandleDescription,
      opening?: Opening<Owner>,
    ): LeftOpen<Owner> => ({
      ...description,
      handle,
      stack: opening?.error?.stack,
      owner: opening?.owner,
      isOwnerKnown: opening !== undefined,
    });
    const timers = [...this.#timers].flatMap(([timer, opening]) => {
      if (!isPending(timer) || !timer.hasRef()) return [];
      const isTests = callsIntoSandbox(timer) || /node:timers\/promises/.test(opening.error?.stack ?? '');
      return isTests ? leftOpen(timer, describeTimer(timer), opening) : [];
    });
    const others = this.#newHandles().flatMap(handle => {
      const [description, opening] = [describeHandle(handle), this.#openings.get(handle)];
      return description && !isFromOutsideSandbox(opening?.error?.stack)
        ? leftOpen(handle, description, opening)
        : [];
    });
    this.#timers.clear();
    return [...others, ...timers];
  }

  /** A process or a thread stands for its own pipes and ports. */
  #newHandles(): object[] {
    const active = new Set(activeHandles().filter(handle => !this.#openBefore.has(handle)));
    if (active.size === 0) return [];
    const wholes = [
      ...this.#processes.map(child => [child, [child, ...(child.stdio ?? []), child.channel]] as const),
      ...this.#threads.map(thread => [thread, portsOf(thread)] as const),
    ];
    for (const [whole, parts] of wholes) {
      if (parts.filter(part => active.delete(part as object)).length > 0) active.add(whole);
    }
    return [...active];
  }

  #pruneTimers(): void {
    for (const timer of this.#timers.keys()) if (!isPending(timer)) this.#timers.delete(timer);
    this.#pruneAt = Math.max(MIN_TIMERS_TO_PRUNE, 2 * this.#timers.size);
  }
}
