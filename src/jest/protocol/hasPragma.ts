const LEADING_COMMENT = /^\s*\/\*[^]*?\*\//;

/** Whether a comment in a test file has this mark. The lines of a docblock need not start with an asterisk. */
export function hasPragma(source: string, name: 'no-reuse' | 'serial'): boolean {
  const mark = String.raw`@${name}(?![\w-])`;
  return (
    new RegExp(String.raw`^\s*(/?\*|//).*${mark}`, 'm').test(source) ||
    new RegExp(mark).test(LEADING_COMMENT.exec(source)?.[0] ?? '')
  );
}
