// `global.console = require('console')` is a common way to get rid of Jest's decoration of each log.
import nodeConsole from 'node:console';
import {WRITE_TO_CONSOLE} from '../../internals/console';
import type {LogSink} from './LogSink';

type Write = (this: object, stream: symbol, text: string, ...rest: unknown[]) => unknown;

const {prototype} = nodeConsole.Console;

/** Whether the method prints through Node's global console, wherever the user has put it. */
export const isMethodOfNodeConsole = (name: string, method: unknown): boolean =>
  Reflect.get(nodeConsole, name) === method;

/**
 * Gives `sink` what Node's global console prints, and what any other of Node's consoles prints that `isWanted`
 * accepts, until the returned function is called. The log entries have no `origin` stack.
 */
export function recordNodeConsoles(sink: LogSink, isWanted: (console: object) => boolean): () => void {
  const key = WRITE_TO_CONSOLE;
  if (!key) return () => undefined;
  // The global console has its own copy of the method.
  const originals = [nodeConsole, prototype].map(owner => ({
    owner,
    original: Reflect.get(owner, key) as Write,
  }));
  for (const {owner, original} of originals) {
    const write: Write = function (stream, text, ...rest) {
      if (this === nodeConsole || isWanted(this)) {
        sink.log({type: stream.description === 'kUseStderr' ? 'error' : 'log', message: text});
      }
      return original.call(this, stream, text, ...rest);
    };
    Reflect.set(owner, key, write);
  }
  return () => {
    for (const {owner, original} of originals) Reflect.set(owner, key, original);
  };
}

export const isNodeConsole = (candidate: unknown): candidate is object =>
  candidate instanceof nodeConsole.Console;

export const canRecordNodeConsoles = WRITE_TO_CONSOLE !== undefined;
