/**
 * A key of the counters in Istanbul's coverage of a file (`s`, `f`, `b`), and of the location map that goes with them.
 */
export type CounterId = number | string;

/**
 * A faster `Object.keys` for counters. Instrumenters number them consecutively from 0 or 1, and such ids are returned
 * as numbers, because converting each to a string and back, as `for…in` does, takes longer than the work done with it.
 */
export function counterIdsOf(counters: Readonly<Record<string, unknown>> = {}): CounterId[] {
  // The array of values has the right length, so it is overwritten with the ids.
  const ids: unknown[] = Object.values(counters);
  const firstId = counters[0] === undefined ? 1 : 0;
  for (let i = 0; i < ids.length; i++) {
    if (counters[firstId + i] === undefined) return Object.keys(counters);
    ids[i] = firstId + i;
  }
  return ids as number[];
}
