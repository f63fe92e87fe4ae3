/** Calls its listener when the process exits, with the final status and any error that has crashed the process. */
export class ExitWatch {
  readonly #onExit: (code: number) => void;
  #crash?: unknown;

  constructor(listener: (status: number, crash?: unknown) => void) {
    this.#onExit = code => listener(Number(process.exitCode ?? code), this.#crash);
    process.on('exit', this.#onExit);
    process.on('beforeExit', this.#moveLast);
    process.on('uncaughtExceptionMonitor', this.#onUncaught);
  }

  stop(): void {
    process.off('exit', this.#onExit);
    process.off('beforeExit', this.#moveLast);
    process.off('uncaughtExceptionMonitor', this.#onUncaught);
  }

  /** Jest sets the exit status in an exit listener of its own, so ours must come after that one. */
  readonly #moveLast = (): void => {
    process.off('exit', this.#onExit).on('exit', this.#onExit);
  };

  readonly #onUncaught = (error: unknown): void => {
    // While a test file runs, jest-circus listens for uncaught errors and fails a test, so they are no crash.
    if (process.listenerCount('uncaughtException') === 0) this.#crash = error;
  };
}
