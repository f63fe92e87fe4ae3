import {neededRetry, isInQuarantine, type TestCase} from './testFile';

/** What a package's run has tested, as git knows it. All paths are from the repository's root. */
export interface PackageSources {
  folder: string;
  /** The packages of the same repository that it depends on. */
  linkedFolders: string[];
  /** Files elsewhere that have decided the result. */
  otherFiles: string[];
  /** What the run writes itself. */
  outputs: string[];
  /** The start of git's hash of each file. That of an untracked file ends with a question mark. */
  ids: Record<string, string>;
}

/** One package in a merge. */
export interface MergedPackage {
  /** Its path from the repository's root. */
  folder: string;
  /** Present if its run is older than the checkout's state, as when a task runner has restored it. */
  olderCommit?: string;
  /** True if its run has the hashes of its sources, which a merge compares with the checkout. */
  hasSources: boolean;
}

/** True if the test would fail the run without its entry in the quarantine. */
export const owesToQuarantine = (test: TestCase, {failOnFlaky = false}): boolean =>
  test.quarantined ?? (failOnFlaky && neededRetry(test) && isInQuarantine(test));
