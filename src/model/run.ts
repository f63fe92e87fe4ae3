import {isAbsolutePath, normalizePath} from '../base/paths';
import type {CoverageSummaries, FileCoverage} from './coverage';
import type {CoverageByTestFile} from './coverageByTestFile';
import type {ImportProfile} from './imports';
import type {OpenHandles} from './openHandles';
import type {MergedPackage} from './packageSources';
import type {EntryMatch} from './quarantine';
import type {RerunContext} from './rerun';
import type {TestFile} from './testFile';

export interface RunCoverage {
  files: Map<string, FileCoverage>;
  /**
   * True if the data of Jest's V8 coverage provider was converted to Istanbul's format for each input separately, and
   * then merged. The branch figures may then differ from those of a single run.
   */
  approximateBranches?: boolean;
  /** For a shard file with the V8 coverage provider: each script's raw ranges, and the data needed to convert them. */
  v8Scripts?: Map<string, {code: unknown; ranges: unknown}>;
}

/** The checkout and the CI job that a run comes from. */
export interface Origin {
  commit?: string;
  /**
   * The hash of the commit's git tree. Some CI systems create a pull request's merge commit anew in each job, so that
   * the jobs have the same tree but different commits.
   */
  tree?: string;
  /** The commit's parents. Git is asked only for a history or a shard file. */
  parents?: string[];
  /** True if the working tree had no changes. Git is asked only for a history or a shard file. */
  clean?: boolean;
  /** A hash of the uncommitted changes to tracked files, if there are any. Git is asked only for a shard file. */
  editsId?: string;
  branch?: string;
  /** The branch that a pull request is to be merged into, where CI names it. */
  baseBranch?: string;
  /** The commit that a pull request's changes are measured from, where CI names it. */
  baseCommit?: string;
  ciUrl?: string;
  /** The path of the root within its git repository. It is empty, or ends with a slash. */
  folder?: string;
}

/** One process of Jest: the run itself, or one input of a merge. */
export interface RunPart {
  label?: string;
  /** True if the part is one of several shards. */
  isShard?: boolean;
  /** True if `jest-debrief/sequencer` chose the shard's files. */
  wasBalancedBySequencer?: boolean;
  wallMs: number;
  workers: number;
  /** The time before the first test file started. */
  startMs: number;
  /** The time after the last test file ended. */
  finishMs: number;
}

/** Everything that one run of Jest produced, or several merged. Paths are relative to the root, with `/`. */
export interface Run {
  startTime: number;
  endTime: number;
  workers?: number;
  usesFastCoverage?: boolean;
  /** True under `--no-cache`, if there was anything to transform. */
  cacheIsOff?: boolean;
  /** Present under `profileImports`. */
  imports?: ImportProfile;
  /** The runs that were merged into this one. A direct run has none. */
  parts?: RunPart[];
  /** Present in a merge of a monorepo's packages, even if it has only one. */
  packages?: MergedPackage[];
  files: TestFile[];
  /** Absent when coverage was off. */
  coverage?: RunCoverage;
  coverageByTestFile?: CoverageByTestFile;
  /** The totals from `coverage-summary.json` inputs. They take the place of `coverage`. */
  summaries?: CoverageSummaries;
  /** Why there is no coverage, if it was asked for and none was produced. */
  coverageFault?: string;
  /** Source files that Jest has left out of the coverage, because their project had no test in the run. */
  unmeasuredPaths?: string[];
  /** Text of covered files, and of files in which a test failed. */
  sources: Map<string, string>;
  /** The bodies of attachments, by the hash of their bytes. */
  attachments?: Map<string, Uint8Array>;
  obsoleteSnapshotFiles: string[];
  /** Absent if nothing looked for them. */
  openHandles?: OpenHandles;
  /** Present under `quarantineFile`. */
  quarantineEntries?: EntryMatch[];
  /** True if Jest fails the run because of its snapshots. */
  snapshotsFailed: boolean;
  /** Failures of the run as a whole. */
  errors: string[];
  /** The filter that selected only some of the tests, such as `--changedSince`. */
  filter?: string;
  /** Why results that were expected are missing. */
  incomplete: string[];
  warnings: string[];
  /** The seed of a run with `--randomize`. */
  seed?: number;
  /** True for a merged run if any of its inputs ran with `--randomize`. Their seeds may differ. */
  hasShuffledInput?: boolean;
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

export const filterReason = ({filter}: Run): string | undefined =>
  filter && `${filter} selected only some tests`;

/** Why the run's results do not stand for the whole project. It is undefined for a whole run. */
export const partialReason = (run: Run): string | undefined =>
  run.incomplete.length > 0 ? 'the run is incomplete' : filterReason(run);

/** Makes a path relative to the repository's root instead of the run's root. Links in GitHub and GitLab need that. */
export const pathInRepository = ({origin}: Run, path: string): string =>
  isAbsolutePath(path) ? path : normalizePath((origin.folder ?? '') + path);
