/** A command is written for `cmd.exe`, or else for a POSIX shell. */
export type Shell = 'cmd' | undefined;

/** What a command needs in order to run some of these tests again. */
export interface RerunContext {
  /** That of the machine which makes the report. The run's own context has it for all files. */
  shell?: Shell;
  /** The words of the command before Jest's arguments. The default is `npx jest`. */
  launcher?: string[];
  /** The folder in which the command must run, if that is not the user's working directory. */
  folder?: string;
  /** The path to Jest's `rootDir` from the folder in which the command starts Jest. */
  rootFromCwd?: string;
  /** In the merge of a monorepo: the folder that the merge has put in front of this run's paths. */
  packageFolder?: string;
  /** True if the launcher would not pass arguments on to Jest, so the command has none. */
  takesNoArgs?: boolean;
  /** The paths that the launcher gives Jest by itself. */
  launcherPaths?: string[];
  /** For a launcher that rejects `--runTestsByPath`: the flag that it takes before each pattern for a path. */
  pathPatternFlag?: string;
  /** True if the launcher has a `-t` of its own, so that a command cannot choose a test by its name. */
  keepsFilesWhole?: boolean;
  /** The `-t` of the original run, which the command repeats. */
  testNamePattern?: string;
  /** The configuration has several projects, and `--selectProjects` can choose among them. */
  canSelectProjects?: boolean;
  /** True if Jest, or one of our gates, would check the coverage. A rerun of only a few test files would fail that check. */
  checksCoverage?: boolean;
  /** Arguments that select the Jest configuration, or change it. */
  configArgs: string[];
  /** The rest of the run's original arguments. The command uses them if its list of files would be too long. */
  originalArgs?: string[];
  /** The names of flags that the command leaves out because their values may be secret. */
  withheld?: string[];
}
