import {mkdirSync, rmSync, statSync} from 'node:fs';
import path from 'node:path';
import {setTimeout} from 'node:timers/promises';

const ABANDONED_AFTER_MS = 10_000;
const RETRY_MS = 25;

/** The lock is a folder, because creating one is atomic and fails if it exists. */
function tryToLock(lock: string): boolean {
  try {
    mkdirSync(lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    const lockedAtMs = statSync(lock, {throwIfNoEntry: false})?.mtimeMs;
    if (lockedAtMs !== undefined && Math.abs(Date.now() - lockedAtMs) > ABANDONED_AFTER_MS) {
      rmSync(lock, {recursive: true, force: true});
    }
    return false;
  }
}

/** Lets one process at a time read and rewrite a file. The lock of a process that was killed expires. */
export async function withLock<T>(file: string, work: () => Promise<T>): Promise<T> {
  const lock = path.join(path.dirname(file), `.${path.basename(file)}.jest-debrief-lock`);
  mkdirSync(path.dirname(file), {recursive: true});
  while (!tryToLock(lock)) await setTimeout(RETRY_MS);
  try {
    return await work();
  } finally {
    rmSync(lock, {recursive: true, force: true});
  }
}
