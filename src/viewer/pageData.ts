// The format of the data that `output/html/` embeds in the page and that `app/` reads. It is in blocks, each
// deflated and in base64 inside an inert <script>. The browser inflates the index and the test names when the page
// opens, and any other block only when it needs something in it.
import type {Gate, GroupOutcome} from '../gates/Gate';
import type {SlowImport} from '../hints/slowestImports';
import type {TestHistory, HistoryRun} from '../history/RunHistory';
import type {CoverageRecord} from '../model/coverageByTestFile';
import type {CodePart} from '../model/outline';
import type {LineRange} from '../model/lineRanges';
import type {RerunContext} from '../model/rerun';
import type {Attachment, LogsAndAttachments, TestCase, TestFile} from '../model/testFile';
import type {RunTime} from '../model/time';
import type {Summary} from '../summary/Summary';

export const INDEX_ID = 'index';
export const blockId = (block: number): string => `block-${block}`;

/** In a block, this byte follows each value. It never occurs in UTF-8. */
export const END_OF_VALUE = 0xff;
/** A value that starts with this mark is plain text. Any other is JSON. */
export const TEXT_MARK = "'";

/** Where a value is stored. */
export type Address = [block: number, position: number];

/** One letter per test. An upper-case letter marks a test declared with `test.failing`. */
export const STATUS_LETTERS = {
  passed: 'p',
  failed: 'f',
  skipped: 's',
  pending: 't',
  flaky: 'r',
  quarantined: 'q',
} as const;

export interface PageIndex {
  /** It has only the causes with details, and only the first tests of a large one. */
  summary: Summary;
  time: RunTime;
  slowThresholdMs: number;
  rerun: RerunContext;
  files: IndexedFile[];
  /** The source code of each file in which a test failed, or that appears in the stack trace of a failure. */
  frameSources: [path: string, Address][];
  coverage?: Address;
  coverageByTestFile?: Address;
  /** Present under `profileImports`. */
  slowImports?: SlowImport[];
  /** The runs in the history file, oldest first. The last is this run. */
  historyRuns?: HistoryRun[];
}

export type PageTestHistory = Omit<TestHistory, 'strip'>;

export interface TestListAddresses {
  /** The address of a `FileTests`. */
  tests: Address;
  /** The titles of the tests, as one text without separators. */
  titles: Address;
}

export interface IndexedFile
  extends
    TestListAddresses,
    Pick<
      TestFile,
      | 'path'
      | 'project'
      | 'hasMadeUpProject'
      | 'shard'
      | 'startTime'
      | 'endTime'
      | 'timing'
      | 'heapBytes'
      | 'rerun'
      | 'seed'
      | 'reused'
      | 'whyRan'
    > {
  /** The test file failed to run. */
  broken?: boolean;
  /** The file has console output or attachments that belong to no test. */
  hasLogs?: boolean;
  obsoleteCount?: number;
  details?: Address;
  history?: PageTestHistory;
  testHistories?: Address;
  /** The `TestHistory.strip` of the file, followed by that of each test. */
  strips?: Address;
}

/** A file's tests, with one array per field. That compresses far better than one object per test. */
export interface FileTests {
  /** Each entry stands for `size` consecutive tests in the same describe blocks. */
  groups: [ancestors: string[], size: number][];
  titleLengths: number[];
  statusLetters: string;
  durations: (number | null)[];
  lines?: (number | null)[];
}

/** Keyed by the test's position. A test is included only if its result changed, or it is unstable or slower. */
export type TestHistories = Record<number, PageTestHistory>;

export interface PageLogsAndAttachments extends Omit<LogsAndAttachments, 'attachments'> {
  /** Each body is in base64. */
  attachments?: (Attachment & {body?: Address})[];
}

export type TestDetails = Pick<TestCase, 'errors' | 'failedAt' | 'attempts' | 'retryErrors' | 'quarantine'> &
  PageLogsAndAttachments;

export interface FileDetails
  extends Pick<TestFile, 'error' | 'failedAt' | 'obsoleteSnapshots'>, PageLogsAndAttachments {
  /** Keyed by the test's position in the file. */
  tests: Record<number, TestDetails>;
}

export interface IndexedCoveredFile {
  path: string;
  /** The total and the covered count, for each of `METRICS` in turn. */
  counts: number[];
  /** The address of a `PackedGaps`. */
  gaps: Address;
  source?: Address;
  /** Present for every changed file, and empty if all its changes are covered. */
  uncoveredChanges?: LineRange[];
}

/** A group of files with a coverage threshold, and the name of the gate that checks it. */
export interface IndexedGroup extends Omit<GroupOutcome, 'files'> {
  gate: string;
  /** Positions in `CoverageIndex.files`. */
  files: number[];
}

export interface CoverageIndex {
  files: IndexedCoveredFile[];
  groups: IndexedGroup[];
  /** The gates on coverage that have no groups. */
  gates: Pick<Gate, 'kind' | 'name' | 'findings'>[];
}

/** An end column of -1 is the end of the line. */
export type Span = [startLine: number, startColumn: number, endLine: number, endColumn: number];

/** What the source view says about a branch that was not taken and has no place of its own, as that of an `if`. */
export const BRANCH_NOTES = [undefined, 'never true', 'never false', 'a branch was not taken'] as const;

/** A line on which only `taken` of the `arms` branch arms ran. `note` is a position in `BRANCH_NOTES`. */
export type PartialBranches = [line: number, taken: number, arms: number, note: number];

/** The data for the source view of one file. A gap is a statement, function or branch arm that never ran. */
export interface FileGaps {
  lineHits: [line: number, hits: number][];
  /** Statements and functions that never ran. */
  missed: Span[];
  /** Branch arms that were never taken. */
  untaken: Span[];
  changedLines?: number[];
  partialBranches: PartialBranches[];
}

/** `FileGaps` with each list flattened, because a small array for every line and gap is slow to build and write. */
export type PackedGaps = {[List in keyof FileGaps]: number[]};

/** A `CodePart`. `kind` is a position in `PART_KINDS`. A `bodyStart` of 0 and a `column` of -1 stand for none. */
export type PackedPart = [
  kind: number,
  first: number,
  last: number,
  bodyStart: number,
  column: number,
  ran: number,
];

/** The changes in a source file that has suspects. */
export interface SuspectChanges {
  changedLines: number[];
  deletedAt: number[];
  /** The line of each suspect that is a deletion, and the function whose test files it has counted. */
  deletions: {line: number; deletedIn?: CodePart}[];
}

export interface PackedCoverageByTestFile {
  /** `outline` is a flat list of `PackedPart`s. */
  recordsBySource: [
    path: string,
    records: CoverageRecord<number>[],
    outline: number[],
    changes?: SuspectChanges,
    lineCount?: number,
    ignoredLines?: number[],
  ][];
  isPartial?: boolean;
}
