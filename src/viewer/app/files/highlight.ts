import type {TokenStream} from 'prismjs';
import type {UncoveredColumns} from './annotate';

// The script `prism.ts` defines this. It is in every page that has source code.
declare const Prism: typeof import('prismjs');

const MAX_HIGHLIGHTED_CHARS = 300_000;

interface Token {
  type: string;
  value: string;
}

/** Returns the syntax tokens of each line. A very long file stays plain text. */
export function highlightLines(source: string, path: string): Token[][] {
  // This drops a byte-order mark and the final line break, and turns Windows line breaks into `\n`.
  const text = source
    .replace(/^\ufeff/, '')
    .replaceAll('\r\n', '\n')
    .replace(/\n$/, '');
  // In a .ts file, <T> is a type and not an element.
  const grammar = Prism.languages[/\.[cm]?ts$/.test(path) ? 'typescript' : 'tsx'];
  const lines: Token[][] = [[]];
  const add = (stream: TokenStream, type: string): void => {
    if (Array.isArray(stream)) {
      for (const part of stream) add(part, type);
    } else if (typeof stream !== 'string') {
      add(stream.content, stream.type);
    } else {
      stream.split('\n').forEach((value, i) => {
        if (i === 0) lines.at(-1)?.push({type, value});
        else lines.push([{type, value}]);
      });
    }
  };
  add(grammar && text.length <= MAX_HIGHLIGHTED_CHARS ? Prism.tokenize(text, grammar) : text, 'plain');
  return lines;
}

/**
 * Turns a line's tokens into pieces of text with CSS classes. A token is split where uncovered code starts or ends
 * inside it. Indentation is never shown as uncovered.
 */
export function styleLine(
  tokens: Token[],
  uncoveredColumns: UncoveredColumns[],
  maxChars: number,
): {text: string; classes: string}[] {
  const lineText = tokens.map(token => token.value).join('');
  const indent = lineText.search(/\S|$/);
  const boundaries = [indent, ...uncoveredColumns.flatMap(({from, to}) => [from, to])].sort((a, b) => a - b);
  const gapKindAt = (column: number): string | undefined => {
    if (column < indent) return undefined;
    return uncoveredColumns.find(({from, to}) => from <= column && column < to)?.kind;
  };

  const pieces = [];
  let column = 0;
  for (const {type, value} of tokens) {
    const tokenStart = column;
    const tokenEnd = Math.min(maxChars, tokenStart + value.length);
    while (column < tokenEnd) {
      const nextBoundary = boundaries.find(boundary => boundary > column) ?? Infinity;
      const pieceEnd = Math.min(tokenEnd, nextBoundary);
      const gapKind = gapKindAt(column);
      pieces.push({
        text: value.slice(column - tokenStart, pieceEnd - tokenStart),
        classes: gapKind ? `t-${type} ${gapKind}` : `t-${type}`,
      });
      column = pieceEnd;
    }
    if (tokenStart + value.length > maxChars) {
      return [...pieces, {text: ' … (the rest of the line is cut)', classes: 't-comment'}];
    }
  }
  return pieces;
}
