import {cutEnd, printableLine} from './plainText';

const MAX_TEXT_CHARS = 400;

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
