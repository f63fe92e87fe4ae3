import {groupBy} from '../base/records';
import {compareText} from '../base/text';
import type {LineRange} from './lineRanges';
import type {TestFile} from './testFile';

/**
 * The lines and functions of one source file that a group of test files ran. Test files that ran the same lines and
 * functions share one record.
 */
export interface CoverageRecord<File = TestFile> {
  files: File[];
  /** True when the test files called a function of the source file, and false when they only loaded it. */
  called: boolean;
  /**
   * The first line of each statement that ran, and of each arm that ran and starts a line of its own.
   * It is absent if only whole files are known: with V8's coverage, and beyond `MAX_RECORDED_STATEMENTS`.
   */
  lines?: number[];
  /** The line and column of each statement and arm that ran, for those that have a `CodePart.column`. */
  starts?: [line: number, column: number][];
  /** The first and last line of each function that ran. */
  functions?: LineRange[];
}

/** Which test files ran which parts of each source file. */
export interface CoverageByTestFile {
  recordsBySource: Map<string, CoverageRecord[]>;
  /** True when a merged input had coverage but no record of which test file ran what. */
  isPartial?: boolean;
}

/**
 * How many statements the records of a run may hold together. This bounds memory: a source file that needs another
 * record beyond the limit gets whole-file records instead.
 */
export const MAX_RECORDED_STATEMENTS = 5_000_000;
/** Towards `MAX_RECORDED_STATEMENTS`, each record counts as its own statements plus this many. */
export const RECORD_OVERHEAD_STATEMENTS = 20;

export const hasLines = (records: readonly CoverageRecord<unknown>[]): boolean =>
  records.every(record => record.lines);

export const testFilesOf = <File>(records: readonly CoverageRecord<File>[]): File[] => [
  ...new Set(records.flatMap(record => record.files)),
];

/**
 * Drops the lines and functions. At most two records remain: one for the test files that called a function of the
 * source file, and one for those that only loaded it.
 */
export function wholeFileRecords<File>(records: readonly CoverageRecord<File>[]): CoverageRecord<File>[] {
  const groups = groupBy(records, record => record.called);
  return [...groups].map(([called, group]) => ({called, files: testFilesOf(group)}));
}

/** The test files that came closest to running an uncovered line. */
export interface NearestTestFiles<File> {
  /** Whether they ran a function around the line, ran another function of its file, or only imported the file. */
  ran: 'function' | 'file' | 'import';
  /** The likeliest place for the missing test comes first. */
  files: File[];
}

// Both distances are greater than the length of any function.
const SAME_FILE_DISTANCE = Number.MAX_SAFE_INTEGER;
const IMPORT_ONLY_DISTANCE = Infinity;

/**
 * Returns the length of the innermost function that contains the line and that the record's test files ran. If there is
 * none, it returns one of the two distances above.
 */
function distanceToLine({functions = [], called}: CoverageRecord<unknown>, line: number): number {
  let distance = called ? SAME_FILE_DISTANCE : IMPORT_ONLY_DISTANCE;
  for (const [firstLine, lastLine] of functions) {
    if (firstLine <= line && line <= lastLine) distance = Math.min(distance, lastLine - firstLine);
  }
  return distance;
}

function describeDistance(distance: number): NearestTestFiles<unknown>['ran'] {
  if (distance === IMPORT_ONLY_DISTANCE) return 'import';
  return distance === SAME_FILE_DISTANCE ? 'file' : 'function';
}

/** The file name up to its first dot, in lower case, so that `Cart.ts` and `cart.test.ts` have the same stem. */
export const stemOf = (path: string): string => /([^/.]*)[^/]*$/.exec(path)?.[1]?.toLowerCase() ?? '';

/** Test files that are named after the source file come first, and then those that ran more of its lines. */
function rankTestFiles<File extends {path: string}>(
  records: readonly CoverageRecord<File>[],
  sourcePath: string,
): File[] {
  const sourceStem = stemOf(sourcePath);
  const nameScore = (file: File): number => (stemOf(file.path) === sourceStem ? 1 : 0);
  const candidates = records.flatMap(({files, lines = []}) =>
    files.map(file => ({file, lineCount: lines.length})),
  );
  candidates.sort(
    (a, b) =>
      nameScore(b.file) - nameScore(a.file) ||
      b.lineCount - a.lineCount ||
      compareText(a.file.path, b.file.path),
  );
  return [...new Set(candidates.map(({file}) => file))];
}

/** Suggests the test files in which a test for an uncovered line would go. */
export function nearestTestFiles<File extends {path: string}>(
  records: readonly CoverageRecord<File>[],
  sourcePath: string,
  line: number,
): NearestTestFiles<File> | undefined {
  let shortestDistance = Infinity;
  for (const record of records) {
    shortestDistance = Math.min(shortestDistance, distanceToLine(record, line));
  }
  const nearestRecords = records.filter(record => distanceToLine(record, line) === shortestDistance);
  if (nearestRecords.length === 0) return undefined;
  return {ran: describeDistance(shortestDistance), files: rankTestFiles(nearestRecords, sourcePath)};
}

/**
 * Prepares records for a shard file or the page. Each test file becomes its position in the run's list of test files,
 * stored as the difference from the previous position, because such small numbers compress well.
 */
export function packRecords(
  records: readonly CoverageRecord[],
  positions: ReadonlyMap<TestFile, number>,
): CoverageRecord<number>[] {
  return records.map(record => {
    const known = record.files.map(file => positions.get(file)).filter(position => position !== undefined);
    const sorted = known.sort((a, b) => a - b);
    // The first position is a case of its own, because reading index -1 takes V8 off its fast path.
    const differences = sorted.map((position, i) => (i === 0 ? position : position - (sorted[i - 1] ?? 0)));
    return {...record, files: differences};
  });
}

/** Reverses `packRecords`. */
export function unpackRecords<File>(
  records: readonly CoverageRecord<number>[],
  testFiles: readonly File[],
): CoverageRecord<File>[] {
  return records.map(record => {
    const files: File[] = [];
    let position = 0;
    for (const difference of record.files) {
      position += difference;
      const file = testFiles[position];
      if (file) files.push(file);
    }
    return {...record, files};
  });
}

export const testFilePositions = (files: readonly TestFile[]): Map<TestFile, number> =>
  new Map(files.map((file, i) => [file, i]));
