/** The text of each added or changed line, by its line number. */
export type FileChanges = ReadonlyMap<number, string>;

/** The project's changes according to git or a diff file. All paths are relative to `rootDir`. */
export interface Changes {
  files: ReadonlyMap<string, FileChanges>;
  /** Covered files whose changes cannot be detected: they are in a submodule, ignored, or binary to git. */
  undetectablePaths: string[];
  /** Files that changed and have no coverage. */
  pathsWithoutCoverage: string[];
}

/**
 * The changes in a diff, by file name. The value is null if the diff says that a file changed but not how, as
 * for a submodule or a file that git takes for binary.
 */
export type DiffFiles = ReadonlyMap<string, FileChanges | null>;

export const CODE_EXTENSIONS = ['.js', '.jsx', '.cjs', '.mjs', '.ts', '.tsx', '.cts', '.mts'];
