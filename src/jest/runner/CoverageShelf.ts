import {getOrCreate, mapValues} from '../../base/records';
import {entryIdentityOf} from '../../coverage/entryIdentityOf';
import {instrumenterHashOf} from '../../coverage/instrumenterHash';
import type {CoverageMapData, FileCoverage} from '../../model/coverage';
import type {Shelf} from '../../reuse/Shelf';

/** In place of a hash that is made anew for each checkout. */
const INSTRUMENTERS_HASH = '';

/** The counters of each source file. */
export type StoredCounters = Record<string, Pick<FileCoverage, 's' | 'f' | 'b'>>;

/** Keeps Istanbul's coverage. Its maps are most of it, and are shared between results. */
export class CoverageShelf {
  readonly #shelf: Shelf;
  readonly #namesByIdentity = new Map<string, string>();
  readonly #mapsByName = new Map<string, FileCoverage | undefined>();

  constructor(shelf: Shelf) {
    this.#shelf = shelf;
  }

  /** The names of the maps are in the order of the counters, and apart from them, as an edit may move only the maps. */
  put(coverage: CoverageMapData): {counters: StoredCounters; mapNames: string[]} {
    const mapNames = Object.values(coverage).map(entry => {
      const putMaps = (): string => {
        const hash = entry.hash === instrumenterHashOf(entry) ? INSTRUMENTERS_HASH : entry.hash;
        return this.#shelf.put({...entry, s: {}, f: {}, b: {}, hash});
      };
      const identity = entryIdentityOf(entry);
      return identity ? getOrCreate(this.#namesByIdentity, identity, putMaps) : putMaps();
    });
    return {counters: mapValues(coverage, ({s, f, b}) => ({s, f, b})), mapNames};
  }

  /** Undefined if a map is gone or damaged. */
  get(counters: StoredCounters, mapNames: string[]): CoverageMapData | undefined {
    const coverage: CoverageMapData = {};
    for (const [position, path] of Object.keys(counters).entries()) {
      const name = mapNames[position] ?? '';
      const isFirstRead = !this.#mapsByName.has(name);
      const maps = getOrCreate(this.#mapsByName, name, () => this.#read(name));
      if (!maps) return undefined;
      coverage[path] = {...maps, ...counters[path]};
      // A pass that is carried over is put again, mostly with the same maps.
      const identity = isFirstRead && entryIdentityOf(coverage[path]);
      if (identity) this.#namesByIdentity.set(identity, name);
    }
    return coverage;
  }

  #read(name: string): FileCoverage | undefined {
    const maps = this.#shelf.get<FileCoverage>(name);
    return maps?.hash === INSTRUMENTERS_HASH ? {...maps, hash: instrumenterHashOf(maps)} : maps;
  }
}
