import fs from 'node:fs';
import path from 'node:path';
import {readInto} from './readInto';

// Tests can stub `fs`, so its functions are captured at load. Capturing `readFileSync` and `writeFileSync`
// would not be enough, because they call other members of `fs`. `readBytes` and `writeBytes` take their
// place.
const {writeSync} = fs;
export const {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readlinkSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  unlinkSync,
} = fs;
// eslint-disable-next-line @typescript-eslint/unbound-method -- they do not use `this`
export const {basename, dirname, isAbsolute, resolve} = path;
export const {sep} = path;

/** For a folder and plain names. Node's own calls `path.normalize`, which a test may be spying on. */
export const join = (folder: string, ...names: string[]): string =>
  [folder.endsWith(sep) ? folder.slice(0, -1) : folder, ...names].join(sep);

/** For absolute paths of this platform. A folder is within itself. */
export const isWithin = (folder: string, inner: string): boolean =>
  inner === folder || inner.startsWith(folder + sep);

export const isPackageFile = (file: string): boolean => file.includes(`${sep}node_modules${sep}`);

export const realpathSync = fs.realpathSync.native;

/** Empty for a folder that is not there, or cannot be listed. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

export function readBytes(file: string, size = statSync(file).size): Buffer {
  const bytes = Buffer.alloc(size);
  const descriptor = openSync(file, 'r');
  try {
    return readInto(bytes, descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function writeBytes(file: string, bytes: Uint8Array): void {
  const descriptor = openSync(file, 'w');
  try {
    let writtenBytes = 0;
    while (writtenBytes < bytes.length) {
      writtenBytes += writeSync(descriptor, bytes, writtenBytes);
    }
  } finally {
    closeSync(descriptor);
  }
}
