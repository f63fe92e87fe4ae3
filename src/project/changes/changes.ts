/** The text of each added or changed line, by its line number. */
export type FileChanges = ReadonlyMap<number, string>;

/** Lines that followed one another and were removed. */
export interface Removal {
  texts: string[];
  /** The line that now stands in their place. */
  line: number;
  /** How many lines were added there, from `line` on. */
  addedCount: number;
}

export interface FileDiff {
  added: FileChanges;
  removals: Removal[];
}

/** The project's changes according to git or a diff file. All paths are relative to `rootDir`. */
export interface Changes {
  files: ReadonlyMap<string, FileDiff>;
  /** Covered files whose changes cannot be detected: they are in a submodule, ignored, or binary to git. */
  undetectablePaths: string[];
  /** Files that are new or changed, and have no coverage. */
  pathsWithoutCoverage: string[];
  /** Files that are new or differ in any way, whether they have coverage or not. */
  editedPaths: ReadonlySet<string>;
  /** Files that are gone, each with its new path if git knows that it has only moved. */
  removedPaths: ReadonlyMap<string, string | undefined>;
  /** True if there were too many new and deleted files to tell which were renamed and edited. Those count as new. */
  hasSkippedRenames?: boolean;
}

/**
 * The changes in a diff, by file name. The value is null if the diff says that a file changed but not how, as
 * for a submodule, a file that git takes for binary, or one that was deleted or renamed.
 */
export type DiffFiles = ReadonlyMap<string, FileDiff | null>;

export const CODE_EXTENSIONS = ['.js', '.jsx', '.cjs', '.mjs', '.ts', '.tsx', '.cts', '.mts'];
