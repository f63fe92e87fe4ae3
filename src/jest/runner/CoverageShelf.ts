import {getOrCreate, mapValues} from '../../base/records';
import {entryIdentityOf} from '../../coverage/entryIdentityOf';
import {instrumenterHashOf} from '../../coverage/instrumenterHash';
import type {CoverageMapData, FileCoverage} from '../../model/coverage';
import type {Shelf} from '../../reuse/Shelf';

/** In place of a hash that is made anew for each checkout. */
const INSTRUMENTERS_HASH = '';

/** The counters of one source file, and the name of its maps. */
export interface StoredCounters extends Pick<FileCoverage, 's' | 'f' | 'b'> {
  maps: string;
}

/** Keeps Istanbul's coverage. Its maps are most of it, and are shared between results. */
export class CoverageShelf {
  readonly #shelf: Shelf;
  readonly #namesByIdentity = new Map<string, string>();
  readonly #mapsByName = new Map<string, FileCoverage | undefined>();

  constructor(shelf: Shelf) {
    this.#shelf = shelf;
  }

  put(coverage: CoverageMapData): Record<string, StoredCounters> {
    return mapValues(coverage, entry => {
      const putMaps = (): string => {
        const hash = entry.hash === instrumenterHashOf(entry) ? INSTRUMENTERS_HASH : entry.hash;
        return this.#shelf.put({...entry, s: {}, f: {}, b: {}, hash});
      };
      const identity = entryIdentityOf(entry);
      const maps = identity ? getOrCreate(this.#namesByIdentity, identity, putMaps) : putMaps();
      return {maps, s: entry.s, f: entry.f, b: entry.b};
    });
  }

  /** Undefined if a map is gone or damaged. */
  get(stored: Record<string, StoredCounters>): CoverageMapData | undefined {
    const coverage: CoverageMapData = {};
    for (const [path, {maps: name, ...counters}] of Object.entries(stored)) {
      const maps = getOrCreate(this.#mapsByName, name, () => this.#read(name));
      if (!maps) return undefined;
      coverage[path] = {...maps, ...counters};
    }
    return coverage;
  }

  #read(name: string): FileCoverage | undefined {
    const maps = this.#shelf.get<FileCoverage>(name);
    return maps?.hash === INSTRUMENTERS_HASH ? {...maps, hash: instrumenterHashOf(maps)} : maps;
  }
}
