import {stripColours} from '../../wording/plainText';
import jsTokens from 'js-tokens';
import {parseSource} from '../../syntax/parseSource';
import type {FileChanges} from './changes';

// A line that starts with `*` is either inside a block comment or the rest of a multiplication. It counts as a comment
// if the star is followed by a slash, by nothing, by a tag such as `@param`, or by what looks like prose. For example,
// `* Returns the sum` matches, and `* rate;` does not.
const COMMENT_BODY = /^\s*\*(\/|\s*$|\s+([@`-]|\S+\s+[a-z]|.*[.:]$))/i;

/**
 * Removes comments from a single line. It is a guess: the line may be inside a block comment or a template
 * literal.
 */
export const guessWithoutComments = (text: string): string =>
  // The pattern matches a closed block comment, a block comment that stays open, or a line comment.
  COMMENT_BODY.test(text) ? '' : text.replace(/\/\*.*?\*\/|\/\*.*|\/\/.*/g, '');

// A comment leaves its line breaks behind, so that the line numbers stay the same.
const lineBreaksOf = (comment: string): string => comment.replace(/[^\n]+/g, '');

/** For a source that cannot be parsed. Tokens alone do not tell a type parameter from a tag, after which comments look like text. */
function withoutCommentTokens(source: string, path: string): string {
  const tokens = /\.[cm]?ts$/.test(path) ? jsTokens(source) : jsTokens(source, {jsx: true});
  return Array.from(tokens, ({type, value}) => (type.endsWith('Comment') ? lineBreaksOf(value) : value)).join(
    '',
  );
}

function linesWithoutComments(source: string, path: string): string[] {
  const comments = parseSource(source, path)?.comments;
  if (!comments) return withoutCommentTokens(source, path).split('\n');
  let [code, position] = ['', 0];
  for (const {start = 0, end = 0} of comments) {
    code += source.slice(position, start) + lineBreaksOf(source.slice(start, end));
    position = end;
  }
  return (code + source.slice(position)).split('\n');
}

/** True if the source has each changed line at its line number, as the new side of the diff does. */
export function changesMatchSource(changes: FileChanges, source: string): boolean {
  const lines = source.split('\n');
  // A diff may have been coloured, so it has lost all colour codes, even those in the source.
  return [...changes].every(
    ([line, text]) =>
      lines[line - 1] !== undefined && stripColours(lines[line - 1] ?? '').trim() === text.trim(),
  );
}

/**
 * Removes the comments from changed lines. This is exact if `source` matches the changes, and a guess if not.
 */
export function changedCode(changes: FileChanges, path: string, source?: string): FileChanges {
  const codeLines =
    source !== undefined && changesMatchSource(changes, source)
      ? linesWithoutComments(source, path)
      : undefined;
  return new Map(
    [...changes].map(([line, text]) => [line, codeLines?.[line - 1] ?? guessWithoutComments(text)]),
  );
}

/**
 * True for a line with nothing to run: it has only brackets and punctuation, or a bare `else`, `try` or
 * `finally`.
 */
export const isFiller = (code: string): boolean =>
  /^[\s()[\]{};,]*((else|try|finally)\s*\{?\s*)?$/.test(code);
