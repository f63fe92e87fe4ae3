import {promisify} from 'node:util';
import {deflateRaw, deflateRawSync} from 'node:zlib';
import {blockId} from '../../viewer/pageData';
import type {Address} from '../../viewer/pageData';

// A block of this size is large enough to compress well, and small enough to inflate in a few milliseconds.
const BLOCK_BYTES = 512 * 1024;
// Higher zlib levels take several times as long, and make the output only a fifth smaller.
const COMPRESSION_LEVEL = 1;
const MIN_THREAD_POOL_BYTES = 96 * 1024;
const MAX_UTF8_BYTES_PER_CHAR = 3;

/**
 * Deflates JSON into a `<script>` element that the browser does not run. Large input is compressed on Node's thread
 * pool, so that the caller can go on building the page.
 */
export async function inertScript(id: string, json: string | Buffer): Promise<string> {
  const options = {level: COMPRESSION_LEVEL, chunkSize: Math.max(1024, json.length >> 1)};
  const bytes =
    json.length < MIN_THREAD_POOL_BYTES
      ? deflateRawSync(json, options)
      : await promisify(deflateRaw)(json, options);
  return `<script type="text/plain" id="${id}">${bytes.toString('base64')}</script>\n`;
}

interface OpenBlock {
  number: number;
  valueCount: number;
  bytes: Buffer;
  usedBytes: number;
}

/**
 * Packs the page's data into compressed blocks, each a JSON array. A block holds only one kind of value, so that the
 * browser can load test names, for example, without inflating sources.
 */
export class BlockWriter {
  readonly #openBlockByKind = new Map<string, OpenBlock>();
  readonly #scripts: Promise<string>[] = [];
  #blockCount = 0;

  add(kind: string, value: unknown): Address {
    const json = JSON.stringify(value);
    const neededBytes = json.length * MAX_UTF8_BYTES_PER_CHAR + '[]'.length;
    let block = this.#openBlockByKind.get(kind);
    if (!block || block.usedBytes + neededBytes > block.bytes.length) {
      if (block) this.#close(block);
      block = {
        number: this.#blockCount,
        valueCount: 0,
        bytes: Buffer.allocUnsafe(Math.max(BLOCK_BYTES, neededBytes)),
        usedBytes: 0,
      };
      this.#blockCount++;
      this.#openBlockByKind.set(kind, block);
    }
    block.usedBytes += block.bytes.write(block.valueCount === 0 ? '[' : ',', block.usedBytes);
    block.usedBytes += block.bytes.write(json, block.usedBytes);
    const address: Address = [block.number, block.valueCount];
    block.valueCount++;
    return address;
  }

  /** Returns the `<script>` element of every block. */
  finish(): Promise<string>[] {
    for (const block of this.#openBlockByKind.values()) this.#close(block);
    this.#openBlockByKind.clear();
    return this.#scripts;
  }

  #close({number, bytes, usedBytes}: OpenBlock): void {
    const length = usedBytes + bytes.write(']', usedBytes);
    this.#scripts.push(inertScript(blockId(number), bytes.subarray(0, length)));
  }
}
