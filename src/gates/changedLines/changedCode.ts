import jsTokens from 'js-tokens';
import type {FileChanges} from '../../project/changes/changes';

// After a star, prose and tags tell a comment from a product.
const COMMENT_BODY = /^\s*\*(\/|\s*$|\s+([@`-]|\S+\s+[a-z]|.*[.:]$))/i;

/** A line by itself does not show whether it is inside a comment or a template. */
const guessCode = (text: string): string =>
  COMMENT_BODY.test(text) ? '' : text.replace(/\/\*.*?\*\/|\/\*.*|\/\/.*/g, '');

function linesWithoutComments(source: string, path: string): string[] {
  let code = '';
  // Outside JSX files, `<T>` is a type.
  const tokens = /\.[cm]?ts$/.test(path) ? jsTokens(source) : jsTokens(source, {jsx: true});
  for (const {type, value} of tokens) code += type.endsWith('Comment') ? value.replace(/[^\n]+/g, '') : value;
  return code.split('\n');
}

/** Whether this is the source that the changes led to. */
export function changesFit(changes: FileChanges, source: string): boolean {
  const lines = source.split('\n');
  return [...changes].every(([line, text]) => lines[line - 1]?.trim() === text.trim());
}

/** The changes without their comments. Exact with the source that the changes led to, and otherwise a guess. */
export function changedCode(changes: FileChanges, path: string, source?: string): FileChanges {
  const code =
    source !== undefined && changesFit(changes, source) ? linesWithoutComments(source, path) : undefined;
  return new Map([...changes].map(([line, text]) => [line, code?.[line - 1] ?? guessCode(text)]));
}
