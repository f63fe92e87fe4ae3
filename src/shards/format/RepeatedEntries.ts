import {getOrCreate} from '../../base/records';
import {locationMapsOf, type LocationMaps} from '../../coverage/counters';
import {isFromV8} from '../../coverage/merge/uniteEntries';
import type {FileCoverage} from '../../model/coverage';
import {unflattenEntry, type FlatEntry} from './flatCounts';

/**
 * A coverage entry is a repeat if an earlier shard had an entry for the same source file with the same location maps.
 * This is the total of such repeats. It does not include the earlier shard's entry, which is merged as usual.
 */
interface RepeatTotal {
  mapsId: string;
  /** The entry's `all` flag, which is true if it only stands in for a file that no test loaded. */
  all: boolean | null;
  maps: LocationMaps;
  counterCount: number;
  sums?: Float64Array;
  /** The first shard file whose repeat had hits. Undefined while all sums are 0. */
  firstFileWithHits?: string;
}

/**
 * Adds up repeats: coverage entries with the same location maps as in an earlier shard. Most entries in a merge are
 * repeats.
 *
 * This does the same sum as `combineCounters`, but on the flat lists of counts that shard files store. It is separate
 * for speed: `combineCounters` would need each repeat to be turned into an Istanbul entry and validated first.
 */
export class RepeatedEntries {
  readonly #totalsByPath = new Map<string, RepeatTotal[]>();
  /** For each repeat in the current shard, the total that it will be added to if the shard is accepted. */
  #pendingTotals: RepeatTotal[] = [];
  /** The counts of those repeats, one after another. A reused typed array gives the garbage collector no work. */
  #pendingCounts = new Float64Array(1024);
  #pendingCountsLength = 0;

  /** Forgets the previous shard's pending repeats, whether they were added or not. */
  startShard(): void {
    this.#pendingTotals = [];
    this.#pendingCountsLength = 0;
  }

  /**
   * Makes later entries with the same location maps count as repeats of this one, which must have been validated.
   * Entries from the V8 coverage provider are never treated as repeats, because merging them needs the counts of each
   * input separately.
   */
  registerFirstEntry([path, mapsId, all, counts]: FlatEntry, entry: FileCoverage): void {
    if (isFromV8(entry)) return;
    const totals = getOrCreate(this.#totalsByPath, path, () => []);
    totals.push({mapsId, all, maps: locationMapsOf(entry), counterCount: counts.length});
  }

  /** Keeps a valid repeat for `addPending`. Returns false for any other entry, which the caller must then handle. */
  holdIfRepeat([path, mapsId, all, counts]: FlatEntry): boolean {
    const totals = this.#totalsByPath.get(path);
    const total = totals?.find(candidate => candidate.mapsId === mapsId && candidate.all === all);
    if (total?.counterCount !== counts.length) return false;

    const neededLength = this.#pendingCountsLength + counts.length;
    if (neededLength > this.#pendingCounts.length) {
      const larger = new Float64Array(2 * neededLength);
      larger.set(this.#pendingCounts);
      this.#pendingCounts = larger;
    }
    for (let i = 0; i < counts.length; i++) {
      const hits = counts[i] as number;
      if (!Number.isSafeInteger(hits) || hits < 0) return false;
      this.#pendingCounts[this.#pendingCountsLength + i] = hits;
    }
    this.#pendingCountsLength = neededLength;
    this.#pendingTotals.push(total);
    return true;
  }

  /** Adds the current shard's repeats to the totals. */
  addPending(shardFile: string): void {
    let offset = 0;
    for (const total of this.#pendingTotals) {
      total.sums ??= new Float64Array(total.counterCount);
      const {sums} = total;
      let addedHits = 0;
      for (let i = 0; i < sums.length; i++) {
        const hits = this.#pendingCounts[offset + i] as number;
        (sums[i] as number) += hits;
        addedHits += hits;
      }
      offset += sums.length;
      if (addedHits > 0) total.firstFileWithHits ??= shardFile;
    }
  }

  /**
   * Returns the totals as Istanbul entries, each under the first shard file that had hits for it, which is the file to
   * name if the merge warns that location maps differ. Totals without hits are left out, since they would add nothing.
   */
  totalsByShardFile(): Map<string, [path: string, entry: FileCoverage][]> {
    const entriesByFile = new Map<string, [string, FileCoverage][]>();
    for (const [path, totals] of this.#totalsByPath) {
      for (const {mapsId, all, maps, sums, firstFileWithHits} of totals) {
        if (!sums || firstFileWithHits === undefined) continue;
        // The sums are whole already. Rounding lets the JavaScript engine store them as small integers, not as
        // floating-point numbers.
        const counts = Array.from(sums, hits => Math.round(hits));
        const entry = unflattenEntry([path, mapsId, all, counts], maps);
        getOrCreate(entriesByFile, firstFileWithHits, () => []).push([path, entry]);
      }
    }
    return entriesByFile;
  }
}
