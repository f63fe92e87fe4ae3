// What the page carries: JSON in blocks, each deflated and in base64 inside an inert <script>. The index is
// inflated when the page opens; a block of details or sources, when something in it is shown.
import type {OtherMessages} from '../failures/otherMessages';
import type {LineRange} from '../model/lineRanges';
import type {TestHistory, HistoryRun} from '../model/history';
import type {CoverageRecord} from '../model/coverageByTestFile';
import type {Finding, GroupOutcome} from '../model/report';
import type {RerunContext} from '../model/rerun';
import type {Attachment, LogsAndAttachments, TestCase, TestFile} from '../model/testFile';
import type {Headline} from './headline';

export const INDEX_ID = 'index';
export const blockId = (block: number): string => `block-${block}`;

/** Where a value is: each block is an array. */
export type Address = [block: number, position: number];

/** One letter per test. An upper-case letter marks a test declared with `test.failing`. */
export const STATUS_LETTERS = {passed: 'p', failed: 'f', skipped: 's', pending: 't', flaky: 'r'} as const;

export interface PageIndex {
  headline: Headline;
  slowThresholdMs: number;
  rerun: RerunContext;
  files: IndexedFile[];
  /** The first groups of failures with one cause. */
  failureGroups: {size: number; ids: string[]; differing?: OtherMessages}[];
  /** The files in the failures' stacks. */
  frameSources: [path: string, Address][];
  coverage?: Address;
  coverageByTestFile?: Address;
  /** The kept runs, this one last. */
  historyRuns?: HistoryRun[];
}

export type PageTestHistory = Omit<TestHistory, 'strip'>;

export interface IndexedFile extends Pick<
  TestFile,
  'path' | 'project' | 'shard' | 'startTime' | 'endTime' | 'timing' | 'rerun' | 'seed'
> {
  broken?: boolean;
  hasLogs?: boolean;
  obsoleteCount?: number;
  tests: Address;
  details?: Address;
  history?: PageTestHistory;
  /** The file's strip of past results, and then each test's. */
  strips?: Address;
}

/** By column, which compresses far better than by test. */
export interface FileTests {
  /** Runs of tests that share their describe blocks. */
  groups: [ancestors: string[], size: number][];
  titles: string[];
  statusLetters: string;
  durations: (number | null)[];
  lines?: (number | null)[];
  /** By position, for the tests of which the history has something to say. */
  histories?: Record<number, PageTestHistory>;
}

export interface PageLogsAndAttachments extends Omit<LogsAndAttachments, 'attachments'> {
  /** Each body is in base64. */
  attachments?: (Attachment & {body?: Address})[];
}

export type TestDetails = Pick<TestCase, 'errors' | 'failedAt' | 'attempts' | 'retryErrors'> &
  PageLogsAndAttachments;

export interface FileDetails
  extends Pick<TestFile, 'error' | 'failedAt' | 'obsoleteSnapshots'>, PageLogsAndAttachments {
  /** By the test's position in the file. */
  tests: Record<number, TestDetails>;
}

export const testId = (file: number, test?: number): string =>
  test === undefined ? `${file}` : `${file}.${test}`;

export interface IndexedCoveredFile {
  path: string;
  /** Total and covered, for each of `METRICS` in turn. */
  counts: number[];
  gaps: Address;
  source?: Address;
  /** Present, if only as an empty list, for a file that has changed. */
  uncoveredChanges?: LineRange[];
}

export interface IndexedGroup extends Omit<GroupOutcome, 'files'> {
  gate: string;
  /** Positions in `CoverageIndex.files`. */
  files: number[];
}

export interface CoverageIndex {
  files: IndexedCoveredFile[];
  groups: IndexedGroup[];
  changedLines?: Finding;
}

/** An end column of -1 is the end of the line. */
export type Span = [startLine: number, startColumn: number, endLine: number, endColumn: number];

export type PartialBranches = [line: number, taken: number, arms: number, note?: string];

export interface FileGaps {
  lineHits: [line: number, hits: number][];
  /** Statements and functions that never ran. */
  missed: Span[];
  /** Arms that were never taken. */
  untaken: Span[];
  changedLines?: number[];
  /** Where functions that never ran start. */
  missedFunctionLines: number[];
  partialBranches: PartialBranches[];
}

export interface PackedCoverageByTestFile {
  recordsBySource: [path: string, CoverageRecord<number>[]][];
  isPartial?: boolean;
}
