import {compareText} from '../../base/text';
import type {FunctionRanges, ScriptRanges} from './script';

/**
 * Adds up the coverage ranges that the V8 engine reported for one script, without losing anything that Jest's merge
 * needs. That merge cannot be done in stages, because it splits ranges that overlap and joins neighbours with equal
 * counts. However, when a function is reported several times with identical ranges, the counts can be summed
 * beforehand. Memory therefore grows with the number of different paths through a function, and not with the number of
 * test files.
 */
export class RangeTally {
  readonly #sums = new Map<string, FunctionRanges>();
  #loads = 0;

  /** The tally keeps and changes the objects in `functions`, so the caller must not use them afterwards. */
  add({loads, functions}: ScriptRanges): void {
    this.#loads += loads;
    for (const ranges of functions) {
      // The rank tells apart functions that are equal in all else, such as two initializers of one class.
      const key = `${ranges.rank} ${ranges.isBlockCoverage} ${ranges.offsets.join()} ${ranges.name}`;
      const sum = this.#sums.get(key);
      if (sum) {
        sum.times += ranges.times;
        sum.counts = sum.counts.map((count, i) => count + (ranges.counts[i] ?? 0));
      } else {
        this.#sums.set(key, ranges);
      }
    }
  }

  /** The functions are sorted, so that the result does not depend on the order in which they were added. */
  total(): ScriptRanges {
    const sorted = [...this.#sums].sort(([keyA, a], [keyB, b]) => a.rank - b.rank || compareText(keyA, keyB));
    return {loads: this.#loads, functions: sorted.map(([, sum]) => ({...sum}))};
  }
}
