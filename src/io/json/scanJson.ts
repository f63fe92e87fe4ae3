// These functions find the byte at which a JSON value ends. They do not validate the value: `JSON.parse` does
// that later for every value that is used.

export const BYTES = {
  quote: 0x22,
  comma: 0x2c,
  colon: 0x3a,
  openArray: 0x5b,
  closeArray: 0x5d,
  openObject: 0x7b,
  closeObject: 0x7d,
} as const;
const {quote, comma, openArray, closeArray, openObject, closeObject} = BYTES;
const BACKSLASH = 0x5c;
const SHORT_STRING_BYTES = 48;
const MAX_DEPTH = 100;

/** Returned in place of an index when the value continues past the end of the bytes. */
export const INCOMPLETE = -1;

// JSON's white space is the space, the line feed, the carriage return and the tab.
const isSpace = (byte?: number): boolean => byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;

export function skipSpace(bytes: Buffer, start: number): number {
  let position = start;
  while (position < bytes.length && isSpace(bytes[position])) position++;
  return position;
}

function endOfString(bytes: Buffer, start: number): number {
  // Most strings are short keys, for which a loop beats a call into native code.
  const shortEnd = Math.min(start + SHORT_STRING_BYTES, bytes.length);
  let position = start + 1;
  for (; position < shortEnd; position++) {
    const byte = bytes[position];
    if (byte === quote) return position + 1;
    if (byte === BACKSLASH) position++;
  }
  // In a longer string, jump from quote to quote. An odd number of backslashes before a quote escapes it.
  position = bytes.indexOf(quote, position);
  while (position !== -1) {
    let backslashes = 0;
    while (bytes[position - 1 - backslashes] === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return position + 1;
    position = bytes.indexOf(quote, position + 1);
  }
  return INCOMPLETE;
}

function endOfContainer(bytes: Buffer, start: number): number {
  let depth = 0;
  let position = start;
  while (position < bytes.length) {
    const byte = bytes[position];
    if (byte === quote) {
      position = endOfString(bytes, position);
      if (position === INCOMPLETE) break;
      continue;
    }
    position++;
    if (byte === openObject || byte === openArray) {
      depth++;
      if (depth > MAX_DEPTH) throw new Error(`it is nested deeper than the limit of ${MAX_DEPTH} levels`);
    } else if (byte === closeObject || byte === closeArray) {
      depth--;
      if (depth === 0) return position;
    }
  }
  return INCOMPLETE;
}

/** Returns the index of the first byte after the value that begins at `start`, or `INCOMPLETE`. */
export function endOfValue(bytes: Buffer, start: number): number {
  const first = bytes[start];
  if (first === quote) return endOfString(bytes, start);
  if (first === openObject || first === openArray) return endOfContainer(bytes, start);
  // A number, true, false or null ends at the next delimiter.
  for (let position = start; position < bytes.length; position++) {
    const byte = bytes[position];
    if (byte === comma || byte === closeObject || byte === closeArray || isSpace(byte)) return position;
  }
  return INCOMPLETE;
}
