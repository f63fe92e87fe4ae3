import type {TestResult} from '@jest/reporters';
import type {Config} from '@jest/types';
import {reachedBailLimit} from '../invocation/mode';

let stopWatching: (() => void) | undefined;

/** In band, a callback of any file that ran may still throw or log, which fails the run and no file. */
export class LateFailures {
  readonly #onFailure: () => void;
  readonly #reachesBail: (failedTests: number) => boolean;
  #failedTests = 0;
  #isJestEnding = false;

  constructor(config: Config.GlobalConfig, onFailure: () => void) {
    this.#reachesBail = failedTests => reachedBailLimit(config, failedTests);
    this.#onFailure = onFailure;
    // Jest's own listener, which sets the status for failed tests, comes later. A forced exit sets it at once.
    const onExit = (): void => {
      if (process.exitCode && !config.forceExit && !this.#isJestEnding) onFailure();
    };
    // In watch mode, only the last run is left.
    stopWatching?.();
    process.on('uncaughtExceptionMonitor', onFailure).on('exit', onExit);
    stopWatching = () => process.off('uncaughtExceptionMonitor', onFailure).off('exit', onExit);
  }

  /** Under --bail, Jest may end the process as soon as it has this result, and then sets the status itself. */
  beforeResult(result?: TestResult): void {
    if (process.exitCode && !this.#isJestEnding) this.#onFailure();
    this.#isJestEnding = this.#reachesBail(this.#failedTests + (result?.numFailingTests ?? 0));
  }

  /** The quarantine may have changed the result. */
  afterResult(result?: TestResult): void {
    this.#failedTests += result?.numFailingTests ?? 0;
    this.#isJestEnding = this.#reachesBail(this.#failedTests);
  }
}
