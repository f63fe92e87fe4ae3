import {printableLine} from '../wording/plainText';
import {isInCi} from './terminal';

// This moves the cursor to the start of the row, and erases the row.
const CLEAR_LINE = '\r\x1b[K';
const DEFAULT_COLUMNS = 80;

interface Stream {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

/** One line that is redrawn in place on a terminal, and never appears in a log. */
export class ProgressLine {
  readonly #stream?: Stream;
  #shown = false;

  constructor(stream: Stream, env: NodeJS.ProcessEnv) {
    if (stream.isTTY && !isInCi(env) && env.TERM !== 'dumb') this.#stream = stream;
  }

  get isVisible(): boolean {
    return this.#stream !== undefined;
  }

  show(text: string): void {
    if (!this.#stream) return;
    // CLEAR_LINE erases only one row, so the text must not wrap.
    const maxLength = (this.#stream.columns || DEFAULT_COLUMNS) - 1;
    this.#stream.write(CLEAR_LINE + printableLine(text).slice(0, maxLength));
    this.#shown = true;
  }

  clear(): void {
    if (this.#shown) this.#stream?.write(CLEAR_LINE);
    this.#shown = false;
  }
}
