// Under --silent, the methods of Jest's console are empty, so the only way to see a log is to replace them.
import util from 'node:util';
import {plural} from '../../../base/text';
import {isWarning} from '../../../model/WarningTally';
import {
  consoleFormatter,
  isMockFunction,
  silencedMethodNames,
  type ConsoleMethods,
} from '../../internals/console';
import type {LogSink} from './LogSink';
import {isMethodOfNodeConsole} from './nodeConsole';
import {ValueDescriber} from './ValueDescriber';

type Method = ConsoleMethods[string];

// Taken before any test can stub it.
const {inspect} = util;

const CHARS_OF_WARNING = 2000;
const MAX_SHORT_BIGINT = 10n ** 100n;

/** Stands for a value, whichever way the console formats it. */
function standIn(text: string): object {
  const describe = (): string => text;
  return {[inspect.custom]: describe, toString: describe, toJSON: describe};
}

/** `%d` and `console.assert` need these values as they are. */
function isShort(value: unknown): boolean {
  if (typeof value === 'bigint') return -MAX_SHORT_BIGINT < value && value < MAX_SHORT_BIGINT;
  return value === null || ['undefined', 'boolean', 'number'].includes(typeof value);
}

/** Gives the arguments of a console call in a form that is quick to format, and counts the characters that they lose. */
function shortened(args: unknown[], maxChars: number): {values: unknown[]; charsCut: number} {
  const describer = new ValueDescriber(maxChars);
  const values: unknown[] = [];
  let charsCut = 0;
  for (const arg of args) {
    if (describer.isFull) break;
    if (typeof arg === 'string') {
      const start = describer.startOf(arg);
      charsCut += arg.length - start.length;
      values.push(start);
    } else {
      const text = describer.describe(arg);
      values.push(isShort(arg) ? arg : standIn(text));
    }
  }
  if (values.length < args.length) values.push(`... ${plural(args.length - values.length, 'more argument')}`);
  return {values, charsCut};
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
  const format = consoleFormatter();
  const lookAlikeOf = (name: string, original: Method): Method => {
    const record: Method = (...args) => {
      try {
        const roomChars = sink.roomForSilentCall();
        if (roomChars > 0) {
          const {values, charsCut} = shortened(args, roomChars);
          format(name, values, (type, message) => sink.log({type, message}, charsCut));
        } else if (isWarning(name)) {
          format(name, shortened(args, CHARS_OF_WARNING).values, (_, message) => sink.countWarning(message));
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
