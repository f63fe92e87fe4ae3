import type {Config} from '@jest/types';

let stopWatching: (() => void) | undefined;

/** In band, a callback of any file that ran may still throw or log, which fails the run and no file. */
export class LateFailures {
  readonly #onFailure: () => void;
  #isJestEnding = false;

  constructor(config: Config.GlobalConfig, onFailure: () => void) {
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

  /** Under --bail, Jest may end the process as soon as it has a result, and then sets the status itself. */
  beforeResult({endsRun}: {endsRun: boolean}): void {
    if (process.exitCode) this.#onFailure();
    this.#isJestEnding = endsRun;
  }
}
