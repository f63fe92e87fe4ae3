import type {GateStatus} from '../../gates/Gate';
import {fileLabel} from '../../wording/format';
import {cutEnd, printableLine} from '../../wording/plainText';
import {spanLabel, type Span, type Text} from '../../wording/text';

export const ICONS: Record<GateStatus, string> = {passed: '✅', failed: '❌', skipped: '➖'};
const MAX_TEXT_CHARS = 400;
export const MAX_LISTED = 10;

const oneLine = (text: string): string => printableLine(cutEnd(text, MAX_TEXT_CHARS));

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

function spanMarkdown(span: Span): string {
  if (typeof span === 'string') return escape(span);
  if (span.kind !== 'test' || span.followsItsFile) return inlineCode(spanLabel(span));
  return `${inlineCode(spanLabel(span))} in ${inlineCode(fileLabel(span))}`;
}

export const textMarkdown = (text: Text): string => text.map(spanMarkdown).join('');

/** `alignments` has `--` for each column that is aligned to the left, and `--:` for each that is aligned to the right. */
export function table(headings: string[], alignments: string[], rows: string[][]): string {
  // In a table, a bar ends the cell even inside inline code, unless it is escaped.
  const cell = (markdown: string): string => markdown.replace(/(?<!\\)\|/g, '\\|');
  return [headings, alignments, ...rows].map(row => `| ${row.map(cell).join(' | ')} |`).join('\n');
}

/** Joins the blocks that are not empty. */
export const paragraphs = (blocks: (string | undefined)[]): string => blocks.filter(Boolean).join('\n\n');
