import {mkdirSync, readdirSync, rmSync, statSync} from 'node:fs';
import {hostname} from 'node:os';
import path from 'node:path';

const ABANDONED_AFTER_MS = 60 * 60 * 1000;
// This matches the names that `temporaryPathIn` makes, such as `.jest-debrief.my-host.4321.k3x9.tmp`.
const TEMPORARY_NAME = /^\.jest-debrief\.(?<host>[\w-]*)\.(?<pid>\d+)\.\w+\.tmp$/;

const thisHost = (): string =>
  hostname()
    .replace(/[^\w-]/g, '-')
    .slice(0, 64);

function isRunning(pid: number): boolean {
  try {
    // Signal 0 sends nothing. It only tests whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    // Only ESRCH means that there is no such process.
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

function removeAbandoned(folder: string): void {
  for (const name of readdirSync(folder)) {
    const owner = TEMPORARY_NAME.exec(name)?.groups;
    if (!owner) continue;
    const file = path.join(folder, name);
    const ownerIsGone = owner.host === thisHost() && !isRunning(Number(owner.pid));
    if (ownerIsGone || Date.now() - statSync(file).mtimeMs > ABANDONED_AFTER_MS) {
      rmSync(file, {recursive: true, force: true});
    }
  }
}

/**
 * Creates the folder and returns an unused path in it. A killed process cannot remove its temporary files, so
 * each name includes the host and the process id, and a later call removes the files of processes that have
 * ended.
 */
export function temporaryPathIn(folder: string): string {
  mkdirSync(folder, {recursive: true});
  try {
    removeAbandoned(folder);
  } catch {
    // Another process may be removing the same files. A failed clean-up must not stop the caller from
    // writing.
  }
  const randomId = Math.random().toString(36).slice(2);
  return path.join(folder, `.jest-debrief.${thisHost()}.${process.pid}.${randomId}.tmp`);
}
