import type {FileCoverage} from '../../model/coverage';

// In memory, a column that a source map leaves open is Infinity or undefined; in JSON it is null or absent.
const isBlank = (value: unknown): boolean => value === undefined || value === null || value === Infinity;

function sameData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) {
    return isBlank(a) && isBlank(b);
  }
  const left = a as Record<string, unknown>;
  const right = b as Record<string, unknown>;
  for (const key in left) if (!sameData(left[key], right[key])) return false;
  for (const key in right) if (!(key in left) && !isBlank(right[key])) return false;
  return true;
}

type Counters = Record<string, number | number[]>;

/** The same ids, with the same number of arms each. */
export function sameLayout(a: Counters, b: Counters): boolean {
  const armCount = (hits?: number | number[]): number =>
    Array.isArray(hits) ? hits.length : hits === undefined ? -2 : -1;
  const ids = Object.keys(a);
  return ids.length === Object.keys(b).length && ids.every(id => armCount(a[id]) === armCount(b[id]));
}

/**
 * Whether each id means the same item in both entries, so that their counters can be combined id by id. An equal
 * `hash` does not prove it: Istanbul's merge can renumber the items and keep the hash.
 */
export function sameItems(a: FileCoverage, b: FileCoverage): boolean {
  return (
    sameData(a.statementMap, b.statementMap) &&
    sameData(a.fnMap, b.fnMap) &&
    sameData(a.branchMap, b.branchMap) &&
    (a.statementMap !== undefined || sameLayout(a.s, b.s)) &&
    (a.fnMap !== undefined || sameLayout(a.f, b.f)) &&
    (a.branchMap !== undefined || sameLayout(a.b, b.b))
  );
}
