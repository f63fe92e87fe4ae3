import type {Failure} from '../failures/Failure';
import type {CoverageRecord} from '../model/coverageByTestFile';
import type {LineRange} from '../model/lineRanges';
import type {CodePart} from '../model/outline';

/** A changed place in a source file. */
export interface ChangedPlace {
  /** For deleted lines, these are the lines of the function around them. */
  lines: LineRange;
  /** The line that now stands where lines were deleted. It is absent for lines that were added or changed. */
  deletedAt?: number;
  /** The function from which lines were deleted, if there is one. */
  deletedIn?: CodePart;
}

export interface ChangedCode {
  removed: string[];
  added: string[];
  linesLeftOut: number;
}

/** Changed lines that failing test files ran. */
export interface Suspect extends ChangedPlace {
  path: string;
  /** The first changed line, which a link leads to. */
  line: number;
  /** True if the coverage tells only which test files ran the source file. `lines` is then all of it. */
  isWholeFile?: boolean;
  /** True if the lines define a function, or are a whole file, that no failing test file called. They rank last. */
  isUncalled?: boolean;
  /** True if one of the lines has no counter, so that the numbers are those of the code around it. */
  isAround?: boolean;
  /** The numbers of test files that ran the lines. */
  failingFiles: number;
  passingFiles: number;
  /** In a merge of packages, the test files of those that measure this file. Whether others ran it is not known. */
  among?: {failingFiles: number; passingFiles: number};
  /** Present for the first suspect. */
  code?: ChangedCode;
}

/** A change that is no suspect, but may have to do with the failures. */
export interface OtherChange {
  path: string;
  /** In a file that has coverage, the first such change. */
  line?: number;
  isRemoved?: boolean;
  movedTo?: string;
  /** A failing test file that has read it, and that passed before it changed. The runner knows that. */
  inputOf?: string;
  /** A failing test file that has loaded it, although coverage points to none of its changes. */
  loadedBy?: string;
  /** True if its coverage shows no failing test file. `globalSetup`, a thread or a child process may still have loaded it. */
  isUnseen?: boolean;
  /** True for such a file and for a passing test file, unless a failing one names it. */
  isUnlikely?: boolean;
  /** The failing test file whose snapshots it holds. */
  snapshotOf?: string;
  /** A failing test file, or a source file that one has loaded, whose text names it. */
  namedIn?: string;
}

/** What has changed in a source file that has a suspect. */
export interface SuspectFile {
  path: string;
  changedLines: number[];
  /** The lines above which code was deleted. */
  deletedAt: number[];
}

/** What the changes have to do with a run's failures. */
export interface Suspicion {
  /** What the changes were measured from. */
  base: {kind: 'option' | 'pullRequest' | 'lastPassed' | 'head'; ref: string} | {kind: 'diffFile'};
  /** The likeliest comes first. */
  suspects: Suspect[];
  suspectFiles: SuspectFile[];
  /** What the suites that failed to run are known to have run, by source file. */
  stackRecordsBySource: ReadonlyMap<string, CoverageRecord[]>;
  allFailingFiles: number;
  allPassingFiles: number;
  /** The failing test files that were themselves edited or added. */
  editedTestPaths: string[];
  /** Those that have to do with a failing test file come first. */
  otherChanges: OtherChange[];
}

/** The changed inputs of the failing test files, which need neither git nor coverage, and then the other changes. */
export function otherChangesOf({
  failures,
  suspicion,
}: {
  failures: readonly Failure[];
  suspicion?: Suspicion;
}): OtherChange[] {
  const listed = new Set([
    ...(suspicion?.suspects.map(({path}) => path) ?? []),
    ...(suspicion?.editedTestPaths ?? []),
  ]);
  const others = new Map(suspicion?.otherChanges.map(change => [change.path, change]));
  const inputs = new Map<string, OtherChange>();
  for (const file of new Set(failures.map(failure => failure.file))) {
    for (const path of file.changedInputs ?? []) {
      if (!inputs.has(path) && (others.has(path) || !listed.has(path))) {
        inputs.set(path, {path, ...others.get(path), inputOf: file.path, isUnlikely: false});
      }
    }
  }
  return [...inputs.values(), ...[...others.values()].filter(({path}) => !inputs.has(path))];
}
