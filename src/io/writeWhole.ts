import crypto from 'node:crypto';
import {dirname, mkdirSync, renameSync, rmSync, writeBytes} from './realFs';
import {renameWithRetries} from './renameWithRetries';

// Taken before any test can stub it.
const {randomUUID} = crypto;

/**
 * Writes a file of a cache, so that no reader ever sees a part of it. Unlike `writeAtomically`, it is synchronous and works while
 * a test has stubbed `fs`. Only this user can read the folders that it makes, as a cache may hold what tests have logged.
 */
export function writeWhole(file: string, content: string | Uint8Array): void {
  mkdirSync(dirname(file), {recursive: true, mode: 0o700});
  const unfinished = `${file}.${randomUUID()}`;
  try {
    writeBytes(unfinished, Buffer.from(content));
    renameWithRetries(unfinished, file, renameSync);
  } catch (error) {
    rmSync(unfinished, {force: true});
    throw error;
  }
}
