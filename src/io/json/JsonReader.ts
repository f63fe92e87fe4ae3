import {errorMessage} from '../../base/text';
import {parseValue, parseWithMemo} from './parseJson';
import type {MemberCache, Parsed} from './parseJson';
import {BYTES, endOfValue, INCOMPLETE, skipSpace} from './scanJson';

const MAX_VALUE_MIB = 128;
const MAX_VALUE_BYTES = MAX_VALUE_MIB * 1024 * 1024;

// The window is the part of the input that is in memory. Its buffer has spare capacity, so that a slightly longer
// window fits without a new allocation.
const CAPACITY_FACTOR = 1.25;

// A banner is text before the JSON. For example, npm prints one in `npm test -- --json > results.json`.
const MAX_BANNER_BYTES = 1024 * 1024;
// This matches a line that starts with `{` and the opening quote of a key.
const DOCUMENT_START = /^\{\s*"/m;
const JEST_RESULTS_START = /^\{"numFailedTestSuites"/m;
// Text that starts like this is XML, an array or a fragment of JSON, and not a banner.
const NOT_A_BANNER = /^[[\]<":,}]/;

export const TRUNCATED_MESSAGE = 'it is truncated: the data ends too early';

/** Returns undefined if the value continues past the end of `bytes`. */
type Parser = (bytes: Buffer, start: number) => Parsed | undefined;

function describeOtherFormat(start: string): string {
  // An lcov file starts with a test name (`TN:`) or a source file (`SF:`).
  if (/^(TN|SF):/.test(start)) {
    return 'it is an lcov file, not JSON. Use the "json" coverage reporter\'s coverage-final.json';
  }
  return start.startsWith('<') ? 'it is XML or HTML, not JSON' : 'it is not a JSON object';
}

/** Reads JSON of any size by walking its outer objects and arrays, and parsing one inner value at a time. */
export class JsonReader {
  readonly #chunks: AsyncIterator<Buffer>;
  /** The part of the input that is in memory. It is a view of the start of `#storage`. */
  #window = Buffer.alloc(0);
  /** Every window reuses this memory, because allocating it anew costs more than the parsing. */
  #storage = Buffer.alloc(0);
  /** The index in `#window` of the next unread byte. */
  #position = 0;
  /** The number of input bytes before `#window`. */
  #windowOffset = 0;

  constructor(chunks: AsyncIterable<Buffer>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** Reads a document, which must be an object. With `startOnly`, `readObject` need not read to its end. */
  async document<T>(readObject: () => Promise<T>, {startOnly = false} = {}): Promise<T> {
    try {
      const first = await this.#peek();
      if (first === undefined) throw new Error('it is empty');
      const hasBanner = first !== BYTES.openObject;
      if (hasBanner) await this.#skipBanner();
      const result = await readObject();
      if (!startOnly) await this.#expectEnd(hasBanner);
      return result;
    } finally {
      await this.#chunks.return?.();
    }
  }

  async nextIs(kind: 'object' | 'array'): Promise<boolean> {
    return (await this.#peek()) === (kind === 'object' ? BYTES.openObject : BYTES.openArray);
  }

  /** Walks an object. After each key, the caller must read its value. */
  async *keys(): AsyncGenerator<string> {
    let hasMore = await this.#enter(BYTES.openObject, BYTES.closeObject);
    while (hasMore) {
      // At the end of the input, `value` reports that the data is truncated.
      const nextByte = await this.#peek();
      if (nextByte !== undefined && nextByte !== BYTES.quote) {
        throw this.#invalid('expected a key in double quotes');
      }
      const key = (await this.value()) as string;
      await this.#take(BYTES.colon);
      yield key;
      hasMore = await this.#takeSeparator(BYTES.closeObject);
    }
  }

  /** Walks an array, and parses each item. */
  async *items(): AsyncGenerator<unknown> {
    let hasMore = await this.#enter(BYTES.openArray, BYTES.closeArray);
    while (hasMore) {
      yield await this.value();
      hasMore = await this.#takeSeparator(BYTES.closeArray);
    }
  }

  /** Parses the next value. With `memo`, a member that is the same as in the previous object is not parsed again. */
  value(memo?: MemberCache): Promise<unknown> {
    return this.#consume((bytes, start) =>
      memo ? parseWithMemo(bytes, start, memo) : parseValue(bytes, start),
    );
  }

  /** Skips the next value without parsing or checking it. */
  async skip(): Promise<void> {
    await this.#consume((bytes, start) => {
      const end = endOfValue(bytes, start);
      return end === INCOMPLETE ? undefined : {value: undefined, end};
    });
  }

  async #skipBanner(): Promise<void> {
    await this.#readMore(MAX_BANNER_BYTES);
    const text = this.#window.toString('latin1', this.#position, this.#position + MAX_BANNER_BYTES);
    // A set-up script may have logged JSON too, so Jest's results are preferred to the first object.
    const start = JEST_RESULTS_START.exec(text) ?? DOCUMENT_START.exec(text);
    if (!start || NOT_A_BANNER.test(text)) throw new Error(describeOtherFormat(text));
    this.#position += start.index;
  }

  /** A package manager that printed a banner may print after the document too, so text is allowed there. */
  async #expectEnd(hasBanner: boolean): Promise<void> {
    const nextByte = await this.#peek();
    if (nextByte === undefined) return;
    if (hasBanner && (await this.#onlyTextFollows())) return;
    throw this.#invalid('more follows the end of the document');
  }

  async #onlyTextFollows(): Promise<boolean> {
    await this.#readMore(MAX_BANNER_BYTES);
    const unreadBytes = this.#window.length - this.#position;
    if (unreadBytes >= MAX_BANNER_BYTES) return false;
    return !DOCUMENT_START.test(this.#window.toString('latin1', this.#position));
  }

  /** Parses the next value, and reads more of the input until the window holds all of it. */
  async #consume(parse: Parser): Promise<unknown> {
    await this.#peek();
    for (;;) {
      const parsed = this.#tryParser(parse);
      const size = (parsed?.end ?? this.#window.length) - this.#position;
      if (size > MAX_VALUE_BYTES) {
        throw new Error(`one of its entries is larger than the limit of ${MAX_VALUE_MIB} MiB`);
      }
      if (parsed) {
        this.#position = parsed.end;
        return parsed.value;
      }
      // Each attempt scans the value from its start. Doubling the window keeps the total time linear in its
      // size.
      const hasReadMore = await this.#readMore(Math.min(size, MAX_VALUE_BYTES - size));
      if (!hasReadMore) throw new Error(TRUNCATED_MESSAGE);
    }
  }

  #tryParser(parse: Parser): Parsed | undefined {
    try {
      return parse(this.#window, this.#position);
    } catch (error) {
      if ((error as Error).name !== 'SyntaxError') throw error;
      throw this.#invalid(errorMessage(error).replace(/\s+/g, ' '));
    }
  }

  /**
   * Consumes the opening bracket of an object or array. If that is empty, it also consumes the closing bracket, and
   * returns false.
   */
  async #enter(opening: number, closing: number): Promise<boolean> {
    await this.#take(opening);
    const isEmpty = (await this.#peek()) === closing;
    if (isEmpty) this.#position++;
    return !isEmpty;
  }

  /** Consumes the comma or closing bracket after a value. Returns true if another value follows. */
  async #takeSeparator(closing: number): Promise<boolean> {
    const byte = await this.#take(BYTES.comma, closing);
    return byte === BYTES.comma;
  }

  async #take(...allowed: number[]): Promise<number> {
    const byte = await this.#peek();
    if (byte === undefined) throw new Error(TRUNCATED_MESSAGE);
    if (!allowed.includes(byte)) {
      const expected = allowed.map(code => `"${String.fromCharCode(code)}"`).join(' or ');
      throw this.#invalid(`expected ${expected}`);
    }
    this.#position++;
    return byte;
  }

  /**
   * Skips white space, and returns the next byte without consuming it. Returns undefined at the end of the
   * input.
   */
  async #peek(): Promise<number | undefined> {
    do {
      this.#position = skipSpace(this.#window, this.#position);
    } while (this.#position === this.#window.length && (await this.#readMore(0)));
    return this.#window[this.#position];
  }

  /**
   * Drops the consumed bytes from the window, and extends it by more than `minBytes`, or by all that is left
   * of the input. Returns false if nothing was left.
   */
  async #readMore(minBytes: number): Promise<boolean> {
    const pieces: Buffer[] = [this.#window.subarray(this.#position)];
    let addedBytes = 0;
    while (addedBytes <= minBytes) {
      const next = await this.#chunks.next();
      if (next.done) break;
      pieces.push(next.value);
      addedBytes += next.value.length;
    }
    if (addedBytes === 0) return false;
    this.#windowOffset += this.#position;
    const length = this.#window.length - this.#position + addedBytes;
    if (length > this.#storage.length) {
      this.#storage = Buffer.allocUnsafe(Math.ceil(CAPACITY_FACTOR * length));
    }
    let filledBytes = 0;
    for (const piece of pieces) filledBytes += piece.copy(this.#storage, filledBytes);
    this.#window = this.#storage.subarray(0, length);
    this.#position = 0;
    return true;
  }

  #invalid(cause: string): Error {
    return new Error(`it is not valid JSON from byte ${this.#windowOffset + this.#position}: ${cause}`);
  }
}
