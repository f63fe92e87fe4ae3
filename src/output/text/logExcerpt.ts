import {withoutFrames} from '../../failures/stack';
import type {LogsAndAttachments} from '../../model/testFile';
import {logLines} from '../../wording/logs';
import {cutEnd, plainText} from '../../wording/plainText';
import type {Style} from './layout';

const MAX_LINE_CHARS = 200;
const MIN_ENTRIES_SHOWN = 3;

/**
 * Returns the last console output of a test or a file, under a label. An entry is the text of one console call. A long
 * entry keeps only its start, because a logged error has its message there. Stack frames are left out.
 */
export function logExcerpt(
  testOrFile: LogsAndAttachments,
  label: string,
  maxLines: number,
  style: Style,
): string[] {
  const entries = logLines(testOrFile).map(entry =>
    withoutFrames(plainText(entry)).split('\n').filter(Boolean),
  );
  // One large object must not hide the entries before it.
  const linesPerEntry = Math.ceil(maxLines / Math.min(entries.length, MIN_ENTRIES_SHOWN));
  const shown: string[] = [];
  for (const lines of entries.toReversed()) {
    shown.unshift(...lines.slice(0, Math.min(linesPerEntry, maxLines - shown.length)));
    if (shown.length >= maxLines) break;
  }
  if (shown.length === 0) return [];

  const totalLines = entries.reduce((sum, lines) => sum + lines.length, 0);
  const extent =
    totalLines > shown.length ? ` (${shown.length} of ${totalLines} lines, from the last entries)` : '';
  return [`  ${label}${extent}:`, ...shown.map(line => `    ${style.dim(cutEnd(line, MAX_LINE_CHARS))}`)];
}
