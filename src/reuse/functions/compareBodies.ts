import type {Body, Pair} from './Outline';

/** Either all code that ran, in both versions, or the first body that ran and has changed. */
export type Comparison = {pairs: Pair[]; changed?: undefined} | {changed: Pair};

/** Compares two versions of a module for one test file. `calls` are that file's function counters of the earlier version. */
export function compareBodies(
  before: Body,
  after: Body,
  calls: Readonly<Record<string, number>>,
): Comparison {
  const pairs: Pair[] = [[before, after]];
  for (const [earlier, later] of pairs) {
    if (earlier.hash !== later.hash) return {changed: [earlier, later]};
    for (const [position, inner] of earlier.inner.entries()) {
      // With equal hashes, both have their functions at the same positions. An unknown count is not zero.
      if (calls[inner.id] !== 0) pairs.push([inner, later.inner[position] as Body]);
    }
  }
  return {pairs};
}
