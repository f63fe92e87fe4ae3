import type {ChildProcess} from 'node:child_process';
import {subscribe, unsubscribe} from 'node:diagnostics_channel';
import type {Circus} from '@jest/types';
import {isLibraryPath} from '../../../failures/stack';
import {callersOf, unreadStack} from '../../internals/callers';
import {describeHandle, describeTimer, type HandleDescription} from './describeHandle';
import {
  activeHandles,
  activeRequests,
  aroundFiring,
  callbackOf,
  delayOf,
  firstArgumentOf,
  isFiring,
  isInterval,
  isPending,
  keepsProcessAlive,
  listenersOf,
  partsOfThread,
  watchFileWatchers,
  watchPorts,
  watchSockets,
  watchTimers,
  type Timer,
} from './nodeInternals';
import {hasSandboxFrame, isFromOutsideSandbox, isSandboxFile, Sandbox} from './Sandbox';
import {setterOfTimer} from './setterOfTimer';
import {keepTimersBetweenFiles, takeTimersBetweenFiles} from './timersBetweenFiles';

const MIN_TIMERS_TO_PRUNE = 1000;
/** A stack takes some microseconds, so in a burst of timers only the first ones get one. */
const MAX_TIMERS_WITH_STACK = 2000;

export interface Owner {
  test: Circus.TestEntry;
  /** False if the test was only running at the time. */
  isOriginator: boolean;
}

interface Opening {
  /** Absent where Node does not tell when a handle is opened. */
  trace?: {stack?: string};
  /** The trace, if it was read while Jest had the file's source maps. */
  stack?: string;
  owner?: Owner;
  /** For a timeout that is set again, the first opening. */
  first?: Opening;
  isNodesOwn?: boolean;
  /** True for a timer whose callback is Node's, as one of `timers/promises`. */
  isForCaller?: boolean;
  /** Present for what was opened after the file's end. It says whether the stack showed that this file did that. */
  isLateAndOwn?: boolean;
}

export interface LeftOpen extends HandleDescription {
  handle: object;
  /** For a timeout that sets itself again, the first one's stack follows its own. */
  stack?: string;
  owner?: Owner;
}

const originOf = ({stack = '', owner, first}: Opening = {}): Pick<LeftOpen, 'stack' | 'owner'> =>
  first ? {stack: `${stack}\n${first.stack}`, owner: first.owner} : {stack, owner};

const isCalledByUsersCode = (): boolean =>
  callersOf(isCalledByUsersCode).some(caller => {
    const file = caller.getFileName() ?? 'node:';
    return !isLibraryPath(file) && file !== __filename;
  });

export const timeoutOf = ({kind, handle}: LeftOpen): Timer | undefined =>
  kind === 'timer' && !isInterval(handle as Timer) ? (handle as Timer) : undefined;

interface Search {
  /** The test file's path, if code of an earlier file may still run. A stack then counts only if it has that path. */
  requiredPath?: string;
  /** Adds unreferenced timers, which may still fire while a later file runs. */
  withLateTimers?: boolean;
}

/** A process runs one test file at a time. */
let filesStarted = 0;

/** Notes what one test file opens, and says what of that keeps the process alive. It closes nothing. */
export class HandleWatch {
  readonly #position = ++filesStarted;
  readonly #sandbox: Sandbox;
  readonly #openBefore: Set<object>;
  readonly #timers = new Map<Timer, Opening>();
  readonly #lastTimersByDelay = new Map<number, Timer>();
  readonly #lastTimersBySubject = new WeakMap<object, {timer: Timer; callback: object}>();
  readonly #openings = new WeakMap<object, Opening>();
  readonly #startingServers = new Set<object>();
  readonly #processes: ChildProcess[] = [];
  readonly #threads: object[] = [];
  readonly #stops: (() => void)[] = [];
  #pruneAt = MIN_TIMERS_TO_PRUNE;
  #hasFileEnded = false;
  /** True during the callback of one of its own timers, and the promises that this settles. */
  #isInOwnTimer = false;
  #users = 1;
  /** Until this is set, the watch does not ask who has made a timer, or where. */
  currentOwner?: () => Owner | undefined;
  /** Jest's next timer is the time limit of a test or a hook, which needs no stack. */
  expectsTimeLimit = false;

  constructor(sandboxGlobal: Record<string, unknown>) {
    this.#sandbox = new Sandbox(sandboxGlobal);
    // Setup files may have run before this watch.
    this.#openBefore = new Set(activeHandles().filter(handle => !this.#callsOwnCode(handle)));
    for (const [timer, trace] of takeTimersBetweenFiles()) {
      if (this.#sandbox.owns(callbackOf(timer))) this.#timers.set(timer, {trace});
    }
    const note = (handle: object): object => {
      this.#openings.set(handle, this.#openingNow());
      return handle;
    };
    this.#stops.push(
      watchTimers(this.#noteTimer),
      watchSockets(note),
      watchPorts(note),
      watchFileWatchers(note),
    );
    // Node publishes on these while the caller is on the stack.
    this.#subscribe('net.client.socket', 'socket', note);
    this.#subscribe('udp.socket', 'socket', note);
    this.#subscribe('tracing:net.server.listen:asyncStart', 'server', server =>
      this.#startingServers.add(note(server)),
    );
    this.#subscribe('tracing:net.server.listen:asyncEnd', 'server', server =>
      this.#startingServers.delete(server),
    );
    this.#subscribe('child_process', 'process', child => this.#processes.push(note(child) as ChildProcess));
    this.#subscribe('worker_threads', 'worker', thread => this.#threads.push(note(thread)));
  }

  /** Whether a callback that is still to come, as of a socket that is closing, may open something. */
  get mayOpenMore(): boolean {
    return (
      activeRequests().length > 0 ||
      activeHandles().some(handle => !this.#openBefore.has(handle) && this.#callsOwnCode(handle))
    );
  }

  /** Whether a timer is pending whose callback does not show whose it is. */
  get hasTimerWithNodesCallback(): boolean {
    return [...this.#timers].some(([timer, {isForCaller}]) => isForCaller && isPending(timer));
  }

  /** Call this when the tests have ended. It reads the stacks of what is open, with the source maps of that moment. */
  endFile(): void {
    for (const handle of activeHandles()) if (!this.#openings.has(handle)) this.#openings.set(handle, {});
    this.#hasFileEnded = true;
    const handles = [...this.#newHandles().filter(describeHandle), ...this.#startingServers];
    const openings = [
      ...handles.flatMap(handle => this.#openings.get(handle) ?? []),
      ...[...this.#timers].flatMap(([timer, opening]) => (keepsProcessAlive(timer) ? opening : [])),
    ];
    for (const opening of openings.flatMap(each => [each, each.first ?? each])) {
      opening.stack = opening.trace?.stack;
    }
    for (const [timer, opening] of this.#timers) this.#followLate(timer, opening);
    keepTimersBetweenFiles();
  }

  leftOpen({requiredPath, withLateTimers}: Search = {}): LeftOpen[] {
    const counts = (timer: Timer, opening: Opening): boolean => {
      const mayFire = withLateTimers === true && isPending(timer) && !opening.isNodesOwn;
      return (mayFire || keepsProcessAlive(timer)) && this.#isOwn([callbackOf(timer)], opening, requiredPath);
    };
    const timers = [...this.#timers].flatMap(([timer, opening]) =>
      counts(timer, opening) ? {...describeTimer(timer), handle: timer, ...originOf(opening)} : [],
    );
    const others = this.#newHandles().flatMap(handle => {
      const [description, opening] = [describeHandle(handle), this.#openings.get(handle)];
      return description && this.#isOwn(listenersOf(handle), opening, requiredPath)
        ? {...description, handle, ...originOf(opening)}
        : [];
    });
    return [...others, ...timers];
  }

  /** Keeps the watch going after the file's end, until one more `release`. */
  retain(): void {
    this.#users++;
  }

  release(): void {
    if (--this.#users > 0) return;
    for (const stop of this.#stops) stop();
  }

  #subscribe(channel: string, key: string, onHandle: (handle: object) => unknown): void {
    const listener = (message: unknown): unknown =>
      onHandle((message as Record<string, object>)[key] as object);
    subscribe(channel, listener);
    this.#stops.push(() => unsubscribe(channel, listener));
  }

  readonly #openingNow = (): Opening => {
    if (!this.#hasFileEnded) return {trace: unreadStack(this.#openingNow), owner: this.currentOwner?.()};
    // Once the next file runs, a stack cannot tell the two apart, and its tests could notice that one is read.
    return {
      isLateAndOwn:
        this.#isInOwnTimer ||
        (this.#position === filesStarted && hasSandboxFrame(unreadStack(this.#openingNow).stack)),
    };
  };

  readonly #noteTimer = (timer: Timer): void => {
    const callback = callbackOf(timer);
    const isOwn = this.#sandbox.owns(callback);
    const setter = isOwn ? undefined : setterOfTimer();
    if (setter && !setter.isForCaller && !isSandboxFile(setter.file) && !this.#sandbox.mayUse(callback)) {
      return;
    }
    if (this.#timers.size >= this.#pruneAt) this.#pruneTimers();
    const wantsStack =
      this.currentOwner &&
      !this.#hasFileEnded &&
      !this.expectsTimeLimit &&
      this.#timers.size < MAX_TIMERS_WITH_STACK;
    this.expectsTimeLimit = false;
    const opening: Opening = wantsStack || !isOwn ? this.#openingNow() : {owner: this.currentOwner?.()};
    const earlier = this.#timers.get(this.#predecessorOf(timer) as Timer);
    opening.isNodesOwn = setter?.isNodesOwn;
    opening.first = earlier?.first ?? earlier;
    opening.isForCaller = setter?.isForCaller;
    this.#timers.set(timer, opening);
    if (opening.isLateAndOwn) this.#followLate(timer, opening);
  };

  /** What an `await` on such a timer goes on to open is this file's too, even while another file runs. */
  #followLate(timer: Timer, {isForCaller}: Opening): void {
    if (isForCaller && isPending(timer)) aroundFiring(timer, isOn => (this.#isInOwnTimer = isOn));
  }

  /** A timeout continues one that sets it. A library may also set its callback again from anywhere. */
  #predecessorOf(timer: Timer): Timer | undefined {
    const [delay, callback] = [delayOf(timer), callbackOf(timer) as object];
    // A library may have one callback for all its clients, which gets the client as an argument.
    const argument = firstArgumentOf(timer);
    const subject = typeof argument === 'object' && argument ? argument : callback;
    const last = this.#lastTimersBySubject.get(subject);
    const sameCallback = last?.callback === callback ? last.timer : undefined;
    const firing = [this.#lastTimersByDelay.get(delay), sameCallback].find(other => other && isFiring(other));
    this.#lastTimersByDelay.set(delay, timer);
    this.#lastTimersBySubject.set(subject, {timer, callback});
    const mayLook = sameCallback && this.currentOwner && this.#timers.size < MAX_TIMERS_WITH_STACK;
    return firing ?? (mayLook && !isCalledByUsersCode() ? sameCallback : undefined);
  }

  #callsOwnCode(handle: object): boolean {
    return listenersOf(handle).some(listener => this.#sandbox.owns(listener));
  }

  /** Whose functions a handle calls says whose it is. If it calls none of a test file's, the stack of its opening does. */
  #isOwn(callbacks: unknown[], opening?: Opening, requiredPath?: string): boolean {
    if (callbacks.some(callback => this.#sandbox.owns(callback))) return true;
    if (!opening || callbacks.some(callback => this.#sandbox.isOfAnotherFile(callback))) return false;
    if (opening.isLateAndOwn !== undefined) return opening.isLateAndOwn;
    const {stack = ''} = opening;
    return requiredPath === undefined ? !isFromOutsideSandbox(stack) : stack.includes(requiredPath);
  }

  /** A process or a thread stands for its own pipes and ports. */
  #newHandles(): object[] {
    const active = new Set(activeHandles().filter(handle => !this.#openBefore.has(handle)));
    for (const child of this.#processes) {
      const parts = [child, ...(child.stdio ?? []), child.channel];
      if (parts.filter(part => active.delete(part as object)).length > 0) active.add(child);
    }
    for (const thread of this.#threads) {
      const parts = partsOfThread(thread);
      for (const part of parts) active.delete(part);
      if (parts.some(part => part.hasRef())) active.add(thread);
    }
    return [...active];
  }

  #pruneTimers(): void {
    this.#lastTimersByDelay.clear();
    for (const timer of this.#timers.keys()) if (!isPending(timer)) this.#timers.delete(timer);
    this.#pruneAt = Math.max(MIN_TIMERS_TO_PRUNE, 2 * this.#timers.size);
  }
}
