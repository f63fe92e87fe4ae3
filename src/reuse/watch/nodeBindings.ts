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

/** `listener` hears of each call before it is made. It may return a function, which gets the result. It must not throw. */
export function watchCalls(
  owner: Binding,
  name: string,
  listener: (args: unknown[], receiver: object) => ((result: unknown) => void) | void,
): void {
  const original = owner[name];
  if (typeof original !== 'function') throw new Error(`this version of Node has no ${name}`);
  owner[name] = function (this: object, ...args: unknown[]): unknown {
    const onResult = listener(args, this);
    const result: unknown = Reflect.apply(original, this, args);
    onResult?.(result);
    return result;
  };
}
