/** Whether a comment in a test file has this mark, as in its docblock. */
export const hasPragma = (source: string, name: 'no-reuse' | 'serial'): boolean =>
  new RegExp(String.raw`^\s*(/?\*|//).*@${name}(?![\w-])`, 'm').test(source);
