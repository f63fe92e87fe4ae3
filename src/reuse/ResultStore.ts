/*
 * The store's folder has
 * - `runs/`: a folder for each test file, with an entry for each of its last runs. The names sort by age;
 * - `shared/`: what entries refer to by name, such as results, coverage maps and lists of inputs.
 * Both are shelves: no file is ever changed, and whatever is missing or damaged costs a rerun.
 */
import {getOrCreate} from '../base/records';
import {join, readdirSync, rmSync} from '../io/realFs';
import {statsOf} from './fingerprints';
import {HASH_LENGTH, shortHash, type Input} from './Input';
import {InputShelf} from './InputShelf';
import {Shelf, writeWhole, type ShelvedList} from './Shelf';

const HOUR_MS = 60 * 60 * 1000;
const KEPT_MS = 7 * 24 * HOUR_MS;
const KEPT_ENTRIES = 10;
const ORDER_DIGITS = 14;
const ENTRY_NAME = new RegExp(`^\\d{${ORDER_DIGITS}}-.{${HASH_LENGTH}}$`);
const LAST_PRUNED = 'last-pruned';

/** The other test files that may have caused a failure, by their paths. */
export interface Company<List = string[]> {
  /** Those that ran at the same time. */
  beside: List;
  /** Those that ran earlier in the same process, in their order. */
  after: List;
}

export interface Passed {
  outcome: 'passed';
  /** The names of the result, and of all that it needs. */
  shared: [result: string, ...parts: string[]];
}

export interface Failed extends Company<ShelvedList<string>> {
  outcome: 'failed';
  /** The full names of the tests that failed. Their errors could hold secrets. */
  tests: string[];
  isIncomplete: boolean;
  /** True if the file may not run alone first, because it could trip over what that leaves behind. */
  runsOnce: boolean;
  /** The fingerprint of the code that chose the order of the files. */
  sequencer: string;
}

/** A pass that must not be reused. It is kept because it ends the reuse of earlier passes with the same inputs. */
export interface Refused {
  outcome: 'refused';
}

export type Outcome = Passed | Failed | Refused;

/** One run of a test file. */
export type Entry = Outcome & {
  ranAt: number;
  runStart: number;
  hasCoverage: boolean;
  inputs: ShelvedList<Input>;
};

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

const remove = (path: string): void => rmSync(path, {recursive: true, force: true});
const ageOf = (path: string): number => Date.now() - (statsOf(path)?.mtimeMs ?? 0);

function sharedNamesOf(entry: Entry): string[] {
  const ofOutcome = entry.outcome === 'passed' ? entry.shared : [];
  const ofCompany = entry.outcome === 'failed' ? [...entry.beside.parts, ...entry.after.parts] : [];
  return [...entry.inputs.parts, ...ofOutcome, ...ofCompany];
}

/** The last runs of test files. Each file is known by a key, and paths are kept relative to `root`. */
export class ResultStore {
  readonly shared: Shelf;
  readonly inputs: InputShelf;
  readonly #folder: string;
  readonly #namesByFolder = new Map<string, string[]>();
  readonly #entries = new Map<string, Entry | undefined>();

  constructor(folder: string, root: string) {
    this.#folder = folder;
    this.shared = new Shelf(join(folder, 'shared'));
    this.inputs = new InputShelf(this.shared, root);
  }

  /** The newest comes first. A damaged entry is undefined: it may have been a failure. */
  *entriesOf(key: string): Generator<Entry | undefined> {
    const folder = this.#folderOf(key);
    const names = getOrCreate(this.#namesByFolder, folder, () => this.#entryNames(folder));
    for (const name of names) {
      yield getOrCreate(this.#entries, join(folder, name), () => new Shelf(folder).get<Entry>(name));
    }
  }

  /** Undefined if a part is lost. */
  listOf({parts, rest}: ShelvedList<string>): string[] | undefined {
    const lists = parts.map(name => this.shared.get<string[]>(name));
    return lists.includes(undefined) ? undefined : [...(lists as string[][]).flat(), ...rest];
  }

  /** It may throw, as on a full disk. */
  add(key: string, entry: Entry): void {
    const folder = this.#folderOf(key);
    const names = this.#entryNames(folder);
    this.#namesByFolder.delete(folder);
    // The entry must be the newest even if a clock was ahead.
    const order = Math.max(entry.ranAt, parseInt(names[0] ?? '0', 10) + 1);
    new Shelf(folder).put(entry, `${String(order).padStart(ORDER_DIGITS, '0')}-`);
    for (const name of names.slice(KEPT_ENTRIES - 1)) remove(join(folder, name));
  }

  /** Removes all entries of a test file. */
  forget(key: string): void {
    this.#namesByFolder.delete(this.#folderOf(key));
    remove(this.#folderOf(key));
  }

  /** Removes old entries, and what no entry needs. That reads every entry, so it is done at most once an hour. */
  prune(): void {
    if (ageOf(join(this.#folder, LAST_PRUNED)) < HOUR_MS) return;
    writeWhole(join(this.#folder, LAST_PRUNED), '');
    const needed = new Set<string>();
    for (const folder of namesIn(join(this.#folder, 'runs')).map(name => join(this.#folder, 'runs', name))) {
      const entries = this.#entryNames(folder).flatMap(name => new Shelf(folder).get<Entry>(name) ?? []);
      const isInUse = entries.some(({ranAt}) => Date.now() - ranAt < KEPT_MS) || ageOf(folder) < HOUR_MS;
      if (isInUse) entries.flatMap(sharedNamesOf).forEach(name => needed.add(name));
      else remove(folder);
    }
    for (const name of namesIn(join(this.#folder, 'shared'))) {
      const file = join(this.#folder, 'shared', name);
      // Another run may be about to refer to a new file.
      if (!needed.has(name) && ageOf(file) > HOUR_MS) remove(file);
    }
    // Version 0.4.0 kept a folder for each project, which may hold the text of a `.env` file.
    for (const name of namesIn(this.#folder)) {
      if (name.startsWith('project-')) remove(join(this.#folder, name));
    }
  }

  #folderOf(key: string): string {
    return join(this.#folder, 'runs', shortHash(key));
  }

  #entryNames(folder: string): string[] {
    return namesIn(folder)
      .filter(name => ENTRY_NAME.test(name))
      .sort()
      .reverse();
  }
}
