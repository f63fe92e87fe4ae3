import fs from 'node:fs';

// Taken before any test can stub it.
const {writeSync} = fs;

const DESCRIPTORS = {stdout: 1, stderr: 2};
const FULL_PIPE_WAIT_MS = 5;

export type StreamName = keyof typeof DESCRIPTORS;

function sleep(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)), 0, 0, ms);
}

/**
 * Has written all of the text when it returns, so it works while the process exits. `stream.write` does not: it
 * queues what a pipe cannot take at once, and Jest replaces it with an empty function when it forces an exit.
 */
export function writeNow(streamName: StreamName, text: string): void {
  const stream = process[streamName];
  if (stream.isTTY) {
    // Only the stream knows the encoding of a Windows console.
    const {write} = Object.getPrototypeOf(stream) as {write: (text: string) => void};
    write.call(stream, text);
    return;
  }
  let rest = Buffer.from(text);
  while (rest.length > 0) {
    try {
      rest = rest.subarray(writeSync(DESCRIPTORS[streamName], rest));
    } catch (error) {
      // Any other error means that nobody reads the stream any more.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      sleep(FULL_PIPE_WAIT_MS);
    }
  }
}
