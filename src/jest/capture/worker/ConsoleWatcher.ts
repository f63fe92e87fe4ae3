import {isJestsConsole, onJestConsoleEntry, type ConsoleMethods} from '../../internals/console';
import type {SandboxGlobal} from '../../internals/runtime';
import type {LogSink} from './LogSink';
import {canRecordNodeConsoles, isNodeConsole, recordNodeConsoles} from './nodeConsole';
import {recordSilentConsole} from './silentConsole';

/** Gives a sink what one test file logs, whether its `console` is Jest's, Node's, or a copy of either. */
export class ConsoleWatcher {
  readonly #sandbox: SandboxGlobal;
  readonly #sink: LogSink;
  readonly #stoppers: (() => void)[] = [];
  jestEntriesSeen = 0;

  constructor(sandbox: SandboxGlobal, sink: LogSink) {
    this.#sandbox = sandbox;
    this.#sink = sink;
  }

  start(isSilent: boolean): void {
    this.#stoppers.push(
      onJestConsoleEntry(entry => {
        this.jestEntriesSeen++;
        this.#sink.log(entry);
      }),
    );
    this.#stoppers.push(
      recordNodeConsoles(
        this.#sink,
        console => console === this.#sandbox.console && !isJestsConsole(console),
      ),
    );
    if (isSilent && !this.#hasNodeConsole()) this.#recordSilence();
  }

  stop(): void {
    for (const stop of this.#stoppers.splice(0)) stop();
    if (!canRecordNodeConsoles && this.#hasNodeConsole()) {
      this.#sink.noteProblem(
        "Logs are not kept: console has been replaced with Node's own, which this version of Node does not let us read.",
      );
    }
  }

  #hasNodeConsole(): boolean {
    const {console} = this.#sandbox;
    return isNodeConsole(console) && !isJestsConsole(console);
  }

  #recordSilence(): void {
    const missed = recordSilentConsole(this.#sandbox.console as ConsoleMethods, this.#sink);
    if (missed.length === 0) return;
    const names = missed.map(name => `console.${name}`).join(' and ');
    this.#sink.noteProblem(
      `Under --silent, ${names} cannot be recorded: a file that runs before jest-debrief/setup has wrapped or frozen it. Do that in a later file of setupFilesAfterEnv.`,
    );
  }
}
