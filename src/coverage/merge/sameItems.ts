import type {FileCoverage} from '../../model/coverage';

// A column that a source map leaves open is Infinity or undefined in memory, but null or absent once it has been JSON.
const isBlank = (value: unknown): boolean => value === undefined || value === null || value === Infinity;

/**
 * Deep equality in which all blank values are equal. It returns at once for location maps that two coverage entries
 * share.
 */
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

function shapeOf(hits?: number | number[]): number | 'absent' | 'single count' {
  if (Array.isArray(hits)) return hits.length;
  return hits === undefined ? 'absent' : 'single count';
}

/** Whether two sets of counters have the same ids and, for branches, the same number of arms under each id. */
export function sameLayout(a: Counters, b: Counters): boolean {
  const ids = Object.keys(a);
  return ids.length === Object.keys(b).length && ids.every(id => shapeOf(a[id]) === shapeOf(b[id]));
}

/**
 * Whether each id means the same statement, function or branch in both entries, so that their counters can be combined
 * id by id. An equal `hash` does not prove it: Istanbul's merge can change the ids and keep the hash. Where the entries
 * have no location maps, only the layout of their counters can be compared.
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
