import {isUtf8} from 'node:buffer';
import {BYTES, endOfValue, INCOMPLETE, skipSpace} from './scanJson';

export interface Parsed {
  value: unknown;
  end: number;
}

/** The last value of chosen members of an object, with its bytes. A name mapped to undefined has none yet. */
export type Memo = Map<string, {bytes: Buffer; value: unknown} | undefined>;

/** Undefined if the value goes on past the end of the bytes. */
export function parseValue(bytes: Buffer, start: number): Parsed | undefined {
  const end = endOfValue(bytes, start);
  if (end === INCOMPLETE) return undefined;
  const text = bytes.toString('utf8', start, end);
  if (text.includes('\ufffd') && !isUtf8(bytes.subarray(start, end))) {
    throw new Error('it is not UTF-8 or UTF-16 text; save it as UTF-8');
  }
  return {value: JSON.parse(text), end};
}

function parseMember(bytes: Buffer, start: number, name: string, memo: Memo): Parsed | undefined {
  const known = memo.get(name);
  // The known bytes are a whole object, so where they are found again, the value ends with them.
  const end = start + (known?.bytes.length ?? 0);
  if (known && end <= bytes.length && known.bytes.compare(bytes, start, end) === 0) {
    return {value: known.value, end};
  }

  const parsed = parseValue(bytes, start);
  if (parsed && memo.has(name) && bytes[start] === BYTES.openObject) {
    memo.set(name, {bytes: Buffer.from(bytes.subarray(start, parsed.end)), value: parsed.value});
  }
  return parsed;
}

/**
 * Parses an object, and takes members whose bytes are the same as last time from the memo, without parsing them.
 * Whatever is not a plain run of members goes to `parseValue`.
 */
export function parseWithMemo(bytes: Buffer, start: number, memo: Memo): Parsed | undefined {
  const object: Record<string, unknown> = {};
  let at = start;
  for (let expected: number = BYTES.openObject; bytes[at] === expected; expected = BYTES.comma) {
    at = skipSpace(bytes, at + 1);
    const key = bytes[at] === BYTES.quote ? parseValue(bytes, at) : undefined;
    if (!key || key.value === '__proto__') break;
    at = skipSpace(bytes, key.end);
    if (bytes[at] !== BYTES.colon) break;

    const name = key.value as string;
    const member = parseMember(bytes, skipSpace(bytes, at + 1), name, memo);
    if (!member) return undefined;
    object[name] = member.value;
    at = skipSpace(bytes, member.end);
    if (bytes[at] === BYTES.closeObject) return {value: object, end: at + 1};
  }
  return parseValue(bytes, start);
}
