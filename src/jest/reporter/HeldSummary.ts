import type {Terminal} from '../../io/terminal';

// Just under the second after which Jest says that it did not exit. That warning explains a hang, so it stays last.
const WAIT_FOR_EXIT_MS = 900;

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

  /** The process is about to exit. An open handle or a slow `globalTeardown` must not keep the summary from the user. */
  printIfExitIsLate(): void {
    if (this.isHeld) setTimeout(() => this.printAtExit(), WAIT_FOR_EXIT_MS).unref();
  }

  #release(print: (text: string) => void): void {
    const text = this.#text;
    if (text === undefined) return;
    this.#text = undefined;
    print(text);
    this.#afterPrinting();
  }
}
