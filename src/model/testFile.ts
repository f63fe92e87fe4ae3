import {compareText} from '../base/text';
import type {RerunContext} from './rerun';

/** `skipped` is `test.skip` or a test that a filter left out; `pending` is `test.todo`. */
export const TEST_STATUSES = ['passed', 'failed', 'skipped', 'pending'] as const;
export type TestStatus = (typeof TEST_STATUSES)[number];

export const MAX_ATTACHED_MB_PER_RUN = 50;

export interface SourcePoint {
  path: string;
  line: number;
  column: number;
}

/** A file of the checkout, with the line and column where those are known. */
export type FailureLocation = Pick<SourcePoint, 'path'> & Partial<SourcePoint>;

export interface Attachment {
  name: string;
  contentType: string;
  bytes: number;
  /** The key of its body in `Run.attachments`. */
  id?: string;
  /** Why there is no body. */
  problem?: string;
}

/** What a test, or a file outside its tests, printed and attached. */
export interface LogsAndAttachments {
  logs?: LogEntry[];
  /** Characters of console output that were dropped. */
  logCharsCut?: number;
  /** Calls under --silent that were dropped without being formatted. */
  logCallsCut?: number;
  attachments?: Attachment[];
}

export interface TestCase extends LogsAndAttachments {
  title: string;
  /** Titles of the enclosing describe blocks, outermost first. */
  ancestors: string[];
  status: TestStatus;
  /** Null for a test that did not run. */
  durationMs: number | null;
  /** Message and stack of each error, with Jest's colour codes. */
  errors?: string[];
  /** Where the outputs point for its failure. */
  failedAt?: FailureLocation;
  /** Present when the test was retried. */
  attempts?: number;
  retryErrors?: string[];
  /** Declared with `test.failing`. */
  expectedFailure?: boolean;
  /** Where it is declared, under `--testLocationInResults`. */
  location?: {line: number; column: number};
}

export interface LogEntry {
  type: string;
  message: string;
  /** `path:line:column` of the call. */
  origin?: string;
}

export const FILE_PHASES = ['environment', 'setup', 'load', 'tests', 'other', 'handover'] as const;
export type FilePhase = (typeof FILE_PHASES)[number];
/** Milliseconds. A phase is null where Jest does not tell it from its neighbour, which then includes it. */
export type Phases = Record<FilePhase, number | null>;

/** All of a file's time, from when Jest handed it out. */
export interface FileTiming {
  start: number;
  phases: Phases;
  /** Its environment imitates a browser. */
  hasDom?: boolean;
  /** Of the covered modules that have functions: how many it loaded, and how many of those it called into. */
  modules?: {loaded: number; called: number};
}

export interface TestFile extends LogsAndAttachments {
  path: string;
  project?: string;
  /** The label of the shard that ran the file, in a merged run. */
  shard?: string;
  startTime: number;
  endTime: number;
  timing?: FileTiming;
  tests: TestCase[];
  /** A failure outside any test: the file did not load, its worker died, or a hook threw. */
  error?: string;
  /** Where the outputs point for `error`. */
  failedAt?: FailureLocation;
  /** The seed of its run, if its failures may depend on that. */
  seed?: number;
  obsoleteSnapshots?: string[];
  /** In a merge of runs that were started in different ways. */
  rerun?: RerunContext;
}

export function sameTitles(a: readonly string[], b: readonly string[]): boolean {
  return a === b || (a.length === b.length && a.every((title, i) => title === b[i]));
}

/** An order that does not depend on which worker or shard finished first. */
export function compareFiles(a: TestFile, b: TestFile): number {
  return compareText(a.project ?? '', b.project ?? '') || compareText(a.path, b.path);
}
