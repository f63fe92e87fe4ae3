// An entry's counters as one list: statements, functions, and the arms of each branch, in the order of its maps.

import {idsOf} from '../../coverage/idsOf';
import type {FileCoverage} from '../../model/coverage';

export type Maps = Pick<FileCoverage, 'statementMap' | 'fnMap' | 'branchMap'>;

// V8's converter can leave counts that are negative or not a number.
const repaired = (hits = 0): number => (hits > 0 && hits !== Infinity ? hits : 0);

export function flatten({statementMap, fnMap, branchMap = {}, s, f, b}: FileCoverage): number[] {
  const counts: number[] = [];
  for (const id of idsOf(statementMap)) counts.push(repaired(s[id]));
  for (const id of idsOf(fnMap)) counts.push(repaired(f[id]));
  for (const id of idsOf(branchMap)) {
    branchMap[id]?.locations.forEach((_, arm) => counts.push(repaired(b[id]?.[arm])));
  }
  return counts;
}

/** Undefined if the counts do not fit the maps. Neither has been validated yet. */
export function unflatten(
  {statementMap, fnMap, branchMap}: Maps,
  counts: readonly number[],
): FileCoverage | undefined {
  const entry: FileCoverage = {statementMap, fnMap, branchMap, s: {}, f: {}, b: {}};
  let at = 0;
  for (const id of idsOf(statementMap ?? {})) entry.s[id] = counts[at++] as number;
  for (const id of idsOf(fnMap ?? {})) entry.f[id] = counts[at++] as number;
  for (const id of idsOf(branchMap ?? {})) {
    entry.b[id] = counts.slice(at, (at += branchMap?.[id]?.locations?.length ?? 0));
  }
  return at === counts.length ? entry : undefined;
}
