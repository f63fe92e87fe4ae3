import {combineCounters, copyCounters} from '../../coverage/counters';
import type {CoverageMapData, FileCoverage} from '../../model/coverage';
import {entryIdentityOf} from '../../coverage/entryIdentityOf';

/** The coverage entries for one source file that have not been passed on to Istanbul yet. */
interface Batch {
  /**
   * An entry joins the batch only if `entryIdentityOf` gives this key for it. Undefined once batching has ended for
   * this file.
   */
  identity?: string;
  sum?: FileCoverage;
}

/**
 * Saves calls to Istanbul's merge, which is slow because it matches every item (statement, function or branch) by its
 * location. A source file's first entry is passed on at once. Later entries with the same location maps are added up by
 * id and passed on as one, which gives the same result.
 *
 * The result must be exactly Istanbul's, so this class cannot use `CoverageMerger`, which has other rules for maps
 * that differ. Istanbul's result for those depends on the order of the entries, so once a file has come with
 * different maps, its entries are passed on one by one.
 */
export class BatchedMerge {
  readonly #merge: (coverage: CoverageMapData) => void;
  readonly #batchesByPath = new Map<string, Batch>();

  constructor(merge: (coverage: CoverageMapData) => void) {
    this.#merge = merge;
  }

  /** With `canBatch`, entries may be held back until `flush`. Without it, they are all passed on at once. */
  add(coverage: CoverageMapData, {canBatch}: {canBatch: boolean}): void {
    for (const [key, entry] of Object.entries(coverage)) {
      // Istanbul stores an entry under its `path`, not under its key.
      const path = entry?.path ?? key;
      const identity = canBatch ? entryIdentityOf(entry) : undefined;
      const batch = this.#batchesByPath.get(path);
      if (!batch) {
        this.#batchesByPath.set(path, {identity});
        this.#merge({[key]: entry});
      } else if (identity === undefined || identity !== batch.identity) {
        this.#flushBatch(path, batch);
        batch.identity = undefined;
        this.#merge({[key]: entry});
      } else if (batch.sum) {
        combineCounters(batch.sum, entry, 'sum');
      } else {
        batch.sum = copyCounters(entry);
      }
    }
  }

  flush(): void {
    for (const [path, batch] of this.#batchesByPath) this.#flushBatch(path, batch);
  }

  #flushBatch(path: string, batch: Batch): void {
    if (batch.sum) this.#merge({[path]: batch.sum});
    batch.sum = undefined;
  }
}
