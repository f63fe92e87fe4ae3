/* eslint-disable no-control-regex -- finding control characters is this file's job */

const COLOUR_CODE = /\x1b\[[\d;]*m/g;

// This matches control characters other than tab and line feed, two code points that XML forbids, and lone surrogates.
const UNPRINTABLE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff\ud800-\udfff]/gu;

const PRINTABLE_ASCII = /^[ -~]*$/;

export const stripColours = (text: string): string =>
  text.includes('\x1b') ? text.replace(COLOUR_CODE, '') : text;

export function escapeCharacter(character: string): string {
  const code = character.charCodeAt(0);
  return code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, '0')}`;
}

/**
 * Puts a visible escape, such as `\x1b`, in place of the characters that would act on a terminal, or that HTML and XML
 * cannot hold.
 */
export function printable(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(UNPRINTABLE, escapeCharacter);
}

/**
 * Like `printable`, but it also spells out line breaks, which in a title or a path would break the layout. Nearly all
 * titles are plain ASCII, and skip the replacements.
 */
export const printableLine = (text: string): string =>
  PRINTABLE_ASCII.test(text) ? text : printable(text).replaceAll('\n', '\\n');

/** Prepares a message or a log for an output without colour. */
export const plainText = (text: string): string => printable(stripColours(text));

/** Cuts out the middle and says how much was cut, because an error starts with its message and ends with its stack. */
export function cutMiddle(text: string, maxChars: number): string {
  if (text.length <= maxChars) return text;
  const tailChars = Math.floor(maxChars / 4);
  const head = text.slice(0, maxChars - tailChars);
  return `${head}\n… ${text.length - maxChars} characters cut …\n${text.slice(-tailChars)}`;
}

export function cutEnd(text: string, maxChars: number): string {
  return text.length <= maxChars
    ? text
    : `${text.slice(0, maxChars)}… (${text.length - maxChars} characters cut)`;
}
