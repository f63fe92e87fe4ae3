// A test file's result has no place for more data, and tests would see an environment variable. So Jest's main process makes
// a folder that is named after it, which a worker can find too.
import path from 'node:path';
import {dirname, existsSync, mkdirSync, readdirSync, rmSync, statSync} from '../../io/realFs';
import {isJestWorker} from '../internals/processRole';

const {sep} = path;
const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;
// Containers that share a cache directory often have the same process ids.
const machine = (process.env.HOSTNAME ?? '').replace(/\W/g, '');

/** `prefix` is the folder's path, up to the part that names the process. */
export const processFolderOf = (prefix: string, pid = process.pid): string => `${prefix}-${machine}-${pid}`;

/** The folders of every run. */
function allFolders(prefix: string): string[] {
  const folders = readdirSync(dirname(prefix)).map(name => dirname(prefix) + sep + name);
  return folders.filter(
    folder => folder.startsWith(prefix) && /^-\w*-\d+$/.test(folder.slice(prefix.length)),
  );
}

export function removeFolder(folder: string): void {
  try {
    rmSync(folder, {recursive: true, force: true});
  } catch {
    // A worker that outlives the run, as under --bail, has just written there. A later run removes the folder.
  }
}

function removeIfOlder(folder: string, maxAgeMs: number): void {
  const modifiedAt = statSync(folder, {throwIfNoEntry: false})?.mtimeMs ?? Infinity;
  if (Date.now() - modifiedAt > maxAgeMs) removeFolder(folder);
}

/** Only this user can read the folder, as logs may hold secrets. Also removes the folders of runs that were killed. */
export function createProcessFolder(prefix: string): string {
  mkdirSync(dirname(prefix), {recursive: true});
  for (const folder of allFolders(prefix)) removeIfOlder(folder, ABANDONED_AFTER_MS);
  const folder = processFolderOf(prefix);
  removeFolder(folder);
  mkdirSync(folder, {recursive: true, mode: 0o700});
  return folder;
}

/** A Jest that a test has started is not a worker, so it ignores its parent's folder. */
export const findProcessFolder = (prefix: string): string | undefined =>
  (isJestWorker() ? [process.pid, process.ppid] : [process.pid])
    .map(pid => processFolderOf(prefix, pid))
    .find(existsSync);
