import {combineCounters, copyCounters} from '../../coverage/counters';
import type {CoverageMapData, FileCoverage} from '../../model/coverage';
import {identityOf} from './identityOf';

interface Batch {
  /** Undefined once the file has come with different maps. */
  identity?: string;
  sum?: FileCoverage;
}

/**
 * Stands before Istanbul's merge, which matches every item by its location, and adds up entries with the same
 * maps by id. The result is the same, as a merge of equal maps is a sum. A merge of different maps depends on its
 * order, so from then on a file's entries go through one by one.
 */
export class BatchedMerge {
  readonly #merge: (coverage: CoverageMapData) => void;
  readonly #batches = new Map<string, Batch>();

  constructor(merge: (coverage: CoverageMapData) => void) {
    this.#merge = merge;
  }

  add(coverage: CoverageMapData, {mayWait}: {mayWait: boolean}): void {
    for (const [key, entry] of Object.entries(coverage)) {
      // Istanbul goes by the entry's own path.
      const path = entry?.path ?? key;
      const identity = mayWait ? identityOf(entry) : undefined;
      const batch = this.#batches.get(path);
      if (batch && identity !== undefined && identity === batch.identity) {
        if (batch.sum) combineCounters(batch.sum, entry, 'sum');
        else batch.sum = copyCounters(entry);
        continue;
      }
      if (batch?.sum) this.#merge({[path]: batch.sum});
      this.#batches.set(path, batch ? {} : {identity});
      this.#merge({[key]: entry});
    }
  }

  flush(): void {
    for (const [path, batch] of this.#batches) {
      if (batch.sum) this.#merge({[path]: batch.sum});
      batch.sum = undefined;
    }
  }
}
