import type {Terminal} from '../../io/terminal';

const CHECK_EVERY_MS = 100;
// After one second, Jest warns that it did not exit. This wait is shorter, so that Jest's warning is printed last.
const WAIT_FOR_EXIT_MS = 600;
const WAIT_FOR_TEARDOWN_MS = 10_000;

/**
 * Keeps the text summary back while Jest still has things to print: its own summary, which can repeat every failure,
 * then whatever `globalTeardown` logs, and the notices of `--forceExit` and `--detectOpenHandles`.
 */
export class HeldSummary {
  readonly #terminal: Terminal;
  readonly #afterPrinting: () => void;
  #text?: string;

  constructor(terminal: Terminal, afterPrinting: () => void) {
    this.#terminal = terminal;
    this.#afterPrinting = afterPrinting;
  }

  get isHeld(): boolean {
    return this.#text !== undefined;
  }

  hold(text: string): void {
    this.#text = text;
  }

  print(): void {
    this.#release(text => this.#terminal.print(text));
  }

  printAtExit(): void {
    this.#release(text => this.#terminal.printNow(text));
  }

  /** The process should exit soon. An open handle or a `globalTeardown` that hangs must not keep the summary back. */
  printIfExitIsLate(isTeardownDone: () => boolean): void {
    if (!this.isHeld) return;
    let waitedMs = 0;
    let waitedSinceTeardownMs = 0;
    const timer = setInterval(() => {
      waitedMs += CHECK_EVERY_MS;
      if (isTeardownDone()) waitedSinceTeardownMs += CHECK_EVERY_MS;
      if (waitedMs < WAIT_FOR_TEARDOWN_MS && waitedSinceTeardownMs < WAIT_FOR_EXIT_MS) return;
      clearInterval(timer);
      this.printAtExit();
    }, CHECK_EVERY_MS);
    timer.unref();
  }

  #release(print: (text: string) => void): void {
    const text = this.#text;
    if (text === undefined) return;
    this.#text = undefined;
    print(text);
    this.#afterPrinting();
  }
}
