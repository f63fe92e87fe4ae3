import {isRecord} from '../../base/records';
import type {FileCoverage} from '../../model/coverage';

const MEMBERS = new Set([
  ...['path', 'hash', '_coverageSchema', 'inputSourceMap'],
  ...['statementMap', 'fnMap', 'branchMap', 's', 'f', 'b'],
]);

/**
 * Equal for entries that differ only in their hits. Undefined for one that is not as Istanbul's instrumenter makes
 * them. A test that merges coverage of its own into an entry keeps the hash, but can change the number of items.
 */
export function identityOf(entry: FileCoverage): string | undefined {
  if (!isRecord(entry) || typeof entry.hash !== 'string') return undefined;
  const counters = [entry.s, entry.f, entry.b];
  if (!counters.every(isRecord) || !Object.keys(entry).every(member => MEMBERS.has(member))) return undefined;
  return [entry.path, entry.hash, ...counters.map(hits => Object.values(hits).length)].join('\0');
}
