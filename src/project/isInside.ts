import {existsSync, realpathSync} from 'node:fs';
import path from 'node:path';
import {normalizePath, pathBelow} from '../base/paths';

/** Resolves symbolic links in the part of the path that exists, and appends the rest unchanged. */
function realPath(file: string): string {
  let existing = path.resolve(file);
  while (!existsSync(existing) && existing !== path.dirname(existing)) existing = path.dirname(existing);
  return normalizePath(path.join(realpathSync(existing), path.relative(existing, file)));
}

/**
 * True if the file is inside the folder after links are resolved, so that a path from an input cannot escape through
 * one.
 */
export const isInside = (folder: string, file: string): boolean =>
  pathBelow(realPath(folder), realPath(file)) !== undefined;
