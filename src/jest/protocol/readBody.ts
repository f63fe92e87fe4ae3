import {types} from 'node:util';
import {describeValue, isRecord} from '../../base/records';
import {errorMessage} from '../../base/text';
import {BYTES_PER_MB, MAX_MB_PER_ATTACHMENT} from './limits';
import {readBytes, statSync} from '../../io/realFs';

/** An attachment's size, with its content or the reason why there is none. */
export type Body = {bytes: number} & ({content: Uint8Array} | {content?: undefined; problem: string});

const withinLimit = (bytes: number, read: () => Uint8Array): Body =>
  bytes > MAX_MB_PER_ATTACHMENT * BYTES_PER_MB
    ? {bytes, problem: `It is over the limit of ${MAX_MB_PER_ATTACHMENT} MB for one attachment.`}
    : {bytes, content: read()};

export function readFileBody(file: string): Body {
  try {
    const stats = statSync(file);
    // Reading a pipe could wait for ever.
    if (!stats.isFile()) return {bytes: 0, problem: `${file} is not a file.`};
    return withinLimit(stats.size, () => readBytes(file, stats.size));
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    return {bytes: 0, problem: isMissing ? `${file} does not exist.` : errorMessage(error)};
  }
}

export const pathOfBody = (body: unknown): string | undefined =>
  isRecord(body) && typeof body.path === 'string' ? body.path : undefined;

/** The content is copied at once, as the test may go on to change its buffer or remove its file. */
export function readBody(body: unknown): Body {
  if (typeof body === 'string') return withinLimit(Buffer.byteLength(body), () => Buffer.from(body));
  // Not `instanceof`: the sandbox has its own classes.
  if (types.isAnyArrayBuffer(body)) return readBody(new Uint8Array(body));
  if (ArrayBuffer.isView(body)) {
    const {buffer, byteOffset, byteLength} = body;
    return withinLimit(byteLength, () => new Uint8Array(buffer, byteOffset, byteLength).slice());
  }
  const file = pathOfBody(body);
  if (file !== undefined) return readFileBody(file);
  return {bytes: 0, problem: `Its body must be text, bytes or {path}, but is ${describeValue(body)}.`};
}
