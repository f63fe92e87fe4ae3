import {formatCount} from '../base/text';
import {cutEnd, printableLine} from './plainText';

const MAX_TEXT_CHARS = 400;
const MAX_LISTED = 10;

export const oneLine = (text: string): string => printableLine(cutEnd(text, MAX_TEXT_CHARS));

/** In Markdown, the series of backticks around code must be longer than any series within it. */
function fenceFor(code: string, minLength: number): string {
  let length = minLength;
  for (const [backticks] of code.matchAll(/`+/g)) length = Math.max(length, backticks.length + 1);
  return '`'.repeat(length);
}

/** Use this for the user's text: in inline code nothing is markup, and a tag such as @smoke notifies nobody. */
export function inlineCode(text: string): string {
  const line = oneLine(text) || ' ';
  const fence = fenceFor(line, 1);
  const padding = line.includes('`') ? ' ' : '';
  return fence + padding + line + padding + fence;
}

export function codeBlock(text: string, language = 'text'): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** Puts a backslash before each character that Markdown could read as markup, and escapes HTML. */
export const escape = (text: string): string =>
  oneLine(text)
    .replace(/[\\`*_[\]|~#$]/g, '\\$&')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');

export function list<T>(items: readonly T[], lineOf: (item: T) => string): string {
  const lines = items.slice(0, MAX_LISTED).map(lineOf);
  if (items.length > MAX_LISTED) lines.push(`… and ${formatCount(items.length - MAX_LISTED)} more`);
  return lines.map(line => `- ${line}`).join('\n');
}

/** A section with an empty body is left out, title and all. */
export const titled = (title: string, body: string): string => (body ? `### ${title}\n\n${body}` : '');

/** `alignments` has `--` for each column that is aligned to the left, and `--:` for each that is aligned to the right. */
export const table = (headings: string[], alignments: string[], rows: string[][]): string =>
  [headings, alignments, ...rows].map(row => `| ${row.join(' | ')} |`).join('\n');

/** In a table, a bar ends the cell even inside inline code, unless it is escaped. */
export const codeCell = (text: string): string => inlineCode(text).replaceAll('|', '\\|');
