import {deepCopy, isRecord} from '../base/records';
import {errorMessage} from '../base/text';
import {lineHits} from '../coverage/summarize';
import {entriesOf, unwrap} from '../coverage/unwrap';
import {validateEntry} from '../coverage/read/validateEntry';
import {addVariant, resolveVariants} from '../coverage/merge/variants';
import type {CoverageMapData, FileCoverage} from '../model/coverage';
import {Store} from './Store';
import {warnOnConsole} from './warnOnConsole';

export interface CollectorOptions {
  /** Default: a memory store. */
  store?: Store;
  /** Told once about each file whose inputs disagree on its maps. Default: `console.warn`. */
  onWarning?: (message: string) => void;
}

type Entries = Record<string, FileCoverage | {data: FileCoverage}>;

function validEntries(coverage: Entries | {data: Entries}, input: string): [string, FileCoverage][] {
  try {
    const entries: [string, unknown][] = entriesOf(coverage);
    return entries.map(([path, entry]) => [
      path,
      validateEntry(path, isRecord(entry) ? unwrap(entry) : entry),
    ]);
  } catch (error) {
    throw new Error(`Cannot add ${input}: ${errorMessage(error)}.`, {cause: error});
  }
}

/** Adds up the hit counts of any number of coverage objects. It shares nothing with what goes in or comes out. */
export class Collector {
  #store?: Store;
  readonly #onWarning: (message: string) => void;
  readonly #warned = new Set<string>();
  #inputs = 0;

  constructor({store = Store.create('memory'), onWarning = warnOnConsole}: CollectorOptions = {}) {
    this.#store = store;
    this.#onWarning = onWarning;
  }

  /** If any entry is invalid, it throws and adds nothing. `testName` names this input in messages. */
  add(coverage: Entries | {data: Entries}, testName?: string): void {
    const store = this.#openStore();
    const input = testName ?? `input ${this.#inputs + 1}`;
    for (const [path, entry] of validEntries(coverage, input)) {
      const variants = store.get(path) ?? [];
      const known = variants.length;
      addVariant(variants, entry, input, 'sum');
      // A new variant still shares its maps with the caller.
      store.set(
        path,
        variants.map((variant, i) => (i < known ? variant : deepCopy(variant))),
      );
    }
    this.#inputs++;
  }

  /** Sorted. */
  files(): string[] {
    return this.#openStore().keys().sort();
  }

  fileCoverageFor(path: string): FileCoverage & {l: Record<string, number>} {
    const file = this.#merged(path);
    return {...file, l: Object.fromEntries(lineHits(file))};
  }

  getFinalCoverage(): CoverageMapData {
    return Object.fromEntries(this.files().map(path => [path, this.#merged(path)]));
  }

  dispose(): void {
    this.#store?.dispose();
    this.#store = undefined;
  }

  #merged(path: string): FileCoverage {
    const variants = this.#openStore().get(path);
    if (!variants) throw new Error(`The collector has no coverage for ${path}.`);
    const {file, warning} = resolveVariants(path, variants, 'sum');
    if (warning && !this.#warned.has(warning)) {
      this.#warned.add(warning);
      this.#onWarning(warning);
    }
    return deepCopy(file);
  }

  #openStore(): Store {
    if (!this.#store) {
      throw new Error('The collector has been disposed and cannot be used. Create a new one.');
    }
    return this.#store;
  }
}
