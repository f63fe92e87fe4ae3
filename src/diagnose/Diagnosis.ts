import type {FileRun, Setup, TestOutcome} from './Experiments';

/** How often a test failed in the runs with one setup. */
export interface Evidence {
  setup: Setup;
  runs: number;
  failures: number;
  /** How often its result was different from that of the run before. */
  changes: number;
}

export type Verdict =
  | {kind: 'broken'; inFile: Evidence; alone: Evidence; hasEarlierTests: boolean}
  | {kind: 'random'; equalRuns: Evidence}
  | {kind: 'failsAfter' | 'needsEarlier'; causes: TestOutcome[]; withCauses: Evidence; alone: Evidence}
  | FileVerdict
  | {kind: 'timeZone'; here: Evidence; elsewhere: Evidence}
  | {kind: 'unknown'; why: string};

/** The test has passed as many runs without the other file as it has had with it. */
export interface FileVerdict {
  kind: 'failsAfterFile' | 'failsBesideFile';
  cause: Pick<FileRun, 'file' | 'path'>;
  /** The arguments for Jest that bring the two files together. */
  jestArgs: string[];
}

/** What was found about a test that failed at least once. */
export interface Diagnosis {
  /** The run in which it first failed, and its result there. */
  file: FileRun;
  test: TestOutcome;
  verdict: Verdict;
  /** The setup that shows the failure, if one is known. */
  failingSetup?: Setup;
  /** These count the equal runs of a random test, the runs with another file that is the cause, or else all its runs. */
  runs: number;
  failures: number;
  /** Present under --stress. */
  load?: {calm: Evidence; busy: Evidence};
}

export interface FileSurvey {
  /** The number of tests that were chosen. */
  tests: number;
  /** Each has a result for each project. */
  wholeRuns: FileRun[][];
  /** The number of runs that had only some of the tests, to find one that needs an earlier test. */
  partRuns: number;
  stressedRuns: number;
  /** The other time zones in which the tests that passed have run. */
  timeZones: string[];
}
