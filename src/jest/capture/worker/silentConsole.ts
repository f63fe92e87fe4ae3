// Under --silent, the methods of Jest's console are empty, so the only way to see a log is to replace them.
import util from 'node:util';
import {formattingConsole, silencedMethodNames, type ConsoleMethods} from '../../internals/console';
import {stackOfCaller} from './stackOfCaller';
import type {LogSink} from './LogSink';

// Taken before any test can stub it.
const {inspect} = util;

/**
 * Plain Jest never looks at what is logged under --silent. So an object is described without calling its `toString`,
 * its `toJSON` or its own way of being inspected, any of which may have effects.
 */
function withoutEffects(value: unknown): unknown {
  if (Object(value) !== value) return value;
  const text = inspect(value, {customInspect: false});
  const describe = (): string => text;
  return {[inspect.custom]: describe, toString: describe, toJSON: describe};
}

/** Node binds a console's methods to it. Any other function is the user's own. */
const isBound = (method: unknown): boolean =>
  typeof method === 'function' && Function.prototype.toString.call(method).includes('[native code]');

/** Gives `sink` what is logged to this console. Returns the names of the methods that the user has wrapped. */
export function recordSilentConsole(console: ConsoleMethods, sink: LogSink): string[] {
  let origin: string | undefined;
  let formatter: ConsoleMethods | undefined;
  const format = (name: string, args: unknown[]): void => {
    formatter ??= formattingConsole((type, message) => sink.log({type, message, origin}));
    formatter[name]?.(...args.map(withoutEffects));
  };

  const wrapped: string[] = [];
  for (const name of silencedMethodNames()) {
    const original = Object.getOwnPropertyDescriptor(console, name)?.value as
      ConsoleMethods[string] | undefined;
    if (typeof original !== 'function' || '_isMockFunction' in original) continue;
    if (!isBound(original)) {
      wrapped.push(name);
      continue;
    }
    function record(...args: unknown[]): void {
      try {
        const wanted = sink.admitSilentCall();
        origin = wanted === 'withOrigin' ? stackOfCaller(record) : undefined;
        if (wanted) format(name, args);
      } catch {
        // Without us, a value that cannot be formatted would not have been looked at.
      }
      original?.(...args);
    }
    // Bound and named like the original, so that the two look the same.
    Reflect.set(console, name, Object.defineProperty(record.bind(undefined), 'name', {value: original.name}));
  }
  return wrapped;
}
