import {renameSync} from 'node:fs';
import {sleepSync} from './sleepSync';

const FILE_IN_USE_CODES = ['EPERM', 'EBUSY', 'EACCES'];
const PAUSES_MS = [10, 20, 50, 100, 200, 400, 800];

/**
 * On Windows, a rename fails while a virus scanner or a browser has the old file open, which is often brief.
 */
export function renameWithRetries(from: string, to: string, rename = renameSync): void {
  for (const pauseMs of PAUSES_MS) {
    try {
      return rename(from, to);
    } catch (error) {
      if (!FILE_IN_USE_CODES.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      sleepSync(pauseMs);
    }
  }
  rename(from, to);
}
