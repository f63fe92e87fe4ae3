import {listSome} from '../base/text';
import {hasHits} from '../coverage/counters';
import {CoverageMerger} from '../coverage/merge/CoverageMerger';
import type {V8Merger} from '../coverage/v8/V8Merger';
import {withFileNameInErrors} from '../io/json/readJsonFile';
import type {FileCoverage} from '../model/coverage';
import type {Input} from '../model/input';
import type {RunCoverage} from '../model/run';

const MAX_NAMED_FILES = 3;

/**
 * Merges the coverage of the inputs. Coverage from the V8 coverage provider cannot be merged exactly once it has been
 * converted to Istanbul's format, so where the inputs also have V8's raw ranges, those are merged and converted
 * instead.
 */
export class CoverageAssembler {
  readonly #merger = new CoverageMerger();
  /** The source files with hits in an input that has no raw ranges. The merged ranges would lack those hits. */
  readonly #pathsWithHitsOutsideRanges = new Set<string>();
  #v8Merger?: V8Merger;
  #canUseRanges = true;

  async add(
    coverage: NonNullable<Input['coverage']>,
    v8Scripts: Input['v8Scripts'],
    inputFile: string,
  ): Promise<void> {
    if (v8Scripts) await this.#addV8Scripts(v8Scripts, inputFile);
    for (const [path, entry] of coverage) {
      this.#merger.add(path, entry, inputFile);
      if (v8Scripts || this.#pathsWithHitsOutsideRanges.has(path)) continue;
      // An entry with `all: true` only stands in for a file that no test loaded.
      if (!entry.all && hasHits(entry)) this.#pathsWithHitsOutsideRanges.add(path);
    }
  }

  async result(): Promise<RunCoverage & {warnings: string[]}> {
    const exactEntries = await this.#entriesFromRanges();
    const {files, approximateBranches, approximatePaths, warnings} = this.#merger.result(exactEntries);
    if (approximateBranches) {
      warnings.unshift(
        `Merged V8 branches are approximate for ${listSome([...approximatePaths], MAX_NAMED_FILES)}: some input has only converted coverage. Shard files from Jest 28 or later merge exactly.`,
      );
    }
    return {files, approximateBranches, warnings};
  }

  async #addV8Scripts(v8Scripts: NonNullable<Input['v8Scripts']>, inputFile: string): Promise<void> {
    if (!this.#v8Merger) {
      const {V8Merger} = await import('../coverage/v8/V8Merger');
      this.#v8Merger = new V8Merger();
    }
    const v8Merger = this.#v8Merger;
    try {
      await withFileNameInErrors(inputFile, () => {
        for (const [path, script] of v8Scripts) v8Merger.add(path, script);
        return Promise.resolve();
      });
    } catch (error) {
      // The merge may go on without this input, but the scripts that were added before the error cannot be taken out.
      this.#canUseRanges = false;
      throw error;
    }
  }

  async #entriesFromRanges(): Promise<Map<string, FileCoverage> | undefined> {
    if (!this.#v8Merger || !this.#canUseRanges || !this.#merger.needsExactEntries) return undefined;
    const entries = await this.#v8Merger.result();
    for (const path of this.#pathsWithHitsOutsideRanges) entries.delete(path);
    return entries;
  }
}
