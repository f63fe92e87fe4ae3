import {remember} from '../../base/records';
import {
  MAX_RECORDED_STATEMENTS,
  RECORD_OVERHEAD,
  wholeFileRecords,
  type CoverageByTestFile,
  type CoverageRecord,
} from '../../model/coverageByTestFile';

/** Keeps each distinct trace of each source file once, within the limit. */
export class CoverageRecordTable {
  readonly #byPath = new Map<string, Map<string, CoverageRecord>>();
  readonly #wholeOnly = new Set<string>();
  #size = 0;

  /** It takes the trace over. */
  add(path: string, trace: CoverageRecord): void {
    const known = remember(this.#byPath, path, () => new Map<string, CoverageRecord>());
    const key = JSON.stringify([trace.called, trace.lines, trace.functions]);
    const isTooLarge =
      !known.has(key) &&
      (this.#size += (trace.lines?.length ?? 0) + RECORD_OVERHEAD) > MAX_RECORDED_STATEMENTS;
    if (!trace.lines || isTooLarge) this.#wholeOnly.add(path);
    const isWhole = this.#wholeOnly.has(path);
    const kept = remember(known, isWhole ? String(trace.called) : key, () =>
      isWhole ? {called: trace.called, files: []} : {...trace, files: []},
    );
    for (const file of trace.files) kept.files.push(file);
  }

  result(): CoverageByTestFile['recordsBySource'] {
    return new Map(
      [...this.#byPath].map(([path, known]) => [
        path,
        this.#wholeOnly.has(path) ? wholeFileRecords([...known.values()]) : [...known.values()],
      ]),
    );
  }
}
