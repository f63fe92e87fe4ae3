/* eslint-disable no-restricted-syntax -- these private members are Node's, and not Jest's */
// Node has no list of its timers, does not announce every socket, and an async hook would mark every promise. But their
// constructors set known properties, and a setter on the prototype hears of that. The object ends up as it would without it.
import {EventEmitter} from 'node:events';
import fs from 'node:fs';
import {Socket} from 'node:net';
import timers from 'node:timers';
import {MessageChannel, MessagePort} from 'node:worker_threads';

// Taken before any test can fake them.
const {clearTimeout, setTimeout} = timers;
const {watch} = fs;
// eslint-disable-next-line @typescript-eslint/unbound-method -- it needs no receiver
const {nextTick} = process;

export interface Timer extends NodeJS.Timeout {
  _idleTimeout: number;
  _idleStart: number;
  _repeat: number | null;
  _destroyed: boolean;
}

type Listeners = Set<(created: never) => void>;

function probe(): Timer {
  const timer = setTimeout(() => undefined, 1) as Timer;
  clearTimeout(timer);
  return timer;
}

/** The setup file and the runner are separate bundles, so they share the listeners through the setter. */
function listenersFor(prototype: object, property: PropertyKey): Listeners {
  const installed = Object.getOwnPropertyDescriptor(prototype, property) as
    {set?: {listeners: Listeners}} | undefined;
  if (installed?.set) return installed.set.listeners;
  const listeners: Listeners = new Set();
  function set(this: object, value: unknown): void {
    Object.defineProperty(this, property, {value, writable: true, enumerable: true, configurable: true});
    for (const listener of listeners) listener(this as never);
  }
  Object.defineProperty(prototype, property, {set: Object.assign(set, {listeners}), configurable: true});
  return listeners;
}

/** The result calls a listener for each new object, with its maker on the stack, until the returned function is called. */
function watcherOf<Created>(findPlace: () => [prototype: object, property: PropertyKey]) {
  let listeners: Listeners | undefined;
  return (listener: (created: Created) => void): (() => void) => {
    (listeners ??= listenersFor(...findPlace())).add(listener);
    return () => listeners?.delete(listener);
  };
}

export const watchTimers = watcherOf<Timer>(() => [Object.getPrototypeOf(probe()) as object, '_repeat']);
export const watchSockets = watcherOf<Socket>(() => [Socket.prototype, '_hadError']);
/** A `BroadcastChannel` has a port too. */
export const watchPorts = watcherOf<MessagePort>(() => {
  const {port1} = new MessageChannel();
  const [property = Symbol()] = Object.getOwnPropertySymbols(port1).filter(
    ({description}) => description === 'kEvents',
  );
  port1.close();
  return [MessagePort.prototype, property];
});

/**
 * Node does not export the class, so we let it begin to make a watcher. We stop it before it has a handle, which
 * --detectOpenHandles would report.
 */
export const watchFileWatchers = watcherOf<object>(() => {
  let prototype = {};
  const init: unknown = Reflect.get(EventEmitter, 'init');
  Reflect.set(EventEmitter, 'init', function (this: object) {
    prototype = Object.getPrototypeOf(this) as object;
    throw new Error('Stopped');
  });
  try {
    watch(__filename).close();
  } catch {
    // It has been stopped.
  }
  Reflect.set(EventEmitter, 'init', init);
  return [prototype, '_handle'];
});

export const isPending = (timer: Timer): boolean => !timer._destroyed;
export const keepsProcessAlive = (timer: Timer): boolean => isPending(timer) && timer.hasRef();
/** Node takes a timer out of its list while its callback runs. */
export const isFiring = (timer: Timer): boolean =>
  isPending(timer) && Reflect.get(timer, '_idlePrev') === null;
export const wasCleared = (timer: Timer): boolean => timer._idleTimeout === -1;
export const delayOf = (timer: Timer): number => timer._idleTimeout;
export const startOf = (timer: Timer): number => timer._idleStart;
export const isInterval = (timer: Timer): boolean => timer._repeat !== null;
export const msUntilDue = (timer: Timer): number =>
  timer._idleStart + timer._idleTimeout - probe()._idleStart;
export const callbackOf = (timer: Timer): unknown => Reflect.get(timer, '_onTimeout');
export const firstArgumentOf = (timer: Timer): unknown =>
  (Reflect.get(timer, '_timerArgs') as unknown[] | undefined)?.[0];

/** Tells `listener` when the timer fires, and again when the promises that this has settled have run their callbacks. */
export function aroundFiring(timer: Timer, listener: (isOn: boolean) => void): void {
  const apply = (callback: () => unknown, receiver: unknown, args: unknown[]): unknown => {
    listener(true);
    void Promise.resolve().then(() => nextTick(listener, false));
    return Reflect.apply(callback, receiver, args);
  };
  Reflect.set(timer, '_onTimeout', new Proxy(callbackOf(timer) as () => unknown, {apply}));
}

/** The functions that listen to an emitter. For `once`, Node keeps them behind a wrapper. */
export const listenersOf = (emitter: object): unknown[] =>
  Object.values((emitter as {_events?: Record<string, unknown>})._events ?? {})
    .flat()
    .map(each => (each as {listener?: unknown} | undefined)?.listener ?? each);

/** The objects behind the handles that keep the process alive. */
export const activeHandles = (): object[] =>
  (process as unknown as {_getActiveHandles(): object[]})._getActiveHandles();

/** A worker's own handle and its message ports. Each may keep the process alive. */
export const partsOfThread = (worker: object): {hasRef(): boolean}[] =>
  Object.getOwnPropertySymbols(worker)
    .map(key => Reflect.get(worker, key) as {hasRef(): boolean})
    .filter(part => typeof part?.hasRef === 'function');

/** What Node is still doing, such as reading a file or looking up a host. A worker often has a write, which leads to nothing new. */
export const activeRequests = (): object[] =>
  (process as unknown as {_getActiveRequests(): object[]})
    ._getActiveRequests()
    .filter(request => request.constructor.name !== 'WriteWrap');
