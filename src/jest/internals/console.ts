// The consoles that Jest gives to test files, from `@jest/console`.
import {Console} from 'node:console';
import {Writable} from 'node:stream';
import type {LogEntry} from '../../model/testFile';
import {required} from './MissingInternalError';
import {loadedExports} from './runtime';

export type ConsoleMethods = Record<string, (...args: unknown[]) => void>;

interface ConsolePackage {
  BufferedConsole: {new (): object; write: (...args: unknown[]) => LogEntry[]};
  CustomConsole: new (stdout: Writable, stderr: Writable) => object;
  NullConsole: {prototype: object};
}

// This matches the main file of `@jest/console`, whether its folder is named `@jest/console` or `jest-console`.
const CONSOLE_MODULE = /[\\/](@jest[\\/]console|jest-console)[\\/]build[\\/]index\.js$/;

/** Every method of a console of Node's hands its formatted text to this private one. Jest's consoles inherit it. */
export const WRITE_TO_CONSOLE = Object.getOwnPropertySymbols(Console.prototype).find(
  symbol => symbol.description === 'kWriteToConsole',
);

let knownPackages: ConsolePackage[] | undefined;

function consolePackages(): [ConsolePackage, ...ConsolePackage[]] {
  knownPackages ??= (loadedExports(CONSOLE_MODULE) as ConsolePackage[]).filter(
    ({BufferedConsole, CustomConsole, NullConsole}) =>
      [BufferedConsole?.write, CustomConsole, NullConsole].every(Boolean),
  );
  const [first, ...others] = knownPackages;
  return [required(first, 'package @jest/console with the classes that we know'), ...others];
}

/** `instanceof` would accept every console, because Jest's classes inherit `Symbol.hasInstance` from Node's. */
export const isJestsConsole = (candidate: object): boolean =>
  consolePackages()
    .flatMap(({BufferedConsole, CustomConsole}) => [BufferedConsole, CustomConsole])
    .some(({prototype}) => Object.prototype.isPrototypeOf.call(prototype, candidate));

/**
 * Tells `listener` of everything that any console of Jest's prints or keeps, until the returned function is called.
 * All of it passes through the static `BufferedConsole.write`, so no console has to be changed or even found. Jest
 * starts a log's stack below that function, and so the wrapper does not show in it. A log entry's `origin` is that
 * stack.
 */
export function onJestConsoleEntry(listener: (entry: LogEntry) => void): () => void {
  const originals = consolePackages().map(
    ({BufferedConsole}) => [BufferedConsole, BufferedConsole.write] as const,
  );
  for (const [BufferedConsole, original] of originals) {
    BufferedConsole.write = function write(...args) {
      const buffer = original.apply(this, args);
      const entry = buffer.at(-1);
      if (entry) listener(entry);
      return buffer;
    };
  }
  return () => {
    for (const [BufferedConsole, original] of originals) BufferedConsole.write = original;
  };
}

/** The methods that do nothing under --silent. */
export const silencedMethodNames = (): string[] =>
  Object.getOwnPropertyNames(consolePackages()[0].NullConsole.prototype).filter(
    name => name !== 'constructor',
  );

type MessageListener = (type: string, message: string) => void;
type Formatter = (method: string, args: unknown[], listener: MessageListener) => void;

/** Returns a function that formats a console call as Jest does, and gives the message to a listener. */
export function consoleFormatter(): Formatter {
  const nowhere = new Writable({write: (_chunk, _encoding, done) => done()});
  const console = new (consolePackages()[0].CustomConsole)(nowhere, nowhere) as ConsoleMethods;
  for (const name of ['_log', '_logError', '_groupDepth']) required(console[name], `CustomConsole.${name}`);
  return (method, args, listener) => {
    const log: MessageListener = (type, message) =>
      listener(type, '  '.repeat(Number(console._groupDepth)) + message);
    Object.assign(console, {_log: log, _logError: log});
    console[method]?.(...args);
  };
}

/**
 * Sends what Jest's verbose console would print to `onMuted`, until the returned function is called. A test that spies on a
 * stream still sees each log arrive there. This needs Jest 30.5, from which that console also keeps its logs for the test file's result.
 */
export function muteVerboseConsole(onMuted: (text: string) => void): () => void {
  const prototype = consolePackages()[0].CustomConsole.prototype as object;
  const write = required(WRITE_TO_CONSOLE, 'console that can be muted');
  const streams = [process.stdout, process.stderr];
  const writersOf = (): unknown[] => streams.map(stream => Reflect.get(stream, 'write') as unknown);
  const writers = writersOf();
  const mutedWrite = (_stream: symbol, text: string): void => onMuted(text);
  // A getter adds no frame to the stack that a spy may take.
  Object.defineProperty(prototype, write, {
    configurable: true,
    get(): unknown {
      const isSpiedOn = writersOf().some((writer, i) => writer !== writers[i]);
      return isSpiedOn ? Reflect.get(Reflect.getPrototypeOf(prototype) ?? {}, write) : mutedWrite;
    },
  });
  return () => Reflect.deleteProperty(prototype, write);
}

export const isMockFunction = (method: object): boolean => '_isMockFunction' in method;
