import {spawnSync} from 'node:child_process';
import path from 'node:path';
import {serialize} from 'node:v8';
import type {Run} from '../../model/run';
import type {ReportSettings} from '../reporter/reportRun';

/**
 * Calls its listener when the process exits, with the final status and any error that has crashed it. A listener can only work synchronously, so it
 * has `reportFromChild` write the outputs.
 */
export class ExitWatch {
  readonly #onExit: (code: number) => void;
  // Jest sets its status in a listener of its own, after which ours must come.
  readonly #moveLast = (): void => void process.off('exit', this.#onExit).on('exit', this.#onExit);

  readonly #onUncaught = (error: unknown): void => {
    // While a test file runs, jest-circus listens for such errors and fails a test with them.
    if (process.listenerCount('uncaughtException') === 0) this.#crash = error;
  };
  #crash?: unknown;

  constructor(listener: (status: number, crash?: unknown) => void) {
    this.#onExit = code => listener(Number(process.exitCode ?? code), this.#crash);
    process
      .on('exit', this.#onExit)
      .on('beforeExit', this.#moveLast)
      .on('uncaughtExceptionMonitor', this.#onUncaught);
  }

  stop(): void {
    process
      .off('exit', this.#onExit)
      .off('beforeExit', this.#moveLast)
      .off('uncaughtExceptionMonitor', this.#onUncaught);
  }
}

/** `reportRun`, in a process that this one waits for. Jest may have silenced this one, so that also prints `lastLine`. */
export function reportFromChild(run: Run, setup: ReportSettings, lastLine?: string): void {
  // The options of other reporters may hold anything, such as functions.
  const settings = JSON.stringify({...setup, config: {...setup.config, reporters: undefined}});
  const script = path.join(__dirname, 'reportAtExit.js');
  const {error} = spawnSync(process.execPath, [script, ...process.argv.slice(2)], {
    input: serialize({run, settings, lastLine}),
    stdio: ['pipe', 'inherit', 'inherit'],
  });
  if (error) throw error;
}
