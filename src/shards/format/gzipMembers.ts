// Gzip members in a row are one stream to any reader. Ours state their length and an id in the header's extra field.
import {gunzipSync, gzipSync} from 'node:zlib';
import {CUT_OFF} from '../../io/json/JsonReader';
import {checkInflatedSize, readAsUtf8} from '../../io/readAsUtf8';
import {DAMAGED_GZIP} from '../../io/json/readJsonFile';
import type {ReusedBuffer} from '../../io/ReusedBuffer';

const LEVEL = 4;
const FIXED_HEADER_BYTES = 10;
const HAS_EXTRA_FIELD = 4;
const SUBFIELD = 'JD';
const BATCH_BYTES = 1024 * 1024;
export const ID_CHARS = 16;
// The extra field's length, the subfield's name and length, the member's length, and the id.
const [NAME_AT, LENGTH_AT, ID_AT] = [12, 16, 20];
const HEADER_BYTES = ID_AT + ID_CHARS;

export function gzipMember(text: string, id = ''): Buffer {
  const plain = gzipSync(text, {level: LEVEL, chunkSize: Math.max(1024, text.length >> 1)});
  const member = Buffer.concat([
    plain.subarray(0, FIXED_HEADER_BYTES),
    Buffer.alloc(HEADER_BYTES - FIXED_HEADER_BYTES),
    plain.subarray(FIXED_HEADER_BYTES),
  ]);
  member[3] = HAS_EXTRA_FIELD;
  member.writeUInt16LE(HEADER_BYTES - NAME_AT, FIXED_HEADER_BYTES);
  member.write(SUBFIELD, NAME_AT);
  member.writeUInt16LE(HEADER_BYTES - LENGTH_AT, NAME_AT + SUBFIELD.length);
  member.writeUInt32LE(member.length, LENGTH_AT);
  member.write(id, ID_AT, 'latin1');
  return member;
}

const isOurMember = (bytes: Buffer, at: number): boolean =>
  bytes[at + 3] === HAS_EXTRA_FIELD &&
  bytes[at + NAME_AT] === SUBFIELD.charCodeAt(0) &&
  bytes[at + NAME_AT + 1] === SUBFIELD.charCodeAt(1);

/** The file's text without the members whose id is known. A file that is not made of our members is read whole. */
export async function* inflateUnknown(
  file: string,
  buffer: ReusedBuffer,
  isKnown: (id: string) => boolean,
): AsyncIterable<Buffer> {
  const bytes = buffer.read(file);
  if (!isOurMember(bytes, 0)) {
    yield* readAsUtf8(file);
    return;
  }
  let batch: Buffer[] = [];
  let [inflated, yielded] = [0, 0];
  for (let at = 0, end; at < bytes.length; at = end) {
    end = at + HEADER_BYTES > bytes.length ? Infinity : at + bytes.readUInt32LE(at + LENGTH_AT);
    if (end !== Infinity && (!isOurMember(bytes, at) || end <= at + HEADER_BYTES)) {
      throw new Error(DAMAGED_GZIP);
    }
    if (end > bytes.length) throw new Error(CUT_OFF);
    if (isKnown(bytes.toString('latin1', at + ID_AT, at + HEADER_BYTES))) continue;
    // A member ends with its inflated size, which saves growing a buffer.
    const size = bytes.readUInt32LE(end - 4);
    checkInflatedSize((inflated += size));
    batch.push(gunzipSync(bytes.subarray(at, end), {chunkSize: size + 64, maxOutputLength: size + 1}));
    if (inflated - yielded < BATCH_BYTES) continue;
    yield Buffer.concat(batch);
    [batch, yielded] = [[], inflated];
  }
  yield Buffer.concat(batch);
}
