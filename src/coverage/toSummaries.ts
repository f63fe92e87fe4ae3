import {describeValue, isRecord} from '../base/records';
import {addSummaries, METRICS} from '../model/coverage';
import type {CoverageSummary, FileCoverage, PartialSummary} from '../model/coverage';
import {summarizeFile} from './summarize';
import {unwrap} from './unwrap';

/** One file's coverage: either Istanbul's hit counts (an entry), or its totals as in coverage-summary.json. */
export type EntryOrSummary = FileCoverage | PartialSummary;

function toSummary(path: string, wrapped: EntryOrSummary | {data: EntryOrSummary}): CoverageSummary {
  if (!isRecord(wrapped)) {
    throw new Error(`Coverage of ${path} must be an object, but is ${describeValue(wrapped)}.`);
  }
  const entry = unwrap(wrapped);
  // Only an entry has `s`, the hit counts of the statements.
  if ('s' in entry) return summarizeFile(entry);
  // An object of any other kind would count as 0 of 0, and so pass every threshold.
  if (Object.keys(entry).length > 0 && !METRICS.some(metric => metric in entry)) {
    throw new Error(`Coverage must have one entry or summary per file, but "${path}" holds neither.`);
  }
  for (const metric of METRICS) {
    const counts = entry[metric];
    if (counts === undefined) continue;
    if (!Number.isFinite(counts?.total) || !Number.isFinite(counts.covered)) {
      throw new Error(`Coverage of ${path}: ${metric} must have the numbers "total" and "covered".`);
    }
  }
  return addSummaries([entry]);
}

/** Returns the summary of each file, whether it comes as one of Istanbul's entries or as a summary already. */
export function toSummaries(
  entries: Iterable<[string, EntryOrSummary | {data: EntryOrSummary}]>,
): Map<string, CoverageSummary> {
  const summaries = new Map<string, CoverageSummary>();
  for (const [path, entry] of entries) {
    // coverage-summary.json has the sum of its files under the key "total", which would count every file twice.
    const isSumOfFiles = path === 'total' && !(isRecord(entry) && 's' in entry);
    if (!isSumOfFiles) summaries.set(path, toSummary(path, entry));
  }
  return summaries;
}
