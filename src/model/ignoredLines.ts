import type {FileCoverage} from './coverage';
import {outlineOf} from './outline';

const IGNORE_COMMENT = /\/[/*]\s*istanbul ignore (next|if|else)\b/;
const ONLY_COMMENT = /^\s*(\/\/|\/\*.*\*\/\s*$)/;

/**
 * The lines that an `istanbul ignore` comment may cover. Istanbul leaves such code out of its maps, so it reaches at most to the
 * next part that they have. An ignored branch is among the lines of its `if` that no other statement has.
 */
export function ignoredLinesOf(source: string | undefined, file: FileCoverage | undefined): number[] {
  if (!source || !file || !IGNORE_COMMENT.test(source)) return [];
  const texts = source.trimEnd().split('\n');
  const parts = outlineOf(file).filter(({kind}) => kind !== 'arm');
  const starts = new Set(parts.map(({lines}) => lines[0]));
  const ignored = new Set<number>();
  texts.forEach((text, i) => {
    const [, what] = IGNORE_COMMENT.exec(text) ?? [];
    if (what === 'next') {
      // A compiler may add a statement on the ignored code's first line, for an export.
      const first = ONLY_COMMENT.test(text) ? i + 2 : i + 1;
      if (!starts.has(first)) ignored.add(first);
      for (let line = first + 1; line <= texts.length && !starts.has(line); line++) ignored.add(line);
    } else if (what) {
      const [first = 0, last = 0] = parts.find(({lines}) => lines[0] > i)?.lines ?? [];
      const inner = parts.filter(({lines}) => first < lines[0] && lines[0] <= last);
      for (let line = first + 1; line <= last; line++) {
        if (!inner.some(({lines}) => lines[0] <= line && line <= lines[1])) ignored.add(line);
      }
    }
  });
  return [...ignored];
}
