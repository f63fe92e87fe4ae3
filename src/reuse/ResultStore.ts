/*
 * The store's folder has
 * - `runs/`: a folder for each test file, with an entry for each of its last runs. The names sort by age;
 * - `shared/`: what entries refer to by name, such as results, coverage maps and lists of inputs.
 * Both are shelves: no file is ever changed, and whatever is missing or damaged costs a rerun. So two stores are joined by
 * copying one over the other.
 */
import {getOrCreate} from '../base/records';
import {join, namesIn, rmSync} from '../io/realFs';
import type {Checkout} from './Checkout';
import type {Entry} from './Entry';
import {HASH_LENGTH, shortHash} from './Input';
import {InputShelf} from './InputShelf';
import {Shelf} from './Shelf';

export const KEPT_ENTRIES = 10;
const ORDER_DIGITS = 14;
const ENTRY_NAME = new RegExp(`^\\d{${ORDER_DIGITS}}-.{${HASH_LENGTH}}$`);

export const remove = (path: string): void => rmSync(path, {recursive: true, force: true});

/** The newest comes first. */
export const entryNamesIn = (folder: string): string[] =>
  namesIn(folder)
    .filter(name => ENTRY_NAME.test(name))
    .sort()
    .reverse();

/** The last runs of test files. Each file is known by a key. */
export class ResultStore {
  readonly folder: string;
  readonly checkout: Checkout;
  readonly shared: Shelf;
  readonly inputs: InputShelf;
  readonly #known = new Map<
    string,
    {folder: string; names: string[]; entries: Map<string, Entry | undefined>}
  >();

  constructor(folder: string, checkout: Checkout) {
    this.folder = folder;
    this.checkout = checkout;
    this.shared = new Shelf(join(folder, 'shared'), checkout);
    this.inputs = new InputShelf(this.shared, checkout);
  }

  /** The newest comes first. A damaged entry is undefined: it may have been a failure. */
  *entriesOf(key: string): Generator<Entry | undefined> {
    const {folder, names, entries} = getOrCreate(this.#known, key, () => {
      const folder = this.#folderOf(key);
      // A join may bring back a pass that is older than a failure which has been removed since.
      return {folder, names: entryNamesIn(folder).slice(0, KEPT_ENTRIES), entries: new Map()};
    });
    for (const name of names) {
      yield getOrCreate(entries, name, () => new Shelf(folder, this.checkout).get<Entry>(name));
    }
  }

  /** It may throw, as on a full disk. */
  add(key: string, entry: Entry): void {
    const folder = this.#folderOf(key);
    const names = entryNamesIn(folder);
    this.#known.delete(key);
    // The entry must be the newest even if a clock was ahead.
    const order = Math.max(entry.ranAt, parseInt(names[0] ?? '0', 10) + 1);
    new Shelf(folder, this.checkout).put(entry, `${String(order).padStart(ORDER_DIGITS, '0')}-`);
    for (const name of names.slice(KEPT_ENTRIES - 1)) remove(join(folder, name));
  }

  /** Removes all entries of a test file. */
  forget(key: string): void {
    this.#known.delete(key);
    remove(this.#folderOf(key));
  }

  #folderOf(key: string): string {
    return join(this.folder, 'runs', shortHash(key));
  }
}
