import fs from 'node:fs';
import path from 'node:path';
import {readInto} from './readInto';

// Tests can stub `fs`, so its functions are captured at load. Capturing `readFileSync` and `writeFileSync`
// would not be enough, because they call other members of `fs`. `readBytes` and `writeBytes` take their
// place.
const {closeSync, openSync, writeSync} = fs;
export const {existsSync, lstatSync, mkdirSync, readdirSync, rmSync, statSync, unlinkSync} = fs;
// eslint-disable-next-line @typescript-eslint/unbound-method -- they do not use `this`
export const {basename, dirname, join, resolve} = path;
export const realpathSync = fs.realpathSync.native;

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
