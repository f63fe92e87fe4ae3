// Variables and arguments are read from plain objects, so only a proxy can hear of that.
import {types} from 'node:util';
import {Serializer} from 'node:v8';
import {MessagePort} from 'node:worker_threads';
import {watchCalls} from './nodeBindings';

export interface VariableListener {
  onRead(name: string): void;
  /** Returns true if this listing goes on to ask for each name's descriptor, only to see whether it is enumerable. */
  onListing(names: (string | symbol)[]): boolean;
  /** `util.inspect` is about to read every variable. */
  onInspection(names: string[]): void;
}

/** How far into a value that is being cloned to look for a proxy of ours. */
const MAX_DEPTH = 4;
const MAX_MEMBERS = 200;

/** For each proxy, a function that reads all of it and gives what it stands for. */
const unwrappers = new WeakMap<object, () => object>();

export const isWatched = (value: object): boolean => unwrappers.has(value);

/**
 * `util.inspect` looks behind a proxy, but first asks the object for its tag. So the object gets a prototype that hears of that.
 * Returns the trap that hides this prototype.
 */
function hearInspection<Target extends object>(target: Target, onInspect: () => void): ProxyHandler<Target> {
  const original = Object.getPrototypeOf(target) as object;
  const listening = new Proxy(Object.create(original) as object, {
    get(prototype, name, receiver) {
      if (name === Symbol.toStringTag) onInspect();
      return Reflect.get(prototype, name, receiver) as unknown;
    },
  });
  Reflect.setPrototypeOf(target, listening);
  return {
    getPrototypeOf() {
      const prototype = Reflect.getPrototypeOf(target);
      // A proxy has to tell the truth about a frozen object.
      return prototype === listening && Reflect.isExtensible(target) ? original : prototype;
    },
  };
}

export function watchedVariables(env: NodeJS.ProcessEnv, listener: VariableListener): NodeJS.ProcessEnv {
  let beingListed = new Set<string | symbol>();
  const note = (name: string | symbol): void => {
    if (typeof name === 'string') listener.onRead(name);
  };
  const watched: NodeJS.ProcessEnv = new Proxy(env, {
    ...hearInspection(env, () => listener.onInspection(Object.keys(env))),
    get(target, name) {
      note(name);
      return name === Symbol.toStringTag ? undefined : (Reflect.get(target, name) as unknown);
    },
    has(target, name) {
      note(name);
      return Reflect.has(target, name);
    },
    getOwnPropertyDescriptor(target, name) {
      if (!beingListed.delete(name)) note(name);
      return Reflect.getOwnPropertyDescriptor(target, name);
    },
    ownKeys(target) {
      const names = Reflect.ownKeys(target);
      beingListed = new Set(listener.onListing(names) ? names : []);
      return names;
    },
    set: (target, name, value, receiver) =>
      Reflect.set(target, name, value, receiver === watched ? target : receiver),
  });
  unwrappers.set(watched, () => {
    Object.values(watched);
    return env;
  });
  return watched;
}

export function watchedArguments(argv: string[], onRead: () => void): string[] {
  const reading =
    <Args extends unknown[], Result>(trap: (...args: Args) => Result) =>
    (...args: Args): Result => {
      onRead();
      return trap(...args);
    };
  const watched = new Proxy<string[]>(argv, {
    ...hearInspection(argv, onRead),
    get: reading(Reflect.get),
    has: reading(Reflect.has),
    ownKeys: reading(Reflect.ownKeys),
    getOwnPropertyDescriptor: reading(Reflect.getOwnPropertyDescriptor),
  });
  unwrappers.set(
    watched,
    reading(() => argv),
  );
  return watched;
}

function replacedIn(value: object, replace: (member: unknown) => unknown): object {
  if (types.isMap(value) || types.isSet(value)) {
    const members = types.isMap(value)
      ? [...Map.prototype.entries.call(value)]
      : [...Set.prototype.values.call(value)];
    const replaced = replacedIn(members, replace);
    return replaced === members
      ? value
      : (Reflect.construct(types.isMap(value) ? Map : Set, [replaced]) as object);
  }
  const isArray = Array.isArray(value);
  if (isArray ? value.length > MAX_MEMBERS : ArrayBuffer.isView(value) || types.isNativeError(value)) {
    return value;
  }
  let copy: object | undefined;
  for (const key of Object.keys(value).slice(0, MAX_MEMBERS)) {
    const member: unknown = Object.getOwnPropertyDescriptor(value, key)?.value;
    const replaced = replace(member);
    if (Object.is(replaced, member)) continue;
    // The clone of a class's instance is a plain object too.
    copy ??= Object.assign(isArray ? [] : {}, value);
    Reflect.set(copy, key, replaced);
  }
  return copy ?? value;
}

/** The value itself, or a copy in which our proxies are replaced. Only for a copy does it call the value's own code. */
function withoutProxies(value: unknown, depth = 0, seen = new Map<object, object>()): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (types.isProxy(value)) return unwrappers.get(value)?.() ?? value;
  if (depth < MAX_DEPTH && !seen.has(value)) {
    seen.set(value, value);
    seen.set(
      value,
      replacedIn(value, member => withoutProxies(member, depth + 1, seen)),
    );
  }
  return seen.get(value) ?? value;
}

/** V8 refuses to clone a proxy, and `structuredClone(process.env)` has to keep working. */
export function allowCloningOfWatched(): void {
  const unwrapFirst = (args: unknown[]): void => {
    if (args.length > 0) args[0] = withoutProxies(args[0]);
  };
  watchCalls(globalThis, 'structuredClone', unwrapFirst);
  watchCalls(MessagePort.prototype, 'postMessage', unwrapFirst);
  watchCalls(Serializer.prototype, 'writeValue', unwrapFirst);
}
