import {appendFile, stat} from 'node:fs/promises';
import type {Report} from '../model/report';
import {markdownReport} from './markdownReport';

// GitHub Actions drops a step's whole job summary if it is larger than this.
const MAX_STEP_BYTES = 1024 * 1024;

export async function appendGithubSummary(file: string, report: Report): Promise<void> {
  const stats = await stat(file).catch(() => undefined);
  const usedBytes = stats?.size ?? 0;
  const separator = usedBytes > 0 ? '\n\n' : '';
  const text = separator + markdownReport(report, MAX_STEP_BYTES - usedBytes);
  if (usedBytes + Buffer.byteLength(text) > MAX_STEP_BYTES) {
    throw new Error("the step's summary is already at GitHub's limit of 1 MiB");
  }
  await appendFile(file, text);
}
