import fs from 'node:fs';
import {sleepSync} from './sleepSync';

// Tests that run in Jest's main process can stub `fs`, so this module saves `writeSync` when it loads.
const {writeSync} = fs;

const DESCRIPTORS = {stdout: 1, stderr: 2};
const FULL_PIPE_WAIT_MS = 5;

export type StreamName = keyof typeof DESCRIPTORS;

/** Whether text still waits in this process, because a pipe is read more slowly than it is written. */
export const hasQueuedOutput = (): boolean =>
  [process.stdout, process.stderr].some(stream => stream.writable && stream.writableLength > 0);

/**
 * Writes all of the text before it returns, so it works while the process exits. `stream.write` does not: it
 * queues what a pipe cannot take at once, and Jest replaces it with an empty function when it forces an exit.
 */
export function writeNow(streamName: StreamName, text: string): void {
  const stream = process[streamName];
  if (stream.isTTY) {
    // Only the stream knows the encoding of a Windows console. Its prototype still has the original `write`.
    const {write} = Object.getPrototypeOf(stream) as {write: (text: string) => void};
    write.call(stream, text);
    return;
  }
  let rest = Buffer.from(text);
  while (rest.length > 0) {
    try {
      const writtenBytes = writeSync(DESCRIPTORS[streamName], rest);
      rest = rest.subarray(writtenBytes);
    } catch (error) {
      // EAGAIN means that the pipe is full. Any other error means that nobody reads the stream any more.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      sleepSync(FULL_PIPE_WAIT_MS);
    }
  }
}
