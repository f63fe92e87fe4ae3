// Arithmetic on the hit counts of Istanbul's coverage entries: `s` for statements, `f` for functions, and `b` for
// branches, which have one count for each arm. An entry is the coverage of one source file. Its optional `bT` counts
// how often each arm of a logical expression was truthy.
import type {FileCoverage} from '../model/coverage';
import {counterIdsOf} from './counterIdsOf';

export type MergeStrategy = 'sum' | 'max';

/** The members of an entry that say where in the source file each counter belongs. */
export type LocationMaps = Pick<FileCoverage, 'statementMap' | 'fnMap' | 'branchMap'>;

export function locationMapsOf({statementMap, fnMap, branchMap}: FileCoverage): LocationMaps {
  return {statementMap, fnMap, branchMap};
}

export function combineHitCounts(strategy: MergeStrategy, a: number, b: number): number {
  return strategy === 'sum' ? a + b : Math.max(a, b);
}

function copyBranchCounters(branches: Record<string, number[]>): Record<string, number[]> {
  const copy = {...branches};
  for (const id of counterIdsOf(copy)) copy[id] = copy[id]?.slice() ?? [];
  return copy;
}

/**
 * Copies an entry so that its counters can be changed. The copy shares the location maps with the original. It has
 * no line counts (`l`), which are derived from the statements and would go out of date.
 */
export function copyCounters(entry: FileCoverage): FileCoverage {
  const copy = {...entry, s: {...entry.s}, f: {...entry.f}, b: copyBranchCounters(entry.b)};
  if (entry.bT) copy.bT = copyBranchCounters(entry.bT);
  if ('l' in copy) delete copy.l;
  return copy;
}

function combineSimpleCounters(
  target: Record<string, number>,
  source: Record<string, number>,
  strategy: MergeStrategy,
): void {
  for (const id of counterIdsOf(source)) {
    const hits = source[id];
    if (hits) target[id] = combineHitCounts(strategy, target[id] ?? 0, hits);
  }
}

function combineBranchCounters(
  target: Record<string, number[]>,
  source: Record<string, number[]>,
  strategy: MergeStrategy,
): void {
  for (const id of counterIdsOf(source)) {
    target[id] ??= [];
    const targetArms = target[id];
    const sourceArms = source[id] ?? [];
    for (let arm = 0; arm < sourceArms.length; arm++) {
      targetArms[arm] = combineHitCounts(strategy, targetArms[arm] ?? 0, sourceArms[arm] ?? 0);
    }
  }
}

/**
 * Adds the counters of `source` to those of `target`, id by id. This is how all entries with equal location maps are
 * added up. The caller must make sure that the location maps are equal, or hits go to the wrong code. `addVariant` and
 * `BatchedMerge` each check this in their own way.
 */
export function combineCounters(target: FileCoverage, source: FileCoverage, strategy: MergeStrategy): void {
  combineSimpleCounters(target.s, source.s, strategy);
  combineSimpleCounters(target.f, source.f, strategy);
  combineBranchCounters(target.b, source.b, strategy);
  if (source.bT) {
    target.bT ??= {};
    combineBranchCounters(target.bT, source.bT, strategy);
  }
}

export function hasHits({s, f, b}: FileCoverage): boolean {
  const anyHit = (counters: Record<string, number> | number[] = []): boolean =>
    Object.values(counters).some(Boolean);
  return anyHit(s) || anyHit(f) || Object.values(b ?? {}).some(anyHit);
}
