import {getOrCreate} from '../../base/records';
import {
  MAX_RECORDED_STATEMENTS,
  RECORD_OVERHEAD_STATEMENTS,
  wholeFileRecords,
  type CoverageByTestFile,
  type CoverageRecord,
} from '../../model/coverageByTestFile';

/**
 * Collects the records of each source file, and joins those that have the same lines and functions. A source file
 * ends up with whole-file records only, if any of its records has no lines or exceeds `MAX_RECORDED_STATEMENTS`.
 */
export class CoverageRecordTable {
  readonly #recordsByPath = new Map<string, Map<string, CoverageRecord>>();
  readonly #wholeFilePaths = new Set<string>();
  #recordedStatements = 0;

  /** The table keeps the record's `lines` and `functions` without copying them, so the caller must not change them. */
  add(path: string, record: CoverageRecord): void {
    const records = getOrCreate(this.#recordsByPath, path, () => new Map<string, CoverageRecord>());
    const key = JSON.stringify([record.called, record.lines, record.functions]);
    if (!records.has(key)) {
      this.#recordedStatements += (record.lines?.length ?? 0) + RECORD_OVERHEAD_STATEMENTS;
      if (this.#recordedStatements > MAX_RECORDED_STATEMENTS) this.#wholeFilePaths.add(path);
    }
    if (!record.lines) this.#wholeFilePaths.add(path);

    const sharedRecord = this.#wholeFilePaths.has(path)
      ? getOrCreate(records, String(record.called), () => ({called: record.called, files: []}))
      : getOrCreate(records, key, () => ({...record, files: []}));
    for (const file of record.files) sharedRecord.files.push(file);
  }

  result(): CoverageByTestFile['recordsBySource'] {
    const recordsBySource = new Map<string, CoverageRecord[]>();
    for (const [path, recordsByKey] of this.#recordsByPath) {
      const records = [...recordsByKey.values()];
      recordsBySource.set(path, this.#wholeFilePaths.has(path) ? wholeFileRecords(records) : records);
    }
    return recordsBySource;
  }
}
