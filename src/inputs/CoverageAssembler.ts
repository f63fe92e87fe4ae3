import {listSome} from '../base/text';
import {hasHits} from '../coverage/counters';
import {CoverageMerger} from '../coverage/merge/CoverageMerger';
import type {V8Merger} from '../coverage/v8/V8Merger';
import {reading} from '../io/json/readJsonFile';
import type {Input} from '../model/input';
import type {RunCoverage} from '../model/run';

/** Merges the inputs' coverage. Where they have V8's raw ranges, those are merged and converted in place of the entries. */
export class CoverageAssembler {
  readonly #merger = new CoverageMerger();
  /** Files that an input without raw ranges has hits for. */
  readonly #onlyConverted = new Set<string>();
  #v8?: V8Merger;
  #isV8Whole = true;

  async add(
    coverage: NonNullable<Input['coverage']>,
    v8Scripts: Input['v8Scripts'],
    file: string,
  ): Promise<void> {
    if (v8Scripts) {
      const v8 = (this.#v8 ??= new (await import('../coverage/v8/V8Merger')).V8Merger());
      await reading(file, () =>
        Promise.resolve().then(() => v8Scripts.forEach((script, path) => v8.add(path, script))),
      ).catch((error: Error) => {
        // Some of its scripts are in by now, and the input may be skipped.
        this.#isV8Whole = false;
        throw error;
      });
    }
    for (const [path, entry] of coverage) {
      this.#merger.add(path, entry, file);
      if (!v8Scripts && !entry.all && hasHits(entry)) this.#onlyConverted.add(path);
    }
  }

  async result(): Promise<RunCoverage & {warnings: string[]}> {
    const {files, approximatePaths, warnings} = this.#merger.result();
    const exact = approximatePaths.size > 0 && this.#isV8Whole ? await this.#v8?.result() : undefined;
    for (const [path, entry] of exact ?? []) {
      if (!this.#onlyConverted.has(path) && approximatePaths.delete(path)) files.set(path, entry);
    }
    const approximate = `Merged V8 branches are approximate for ${listSome([...approximatePaths], 3)}: some input has only converted coverage. Shard files from Jest 28 or later merge exactly.`;
    return {
      files,
      approximateBranches: approximatePaths.size > 0,
      warnings: approximatePaths.size > 0 ? [approximate, ...warnings] : warnings,
    };
  }
}
