import {groupBy} from '../../../base/records';
import {rankOfHistory} from '../../../model/history';
import type {PageFile, PageRun, PageTest, Subject} from '../data/loadRun';
import {matchFile, type DeepMatches, type FileMatch, type Query} from './query';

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

interface MatchedFile extends FileMatch {
  file: PageFile;
}

const NO_FAILURE = 3;

const isFailed = (test: PageTest): boolean => test.outcome === 'failed';
const countFailed = (tests: PageTest[]): number => tests.filter(isFailed).length;

const hasOwnRow = (file: PageFile): boolean => Boolean(file.broken ?? file.hasLogs ?? file.obsoleteCount);

/** New failures first, then other failures, and then the rest. */
const urgency = (tests: PageTest[]): number =>
  tests.reduce(
    (least, test) => (isFailed(test) ? Math.min(least, rankOfHistory(test.history)) : least),
    NO_FAILURE,
  );
const fileUrgency = (file: PageFile): number =>
  file.failed
    ? Math.min(file.broken ? rankOfHistory(file.history) : NO_FAILURE, urgency(file.tests))
    : NO_FAILURE;

export function matchFiles(run: PageRun, query: Query, deep: DeepMatches): MatchedFile[] {
  return run.files
    .map(file => ({file, rank: fileUrgency(file), ...matchFile(run, file, query, deep)}))
    .filter(({file, tests, itself}) => tests.length > 0 || (itself && hasOwnRow(file)))
    .sort((a, b) => a.rank - b.rank);
}

interface Folding {
  /** What the reader chose. Otherwise a row is open if it holds a failure or the selection, or `openAll` is set. */
  folds: ReadonlyMap<string, boolean>;
  openAll: boolean;
  selected?: Subject;
}

function addBlock(rows: TestRow[], parent: FoldRow, tests: PageTest[], folding: Folding): void {
  const {file, depth} = parent;
  // Tests directly in this block are keyed by themselves, and the others by their next describe block.
  const members = [...groupBy(tests, test => test.ancestors[depth] ?? test)].map(([key, own]) => ({
    key,
    own,
    failed: countFailed(own),
    rank: urgency(own),
  }));
  members.sort((a, b) => a.rank - b.rank);
  for (const {key: name, own, failed} of members) {
    if (typeof name !== 'string') {
      rows.push({kind: 'subject', depth: depth + 1, file, test: name});
      continue;
    }
    const key = `${parent.key}\n${name}`;
    const holdsSelection = own.some(test => test === folding.selected?.test);
    const open = folding.folds.get(key) ?? (folding.openAll || failed > 0 || !file.failed || holdsSelection);
    const row: FoldRow = {
      kind: 'describe',
      key,
      depth: depth + 1,
      file,
      label: name,
      open,
      size: own.length,
      failed,
    };
    rows.push(row);
    if (open) addBlock(rows, row, own, folding);
  }
}

/** The tree of files, describe blocks and tests as a flat list, with failures first at every level. */
export function testRows(matches: MatchedFile[], folding: Folding): TestRow[] {
  const rows: TestRow[] = [];
  for (const {file, tests, itself} of matches) {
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
    if (itself && file.broken) rows.push({kind: 'subject', depth: 1, file});
    addBlock(rows, row, tests, folding);
    if (itself && !file.broken && hasOwnRow(file)) rows.push({kind: 'subject', depth: 1, file});
  }
  return rows;
}

export const isSubjectRow = (row: TestRow): row is SubjectRow => row.kind === 'subject';

export const isFailureRow = (row: TestRow): row is SubjectRow =>
  row.kind === 'subject' && (row.test ? isFailed(row.test) : Boolean(row.file.broken));

/** A flaky or unstable test, or else the slowest. */
export function mostNotable(matches: MatchedFile[]): Subject | undefined {
  const weight = (test: PageTest): number =>
    test.outcome === 'flaky' || test.history?.unstable ? Infinity : (test.durationMs ?? -1);
  let test: PageTest | undefined;
  for (const {tests} of matches) {
    for (const other of tests) if (!test || weight(other) > weight(test)) test = other;
  }
  return test && {file: test.file, test};
}
