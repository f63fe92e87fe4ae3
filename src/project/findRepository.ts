import {normalizePath, pathBelow, relativePath, withTrailingSlash} from '../base/paths';
import {findUp} from './packages';

/**
 * Finds the repository's root without running git, which may be missing or may refuse to work in the folder.
 */
export const findRepository = (folder: string): string | undefined => findUp(folder, '.git');

/** A folder's path from its repository's root. It ends with a slash, or is empty for the root itself. */
export function folderInRepository(folder: string): string | undefined {
  const repositoryRoot = findRepository(folder);
  if (!repositoryRoot) return repositoryRoot;
  const relativeFolder = relativePath(repositoryRoot, folder);
  return relativeFolder === '' ? '' : withTrailingSlash(relativeFolder);
}

/**
 * The folder that holds all of the user's code. Jest's `rootDir` may be just one package in it, or its `src`.
 */
export function checkoutRootOf(rootDir: string): string {
  const repositoryRoot = findRepository(rootDir);
  if (repositoryRoot !== undefined) return repositoryRoot;
  const cwd = normalizePath(process.cwd());
  return pathBelow(cwd, normalizePath(rootDir)) ? cwd : rootDir;
}
