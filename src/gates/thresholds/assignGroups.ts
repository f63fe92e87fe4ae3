import {Minimatch} from 'minimatch';
import {
  isAbsolutePath,
  normalizePath,
  parentFolder,
  pathBelow,
  relativePath,
  resolvePath,
  withTrailingSlash,
} from '../../base/paths';
import {globalScope} from '../../options/thresholds';
import type {ThresholdGroupType} from './results';

export interface CheckThresholdOptions {
  /**
   * Relative threshold keys and file paths are resolved against this folder. The default is the working directory. For
   * coverage that was recorded elsewhere, it is the files' common ancestor from which the most keys match.
   */
  rootDir?: string;
  /** If paths and globs match every file, `global` is checked against all files, as in Jest from 30.4. */
  globalFallsBackToAllFiles?: boolean;
}

export interface GroupingOptions extends CheckThresholdOptions {
  /** If set, relative keys are resolved against this folder instead of `rootDir`. Jest uses the working directory. */
  keysDir?: string;
  /** Before Jest 28, the key `./src/a/` also matched `src/ab.js`. */
  ignoreTrailingSlash?: boolean;
}

export interface FileGroup {
  type: ThresholdGroupType;
  files: string[];
}

interface CoveredFile {
  key: string;
  absolutePath: string;
}

/** Like `startsWith`, but it compares backwards. Most paths have the same start, so this finds a difference sooner. */
function hasPrefix(path: string, prefix: string): boolean {
  let index = prefix.length;
  while (index > 0 && path.charCodeAt(index - 1) === prefix.charCodeAt(index - 1)) index--;
  return index === 0;
}

/**
 * Returns undefined if the key has no wildcard. The folders before the first wildcard are compared as plain
 * text, so that a character such as `[` in the root's path is not read as part of the glob.
 */
function globMatcher(key: string, root: string): ((path: string) => boolean) | undefined {
  const pattern = isAbsolutePath(key) ? relativePath(root, key) : normalizePath(key);
  // A wildcard is `*`, `?`, `[`, `{`, or the start of an extended glob such as `+(a|b)`.
  const firstWildcard = pattern.search(/[*?[{]|[!+@]\(/);
  if (firstWildcard === -1) return undefined;
  const globStart = pattern.lastIndexOf('/', firstWildcard) + 1;
  const folder = withTrailingSlash(resolvePath(root, pattern.slice(0, globStart)));
  // A leading `!` or `#` is plain text here. The paths are normalized, so `/` is the separator on every system.
  const glob = new Minimatch(pattern.slice(globStart), {nonegate: true, nocomment: true, platform: 'linux'});
  return path => hasPrefix(path, folder) && glob.match(path.slice(folder.length));
}

/** As in Jest, a key is tried first as a plain prefix (`./src/a` matches `src/ab.js`) and then as a glob. */
function matchKey(
  thresholdKey: string,
  files: readonly CoveredFile[],
  root: string,
  ignoreTrailingSlash = false,
): FileGroup {
  const key = thresholdKey.replace(/^<rootDir>/, '.');
  const resolved = resolvePath(root, key);
  const prefix = /[\\/]$/.test(key) && !ignoreTrailingSlash ? withTrailingSlash(resolved) : resolved;
  const matchesGlob = globMatcher(key, root);
  const group: FileGroup = {type: 'unidentified', files: []};
  for (const file of files) {
    if (hasPrefix(file.absolutePath, prefix)) group.type = 'path';
    else if (matchesGlob?.(file.absolutePath)) group.type = 'glob';
    else continue;
    group.files.push(file.key);
  }
  return group;
}

const withAbsolutePaths = (keys: readonly string[], root: string): CoveredFile[] =>
  keys.map(key => ({key, absolutePath: resolvePath(root, key)}));

/**
 * Chooses the working directory, unless the coverage was recorded elsewhere. Then it chooses the common
 * ancestor of the files from which the most threshold keys match.
 */
function defaultRoot(fileKeys: readonly string[], groupKeys: readonly string[]): string {
  const cwd = normalizePath(process.cwd());
  const files = withAbsolutePaths(fileKeys, cwd);
  const isBelow = (folder: string) => (file: CoveredFile) =>
    pathBelow(folder, file.absolutePath) !== undefined;
  // The coverage was recorded elsewhere only if all paths are absolute and none is below the working directory.
  if (!files[0] || !fileKeys.every(isAbsolutePath) || files.some(isBelow(cwd))) return cwd;

  let best = {root: cwd, matches: 0};
  for (let root = parentFolder(files[0].absolutePath); root; root = parentFolder(root)) {
    if (!files.every(isBelow(root))) continue;
    const candidate = root;
    const matches = groupKeys.filter(key => matchKey(key, files, candidate).files.length > 0).length;
    if (matches > best.matches) best = {root, matches};
  }
  return best.root;
}

/**
 * Finds the files of each threshold key. A file belongs to every path and glob that matches it, and to
 * `global` only if none does.
 */
export function assignGroups(
  fileKeys: readonly string[],
  groupKeys: readonly string[],
  options: GroupingOptions,
): Map<string, FileGroup> {
  const pathKeys = groupKeys.filter(key => globalScope(key) === undefined);
  const root =
    options.rootDir === undefined
      ? defaultRoot(fileKeys, pathKeys)
      : resolvePath(process.cwd(), options.rootDir);
  const files = withAbsolutePaths(fileKeys, root);
  const keysDir = normalizePath(options.keysDir ?? root);
  const matched = new Map(
    pathKeys.map(key => [key, matchKey(key, files, keysDir, options.ignoreTrailingSlash)]),
  );

  const claimed = new Set([...matched.values()].flatMap(group => group.files));
  const globalGroup = (scope = ''): FileGroup => {
    const inScope = fileKeys.filter(key => key.startsWith(scope));
    const unclaimed = inScope.filter(key => !claimed.has(key));
    const fallsBack = unclaimed.length === 0 && options.globalFallsBackToAllFiles;
    const globalFiles = fallsBack ? inScope : unclaimed;
    return {type: globalFiles.length > 0 ? 'global' : 'unidentified', files: globalFiles};
  };
  return new Map(groupKeys.map(key => [key, matched.get(key) ?? globalGroup(globalScope(key))]));
}
