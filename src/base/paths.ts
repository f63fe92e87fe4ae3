// Inputs may come from another operating system. Unlike `node:path`, these functions treat Windows and POSIX
// paths the same way on every platform.

export const isAbsolutePath = (path: string): boolean => /^([a-z]:)?[\\/]/i.test(path);

// Matches a backslash, a double or trailing slash, a `.` or `..` segment, or a lower-case drive letter.
const NEEDS_NORMALIZING = /\\|\/\/|\/$|(^|\/)\.\.?(\/|$)|^[a-z]:/;

/**
 * Returns the path with forward slashes, an upper-case drive letter, and no `.`, inner `..` or trailing
 * slash.
 */
export function normalizePath(path: string): string {
  if (!NEEDS_NORMALIZING.test(path)) return path;
  const slashed = path.replaceAll('\\', '/');
  const root = /^([a-z]:)?\//i.exec(slashed)?.[0] ?? '';
  const parts: string[] = [];
  for (const part of slashed.slice(root.length).split('/')) {
    if (part === '' || part === '.') continue;
    if (part !== '..') {
      parts.push(part);
    } else if (parts.length > 0 && parts.at(-1) !== '..') {
      parts.pop();
    } else if (!root) {
      // Only a relative path can start with `..`, because nothing is above the root.
      parts.push(part);
    }
  }
  return root.toUpperCase() + parts.join('/');
}

export const withTrailingSlash = (folder: string): string => (folder.endsWith('/') ? folder : `${folder}/`);

export function resolvePath(root: string, path: string): string {
  return normalizePath(isAbsolutePath(path) || root === '' ? path : `${root}/${path}`);
}

/** The path relative to the folder, or undefined if it is not inside the folder. Both must be normalized. */
export function pathBelow(folder: string, path: string): string | undefined {
  const slashAt = folder.endsWith('/') ? folder.length - 1 : folder.length;
  return path[slashAt] === '/' && path.startsWith(folder) ? path.slice(slashAt + 1) : undefined;
}

/** Returns undefined for the root of a file system, and for a relative path. */
export function parentFolder(path: string): string | undefined {
  const parent = normalizePath(`${path}/..`);
  return parent === path || !isAbsolutePath(path) ? undefined : parent;
}

/** The path relative to `root`, starting with `..` where needed. A path on another drive stays absolute. */
export function relativePath(root: string, path: string): string {
  // Most paths are inside the root and already normalized, so they need only their prefix removed.
  const belowRoot = pathBelow(root, path);
  if (belowRoot && !belowRoot.startsWith('/') && !NEEDS_NORMALIZING.test(belowRoot)) {
    return belowRoot;
  }

  const target = resolvePath(root, path);
  let stepsUp = '';
  for (let folder: string | undefined = normalizePath(root); folder; folder = parentFolder(folder)) {
    // The slice drops the trailing slash of `stepsUp`.
    if (target === folder) return stepsUp.slice(0, -1);
    const rest = pathBelow(folder, target);
    if (rest !== undefined) return stepsUp + rest;
    stepsUp += '../';
  }
  return target;
}

/**
 * Stack frames of ES modules, and some source maps, name a file by its URL. Any other text stays as it is.
 */
export function pathOfUrl(text: string): string {
  if (!text.startsWith('file://')) return text;
  // Before a drive letter, the third slash goes too: `file:///C:/a` gives `C:/a`.
  const path = text.replace(/^file:\/\/(\/(?=[a-z]:))?/i, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** Lists what follows each slash, longest first: `a/b/c` gives `b/c` and `c`. */
export const pathSuffixes = (path: string): string[] =>
  [...path.matchAll(/\//g)].map(slash => path.slice(slash.index + 1));
