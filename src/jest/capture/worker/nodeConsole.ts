// `global.console = require('console')` is a common way to get rid of Jest's decoration of each log.
import {Console} from 'node:console';
import type {LogSink} from './LogSink';
import {stackOfCaller} from './stackOfCaller';

type Write = (this: unknown, stream: symbol, text: string, ...rest: unknown[]) => unknown;

// Every method of Node's console hands its formatted text to this private one.
const WRITE = Object.getOwnPropertySymbols(Console.prototype).find(
  symbol => symbol.description === 'kWriteToConsole',
);

export const isNodesConsole = (candidate: unknown): candidate is object => candidate instanceof Console;

/** Gives `sink` what this console prints, until the returned function is called. */
export function recordNodeConsole(console: object, sink: LogSink): () => void {
  if (!WRITE) {
    throw new Error(
      "console has been replaced with Node's own, which this version of Node does not let us read",
    );
  }
  const own = Object.getOwnPropertyDescriptor(console, WRITE);
  const original = Reflect.get(console, WRITE) as Write;
  const write: Write = function (stream, text, ...rest) {
    const type = stream.description === 'kUseStderr' ? 'error' : 'log';
    sink.log({type, message: text, origin: stackOfCaller(write)});
    return original.call(this, stream, text, ...rest);
  };
  Object.defineProperty(console, WRITE, {value: write, configurable: true, writable: true});
  return () => {
    if (own) Object.defineProperty(console, WRITE, own);
    else Reflect.deleteProperty(console, WRITE);
  };
}
