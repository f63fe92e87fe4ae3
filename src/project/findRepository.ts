import {normalizePath, pathBelow, relativePath, withSlash} from '../base/paths';
import {findUp} from './packages';

/** It needs no git, which may be missing or unwilling. */
export const findRepository = (folder: string): string | undefined => findUp(folder, '.git');

/** Where a folder is in its repository: empty, or with a trailing slash. */
export function folderInRepository(folder: string): string | undefined {
  const top = findRepository(folder);
  const way = top && relativePath(top, folder);
  return way && withSlash(way);
}

/** The folder that holds all of the user's code. Jest's root may be only a package of it, or its `src`. */
export function checkoutOf(rootDir: string): string {
  const cwd = normalizePath(process.cwd());
  return findRepository(rootDir) ?? (pathBelow(cwd, normalizePath(rootDir)) ? cwd : rootDir);
}
