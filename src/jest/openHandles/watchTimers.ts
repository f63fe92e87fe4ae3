/* eslint-disable no-restricted-syntax -- these private members are Node's, and not Jest's */
// Node has no list of its timers, and an async hook would mark every promise. But each new timer is given its `_repeat`,
// and a setter on their prototype hears of that. The timer ends up with the same properties as without it.
import timers from 'node:timers';

// Taken before any test can fake them.
const {clearTimeout, setTimeout} = timers;

export interface Timer extends NodeJS.Timeout {
  _idleTimeout: number;
  _idleStart: number;
  _repeat: number | null;
  _destroyed: boolean;
}

type Listeners = Set<(timer: Timer) => void>;

function probe(): Timer {
  const timer = setTimeout(() => undefined, 1) as Timer;
  clearTimeout(timer);
  return timer;
}

/** The setup file and the runner are separate bundles, so they share the listeners through the setter. */
function sharedListeners(): Listeners {
  const prototype = Object.getPrototypeOf(probe()) as object;
  const installed = Object.getOwnPropertyDescriptor(prototype, '_repeat') as
    {set?: {listeners: Listeners}} | undefined;
  if (installed?.set) return installed.set.listeners;
  const listeners: Listeners = new Set();
  function set(this: Timer, value: unknown): void {
    Object.defineProperty(this, '_repeat', {value, writable: true, enumerable: true, configurable: true});
    for (const listener of listeners) listener(this);
  }
  Object.defineProperty(prototype, '_repeat', {set: Object.assign(set, {listeners}), configurable: true});
  return listeners;
}

let listeners: Listeners | undefined;

/** Calls `listener` for each new timer, with its caller on the stack, until the returned function is called. */
export function watchTimers(listener: (timer: Timer) => void): () => void {
  listeners ??= sharedListeners();
  listeners.add(listener);
  return () => listeners?.delete(listener);
}

export const isPending = (timer: Timer): boolean => !timer._destroyed;
export const delayOf = (timer: Timer): number => timer._idleTimeout;
export const isInterval = (timer: Timer): boolean => timer._repeat !== null;
export const msUntilDue = (timer: Timer): number =>
  timer._idleStart + timer._idleTimeout - probe()._idleStart;
/** A function of the sandbox is no instance of this realm's `Function`. */
export const callsIntoSandbox = (timer: Timer): boolean => !(timer._onTimeout instanceof Function);

/** The objects behind the handles that keep the process alive. */
export const activeHandles = (): object[] =>
  (process as unknown as {_getActiveHandles(): object[]})._getActiveHandles();
