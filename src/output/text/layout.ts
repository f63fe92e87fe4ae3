import type {createColors} from 'picocolors';
import {isAbsolutePath, relativePath, resolvePath} from '../../base/paths';
import {quoteTitles} from '../../wording/format';
import {printableLine} from '../../wording/plainText';
import {spanLabel, type Span, type Text} from '../../wording/text';

/** The terminal's colour functions, and `path`, which makes a path relative to the working directory. */
export type Style = ReturnType<typeof createColors> & {path: (path: string) => string};

/** Returns a function that makes a root-relative path relative to the working directory. */
export function pathFormatter(rootDir: string): Style['path'] {
  const cwd = process.cwd();
  return path => (isAbsolutePath(path) ? path : relativePath(cwd, resolvePath(rootDir, path)));
}

const RULE = '-'.repeat(20);

export function underRule(title: string, lines: string[], style: Style): string[] {
  return lines.length > 0 ? [style.bold(`${RULE} ${title} ${RULE}`), ...lines] : [];
}

export const closingRule = (style: Style): string => style.bold('-'.repeat(59));

export const projectPrefix = (project?: string): string => (project ? `[${project}] ` : '');

function showSpan(span: Span, style: Style): string {
  if (typeof span === 'string') return span;
  if (span.kind === 'path') return spanLabel({...span, path: style.path(span.path)});
  if (span.kind !== 'test') return spanLabel(span);
  if (span.followsItsFile) return quoteTitles(span);
  // For a test outside any describe block, the path stands in for the suite.
  const ancestors = span.ancestors.length > 0 ? span.ancestors : [span.path];
  return projectPrefix(span.project) + quoteTitles({ancestors, title: span.title});
}

export const showText = (text: Text, style: Style): string =>
  printableLine(text.map(span => showSpan(span, style)).join(''));
