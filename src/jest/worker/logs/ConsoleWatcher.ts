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
  /**
   * Under --detectOpenHandles, Jest takes a stack whenever Node's console prints, and reads the source of each new frame.
   * A test that spies on `fs` would see it read ours, so Node's console is then left alone.
   */
  readonly #detectsOpenHandles: boolean;
  jestEntriesSeen = 0;

  constructor(sandbox: SandboxGlobal, sink: LogSink, detectsOpenHandles: boolean) {
    this.#detectsOpenHandles = detectsOpenHandles;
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
    if (!this.#detectsOpenHandles) {
      const isWanted = (console: object): boolean =>
        console === this.#sandbox.console && !isJestsConsole(console);
      this.#stoppers.push(recordNodeConsoles(this.#sink, isWanted));
    }
    if (isSilent && !this.#hasNodeConsole()) this.#recordSilence();
  }

  stop(): void {
    for (const stop of this.#stoppers.splice(0)) stop();
    const isRecorded = canRecordNodeConsoles && !this.#detectsOpenHandles;
    if (isRecorded || !this.#hasNodeConsole()) return;
    const obstacle = this.#detectsOpenHandles
      ? 'is not read under --detectOpenHandles'
      : 'this version of Node does not let us read';
    this.#sink.noteProblem(
      `Logs are not kept: console has been replaced with Node's own, which ${obstacle}.`,
    );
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
