import {deepCopy, isRecord} from '../base/records';
import {errorMessage} from '../base/text';
import {lineHits} from '../coverage/summarize';
import {coverageEntriesOf, unwrap} from '../coverage/unwrap';
import {validateEntry} from '../coverage/read/validateEntry';
import {addVariant, resolveVariants} from '../coverage/merge/variants';
import type {CoverageMapData, FileCoverage} from '../model/coverage';
import {Store} from './Store';
import {warnOnConsole} from './warnOnConsole';

export interface CollectorOptions {
  /** Where the collector keeps its coverage. Default: a memory store. */
  store?: Store;
  /** Called once for each file whose location maps differ between the inputs. Default: `console.warn`. */
  onWarning?: (message: string) => void;
}

type Entries = Record<string, FileCoverage | {data: FileCoverage}>;

function validEntries(coverage: Entries | {data: Entries}, input: string): [string, FileCoverage][] {
  try {
    const entries: [string, unknown][] = coverageEntriesOf(coverage);
    return entries.map(([path, entry]) => [
      path,
      validateEntry(path, isRecord(entry) ? unwrap(entry) : entry),
    ]);
  } catch (error) {
    throw new Error(`Cannot add ${input}: ${errorMessage(error)}.`, {cause: error});
  }
}

/** Adds up the hit counts of any number of coverage objects. It copies what it is given and what it returns. */
export class Collector {
  #store?: Store;
  readonly #onWarning: (message: string) => void;
  readonly #reportedWarnings = new Set<string>();
  #inputCount = 0;

  constructor({store = Store.create('memory'), onWarning = warnOnConsole}: CollectorOptions = {}) {
    this.#store = store;
    this.#onWarning = onWarning;
  }

  /** If the coverage of any file is invalid, it throws and adds nothing. `testName` names this input in messages. */
  add(coverage: Entries | {data: Entries}, testName?: string): void {
    const store = this.#requireStore();
    const input = testName ?? `input ${this.#inputCount + 1}`;
    for (const [path, entry] of validEntries(coverage, input)) {
      const variants = store.get(path) ?? [];
      const storedCount = variants.length;
      addVariant(variants, entry, input, 'sum');
      // A new variant is copied, because it still shares its location maps with the caller's entry.
      const unshared = variants.map((variant, i) => (i < storedCount ? variant : deepCopy(variant)));
      store.set(path, unshared);
    }
    this.#inputCount++;
  }

  /** The paths of all collected files, sorted. */
  files(): string[] {
    return this.#requireStore().keys().sort();
  }

  /** The merged coverage of one file, with its hits by line in `l`. */
  fileCoverageFor(path: string): FileCoverage & {l: Record<string, number>} {
    const file = this.#mergedEntry(path);
    return {...file, l: Object.fromEntries(lineHits(file))};
  }

  getFinalCoverage(): CoverageMapData {
    return Object.fromEntries(this.files().map(path => [path, this.#mergedEntry(path)]));
  }

  dispose(): void {
    this.#store?.dispose();
    this.#store = undefined;
  }

  #mergedEntry(path: string): FileCoverage {
    const variants = this.#requireStore().get(path);
    if (!variants) throw new Error(`The collector has no coverage for ${path}.`);
    const {file, warning} = resolveVariants(path, variants, 'sum');
    if (warning && !this.#reportedWarnings.has(warning)) {
      this.#reportedWarnings.add(warning);
      this.#onWarning(warning);
    }
    return deepCopy(file);
  }

  #requireStore(): Store {
    if (!this.#store) {
      throw new Error('The collector has been disposed and cannot be used. Create a new one.');
    }
    return this.#store;
  }
}
