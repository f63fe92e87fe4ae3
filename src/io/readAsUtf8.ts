import {createReadStream} from 'node:fs';
import {pipeline} from 'node:stream';
import {createGunzip} from 'node:zlib';

const CHUNK_BYTES = 1024 * 1024;
const MAX_INFLATED_GIB = 1;
// The UTF-8 byte-order mark is the longest signature by which a file's format is recognized.
const UTF8_BOM_BYTES = 3;

type Chunks = AsyncIterable<Buffer>;

/** Reads the first bytes as `head`. `all` still yields the whole content, those bytes included. */
async function peekHead(chunks: Chunks): Promise<{head: Buffer; all: Chunks}> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  while (head.length < UTF8_BOM_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    head = head.length === 0 ? next.value : Buffer.concat([head, next.value]);
  }
  async function* all(): Chunks {
    try {
      yield head;
      yield* {[Symbol.asyncIterator]: () => iterator};
    } finally {
      await iterator.return?.();
    }
  }
  return {head, all: all()};
}

export function checkInflatedSize(bytes: number): void {
  if (bytes > MAX_INFLATED_GIB * 1024 ** 3) {
    throw new Error(`it inflates to more than the limit of ${MAX_INFLATED_GIB} GiB`);
  }
}

async function* inflate(chunks: Chunks): Chunks {
  let bytes = 0;
  // The loop below throws any error of the pipeline, so the callback has nothing to do.
  const inflated: Chunks = pipeline(chunks, createGunzip({chunkSize: CHUNK_BYTES}), () => undefined);
  for await (const chunk of inflated) {
    bytes += chunk.length;
    checkInflatedSize(bytes);
    yield chunk;
  }
}

function detectUtf16([first, second]: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  // These two are the byte-order marks of UTF-16.
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // There is no byte-order mark. JSON starts with an ASCII character, which has one zero byte in UTF-16.
  if (first !== 0 && second === 0) return 'utf-16le';
  if (first === 0 && second) return 'utf-16be';
  return undefined;
}

async function* toUtf8(chunks: Chunks): Chunks {
  const {head, all} = await peekHead(chunks);
  const encoding = detectUtf16(head);
  if (encoding) {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of all) yield Buffer.from(decoder.decode(chunk, {stream: true}));
    yield Buffer.from(decoder.decode());
    return;
  }
  const hasBom = head.toString('utf8', 0, UTF8_BOM_BYTES) === '\ufeff';
  let bytesToSkip = hasBom ? UTF8_BOM_BYTES : 0;
  for await (const chunk of all) {
    yield chunk.subarray(bytesToSkip);
    bytesToSkip = 0;
  }
}

/**
 * Yields a text file in chunks of UTF-8 without a byte-order mark. The file may be UTF-8 or UTF-16, and
 * gzipped.
 */
export async function* readAsUtf8(file: string): Chunks {
  const {head, all} = await peekHead(createReadStream(file, {highWaterMark: CHUNK_BYTES}));
  // Every gzip file starts with these two bytes.
  const isGzip = head[0] === 0x1f && head[1] === 0x8b;
  yield* toUtf8(isGzip ? inflate(all) : all);
}

export async function readText(file: string, maxMib: number): Promise<string> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of readAsUtf8(file)) {
    bytes += chunk.length;
    if (bytes > maxMib * 1024 * 1024) {
      throw new Error(`it is larger than the limit of ${maxMib} MiB`);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}
