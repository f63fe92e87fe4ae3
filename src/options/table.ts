import {KINDS, type Kind} from './kinds';

/** A group of flags. Each command chooses the groups that it accepts. */
export type Topic = 'Gates' | 'Outputs' | 'Tests';

interface OptionRow {
  kind: Kind<unknown>;
  default?: unknown;
  /** The group and help text of the option's command-line flag. An option without this has no flag. */
  flag?: readonly [Topic, help: string];
  /**
   * This is set if the option is stored in shard files for the merge. When shards disagree, `'first'` takes the first
   * shard's value, and `prevails` gives a value that wins if any shard has it. The path of an output is never
   * recorded, because an input must not choose which files are written.
   */
  recorded?: 'first' | {prevails: boolean};
}

/**
 * Every option. Its type, default, validation, flag, environment variable and place in a shard file all come
 * from its row.
 */
// prettier-ignore
export const OPTIONS = {
  /** Milliseconds above which a test is slow. Default: 500. */
  slowThreshold: {kind: KINDS.milliseconds, default: 500, recorded: 'first', flag: ['Tests', 'the time above which a test is slow']},
  /** Slow tests listed in the text summary. Default: 3. */
  slowCount: {kind: KINDS.count, default: 3, recorded: 'first', flag: ['Tests', 'the number of slow tests in the text summary']},
  /** The file that keeps earlier runs, from which new failures, unstable tests and trends are found. */
  historyFile: {kind: KINDS.file, flag: ['Tests', 'compare with the runs in this file, and add this one']},
  /** How many runs the history keeps. Default: 30. */
  historyLimit: {kind: KINDS.runCount, default: 30, recorded: 'first', flag: ['Tests', 'the number of runs that the history keeps']},
  /** A test that passed only on a retry fails the run. Default: false. */
  failOnFlaky: {kind: KINDS.onOff, recorded: {prevails: true}, flag: ['Tests', 'fail if a test passed only on a retry']},
  /** A test file that leaves a handle open fails the run. Needs `jest-debrief/setup`. Default: false. */
  failOnOpenHandles: {kind: KINDS.onOff, recorded: {prevails: true}, flag: ['Tests', 'fail if a test file left a handle open']},
  /** The file that lists the tests whose failures do not fail the run, each until a date. */
  quarantineFile: {kind: KINDS.file},
  /** Where the page is written; false for none. Default: `report.html`. */
  htmlFile: {kind: KINDS.file, default: 'report.html', flag: ['Outputs', 'where to write the page']},
  /** Where to write the results as JSON. */
  jsonFile: {kind: KINDS.file, flag: ['Outputs', 'write the results as JSON']},
  /** Where to write JUnit XML. */
  junitFile: {kind: KINDS.file, flag: ['Outputs', 'write JUnit XML']},
  /** Where to write SonarQube's generic test execution XML. */
  sonarFile: {kind: KINDS.file, flag: ['Outputs', "write SonarQube's test execution XML"]},
  /** Where to write Markdown for a pull request. */
  markdownFile: {kind: KINDS.file, flag: ['Outputs', 'write Markdown for a pull request']},
  /** Append the Markdown to `$GITHUB_STEP_SUMMARY`. Default: false. */
  githubSummary: {kind: KINDS.onOff, flag: ['Outputs', 'append the Markdown to $GITHUB_STEP_SUMMARY']},
  /** Print workflow commands that mark failures and uncovered changed lines on GitHub. Default: false. */
  githubAnnotations: {kind: KINDS.onOff, recorded: {prevails: true}, flag: ['Outputs', 'mark failures and uncovered changed lines on GitHub']},
  /** Default: `Jest Report`. */
  title: {kind: KINDS.text, default: 'Jest Report', recorded: 'first', flag: ['Outputs', "the report's title"]},
  /** Print the text summary. `'brief'` has only the failures and the result. Default: true, and `'brief'` in watch mode. */
  summary: {kind: KINDS.summary, default: true, flag: ['Outputs', 'print the text summary']},
  /** Embed source files in the page and in shard files. Default: true. */
  includeSource: {kind: KINDS.onOff, default: true, recorded: {prevails: false}, flag: ['Outputs', 'show source code in the outputs']},
  /** Collect the same coverage from test files in less time. Needs `jest-debrief/setup`. Default: false. */
  fastCoverage: {kind: KINDS.onOff},
  /** Time each module that the test files load. Needs `jest-debrief/setup`. Default: false. */
  profileImports: {kind: KINDS.onOff},
  /** Settings of `jest-debrief/runner`, or false to run every test file and store its result anew. */
  reuse: {kind: KINDS.reuse},
  /** Where the runner keeps its store. Default: Jest's `cacheDirectory`. */
  reuseDir: {kind: KINDS.folder},
  /** Where shard files go under `--shard`. Default: `debrief-shards`. When set, every run writes one. */
  shardDir: {kind: KINDS.folder},
  /** Where to write this run as a shard file, for a merge of several packages. The run still checks its own gates. */
  runFile: {kind: KINDS.file},
  /**
   * In the format of Jest's `coverageThreshold`, with keys relative to `rootDir`; enforced by this reporter.
   */
  thresholds: {kind: KINDS.thresholds, recorded: 'first', flag: ['Gates', "a file in the format of Jest's coverageThreshold, or a configuration of Jest, nyc or c8"]},
  /** Require coverage of the lines changed since a git ref. */
  changedLines: {kind: KINDS.changedLines, recorded: 'first'},
  /** Coverage may not fall below what this file records. `jest-debrief ratchet` writes it. */
  baselineFile: {kind: KINDS.file, recorded: 'first', flag: ['Gates', 'the file that records the coverage not to fall below']},
  /** The percentage points by which coverage may fall below the baseline. Default: 0.1. */
  baselineTolerance: {kind: KINDS.percentage, default: 0.1, recorded: 'first', flag: ['Gates', 'how far coverage may fall below it']},
} satisfies Record<string, OptionRow>;

type Table = typeof OPTIONS;

/** Paths are relative to `rootDir`, may start with `<rootDir>`, and their folders are created. */
export type ReporterOptions = {[Name in keyof Table]?: ReturnType<Table[Name]['kind']['check']>};

/** The options after `withDefaults`: each one that has a default is present. */
export type Options = ReporterOptions & {
  [Name in keyof Table as Table[Name] extends {default: unknown} ? Name : never]: NonNullable<
    ReporterOptions[Name]
  >;
};

export const OPTION_ROWS = Object.entries(OPTIONS) as [keyof Table, OptionRow][];

const DEFAULTS = Object.fromEntries(OPTION_ROWS.map(([name, row]) => [name, row.default]));

/**
 * Merges sets of options over the defaults. A later set overrides an earlier one, except with `undefined`.
 */
export function withDefaults(...layers: ReporterOptions[]): Options {
  const options: Record<string, unknown> = {};
  for (const layer of [DEFAULTS, ...layers]) {
    for (const [name, value] of Object.entries(layer)) if (value !== undefined) options[name] = value;
  }
  return options as Options;
}

export const RECORDED_ROWS = OPTION_ROWS.filter(([, row]) => row.recorded);

/** Picks the options that may be stored in a shard file, so that any other option in such a file is ignored. */
export const recordedOptions = (options: Record<string, unknown>): ReporterOptions =>
  Object.fromEntries(RECORDED_ROWS.map(([name]) => [name, options[name]]));
