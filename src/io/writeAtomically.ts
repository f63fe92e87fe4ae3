import {
  chmodSync,
  createWriteStream,
  existsSync,
  fstatSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import type {Stats} from 'node:fs';
import path from 'node:path';
import {pipeline} from 'node:stream/promises';
import {renameWithRetries} from './renameWithRetries';
import {temporaryPathIn} from './temporaryPath';

type Pieces = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;
export type Content = string | Pieces;

const OWNER_CAN_WRITE = 0o200;

/** Returns this process's stdout or stderr if that stream writes to the file. */
function standardStreamFor({dev, ino}: Stats): NodeJS.WriteStream | undefined {
  const isSameFile = (descriptor: number): boolean => {
    try {
      const stats = fstatSync(descriptor);
      return ino !== 0 && stats.ino === ino && stats.dev === dev;
    } catch {
      // A stream that cannot be examined, such as a closed one, is no file.
      return false;
    }
  };
  // Descriptor 1 is stdout, and 2 is stderr.
  if (isSameFile(1)) return process.stdout;
  if (isSameFile(2)) return process.stderr;
  return undefined;
}

/**
 * True for a path such as /dev/fd/3, or a link to one. The shell has opened it, so it must not be replaced.
 */
function isDescriptorPath(file: string): boolean {
  if (/^\/(dev|proc\/[^/]+)\/fd\//.test(file)) return true;
  if (!lstatSync(file).isSymbolicLink()) return false;
  const linkTarget = path.resolve(file, '..', readlinkSync(file));
  return isDescriptorPath(linkTarget);
}

function removeLeftover(temporary: string): void {
  try {
    rmSync(temporary, {force: true});
  } catch {
    // The error that has ended the writing says more.
  }
}

async function replaceFile(target: string, pieces: Pieces, mode?: number): Promise<void> {
  const temporary = temporaryPathIn(path.dirname(target));
  try {
    // The file must stay writable until its last piece is appended, even if it replaces a read-only one.
    const writableMode = mode && mode | OWNER_CAN_WRITE;
    // The first piece creates the file (`wx`), and the others are appended (`a`).
    let flag = 'wx';
    for await (const piece of pieces) {
      writeFileSync(temporary, piece, {flag, mode: writableMode});
      flag = 'a';
    }
    const hadNoPieces = flag === 'wx';
    if (hadNoPieces) writeFileSync(temporary, '', {flag, mode: writableMode});
    if (mode !== undefined && !(mode & OWNER_CAN_WRITE)) chmodSync(temporary, mode);
    renameWithRetries(temporary, target);
  } catch (error) {
    removeLeftover(temporary);
    throw error;
  }
}

/**
 * Replaces a file in one step: readers see the old content or the new, never a part. Content may come in
 * pieces, so that its size is not bound by the longest string. A stream, such as /dev/stdout, is appended to.
 */
export async function writeAtomically(file: string, content: Content): Promise<void> {
  const pieces = typeof content === 'string' ? [content] : content;
  if (!existsSync(file)) return replaceFile(file, pieces);
  const existing = statSync(file);
  if (existing.isDirectory()) throw new Error('it is a folder');
  const stream = standardStreamFor(existing);
  if (stream) {
    for await (const piece of pieces) stream.write(piece);
  } else if (existing.isFile() && !isDescriptorPath(file)) {
    await replaceFile(realpathSync(file), pieces, existing.mode);
  } else {
    await pipeline(pieces, createWriteStream(file, {flags: 'a'}));
  }
}
