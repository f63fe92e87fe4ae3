import {isJestsConsole, onJestConsoleEntry, type ConsoleMethods} from '../../internals/console';
import type {SandboxGlobal} from '../../internals/runtime';
import type {LogSink} from './LogSink';
import {isNodesConsole, recordNodeConsole} from './nodeConsole';
import {recordSilentConsole} from './silentConsole';

/** Gives a sink what one test file logs, whichever object its `console` is. */
export class ConsoleWatcher {
  readonly #sandbox: SandboxGlobal;
  readonly #sink: LogSink;
  readonly #stoppers: (() => void)[] = [];
  readonly #knownConsoles = new Set<unknown>();
  jestEntriesSeen = 0;

  constructor(sandbox: SandboxGlobal, sink: LogSink) {
    this.#sandbox = sandbox;
    this.#sink = sink;
  }

  start(isSilent: boolean): void {
    const stop = onJestConsoleEntry(entry => {
      this.jestEntriesSeen++;
      this.#sink.log(entry);
    });
    this.#stoppers.push(stop);
    const {console} = this.#sandbox;
    if (isSilent && !printsByItself(console)) this.#recordSilence(console as ConsoleMethods);
    this.followReplacement();
  }

  /** A copy of Jest's console still ends in Jest's. Only a console of Node's goes its own way. */
  followReplacement(): void {
    const {console} = this.#sandbox;
    if (this.#knownConsoles.has(console)) return;
    this.#knownConsoles.add(console);
    if (printsByItself(console)) this.#stoppers.push(recordNodeConsole(console, this.#sink));
  }

  stop(): void {
    for (const stop of this.#stoppers.splice(0)) stop();
  }

  #recordSilence(console: ConsoleMethods): void {
    const wrapped = recordSilentConsole(console, this.#sink).map(name => `console.${name}`);
    if (wrapped.length === 0) return;
    this.#sink.noteProblem(
      `Under --silent, ${wrapped.join(' and ')} cannot be recorded: a file that runs before jest-debrief/setup has wrapped it. Do that in a later file of setupFilesAfterEnv.`,
    );
  }
}

const printsByItself = (console: unknown): console is object =>
  isNodesConsole(console) && !isJestsConsole(console);
