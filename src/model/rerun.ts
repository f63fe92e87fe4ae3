/** What a command needs in order to run some of these tests again. */
export interface RerunContext {
  /** What comes before Jest's arguments. Default: `npx jest`. */
  launcher?: string[];
  /** Where that must run, if not where the user is. */
  folder?: string;
  /** The way to Jest's `rootDir` from the folder in which the command starts Jest. */
  rootFromCwd?: string;
  /** In the merge of a monorepo: the folder that the merge has put in front of this run's paths. */
  packageFolder?: string;
  /** Arguments would not reach Jest, so the launcher stands alone. */
  takesNoArgs?: boolean;
  /** Choosing tests by name would not reproduce the run. */
  keepsFilesWhole?: boolean;
  /** The run's own `-t`, for a command that does not name its tests. */
  testNamePattern?: string;
  /** The configuration has several projects, and `--selectProjects` can choose among them. */
  canSelectProjects?: boolean;
  /** Jest would check its `coverageThreshold`, which a few test files cannot reach. */
  checksCoverage?: boolean;
  /** Arguments that select the Jest configuration, or change it. */
  configArgs: string[];
  /** The rest of the run's original arguments. They stand in for a list of files that is too long. */
  originalArgs?: string[];
  /** Flags whose values may be secret, and are not kept. */
  withheld?: string[];
}
