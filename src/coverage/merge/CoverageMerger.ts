import type {FileCoverage} from '../../model/coverage';
import type {RunCoverage} from '../../model/run';
import {hasHits} from '../counters';
import type {MergeStrategy} from '../counters';
import {isFromV8} from './uniteEntries';
import {addVariant, compactV8Variants, resolveVariants} from './variants';
import type {Variant} from './variants';

interface MergeResult extends RunCoverage {
  warnings: string[];
  /** The source files whose branch counts are approximate, sorted. */
  approximatePaths: Set<string>;
}

/**
 * Merges validated coverage entries in memory. An entry is one source file's coverage in Istanbul's format. The merger
 * never changes the entries that it is given, but its result shares their location maps.
 */
export class CoverageMerger {
  /** A source file has one variant for each distinct set of location maps. */
  readonly #variantsByPath = new Map<string, Variant[]>();
  readonly #strategy: MergeStrategy;
  readonly #pathsWithV8Hits = new Set<string>();
  /**
   * The source files with hits in two or more entries from the V8 coverage provider. Their merged branch counts are
   * approximate.
   */
  readonly #approximatePaths = new Set<string>();

  constructor(strategy: MergeStrategy = 'sum') {
    this.#strategy = strategy;
  }

  /** Whether any file's branches are approximate, so that it is worth passing `exactEntries` to `result`. */
  get needsExactEntries(): boolean {
    return this.#approximatePaths.size > 0;
  }

  /** `inputName` is what warnings call the input that the entry came from. */
  add(path: string, entry: FileCoverage, inputName: string): void {
    // An entry with `all: true` only stands in for a file that no test loaded.
    if (isFromV8(entry) && !entry.all && hasHits(entry)) {
      if (this.#pathsWithV8Hits.has(path)) this.#approximatePaths.add(path);
      else this.#pathsWithV8Hits.add(path);
    }
    const variants = this.#variantsByPath.get(path) ?? [];
    addVariant(variants, entry, inputName, this.#strategy);
    this.#variantsByPath.set(path, compactV8Variants(variants, this.#strategy));
  }

  /**
   * Returns the merged files, sorted by path. Where a file's branches would be approximate and `exactEntries` has
   * an entry for it, that entry is used instead. Those entries were converted after V8's raw ranges were added up.
   */
  result(exactEntries?: ReadonlyMap<string, FileCoverage>): MergeResult {
    const files = new Map<string, FileCoverage>();
    const warnings: string[] = [];
    for (const path of [...this.#variantsByPath.keys()].sort()) {
      const {file, warning} = resolveVariants(path, this.#variantsByPath.get(path) ?? [], this.#strategy);
      files.set(path, file);
      if (warning) warnings.push(warning);
    }
    const approximatePaths = new Set<string>();
    for (const path of [...this.#approximatePaths].sort()) {
      const exactEntry = exactEntries?.get(path);
      if (exactEntry) files.set(path, exactEntry);
      else approximatePaths.add(path);
    }
    return {files, warnings, approximateBranches: approximatePaths.size > 0, approximatePaths};
  }
}
