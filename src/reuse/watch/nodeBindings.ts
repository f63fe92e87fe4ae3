// Everything that Node does outside its process goes through a few native objects. Watching those catches every form of
// `fs` and `net`, even a function that was taken before, and a test's spies and mocks never meet us.

export type Binding = Record<string, unknown>;

export function bindingOf(name: string): Binding {
  const {noDeprecation} = process;
  // Under --pending-deprecation, Node would print a warning.
  if (!noDeprecation) process.noDeprecation = true;
  try {
    return (process as unknown as {binding(name: string): Binding}).binding(name);
  } finally {
    if (!noDeprecation) delete (process as {noDeprecation?: boolean}).noDeprecation;
  }
}

export const prototypeIn = (binding: string, className: string): Binding =>
  (bindingOf(binding)[className] as {prototype: Binding}).prototype;

type CallListener = (args: unknown[], receiver: object) => ((result: unknown) => void) | void;

/**
 * `listener` hears of each call before it is made. It may return a function, which gets the result. It must not throw. The
 * function keeps its name and its members.
 */
export function watchCalls(owner: object, name: string | symbol, listener: CallListener): void {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original !== 'function') throw new Error(`it has no ${String(name)}`);
  const watched = new Proxy(original, {
    apply(target, receiver: object, args) {
      const onResult = listener(args, receiver);
      const result: unknown = Reflect.apply(target, receiver, args);
      onResult?.(result);
      return result;
    },
    construct(target, args, newTarget) {
      const onResult = listener(args, target);
      const result = Reflect.construct(target, args, newTarget === watched ? target : newTarget) as object;
      onResult?.(result);
      return result;
    },
  });
  Reflect.set(owner, name, watched);
}

/** The names of Node's own modules that this process has loaded, such as `fs` and `internal/fs/utils`. */
export const loadedPartsOfNode = (): string[] =>
  (process as unknown as {moduleLoadList: string[]}).moduleLoadList.flatMap(
    line => /^NativeModule (.+)/.exec(line)?.[1] ?? [],
  );

export const wordsOf = (text: string): string[] => text.trim().split(/\s+/);

/** Throws if an object of Node's has a function that is not among the known ones: it may be a new way out. */
export function requireKnownMembers(owner: object, label: string, known: readonly string[] | RegExp): void {
  for (const [name, {value}] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
    const isKnown = known instanceof RegExp ? known.test(name) : known.includes(name);
    if (typeof value === 'function' && name !== 'constructor' && !isKnown) {
      throw new Error(`it has ${label}.${name}, which is not known`);
    }
  }
}
