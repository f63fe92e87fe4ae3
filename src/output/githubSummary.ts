import {readFileSync, writeFileSync} from 'node:fs';
import {appendFile, stat} from 'node:fs/promises';
import type {Summary} from '../summary/Summary';
import {markdownReport} from './markdown/markdownReport';

// GitHub Actions drops a step's whole job summary if it is larger than this.
const MAX_STEP_BYTES = 1024 * 1024;

/** Other programs of the step write to the same file, before and after us, and their text stays. */
function removeText(file: string, text: string): void {
  try {
    const content = readFileSync(file);
    const start = content.lastIndexOf(text);
    if (start === -1) return;
    const rest = content.subarray(start + Buffer.byteLength(text));
    writeFileSync(file, Buffer.concat([content.subarray(0, start), rest]));
  } catch {
    // The next attempt to append says what is wrong with the file.
  }
}

/** Returns a function that removes the report again. */
export async function appendGithubSummary(file: string, summary: Summary): Promise<() => void> {
  const stats = await stat(file).catch(() => undefined);
  const usedBytes = stats?.size ?? 0;
  const separator = usedBytes > 0 ? '\n\n' : '';
  const text = separator + markdownReport(summary, MAX_STEP_BYTES - usedBytes);
  if (usedBytes + Buffer.byteLength(text) > MAX_STEP_BYTES) {
    throw new Error("the step's summary is already at GitHub's limit of 1 MiB");
  }
  await appendFile(file, text);
  // Reading a stream, such as /dev/stdout, could wait for ever.
  return stats && !stats.isFile() ? () => undefined : () => removeText(file, text);
}
