// A shard file stores a source file's hit counts as one flat list: the statements, the functions, and then the arms of
// each branch, all in the order of the file's location maps.
import type {LocationMaps} from '../../coverage/counters';
import {counterIdsOf} from '../../coverage/counterIdsOf';
import type {FileCoverage} from '../../model/coverage';
import {damagedShardError} from './damagedShardError';

/**
 * One source file's coverage as it is stored in a shard file. `mapsId` is the id of its location maps. `all` is
 * Istanbul's flag, which is true if no test loaded the file.
 */
export type FlatEntry = [path: string, mapsId: string, all: boolean | null, counts: number[]];

// The conversion of V8 coverage to Istanbul's format can leave counts that are negative or not a number.
const validCount = (hits = 0): number => (hits > 0 && hits !== Infinity ? hits : 0);

export function flattenCounts({statementMap, fnMap, branchMap = {}, s, f, b}: FileCoverage): number[] {
  const counts: number[] = [];
  for (const id of counterIdsOf(statementMap)) counts.push(validCount(s[id]));
  for (const id of counterIdsOf(fnMap)) counts.push(validCount(f[id]));
  for (const id of counterIdsOf(branchMap)) {
    branchMap[id]?.locations.forEach((_, arm) => counts.push(validCount(b[id]?.[arm])));
  }
  return counts;
}

/** Throws if the number of counts does not fit the location maps. The arguments may not have been validated yet. */
export function unflattenEntry(
  [path, , all, counts]: FlatEntry,
  {statementMap, fnMap, branchMap}: LocationMaps,
): FileCoverage {
  const entry: FileCoverage = {statementMap, fnMap, branchMap, s: {}, f: {}, b: {}};
  let offset = 0;
  for (const id of counterIdsOf(statementMap ?? {})) entry.s[id] = counts[offset++] as number;
  for (const id of counterIdsOf(fnMap ?? {})) entry.f[id] = counts[offset++] as number;
  for (const id of counterIdsOf(branchMap ?? {})) {
    const armCount = branchMap?.[id]?.locations?.length ?? 0;
    entry.b[id] = counts.slice(offset, offset + armCount);
    offset += armCount;
  }
  if (offset !== counts.length) throw damagedShardError(`the counts of ${path} do not fit its maps`);
  return all === null ? entry : {all, ...entry};
}
