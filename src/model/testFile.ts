import {compareText} from '../base/text';
import type {QuarantineTerms} from './quarantine';
import type {RerunContext} from './rerun';

/** `skipped` is `test.skip`, a test that a filter left out, or a quarantined failure; `pending` is `test.todo`. */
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

export type SourceLine = Pick<SourcePoint, 'path' | 'line'>;

export type Titles = Pick<TestCase, 'ancestors' | 'title'>;

/** Names one test of a file. */
export interface TestName extends Titles {
  /** How many earlier tests of the file have the same titles. */
  namesakes?: number;
}

/** The warnings that have one cause. */
export interface ConsoleWarning {
  /** The first line, with … for each part that varies. */
  message: string;
  count: number;
  /** The user's line that led to it. */
  location?: SourceLine;
  /** Present if a package logged it. It is the file in `node_modules`, with the line. */
  loggedAt?: string;
  /** The first tests that logged it. They are known with the setup file. */
  tests: TestName[];
}

export interface Attachment {
  name: string;
  contentType: string;
  bytes: number;
  /** The key of its body in `Run.attachments`. */
  id?: string;
  /** Which attempt of its test made it, from 1. */
  attempt?: number;
  /** Why there is no body. */
  problem?: string;
}

/** What a test, or a file outside its tests, printed and attached. */
export interface LogsAndAttachments {
  logs?: LogEntry[];
  /** Characters of console output that were dropped. */
  logCharsCut?: number;
  /** The number of console calls under `--silent` that were dropped without being formatted. */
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
  /** The location that the outputs give for the test's failure. */
  failedAt?: FailureLocation;
  /** Present when the test was retried. */
  attempts?: number;
  /** True if no attempt failed. Jest ran the test again only because it retried the whole describe block. */
  passedEveryAttempt?: boolean;
  /** True if the only attempt that failed was in an earlier run, which the runner has stored. */
  failedOnlyEarlier?: boolean;
  retryErrors?: string[];
  /** The run's seed, if the test's title or a describe title holds it. */
  seedInName?: number;
  /** True if the test is declared with `test.failing`. */
  expectedFailure?: boolean;
  /** Present if the quarantine file lists the test. */
  quarantine?: QuarantineTerms;
  /** True if the test failed, and the quarantine has set that aside. It counts as skipped, and keeps its errors. */
  quarantined?: boolean;
  /** Where the test is declared. Jest reports this only under `--testLocationInResults`. */
  location?: {line: number; column: number};
}

export interface LogEntry {
  type: string;
  message: string;
  /** `path:line:column` of the call. */
  origin?: string;
  /** The name of the earlier test in which the callback that logged this began. That test has the entry too. */
  beganIn?: string;
  /** Which attempt of its test logged it, from 1. It is present only if the test was retried. */
  attempt?: number;
}

/** The phases of a test file, in the order in which they happen. docs/reference/time.md describes each. */
export const FILE_PHASES = ['environment', 'setup', 'load', 'hooks', 'tests', 'other', 'handover'] as const;
export type FilePhase = (typeof FILE_PHASES)[number];
/**
 * The milliseconds spent in each phase. A phase is null if Jest gives no timestamp that separates it from a
 * neighbouring phase. Its time is then included in that neighbour. Only the setup file measures `hooks`.
 */
export type Phases = Record<FilePhase, number | null>;

/** All of a test file's time, from the moment when Jest told the reporter that the file starts. */
export interface FileTiming {
  start: number;
  phases: Phases;
  /** How many covered modules with functions the file loaded, and how many of those it called into. */
  modules?: {loaded: number; called: number};
  /** True if `handover` also has other work than Jest's on the coverage: printing logs, outlining modules for the runner, or that of another tool's reporter. */
  hasOtherHandover?: boolean;
  /** Which of the files that ran at the same time this was, from 0, within its run or shard. */
  worker?: number;
  /** The same for all files that one worker ran. It is known in band, and with the setup file. */
  workerId?: string;
  /** Present for a worker's first file, which also pays for the worker's start. It says how the transform cache was. */
  ranFirstOn?: 'coldCache' | 'warmCache';
  /** The time that the setup file has measured for transforming what was not in Jest's cache. */
  transformMs?: number;
  /** The part of that in each phase before the first test. It is not the file's fault, and is not part of its time. */
  warmUp?: {setup: number; load: number};
}

export const AUDIT_VERDICTS = ['confirmed', 'missed', 'notReusable'] as const;

export interface TestFile extends LogsAndAttachments {
  path: string;
  project?: string;
  /** True if `project` is no `displayName`, and only tells apart the unnamed projects that share this file. */
  hasMadeUpProject?: boolean;
  /** The label of the shard that ran the file, in a merged run. */
  shard?: string;
  startTime: number;
  endTime: number;
  timing?: FileTiming;
  /** The size of the worker's heap after the file. Jest measures it under `--logHeapUsage`. */
  heapBytes?: number;
  tests: TestCase[];
  /** Present if the runner gave Jest a stored result. It says when the file ran, and how long that took. */
  reused?: {ranAt: number; ms: number};
  /** Under the runner, why the file ran, as in "src/cart.ts changed". */
  whyRan?: string;
  /** The path that `whyRan` names, if any. A merge of packages puts the package's folder in front of it. */
  pathInWhyRan?: string;
  /** True if the file passed, but did something that keeps its result from being reused. */
  isNeverReused?: boolean;
  /** True if the runner kept all other files from running beside it. */
  isSerial?: boolean;
  /** Settings of the option `reuse` with which the file need not have run. */
  reuseRemedy?: {ignoreEnv?: string[]; trustAddOns?: string[]};
  /** Present under the runner with `reuse: false`. It says whether the file bore out a stored pass that would have stood in for it. */
  audit?: (typeof AUDIT_VERDICTS)[number];
  /** For a failing file, the files among its inputs that have changed since it last passed. */
  changedInputs?: string[];
  /** A failure outside any test: the file did not load, its worker died, or a hook threw. */
  error?: string;
  /** The location that the outputs give for `error`. */
  failedAt?: FailureLocation;
  /** The seed of the file's run, if its failures may depend on the seed. */
  seed?: number;
  obsoleteSnapshots?: string[];
  consoleWarnings?: ConsoleWarning[];
  /** True if the terminal has shown the failures' logs during the run, so that the summary need not repeat them. */
  logsWerePrinted?: boolean;
  /** Replaces `Run.rerun` for this file, in a merge of runs that were started with different commands. */
  rerun?: RerunContext;
}

/** The name under which Jest knows the file's project. */
export const displayNameOf = ({
  project,
  hasMadeUpProject,
}: Pick<TestFile, 'project' | 'hasMadeUpProject'>): string | undefined =>
  hasMadeUpProject ? undefined : project;

export const isFlaky = (test: TestCase): boolean =>
  test.status === 'passed' && (test.attempts ?? 1) > 1 && !test.passedEveryAttempt;

/** A store may come from another branch, whose failure must not fail this run. */
export const neededRetry = (test: TestCase): boolean => isFlaky(test) && !test.failedOnlyEarlier;

/** True if the test failed, whether or not that fails the run. */
export const failedOrSetAside = (test: TestCase): boolean =>
  test.status === 'failed' || test.quarantined === true;

export const hasRun = (test: TestCase): boolean => test.status === 'passed' || failedOrSetAside(test);

export const isInQuarantine = ({quarantine}: TestCase): boolean => quarantine?.hasEnded === false;

export const hasFailed = (file: TestFile): boolean =>
  file.error !== undefined || file.tests.some(test => test.status === 'failed');

export const hasFailedAnAttempt = (file: TestFile): boolean =>
  file.error !== undefined || file.tests.some(test => failedOrSetAside(test) || isFlaky(test));

/** The name that Jest's `-t` looks at. */
export const fullNameOf = ({ancestors, title}: Titles): string => [...ancestors, title].join(' ');

/** Matches the seed as a whole number, so that the seed 12 is not found in 512. */
export const seedPattern = (seed: number): RegExp => new RegExp(`(?<!\\d)${seed}(?!\\d)`, 'g');

export const SEED_PLACEHOLDER = '<seed>';

/** Makes a title the same in every run, by putting a placeholder in place of the run's seed. */
export const withoutSeed = (title: string, seed: number | undefined): string =>
  seed === undefined ? title : title.replace(seedPattern(seed), SEED_PLACEHOLDER);

export function sameTitles(a: readonly string[], b: readonly string[]): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  // This runs for every test, so it uses a loop, which needs no callback.
  for (let i = 0; i < a.length; i++) {
    if (a[i] !== b[i]) return false;
  }
  return true;
}

/** An order that does not depend on which worker or shard finished first. */
export function compareFiles(a: TestFile, b: TestFile): number {
  return compareText(a.project ?? '', b.project ?? '') || compareText(a.path, b.path);
}

/** The fields of a `TestFile` from which the summary tells of the runner's work. */
export type ReuseDetail =
  'changedInputs' | 'pathInWhyRan' | 'isNeverReused' | 'isSerial' | 'reuseRemedy' | 'audit';
