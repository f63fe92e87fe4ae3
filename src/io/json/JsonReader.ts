import {errorMessage} from '../../base/text';
import {parseValue, parseWithMemo} from './parseJson';
import type {Memo, Parsed} from './parseJson';
import {BYTES, endOfValue, INCOMPLETE, skipSpace} from './scanJson';

const MAX_VALUE_MIB = 128;
const MAX_VALUE_BYTES = MAX_VALUE_MIB * 1024 * 1024;

const MAX_BANNER_BYTES = 1024 * 1024;
const DOCUMENT_START = /^\{\s*"/m;
export const CUT_OFF = 'it is truncated: the data ends too early';

type Parser = (bytes: Buffer, at: number) => Parsed | undefined;

function describeOtherFormat(start: string): string {
  if (/^(TN|SF):/.test(start)) {
    return 'it is an lcov file, not JSON. Use the "json" coverage reporter\'s coverage-final.json';
  }
  return start.startsWith('<') ? 'it is XML or HTML, not JSON' : 'it is not a JSON object';
}

/** Reads JSON of any size by walking its outer objects and arrays, and parsing one inner value at a time. */
export class JsonReader {
  readonly #chunks: AsyncIterator<Buffer>;
  #bytes = Buffer.alloc(0);
  /** `#bytes` is its start. It is used again and again: fresh memory costs more than the parsing. */
  #room = Buffer.alloc(0);
  #at = 0;
  /** The number of bytes before `#bytes`. */
  #offset = 0;

  constructor(chunks: AsyncIterable<Buffer>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** Reads a document, which must be an object. With `startOnly`, `readObject` may stop anywhere. */
  async document<T>(readObject: () => Promise<T>, {startOnly = false} = {}): Promise<T> {
    try {
      const first = await this.#peek();
      if (first === undefined) throw new Error('it is empty');
      const hasBanner = first !== BYTES.openObject;
      if (hasBanner) await this.#skipBanner();
      const result = await readObject();
      if (
        !startOnly &&
        (await this.#peek()) !== undefined &&
        !(hasBanner && (await this.#onlyTextFollows()))
      ) {
        throw this.#invalid('more follows the end of the document');
      }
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
    for (
      let more = await this.#open(BYTES.openObject, BYTES.closeObject);
      more;
      more = await this.#next(BYTES.closeObject)
    ) {
      if (((await this.#peek()) ?? BYTES.quote) !== BYTES.quote) {
        throw this.#invalid('expected a key in double quotes');
      }
      const key = (await this.value()) as string;
      await this.#take(BYTES.colon);
      yield key;
    }
  }

  /** Walks an array, and parses each item. */
  async *items(): AsyncGenerator<unknown> {
    for (
      let more = await this.#open(BYTES.openArray, BYTES.closeArray);
      more;
      more = await this.#next(BYTES.closeArray)
    ) {
      yield await this.value();
    }
  }

  value(memo?: Memo): Promise<unknown> {
    return this.#consume((bytes, at) => (memo ? parseWithMemo(bytes, at, memo) : parseValue(bytes, at)));
  }

  /** Passes over a value without parsing or checking it. */
  async skip(): Promise<void> {
    await this.#consume((bytes, at) => {
      const end = endOfValue(bytes, at);
      return end === INCOMPLETE ? undefined : {value: undefined, end};
    });
  }

  /** A package manager prints its own lines around what a script prints. */
  async #skipBanner(): Promise<void> {
    await this.#readMore(MAX_BANNER_BYTES);
    const text = this.#bytes.toString('latin1', this.#at, this.#at + MAX_BANNER_BYTES);
    // What a set-up script logs may be JSON too.
    const start = (/^\{"numFailedTestSuites"/m.exec(text) ?? DOCUMENT_START.exec(text))?.index;
    if (start === undefined || /^[[\]<":,}]/.test(text)) throw new Error(describeOtherFormat(text));
    this.#at += start;
  }

  async #onlyTextFollows(): Promise<boolean> {
    await this.#readMore(MAX_BANNER_BYTES);
    return (
      this.#bytes.length - this.#at < MAX_BANNER_BYTES &&
      !DOCUMENT_START.test(this.#bytes.toString('latin1', this.#at))
    );
  }

  async #consume(parse: Parser): Promise<unknown> {
    await this.#peek();
    for (;;) {
      const parsed = this.#tryParser(parse);
      const size = (parsed?.end ?? this.#bytes.length) - this.#at;
      if (size > MAX_VALUE_BYTES) {
        throw new Error(`one of its entries is larger than the limit of ${MAX_VALUE_MIB} MiB`);
      }
      if (parsed) {
        this.#at = parsed.end;
        return parsed.value;
      }
      // Doubling keeps the repeated scans of a long value linear in its size.
      if (!(await this.#readMore(Math.min(size, MAX_VALUE_BYTES - size)))) throw new Error(CUT_OFF);
    }
  }

  #tryParser(parse: Parser): Parsed | undefined {
    try {
      return parse(this.#bytes, this.#at);
    } catch (error) {
      throw (error as Error).name === 'SyntaxError'
        ? this.#invalid(errorMessage(error).replace(/\s+/g, ' '))
        : error;
    }
  }

  async #open(opening: number, closing: number): Promise<boolean> {
    await this.#take(opening);
    const isEmpty = (await this.#peek()) === closing;
    if (isEmpty) this.#at++;
    return !isEmpty;
  }

  async #next(closing: number): Promise<boolean> {
    return (await this.#take(BYTES.comma, closing)) === BYTES.comma;
  }

  async #take(...allowed: number[]): Promise<number> {
    const byte = await this.#peek();
    if (byte === undefined) throw new Error(CUT_OFF);
    if (!allowed.includes(byte)) {
      throw this.#invalid(`expected ${allowed.map(code => `"${String.fromCharCode(code)}"`).join(' or ')}`);
    }
    this.#at++;
    return byte;
  }

  async #peek(): Promise<number | undefined> {
    do {
      this.#at = skipSpace(this.#bytes, this.#at);
    } while (this.#at === this.#bytes.length && (await this.#readMore(0)));
    return this.#bytes[this.#at];
  }

  /** Adds more than `bytes` to what is unread, or all that is left. False at the end of the input. */
  async #readMore(bytes: number): Promise<boolean> {
    const pieces: Buffer[] = [this.#bytes.subarray(this.#at)];
    let added = 0;
    while (added <= bytes) {
      const next = await this.#chunks.next();
      if (next.done) break;
      pieces.push(next.value);
      added += next.value.length;
    }
    if (added === 0) return false;
    this.#offset += this.#at;
    const length = this.#bytes.length - this.#at + added;
    if (length > this.#room.length) this.#room = Buffer.allocUnsafe(Math.ceil(1.25 * length));
    let filled = 0;
    for (const piece of pieces) filled += piece.copy(this.#room, filled);
    this.#bytes = this.#room.subarray(0, length);
    this.#at = 0;
    return true;
  }

  #invalid(cause: string): Error {
    return new Error(`it is not valid JSON from byte ${this.#offset + this.#at}: ${cause}`);
  }
}
