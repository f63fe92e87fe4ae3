import {normalizePath, pathSuffixes, relativePath} from '../../base/paths';
import {withFileNameInErrors} from '../../io/json/readJsonFile';
import {readText} from '../../io/readAsUtf8';
import type {Changes, DiffFiles, FileDiff} from './changes';
import {parseDiff} from './parseDiff';

const MAX_DIFF_MIB = 256;

/** Reads the file of `--diff-file`. If it is empty, a warning is added to `warnings`. */
export function readDiffFile(file: string, warnings: string[]): Promise<DiffFiles> {
  return withFileNameInErrors(file, async () => {
    const text = await readText(file, MAX_DIFF_MIB);
    if (text.trim() === '') warnings.push(`${file} is empty. The command that made it may have failed.`);
    const withLineFeeds = text.includes('\n') ? text : text.replaceAll('\r', '\n');
    const diff = parseDiff(withLineFeeds);
    // A name that could not be decoded would match no covered file, so its changes would pass unchecked.
    const garbled = [...diff.keys()].find(name => name.includes('\ufffd'));
    if (garbled) throw new Error(`the name ${garbled} is not UTF-8 or UTF-16 text; save it as UTF-8`);
    return diff;
  });
}

/**
 * The paths that a name in a diff may stand for. A start such as `b/` is git's prefix, or else a real folder.
 */
function possiblePaths(name: string): string[] {
  // The new side has the prefix `b/` or, with git's `diff.mnemonicPrefix`, one of `c/`, `i/`, `w/`, `o/` and `2/`.
  const mayHaveGitPrefix = /^[bciwo2]\//.test(name);
  const paths = mayHaveGitPrefix ? [name.slice('b/'.length), name] : [name];
  return paths.map(normalizePath);
}

/**
 * Finds the path that the project's folder has in the diff. The diff may have been made in the repository's root or in
 * any folder between that and the project, so this is `projectFolder`, an end part of it, or empty.
 */
function projectFolderInDiff(diff: DiffFiles, projectFolder: string | undefined): string {
  if (!projectFolder) return '';
  const diffPaths = [...diff.keys()].flatMap(possiblePaths);
  const candidates = [projectFolder, ...pathSuffixes(projectFolder)];
  return candidates.find(folder => diffPaths.some(path => path.startsWith(folder))) ?? '';
}

/**
 * Throws if a path looks like a covered file seen from another folder. Such a diff would match nothing, and
 * pass.
 */
function refuseDiffFromOtherFolder(
  unmatchedPaths: string[],
  covered: ReadonlySet<string>,
  projectFolder: string | undefined,
): void {
  const coveredTails = new Set([...covered].flatMap(pathSuffixes));
  const startsAbove = (path: string): boolean =>
    projectFolder === undefined && pathSuffixes(path).some(tail => covered.has(tail));
  const startsBelow = (path: string): boolean => path.includes('/') && coveredTails.has(path);
  const nearMiss = unmatchedPaths.find(path => startsAbove(path) || startsBelow(path));
  if (nearMiss) {
    throw new Error(
      `the diff has ${nearMiss}, which starts from another folder than the coverage. Make it with git diff --relative, in the folder where this command runs.`,
    );
  }
}

/** A path, and each folder above it. */
const pathAndFolders = (path: string): string[] =>
  path.split('/').map((_, index, parts) => parts.slice(0, index + 1).join('/'));

/**
 * Matches a diff's files to the covered ones. `projectFolder` is the project's place in its repository, if
 * known.
 */
export function changesFromDiff(
  diff: DiffFiles,
  coveredPaths: string[],
  projectFolder: string | undefined,
): Changes {
  const covered = new Set(coveredPaths);
  // The leading slashes make the diff's starting folder a root, from which `relativePath` can work.
  const projectRoot = `/${projectFolderInDiff(diff, projectFolder)}`;

  const files = new Map<string, FileDiff>();
  const editedPaths = new Set<string>();
  const opaquePaths = new Set<string>();
  const pathsWithoutCoverage: string[] = [];
  const unmatchedPaths: string[] = [];
  for (const [name, changes] of diff) {
    const diffPaths = possiblePaths(name);
    const candidates = diffPaths.map(path => relativePath(projectRoot, `/${path}`));
    const coveredPath = candidates.find(candidate => covered.has(candidate));
    const likeliestPath = coveredPath ?? candidates[0] ?? name;
    editedPaths.add(likeliestPath);
    if (!changes) {
      // The name is that of a binary file, or of a submodule with any number of covered files in it.
      for (const candidate of candidates) opaquePaths.add(candidate);
    } else if (coveredPath !== undefined) {
      files.set(coveredPath, changes);
    } else {
      unmatchedPaths.push(...diffPaths);
      if (changes.added.size > 0) pathsWithoutCoverage.push(likeliestPath);
    }
  }

  if (files.size === 0) refuseDiffFromOtherFolder(unmatchedPaths, covered, projectFolder);
  const undetectablePaths = coveredPaths.filter(path =>
    pathAndFolders(path).some(part => opaquePaths.has(part)),
  );
  return {files, undetectablePaths, pathsWithoutCoverage, editedPaths, removedPaths: new Map()};
}
