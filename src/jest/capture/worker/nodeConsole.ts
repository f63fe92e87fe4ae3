// `global.console = require('console')` is a common way to get rid of Jest's decoration of each log.
import nodeConsole from 'node:console';
import type {LogSink} from './LogSink';

type Write = (this: object, stream: symbol, text: string, ...rest: unknown[]) => unknown;

const {prototype} = nodeConsole.Console;

// Every method of a console of Node's hands its formatted text to this private one. The global console has its own copy.
const WRITE = Object.getOwnPropertySymbols(prototype).find(
  symbol => symbol.description === 'kWriteToConsole',
);

/** Whether the method prints through Node's global console, wherever the user has put it. */
export const isMethodOfNodeConsole = (name: string, method: unknown): boolean =>
  Reflect.get(nodeConsole, name) === method;

/**
 * Gives `sink` what Node's global console prints, and what any other of Node's consoles prints that `isWanted`
 * accepts, until the returned function is called. The log entries have no `origin` stack: see `LogSink`.
 */
export function recordNodeConsoles(sink: LogSink, isWanted: (console: object) => boolean): () => void {
  if (!WRITE) return () => undefined;
  const originals = [nodeConsole, prototype].map(owner => ({
    owner,
    original: Reflect.get(owner, WRITE) as Write,
  }));
  for (const {owner, original} of originals) {
    const write: Write = function (stream, text, ...rest) {
      if (this === nodeConsole || isWanted(this)) {
        sink.log({type: stream.description === 'kUseStderr' ? 'error' : 'log', message: text});
      }
      return original.call(this, stream, text, ...rest);
    };
    Reflect.set(owner, WRITE, write);
  }
  return () => {
    for (const {owner, original} of originals) Reflect.set(owner, WRITE, original);
  };
}

export const isNodeConsole = (candidate: unknown): candidate is object =>
  candidate instanceof nodeConsole.Console;

export const canRecordNodeConsoles = WRITE !== undefined;
