/*
 * The store's folder has
 * - `runs/`: an entry for each of the last runs of each test file. A name starts with the file's id, and then sorts by age. The
 *   entries are in a few folders, because listing one folder for each file would be slow;
 * - `shared/`: what entries refer to by name, such as results, coverage maps and lists of inputs.
 * Both are shelves: no file is ever changed, and whatever is missing or damaged costs a rerun. So two stores are joined by
 * copying one over the other.
 */
import {getOrCreate, groupBy} from '../base/records';
import {join, namesIn, readdirSync, rmSync} from '../io/realFs';
import type {Checkout} from './Checkout';
import type {Entry} from './Entry';
import {statsOf} from './fingerprints';
import {HASH_LENGTH, shortHash} from './Input';
import {InputShelf} from './InputShelf';
import {Shelf} from './Shelf';

export const KEPT_ENTRIES = 10;
const ORDER_DIGITS = 14;
const ENTRY_NAME = new RegExp(`^.{${HASH_LENGTH}}-\\d{${ORDER_DIGITS}}-.{${HASH_LENGTH}}$`);
const FOLDERS = 32;

export const remove = (path: string): void => rmSync(path, {recursive: true, force: true});

/** The names of a folder's entries, by the ids of their test files. The newest comes first. */
export function entryNamesAmong(names: string[]): Map<string, string[]> {
  const entryNames = names.filter(name => ENTRY_NAME.test(name));
  return groupBy(entryNames.sort().reverse(), name => name.slice(0, HASH_LENGTH));
}

export const timeInName = (name: string): number => parseInt(name.slice(HASH_LENGTH + 1), 10);

/** Undefined if the folder is there, and cannot be listed. */
function listEntries(folder: string): Map<string, string[]> | undefined {
  try {
    return entryNamesAmong(statsOf(folder) ? readdirSync(folder) : []);
  } catch {
    return undefined;
  }
}

/** The last runs of test files. Each file is known by a key. */
export class ResultStore {
  readonly folder: string;
  readonly checkout: Checkout;
  readonly shared: Shelf;
  readonly inputs: InputShelf;
  readonly #namesByFolder = new Map<string, Map<string, string[]> | undefined>();
  readonly #known = new Map<
    string,
    {shelf: Shelf; names: string[]; entries: Map<string, Entry | undefined>}
  >();

  constructor(folder: string, checkout: Checkout) {
    this.folder = folder;
    this.checkout = checkout;
    this.shared = new Shelf(join(folder, 'shared'), checkout);
    this.inputs = new InputShelf(this.shared, checkout);
  }

  /** The newest comes first. A damaged entry is undefined: it may have been a failure. */
  *entriesOf(key: string): Generator<Entry | undefined> {
    const {shelf, names, entries} = getOrCreate(this.#known, key, () => {
      const {folder, id} = this.#placeOf(key);
      const namesById = getOrCreate(this.#namesByFolder, folder, () => listEntries(folder));
      // A join may bring back a pass that is older than a failure which has been removed since.
      const names = namesById ? (namesById.get(id)?.slice(0, KEPT_ENTRIES) ?? []) : ['unreadable'];
      return {shelf: new Shelf(folder, this.checkout), names, entries: new Map()};
    });
    for (const name of names) yield getOrCreate(entries, name, () => shelf.get<Entry>(name));
  }

  /** It may throw, as on a full disk. */
  add(key: string, entry: Entry): void {
    const {folder, id, names} = this.#beforeChange(key);
    // The entry must be the newest even if a clock was ahead.
    const order = Math.max(entry.ranAt, names[0] ? timeInName(names[0]) + 1 : 0);
    new Shelf(folder, this.checkout).put(entry, `${id}-${String(order).padStart(ORDER_DIGITS, '0')}-`);
    for (const name of names.slice(KEPT_ENTRIES - 1)) remove(join(folder, name));
  }

  /** Removes all entries of a test file. The oldest go first, in case this is interrupted. */
  forget(key: string): void {
    const {folder, names} = this.#beforeChange(key);
    for (const name of names.reverse()) remove(join(folder, name));
  }

  /** Drops what is known of a test file's entries, and lists them as they are now. */
  #beforeChange(key: string): {folder: string; id: string; names: string[]} {
    const {folder, id} = this.#placeOf(key);
    this.#known.delete(key);
    this.#namesByFolder.delete(folder);
    const ownNames = namesIn(folder).filter(name => name.startsWith(id));
    return {folder, id, names: entryNamesAmong(ownNames).get(id) ?? []};
  }

  #placeOf(key: string): {folder: string; id: string} {
    const id = shortHash(key);
    return {id, folder: join(this.folder, 'runs', String(id.charCodeAt(0) % FOLDERS))};
  }
}
