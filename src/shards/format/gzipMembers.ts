// A gzip file can consist of several members in a row, which any gzip reader inflates as one stream (RFC 1952). In a
// shard file, each member has its length and an id in the extra field of its header, so that it can be skipped.
import {gunzipSync, gzipSync} from 'node:zlib';
import {TRUNCATED_MESSAGE} from '../../io/json/JsonReader';
import {checkInflatedSize, readAsUtf8} from '../../io/readAsUtf8';
import {DAMAGED_GZIP_MESSAGE} from '../../io/json/readJsonFile';
import type {ReusedBuffer} from '../../io/ReusedBuffer';

const COMPRESSION_LEVEL = 4;
const BATCH_BYTES = 1024 * 1024;
export const ID_CHARS = 16;

// The layout of a member's header: gzip's fixed part, and then an extra field with a single subfield.
const FLAGS_OFFSET = 3;
const FIXED_HEADER_BYTES = 10;
const EXTRA_FIELD_LENGTH_OFFSET = 10;
const SUBFIELD_NAME_OFFSET = 12;
const SUBFIELD_LENGTH_OFFSET = 14;
const MEMBER_LENGTH_OFFSET = 16;
const ID_OFFSET = 20;
const HEADER_BYTES = ID_OFFSET + ID_CHARS;

const EXTRA_FIELD_FLAG = 4;
const SUBFIELD_NAME = 'JD';
/** Every gzip member ends with its inflated size. */
const INFLATED_SIZE_BYTES = 4;

/** Compresses text into one member. Only a member with an id can be skipped by `inflateNewMembers`. */
export function gzipMember(text: string, id = ''): Buffer {
  // `chunkSize` is the size of zlib's output buffer, here half the length of the text.
  const gzipped = gzipSync(text, {level: COMPRESSION_LEVEL, chunkSize: Math.max(1024, text.length >> 1)});
  const member = Buffer.concat([
    gzipped.subarray(0, FIXED_HEADER_BYTES),
    Buffer.alloc(HEADER_BYTES - FIXED_HEADER_BYTES),
    gzipped.subarray(FIXED_HEADER_BYTES),
  ]);
  member[FLAGS_OFFSET] = EXTRA_FIELD_FLAG;
  member.writeUInt16LE(HEADER_BYTES - SUBFIELD_NAME_OFFSET, EXTRA_FIELD_LENGTH_OFFSET);
  member.write(SUBFIELD_NAME, SUBFIELD_NAME_OFFSET);
  member.writeUInt16LE(HEADER_BYTES - MEMBER_LENGTH_OFFSET, SUBFIELD_LENGTH_OFFSET);
  member.writeUInt32LE(member.length, MEMBER_LENGTH_OFFSET);
  member.write(id, ID_OFFSET, 'latin1');
  return member;
}

const hasOurSubfield = (bytes: Buffer, memberStart: number): boolean =>
  bytes[memberStart + FLAGS_OFFSET] === EXTRA_FIELD_FLAG &&
  bytes[memberStart + SUBFIELD_NAME_OFFSET] === SUBFIELD_NAME.charCodeAt(0) &&
  bytes[memberStart + SUBFIELD_NAME_OFFSET + 1] === SUBFIELD_NAME.charCodeAt(1);

/** Throws if the member's header is damaged, or if the file ends before the member does. */
function endOfMember(bytes: Buffer, memberStart: number): number {
  const headerEnd = memberStart + HEADER_BYTES;
  if (headerEnd > bytes.length) throw new Error(TRUNCATED_MESSAGE);
  const memberEnd = memberStart + bytes.readUInt32LE(memberStart + MEMBER_LENGTH_OFFSET);
  if (!hasOurSubfield(bytes, memberStart) || memberEnd <= headerEnd) throw new Error(DAMAGED_GZIP_MESSAGE);
  if (memberEnd > bytes.length) throw new Error(TRUNCATED_MESSAGE);
  return memberEnd;
}

/**
 * Yields the file's text, leaving out the members that the caller has already read from another file. A file that
 * `gzipMember` did not write, such as one that was compressed again, is read whole.
 */
export async function* inflateNewMembers(
  file: string,
  buffer: ReusedBuffer,
  isAlreadyRead: (id: string) => boolean,
): AsyncIterable<Buffer> {
  const bytes = buffer.read(file);
  if (!hasOurSubfield(bytes, 0)) {
    yield* readAsUtf8(file);
    return;
  }
  let batch: Buffer[] = [];
  let batchBytes = 0;
  let totalBytes = 0;
  let end = 0;
  while (end < bytes.length) {
    const start = end;
    end = endOfMember(bytes, start);
    const id = bytes.toString('latin1', start + ID_OFFSET, start + HEADER_BYTES);
    if (isAlreadyRead(id)) continue;

    const inflatedBytes = bytes.readUInt32LE(end - INFLATED_SIZE_BYTES);
    totalBytes += inflatedBytes;
    checkInflatedSize(totalBytes);
    // With a chunk that is large enough, zlib inflates the member into a single buffer. `maxOutputLength` stops a
    // member that inflates to more than its stated size, which would get past the check above.
    const options = {chunkSize: inflatedBytes + 64, maxOutputLength: inflatedBytes + 1};
    batch.push(gunzipSync(bytes.subarray(start, end), options));
    batchBytes += inflatedBytes;
    if (batchBytes >= BATCH_BYTES) {
      yield Buffer.concat(batch);
      batch = [];
      batchBytes = 0;
    }
  }
  yield Buffer.concat(batch);
}
