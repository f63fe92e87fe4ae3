import type {createColors} from 'picocolors';
import {isAbsolutePath, relativePath, resolvePath} from '../../base/paths';
import {formatCount} from '../../base/text';
import type {TestCase, TestFile} from '../../model/testFile';
import {cutEnd, printableLine} from '../../wording/plainText';

/** The terminal's colour functions, and `path`, which makes a path relative to the working directory. */
export type Style = ReturnType<typeof createColors> & {path: (path: string) => string};

/** Returns a function that makes a root-relative path relative to the working directory. */
export function pathFormatter(rootDir: string): Style['path'] {
  const cwd = process.cwd();
  return path => (isAbsolutePath(path) ? path : relativePath(cwd, resolvePath(rootDir, path)));
}

const MAX_TITLE_CHARS = 300;
const RULE = '-'.repeat(20);

export function section(title: string, lines: string[], style: Style): string[] {
  return lines.length > 0 ? [style.bold(`${RULE} ${title} ${RULE}`), ...lines] : [];
}

export const closingRule = (style: Style): string => style.bold('-'.repeat(59));

const quote = (title: string): string => `'${printableLine(cutEnd(title, MAX_TITLE_CHARS))}'`;

export const projectPrefix = ({project}: TestFile): string => (project ? `[${printableLine(project)}] ` : '');

/** Names a test on a line that also names its file. */
export function quoteTitles({ancestors, title}: TestCase): string {
  return ancestors.length > 0 ? `${quote(ancestors.join(' › '))} - ${quote(title)}` : quote(title);
}

/** Names a test on a line without its file. For a test outside any describe block, the path stands in for the suite. */
export function quoteTest(file: TestFile, test: TestCase): string {
  return `${projectPrefix(file)}${quote(test.ancestors.join(' › ') || file.path)} - ${quote(test.title)}`;
}

/** The lines for the first items of a list, and one that counts the rest. */
export function limitedList<T>(
  items: readonly T[],
  maxItems: number,
  linesOf: (item: T) => string | string[],
): string[] {
  const lines = items.slice(0, maxItems).flatMap(linesOf);
  return items.length > maxItems ? [...lines, `… and ${formatCount(items.length - maxItems)} more`] : lines;
}
