import {groupBy} from '../../../base/records';
import {failureSortRank} from '../../../history/RunHistory';
import {historyLabelsOf} from '../../../summary/historyLabels';
import type {PageFile, PageRun, PageTest, Subject} from '../data/loadRun';
import {matchFile, type DeepMatches, type FileMatch} from './matchFile';
import type {Query} from './query';

/** The row of a file or a describe block, which opens and closes. */
export interface FoldRow {
  kind: 'file' | 'describe';
  key: string;
  depth: number;
  file: PageFile;
  label: string;
  open: boolean;
  size: number;
  failed: number;
}

export interface SubjectRow extends Subject {
  kind: 'subject';
  depth: number;
}

export type TestRow = FoldRow | SubjectRow;

export interface MatchedFile extends FileMatch {
  file: PageFile;
}

// This is greater than every rank that `failureSortRank` returns, so rows without a failure come last.
const NO_FAILURE_RANK = 3;

const isFailed = (test: PageTest): boolean => test.outcome === 'failed';
const countFailed = (tests: PageTest[]): number => tests.filter(isFailed).length;

/** A file gets a row among its tests if it has an error, output, obsolete snapshots or a history to show. */
const hasFileRow = (file: PageFile): boolean =>
  Boolean(file.broken ?? file.hasLogs ?? file.obsoleteCount) ||
  historyLabelsOf(file.history, {isFile: true}).length > 0;

/** Rows are sorted by this rank: new failures first, then other failures, and then the rest. */
const rankOfTests = (tests: PageTest[]): number =>
  tests.reduce(
    (lowest, test) => (isFailed(test) ? Math.min(lowest, failureSortRank(test.history)) : lowest),
    NO_FAILURE_RANK,
  );

function rankOfFile(file: PageFile): number {
  if (!file.failed) return NO_FAILURE_RANK;
  const fileErrorRank = file.broken ? failureSortRank(file.history) : NO_FAILURE_RANK;
  return Math.min(fileErrorRank, rankOfTests(file.tests));
}

export function matchFiles(
  run: PageRun,
  files: PageFile[],
  query: Query,
  deepMatches: DeepMatches = {},
): MatchedFile[] {
  return files
    .map(file => ({file, rank: rankOfFile(file), ...matchFile(run, file, query, deepMatches)}))
    .filter(({file, tests, fileMatches}) => tests.length > 0 || (fileMatches && hasFileRow(file)))
    .sort((a, b) => a.rank - b.rank);
}

interface Folding {
  /**
   * The rows that the user has opened or closed. Any other row is open if it holds a failure or the selection, if
   * `openAll` is set, or if it is a describe block in a file without failures.
   */
  folds: ReadonlyMap<string, boolean>;
  openAll: boolean;
  selected?: Subject;
}

function addChildRows(rows: TestRow[], parent: FoldRow, tests: PageTest[], folding: Folding): void {
  const {file, depth} = parent;
  // The key of a test directly in this block is the test itself. That of any other is its next describe title.
  const members = [...groupBy(tests, test => test.ancestors[depth] ?? test)].map(([key, memberTests]) => ({
    key,
    memberTests,
    failed: countFailed(memberTests),
    rank: rankOfTests(memberTests),
  }));
  members.sort((a, b) => a.rank - b.rank);
  for (const {key: name, memberTests, failed} of members) {
    if (typeof name !== 'string') {
      rows.push({kind: 'subject', depth: depth + 1, file, test: name});
      continue;
    }
    const key = `${parent.key}\n${name}`;
    const holdsSelection = memberTests.some(test => test === folding.selected?.test);
    const open = folding.folds.get(key) ?? (folding.openAll || failed > 0 || !file.failed || holdsSelection);
    const row: FoldRow = {
      kind: 'describe',
      key,
      depth: depth + 1,
      file,
      label: name,
      open,
      size: memberTests.length,
      failed,
    };
    rows.push(row);
    if (open) addChildRows(rows, row, memberTests, folding);
  }
}

/** The tree of files, describe blocks and tests as a flat list, with failures first at every level. */
export function testRows(matches: MatchedFile[], folding: Folding): TestRow[] {
  const rows: TestRow[] = [];
  for (const {file, tests, fileMatches} of matches) {
    const key = String(file.position);
    const open =
      folding.folds.get(key) ?? (folding.openAll || file.failed || file === folding.selected?.file);
    const row: FoldRow = {
      kind: 'file',
      key,
      depth: 0,
      file,
      label: file.path,
      open,
      size: tests.length,
      failed: countFailed(tests),
    };
    rows.push(row);
    if (!open) continue;
    if (fileMatches && file.broken) rows.push({kind: 'subject', depth: 1, file});
    addChildRows(rows, row, tests, folding);
    if (fileMatches && !file.broken && hasFileRow(file)) rows.push({kind: 'subject', depth: 1, file});
  }
  return rows;
}

export const isSubjectRow = (row: TestRow): row is SubjectRow => row.kind === 'subject';

export const isFailureRow = (row: TestRow): row is SubjectRow =>
  row.kind === 'subject' && (row.test ? isFailed(row.test) : Boolean(row.file.broken));

/** Returns the first flaky or unstable test, or else the slowest test. */
export function findNotableTest(matches: MatchedFile[]): Subject | undefined {
  const weight = (test: PageTest): number =>
    test.outcome === 'flaky' || test.history?.unstable ? Infinity : (test.durationMs ?? -1);
  let notable: PageTest | undefined;
  for (const {tests} of matches) {
    for (const test of tests) {
      if (!notable || weight(test) > weight(notable)) notable = test;
    }
  }
  return notable && {file: notable.file, test: notable};
}
