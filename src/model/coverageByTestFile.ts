import {groupBy} from '../base/records';
import {compareText} from '../base/text';
import type {LineRange} from './lineRanges';
import type {TestFile} from './testFile';

/** What some test files all left behind in one source file. Most leave the same, so each pattern is kept once. */
export interface CoverageRecord<File = TestFile> {
  files: File[];
  /** They called one of its functions, and did not only load it. */
  called: boolean;
  /** Absent where only the whole file is known. */
  lines?: number[];
  /** The first and last line of each function that ran. */
  functions?: LineRange[];
}

/** Which test files ran which source. */
export interface CoverageByTestFile {
  recordsBySource: Map<string, CoverageRecord[]>;
  /** Some input with coverage did not say. */
  isPartial?: boolean;
}

/** How many statements the distinct traces of a run may hold together. Files past it keep no lines. */
export const MAX_RECORDED_STATEMENTS = 5_000_000;
/** What a trace costs beside its statements. */
export const RECORD_OVERHEAD = 20;

export const hasLines = (traces: readonly CoverageRecord<unknown>[]): boolean =>
  traces.every(trace => trace.lines);

/** Where only the whole file is known, every trace counts. */
export const recordsOfLine = <File>(
  traces: readonly CoverageRecord<File>[],
  line: number,
): CoverageRecord<File>[] => traces.filter(({lines}) => lines?.includes(line) ?? true);

export const filesOf = <File>(traces: readonly CoverageRecord<File>[]): File[] => [
  ...new Set(traces.flatMap(trace => trace.files)),
];

export const wholeFileRecords = <File>(traces: readonly CoverageRecord<File>[]): CoverageRecord<File>[] =>
  [...groupBy(traces, trace => trace.called)].map(([called, own]) => ({called, files: filesOf(own)}));

export interface Nearest<File> {
  /** What they have in common with the line. */
  ran: 'function' | 'file' | 'import';
  /** The likeliest first. */
  files: File[];
}

const stemOf = (path: string): string => /([^/.]*)[^/]*$/.exec(path)?.[1]?.toLowerCase() ?? '';

/** Where a test for an uncovered line would go: to the files that ran the innermost function around it, or else its file. */
export function nearestTo<File extends {path: string}>(
  traces: readonly CoverageRecord<File>[],
  path: string,
  line: number,
): Nearest<File> | undefined {
  const distance = ({functions = [], called}: CoverageRecord<File>): number =>
    functions.reduce(
      (least, [first, last]) => (first <= line && line <= last ? Math.min(least, last - first) : least),
      called ? Number.MAX_SAFE_INTEGER : Infinity,
    );
  const least = traces.reduce((most, trace) => Math.min(most, distance(trace)), Infinity);
  const nearest = traces.filter(trace => distance(trace) === least);
  if (nearest.length === 0) return undefined;
  const isNamesake = (file: File): number => Number(stemOf(file.path) === stemOf(path));
  const ranked = nearest
    .flatMap(({files, lines = []}) => files.map(file => ({file, lines: lines.length})))
    .sort(
      (a, b) =>
        isNamesake(b.file) - isNamesake(a.file) || b.lines - a.lines || compareText(a.file.path, b.file.path),
    );
  return {
    ran: least === Infinity ? 'import' : least === Number.MAX_SAFE_INTEGER ? 'file' : 'function',
    files: [...new Set(ranked.map(({file}) => file))],
  };
}

/** For shard files and the page: test files as the steps between their positions, which compress well. */
export function packRecords(
  traces: readonly CoverageRecord[],
  positions: ReadonlyMap<TestFile, number>,
): CoverageRecord<number>[] {
  return traces.map(trace => ({
    ...trace,
    files: trace.files
      .flatMap(file => positions.get(file) ?? [])
      .sort((a, b) => a - b)
      .map((position, i, all) => position - (all[i - 1] ?? 0)),
  }));
}

export function unpackRecords<File>(
  traces: readonly CoverageRecord<number>[],
  testFiles: readonly File[],
): CoverageRecord<File>[] {
  return traces.map(trace => {
    const files: File[] = [];
    let position = 0;
    for (const step of trace.files) {
      const file = testFiles[(position += step)];
      if (file) files.push(file);
    }
    return {...trace, files};
  });
}

export const positionsOf = (files: readonly TestFile[]): Map<TestFile, number> =>
  new Map(files.map((file, i) => [file, i]));
