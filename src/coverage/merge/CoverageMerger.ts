import type {FileCoverage} from '../../model/coverage';
import type {RunCoverage} from '../../model/run';
import {hasHits} from '../counters';
import type {MergeStrategy} from '../counters';
import {isFromV8} from './uniteEntries';
import {addVariant, compactV8Variants, resolveVariants} from './variants';
import type {Variant} from './variants';

/** Merges valid entries in memory. It never changes them, but its result shares their location maps. */
export class CoverageMerger {
  readonly #variants = new Map<string, Variant[]>();
  readonly #strategy: MergeStrategy;
  readonly #hitUnderV8 = new Set<string>();
  readonly #approximatePaths = new Set<string>();

  constructor(strategy: MergeStrategy = 'sum') {
    this.#strategy = strategy;
  }

  add(path: string, entry: FileCoverage, input: string): void {
    const variants = this.#variants.get(path) ?? [];
    if (isFromV8(entry) && !entry.all && hasHits(entry)) {
      (this.#hitUnderV8.has(path) ? this.#approximatePaths : this.#hitUnderV8).add(path);
    }
    addVariant(variants, entry, input, this.#strategy);
    this.#variants.set(path, compactV8Variants(variants, this.#strategy));
  }

  /** The files come sorted by path. Branches are approximate where two or more V8 entries with hits were merged. */
  result(): RunCoverage & {warnings: string[]; approximatePaths: Set<string>} {
    const files = new Map<string, FileCoverage>();
    const warnings: string[] = [];
    for (const path of [...this.#variants.keys()].sort()) {
      const {file, warning} = resolveVariants(path, this.#variants.get(path) ?? [], this.#strategy);
      files.set(path, file);
      if (warning) warnings.push(warning);
    }
    const approximatePaths = new Set([...this.#approximatePaths].sort());
    return {files, warnings, approximateBranches: approximatePaths.size > 0, approximatePaths};
  }
}
