import {remember} from '../../base/records';
import {isFromV8} from '../../coverage/merge/uniteEntries';
import type {FileCoverage} from '../../model/coverage';
import {unflatten, type Maps} from './flatCounts';

/** A file's coverage in a shard file. */
export type FlatEntry = [path: string, mapsId: string, all: boolean | null, counts: number[]];

interface Known {
  mapsId: string;
  all: boolean | null;
  maps: Maps;
  length: number;
  /** Of the entries after the first. */
  sums?: Float64Array;
}

export function toEntry([path, , all, counts]: FlatEntry, maps: Maps): FileCoverage {
  const entry = unflatten(maps, counts);
  if (!entry) throw new Error(`it is a damaged shard file: the counts of ${path} do not fit its maps`);
  return all === null ? entry : {all, ...entry};
}

/** Most entries of a shard have the maps that an earlier shard had. Their counts are added up as plain lists. */
export class RepeatedEntries {
  readonly #byPath = new Map<string, Known[]>();
  /** The repeats of the shard that is being read, with their counts in a row, where no collector has to move them. */
  #held: Known[] = [];
  #heldCounts = new Float64Array(1024);
  #heldLength = 0;

  startShard(): void {
    [this.#held, this.#heldLength] = [[], 0];
  }

  /** The entry must have been validated. V8's are left alone: how they merge depends on the input that they came from. */
  learn([path, mapsId, all, {length}]: FlatEntry, entry: FileCoverage): void {
    if (!isFromV8(entry)) {
      remember(this.#byPath, path, () => []).push({
        mapsId,
        all,
        length,
        maps: {statementMap: entry.statementMap, fnMap: entry.fnMap, branchMap: entry.branchMap},
      });
    }
  }

  /** Takes a valid repeat. Anything else must go the ordinary way. */
  hold([path, mapsId, all, counts]: FlatEntry): boolean {
    const known = this.#byPath.get(path)?.find(other => other.mapsId === mapsId && other.all === all);
    if (known?.length !== counts.length) return false;
    if (this.#heldLength + counts.length > this.#heldCounts.length) {
      const larger = new Float64Array(2 * (this.#heldLength + counts.length));
      larger.set(this.#heldCounts);
      this.#heldCounts = larger;
    }
    for (let i = 0; i < counts.length; i++) {
      const hits = counts[i] as number;
      if (!Number.isSafeInteger(hits) || hits < 0) return false;
      this.#heldCounts[this.#heldLength + i] = hits;
    }
    this.#heldLength += counts.length;
    this.#held.push(known);
    return true;
  }

  addHeld(): void {
    let at = 0;
    for (const known of this.#held) {
      const sums = (known.sums ??= new Float64Array(known.length));
      for (let i = 0; i < sums.length; i++) (sums[i] as number) += this.#heldCounts[at++] as number;
    }
  }

  sums(): [path: string, entry: FileCoverage][] {
    return [...this.#byPath].flatMap(([path, versions]) =>
      versions.flatMap(({mapsId, all, maps, sums}): [string, FileCoverage][] =>
        sums ? [[path, toEntry([path, mapsId, all, Array.from(sums, hits => Math.round(hits))], maps)]] : [],
      ),
    );
  }
}
