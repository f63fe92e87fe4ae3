/** The text of each added or changed line, by its number. */
export type FileChanges = ReadonlyMap<number, string>;

/** What git or a diff says about the project, by root-relative path. */
export interface Changes {
  files: ReadonlyMap<string, FileChanges>;
  /** Covered files of which it cannot say whether they changed. */
  unseen: string[];
  /** Files that changed and have no coverage. */
  unmeasured: string[];
}

/** A file of a diff. Null where the diff says that it changed, but not how: a submodule, or a "binary" file. */
export type DiffFiles = ReadonlyMap<string, FileChanges | null>;

export const CODE_EXTENSIONS = ['.js', '.jsx', '.cjs', '.mjs', '.ts', '.tsx', '.cts', '.mts'];
