import fs from 'node:fs';

// This module also runs in the same process as the tests, which can stub `fs`. So it saves `readSync` when it loads.
const {readSync} = fs;

/**
 * Fills the buffer from the start of an open file. Returns the filled part, which is shorter if the file is.
 */
export function readInto(buffer: Buffer, descriptor: number): Buffer {
  let filledBytes = 0;
  while (filledBytes < buffer.length) {
    const bytesRead = readSync(descriptor, buffer, filledBytes, buffer.length - filledBytes, filledBytes);
    if (bytesRead === 0) break;
    filledBytes += bytesRead;
  }
  return buffer.subarray(0, filledBytes);
}
