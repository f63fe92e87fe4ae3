import {isRecord} from '../base/records';
import type {FileCoverage} from '../model/coverage';

/** The members of a source file's coverage entry, as Istanbul's instrumenter makes it. */
const INSTRUMENTER_MEMBERS = new Set([
  'path',
  'hash',
  '_coverageSchema',
  'inputSourceMap',
  'statementMap',
  'fnMap',
  'branchMap',
  's',
  'f',
  'b',
]);

/**
 * Returns a key that is equal for entries that differ only in their hit counts, without reading their location maps.
 * Returns undefined for an entry that does not look as Istanbul's instrumenter makes them.
 *
 * The key includes the number of counters, because a test that merges other coverage into an entry can change its
 * statements, functions and branches while the hash stays the same.
 */
export function entryIdentityOf(entry: FileCoverage): string | undefined {
  if (!isRecord(entry) || typeof entry.hash !== 'string') return undefined;
  const counters = [entry.s, entry.f, entry.b];
  if (!counters.every(isRecord)) return undefined;
  if (!Object.keys(entry).every(member => INSTRUMENTER_MEMBERS.has(member))) return undefined;
  const itemCounts = counters.map(hits => Object.values(hits).length);
  return [entry.path, entry.hash, ...itemCounts].join('\0');
}
