import {promisify} from 'node:util';
import {deflateRaw, deflateRawSync} from 'node:zlib';
import {blockId, END_OF_VALUE, INDEX_ID, TEXT_MARK} from '../../viewer/pageData';
import type {Address, PageIndex} from '../../viewer/pageData';

// A block of this size is large enough to compress well, and small enough to inflate in a few milliseconds.
const BLOCK_BYTES = 512 * 1024;
// Higher zlib levels take several times as long, and make the output only a fifth smaller.
const COMPRESSION_LEVEL = 1;
const MIN_THREAD_POOL_BYTES = 96 * 1024;
// Blocks wait for the thread pool until the caller yields. Past this size they are compressed at once, which frees them.
const MAX_WAITING_BYTES = 16 * 1024 * 1024;
const MAX_UTF8_BYTES_PER_CHAR = 3;

const deflateOnThreadPool = promisify(deflateRaw);

/**
 * Deflates a block into a `<script>` element that the browser does not run. On Node's thread pool, the caller can go on
 * with its work meanwhile.
 */
async function inertScript(id: string, block: Buffer, {onThreadPool = false}): Promise<string> {
  const options = {
    level: COMPRESSION_LEVEL,
    chunkSize: Math.max(1024, Math.min(block.length, BLOCK_BYTES) >> 1),
  };
  const bytes = onThreadPool ? await deflateOnThreadPool(block, options) : deflateRawSync(block, options);
  return `<script type="text/plain" id="${id}">${bytes.toString('base64')}</script>\n`;
}

/**
 * Text is stored as it is, because escaping it for JSON takes longer than compressing it. The exception is text with
 * half of a surrogate pair, which UTF-8 cannot hold.
 */
const serialize = (value: unknown): string =>
  typeof value === 'string' && value.isWellFormed() ? TEXT_MARK + value : JSON.stringify(value);

/** The room that a value may need in a block, with the byte that ends it. Only a long value is worth measuring. */
const maxBytesOf = (text: string): number =>
  (text.length > BLOCK_BYTES ? Buffer.byteLength(text) : text.length * MAX_UTF8_BYTES_PER_CHAR) + 1;

class Block {
  readonly #bytes: Buffer;
  #usedBytes = 0;
  #valueCount = 0;

  constructor(size: number) {
    this.#bytes = Buffer.allocUnsafe(size);
  }

  get content(): Buffer {
    return this.#bytes.subarray(0, this.#usedBytes);
  }

  hasRoomFor(text: string): boolean {
    return this.#usedBytes + maxBytesOf(text) <= this.#bytes.length;
  }

  /** Returns the value's position in the block. */
  append(text: string): number {
    this.#usedBytes += this.#bytes.write(text, this.#usedBytes);
    this.#bytes[this.#usedBytes++] = END_OF_VALUE;
    return this.#valueCount++;
  }
}

/**
 * Packs the page's data into compressed blocks. A block holds only one kind of value, so that the browser can load test
 * names, for example, without inflating sources.
 */
export class BlockWriter {
  readonly #openBlockByKind = new Map<string, {number: number; block: Block}>();
  readonly #scripts: Promise<string>[] = [];
  #blockCount = 0;
  #waitingBytes = 0;

  add(kind: string, value: unknown): Address {
    const text = serialize(value);
    let open = this.#openBlockByKind.get(kind);
    if (!open?.block.hasRoomFor(text)) {
      if (open) this.#compress(blockId(open.number), open.block);
      open = {number: this.#blockCount++, block: new Block(Math.max(BLOCK_BYTES, maxBytesOf(text)))};
      this.#openBlockByKind.set(kind, open);
    }
    return [open.number, open.block.append(text)];
  }

  /** Returns the `<script>` elements of all blocks. The index gets a block of its own. */
  finish(index: PageIndex): Promise<string[]> {
    for (const {number, block} of this.#openBlockByKind.values()) this.#compress(blockId(number), block);
    this.#openBlockByKind.clear();
    const text = serialize(index);
    const indexBlock = new Block(maxBytesOf(text));
    indexBlock.append(text);
    this.#compress(INDEX_ID, indexBlock);
    return Promise.all(this.#scripts);
  }

  #compress(id: string, {content}: Block): void {
    const onThreadPool = content.length >= MIN_THREAD_POOL_BYTES && this.#waitingBytes < MAX_WAITING_BYTES;
    const waitingBytes = onThreadPool ? content.length : 0;
    this.#waitingBytes += waitingBytes;
    const script = inertScript(id, content, {onThreadPool}).finally(
      () => (this.#waitingBytes -= waitingBytes),
    );
    // `finish` passes an error on. Until then it must not count as unhandled, which would end Jest's process.
    script.catch(() => undefined);
    this.#scripts.push(script);
  }
}
