import {getOrCreate} from '../../base/records';
import {
  MAX_RECORDED_STATEMENTS,
  RECORD_OVERHEAD_STATEMENTS,
  wholeFileRecords,
  type CoverageByTestFile,
  type CoverageRecord,
} from '../../model/coverageByTestFile';

/**
 * Collects which test files ran which parts of each source file. Test files that ran the same lines and functions share
 * one record.
 *
 * A source file falls back to "whole-file" records, which say only that test files loaded it or called into it, in two
 * cases: a record of it comes without lines, or it needs a new record that takes the size of all records past
 * `MAX_RECORDED_STATEMENTS`.
 */
export class CoverageRecordTable {
  /** For each source file, its records by a key that is equal for records that can be shared. */
  readonly #recordsByPath = new Map<string, Map<string, CoverageRecord>>();
  readonly #wholeFilePaths = new Set<string>();
  #recordedStatements = 0;

  /** The table keeps the record's lists without copying them, so the caller must not change them. */
  add(path: string, record: CoverageRecord): void {
    const records = getOrCreate(this.#recordsByPath, path, () => new Map<string, CoverageRecord>());
    const key = JSON.stringify([record.called, record.lines, record.starts, record.functions]);
    if (!record.lines) {
      this.#wholeFilePaths.add(path);
    } else if (!this.#wholeFilePaths.has(path) && !records.has(key)) {
      this.#recordedStatements += record.lines.length + RECORD_OVERHEAD_STATEMENTS;
      if (this.#recordedStatements > MAX_RECORDED_STATEMENTS) this.#wholeFilePaths.add(path);
    }

    const isWholeFile = this.#wholeFilePaths.has(path);
    const sharedKey = isWholeFile ? String(record.called) : key;
    const sharedRecord = getOrCreate(records, sharedKey, () =>
      isWholeFile ? {called: record.called, files: []} : {...record, files: []},
    );
    for (const testFile of record.files) sharedRecord.files.push(testFile);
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
