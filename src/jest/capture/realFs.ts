import fs from 'node:fs';

// Taken before any test can stub them. Unlike readFileSync and writeFileSync, these call no other member of `fs`.
const {closeSync, openSync, readSync, writeSync} = fs;
export const {existsSync, mkdirSync, readdirSync, rmSync, statSync, unlinkSync} = fs;

export function readBytes(file: string, size = statSync(file).size): Buffer {
  const bytes = Buffer.alloc(size);
  const descriptor = openSync(file, 'r');
  try {
    let length = 0;
    for (let read = 1; read > 0 && length < size; length += read) {
      read = readSync(descriptor, bytes, length, size - length, length);
    }
    return bytes.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

export function writeBytes(file: string, bytes: Uint8Array): void {
  const descriptor = openSync(file, 'w');
  try {
    for (let length = 0; length < bytes.length;) length += writeSync(descriptor, bytes, length);
  } finally {
    closeSync(descriptor);
  }
}
