const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** How the process ends: with a status and perhaps an error that has crashed it, or by a signal. */
export interface Exit {
  status?: number;
  crash?: unknown;
  signal?: NodeJS.Signals;
  /** True if somebody else listens for the signal, so that it need not end the process. */
  isHandled?: boolean;
}

/** Calls its listener when the process is about to end. */
export class ExitWatch {
  readonly #listener: (exit: Exit) => void;
  #crash?: unknown;
  #isWatching = true;

  constructor(listener: (exit: Exit) => void) {
    this.#listener = listener;
    process.on('exit', this.#onExit);
    process.on('beforeExit', this.#moveLast);
    process.on('uncaughtExceptionMonitor', this.#onUncaught);
  }

  /** Call this as late as possible: a process that listens for a signal cannot be stopped while its thread is busy. */
  watchSignals(): void {
    this.ignoreSignals();
    for (const signal of SIGNALS) process.prependListener(signal, this.#onSignal);
  }

  ignoreSignals(): void {
    for (const signal of SIGNALS) process.off(signal, this.#onSignal);
  }

  stop(): void {
    this.#isWatching = false;
    this.ignoreSignals();
    process.off('exit', this.#onExit);
    process.off('beforeExit', this.#moveLast);
    process.off('uncaughtExceptionMonitor', this.#onUncaught);
  }

  readonly #onExit = (code: number): void => {
    this.#listener({status: Number(process.exitCode ?? code), crash: this.#crash});
  };

  /** The signal then has the effect that it would have had without us. */
  readonly #onSignal = (signal: NodeJS.Signals): void => {
    // Other listeners must not see ours, because some act only if they are the last.
    this.ignoreSignals();
    const isHandled = process.listenerCount(signal) > 0;
    // A listener may send the signal again when it has finished.
    if (isHandled) process.nextTick(() => this.#isWatching && this.watchSignals());
    else this.stop();
    this.#listener({signal, isHandled});
    if (!isHandled) process.kill(process.pid, signal);
  };

  /** Jest sets the exit status in an exit listener of its own, so ours must come after that one. */
  readonly #moveLast = (): void => {
    process.off('exit', this.#onExit).on('exit', this.#onExit);
  };

  readonly #onUncaught = (error: unknown): void => {
    // While a test file runs, jest-circus listens for uncaught errors and fails a test, so they are no crash.
    if (process.listenerCount('uncaughtException') === 0) this.#crash = error;
  };
}
