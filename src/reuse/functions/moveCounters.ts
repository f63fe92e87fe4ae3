import {mapValues} from '../../base/records';
import type {FileCoverage} from '../../model/coverage';
import {matchedIn, type Pair} from './Outline';

/** The same entry, with each hit count replaced. The counters are named as in an outline. */
const withCounts = (
  entry: FileCoverage,
  countOf: (counter: string, count: number) => number,
): FileCoverage => ({
  ...entry,
  s: mapValues(entry.s, (count, id) => countOf(`s${id}`, count)),
  f: mapValues(entry.f, (count, id) => countOf(`f${id}`, count)),
  b: mapValues(entry.b, (arms, id) => arms.map((count, arm) => countOf(`b${id}.${arm}`, count))),
});

/** Puts the hits of `before` into the `empty` entry of a later version. Undefined unless each hit has exactly one new place. */
export function moveCounters(
  before: FileCoverage,
  empty: FileCoverage,
  pairs: readonly Pair[],
): FileCoverage | undefined {
  const targets = new Map<string, string>();
  for (const [counter, target] of matchedIn(pairs, 'counters')) {
    // A transformer may have copied code with its counters.
    if ((targets.get(counter) ?? target) !== target) return undefined;
    targets.set(counter, target);
  }
  const moved = new Map<string | undefined, number>();
  withCounts(before, (counter, count) => {
    const target = targets.get(counter);
    if (count !== 0) moved.set(target, (moved.get(target) ?? 0) + count);
    return count;
  });
  const after = withCounts(empty, counter => {
    const count = moved.get(counter) ?? 0;
    moved.delete(counter);
    return count;
  });
  return moved.size === 0 ? after : undefined;
}
