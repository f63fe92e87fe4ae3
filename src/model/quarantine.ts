/** What the quarantine file says about a test. */
export interface QuarantineTerms {
  /** The last day, as in 2027-01-31. */
  until: string;
  /** True if the run began after that day. */
  hasEnded: boolean;
  reason?: string;
  owner?: string;
  /** True if the test's failure was kept because its origin is unknown, in a project without the setup file. */
  setupFileMayHelp?: boolean;
}

export interface QuarantineEntry extends Omit<QuarantineTerms, 'setupFileMayHelp'> {
  file: string;
  name: string;
  /** Without it, the entry is for every project. */
  project?: string;
}

/** Whether an entry has matched a test. In a merge, it has if it did in any shard. */
export interface EntryMatch extends Pick<QuarantineEntry, 'file' | 'name' | 'project'> {
  hasMatched: boolean;
  /** How many tests the entry covers in one run of its file, if that is more than one. */
  coveredTests?: number;
}
