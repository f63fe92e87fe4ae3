// For a few runs, the history keeps a record of each source file: its coverage totals and a hash of its text. The hash
// tells whether the file was edited since, even in a shallow clone that lacks the run's commit.
import {createHash} from 'node:crypto';
import {byMetric, METRICS, totalsOf, type CoverageSummary} from '../model/coverage';

/** The record of each source file of one run, by its path. */
export type SourceRecords = Map<string, string>;

/**
 * A record has `covered/total` for each of `METRICS`, with `/skipped` where that is not 0, and then the hash. An example
 * is `8/10,1/2,3/3,7/9#Qx3-fa`. The hash is empty if the file could not be read.
 */
export const VALID_SOURCE_RECORD = /^(\d+\/\d+(\/\d+)?,){3}\d+\/\d+(\/\d+)?#[\w-]*$/;

const HASH_CHARS = 6;

/** Line ends are ignored, because git may convert them on another machine. */
export function hashOfSource(text: string | undefined): string {
  if (text === undefined) return '';
  return createHash('sha1').update(text.replaceAll('\r\n', '\n')).digest('base64url').slice(0, HASH_CHARS);
}

export function encodeTotals(summary: CoverageSummary): string {
  const fractions = METRICS.map(metric => {
    const {covered, total, skipped} = summary[metric];
    return skipped > 0 ? `${covered}/${total}/${skipped}` : `${covered}/${total}`;
  });
  return fractions.join(',');
}

export function decodeTotals(encoded: string): CoverageSummary {
  const fractions = encoded.split(',');
  return byMetric(metric => {
    const [covered = 0, total = 0, skipped] =
      fractions[METRICS.indexOf(metric)]?.split('/').map(Number) ?? [];
    return totalsOf(total, covered, skipped);
  });
}

export const toSourceRecord = (summary: CoverageSummary, text: string | undefined): string =>
  `${encodeTotals(summary)}#${hashOfSource(text)}`;

export function splitSourceRecord(record: string): {totals: string; hash: string} {
  const [totals = '', hash = ''] = record.split('#');
  return {totals, hash};
}
