// Under --silent, the methods of Jest's console are empty, so the only way to see a log is to replace them.
import util from 'node:util';
import {
  formattingConsole,
  isMockFunction,
  silencedMethodNames,
  type ConsoleMethods,
} from '../../internals/console';
import type {LogSink} from './LogSink';
import {isMethodOfNodeConsole} from './nodeConsole';

type Method = ConsoleMethods[string];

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

const sourceOf = (method: Method): string => Function.prototype.toString.call(method);

/** Node binds a console's methods to it. Any other function is the user's own. */
const isBound = (method: Method): boolean => sourceOf(method).includes('[native code]');

/**
 * True for a mock, or a function whose body calls nothing, such as `() => {}`. The user has then silenced the method on
 * purpose, so nothing is lost.
 */
const swallowsLogs = (method: Method): boolean =>
  isMockFunction(method) || !/(=>|\{)[^]*\(/.test(sourceOf(method));

/** Gives `sink` what is logged to this console. Returns the names of the methods that it could not replace. */
export function recordSilentConsole(console: ConsoleMethods, sink: LogSink): string[] {
  let formatter: ConsoleMethods | undefined;
  const lookAlikeOf = (name: string, original: Method): Method => {
    const record: Method = (...args) => {
      try {
        if (sink.admitSilentCall()) {
          formatter ??= formattingConsole((type, message) => sink.log({type, message}));
          formatter[name]?.(...args.map(withoutEffects));
        }
      } catch {
        // Plain Jest would not have formatted the value, so a failure to format it must not reach the test.
      }
      original(...args);
    };
    // It is bound and named like the original.
    return Object.defineProperty(record.bind(undefined), 'name', {value: original.name});
  };

  const missed: string[] = [];
  for (const name of silencedMethodNames()) {
    const original = Object.getOwnPropertyDescriptor(console, name)?.value as Method | undefined;
    if (typeof original !== 'function' || isMethodOfNodeConsole(name, original)) continue;
    if (isBound(original)) {
      if (!Reflect.set(console, name, lookAlikeOf(name, original))) missed.push(name);
    } else if (!swallowsLogs(original)) {
      missed.push(name);
    }
  }
  return missed;
}
