// Finds where JSON values end, in bytes. It does not validate them: JSON.parse does that for whatever is used.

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

/** The value goes on past the end of the bytes. */
export const INCOMPLETE = -1;

const isSpace = (byte?: number): boolean => byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;

export function skipSpace(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && isSpace(bytes[at])) at++;
  return at;
}

function endOfString(bytes: Buffer, start: number): number {
  // Most strings are short keys, for which a loop beats a call into native code.
  const shortEnd = Math.min(start + SHORT_STRING_BYTES, bytes.length);
  let at = start + 1;
  for (; at < shortEnd; at++) {
    const byte = bytes[at];
    if (byte === quote) return at + 1;
    if (byte === BACKSLASH) at++;
  }
  for (at = bytes.indexOf(quote, at); at !== -1; at = bytes.indexOf(quote, at + 1)) {
    let backslashes = 0;
    while (bytes[at - 1 - backslashes] === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at + 1;
  }
  return INCOMPLETE;
}

function endOfContainer(bytes: Buffer, start: number): number {
  let depth = 0;
  for (let at = start; at < bytes.length;) {
    const byte = bytes[at];
    if (byte === quote) {
      at = endOfString(bytes, at);
      if (at === INCOMPLETE) break;
      continue;
    }
    at++;
    if (byte === openObject || byte === openArray) {
      if (++depth > MAX_DEPTH) throw new Error(`it is nested deeper than the limit of ${MAX_DEPTH} levels`);
    } else if ((byte === closeObject || byte === closeArray) && --depth === 0) {
      return at;
    }
  }
  return INCOMPLETE;
}

export function endOfValue(bytes: Buffer, start: number): number {
  const first = bytes[start];
  if (first === quote) return endOfString(bytes, start);
  if (first === openObject || first === openArray) return endOfContainer(bytes, start);
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === comma || byte === closeObject || byte === closeArray || isSpace(byte)) return at;
  }
  return INCOMPLETE;
}
