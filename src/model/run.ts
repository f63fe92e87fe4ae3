import {isAbsolutePath, normalizePath} from '../base/paths';
import type {CoverageSummaries, FileCoverage} from './coverage';
import type {CoverageByTestFile} from './coverageByTestFile';
import type {RerunContext} from './rerun';
import type {TestFile} from './testFile';

export interface RunCoverage {
  files: Map<string, FileCoverage>;
  /** V8's branches were converted per input and then merged, which does not give a whole run's figure. */
  approximateBranches?: boolean;
  /** For a shard file under V8: the raw ranges of each script, and what converting them needs. */
  v8Scripts?: Map<string, {code: unknown; ranges: unknown}>;
}

export interface Origin {
  commit?: string;
  /** The commit's content. Some CI systems make a pull request's merge commit anew in each job. */
  tree?: string;
  /** The working tree had no changes. Asked only for a history or a shard file. */
  clean?: boolean;
  branch?: string;
  ciUrl?: string;
  /** Where the root is in its git repository: empty, or with a trailing slash. */
  folder?: string;
}

/** One process of Jest: the run itself, or one input of a merge. */
export interface RunPart {
  label?: string;
  /** It is one shard of several. */
  isShard?: boolean;
  /** This package's sequencer chose its files. */
  isPlanned?: boolean;
  wallMs: number;
  workers: number;
  /** Before the first file, and after the last. */
  startMs: number;
  finishMs: number;
}

/** Everything that one run of Jest produced, or several merged. Paths are relative to the root, with `/`. */
export interface Run {
  startTime: number;
  endTime: number;
  workers?: number;
  usesFastCoverage?: boolean;
  /** In a merged run. */
  parts?: RunPart[];
  files: TestFile[];
  /** Absent when coverage was off. */
  coverage?: RunCoverage;
  coverageByTestFile?: CoverageByTestFile;
  /** In place of `coverage`, where the input had only these. */
  summaries?: CoverageSummaries;
  /** Set when coverage was asked for and none came of it. */
  coverageFault?: string;
  /** Text of covered files, and of files in which a test failed. */
  sources: Map<string, string>;
  /** The bodies of attachments, by the hash of their bytes. */
  attachments?: Map<string, Uint8Array>;
  obsoleteSnapshotFiles: string[];
  /** Jest fails the run over its snapshots. */
  snapshotsFailed: boolean;
  /** Failures of the run as a whole. */
  errors: string[];
  /** The filter that selected only some of the tests, such as `--changedSince`. */
  filter?: string;
  /** Why results that were expected are missing. */
  incomplete: string[];
  warnings: string[];
  /** Under `--randomize`. */
  seed?: number;
  origin: Origin;
  rerun: RerunContext;
}

export function emptyRun(time: number): Run {
  return {
    startTime: time,
    endTime: time,
    files: [],
    sources: new Map(),
    obsoleteSnapshotFiles: [],
    snapshotsFailed: false,
    errors: [],
    incomplete: [],
    warnings: [],
    origin: {},
    rerun: {configArgs: []},
  };
}

/** Why the run's coverage does not speak for the whole project, if it does not. */
export function partialReason(run: Run): string | undefined {
  if (run.incomplete.length > 0) return 'the run is incomplete';
  return run.filter && `${run.filter} selected only some tests`;
}

/** As links in GitHub and GitLab need it. */
export const pathInRepository = ({origin}: Run, path: string): string =>
  isAbsolutePath(path) ? path : normalizePath((origin.folder ?? '') + path);
