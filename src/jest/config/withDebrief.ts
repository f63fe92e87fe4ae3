import {describeValue, isRecord} from '../../base/records';
import type {ReporterOptions} from '../../options/table';
import {namesEntryPoint} from '../protocol/listsSetupFile';
import {withWantedLines} from './wantedLines';

type ReporterEntry = string | [name: string, options?: object];

/** The parts of Jest's configuration that we look at. */
interface JestConfig {
  projects?: (string | JestConfig)[];
  reporters?: ReporterEntry[];
  runner?: string;
  setupFilesAfterEnv?: string[];
  testSequencer?: string;
}

const nameOf = (entry: ReporterEntry): string => (typeof entry === 'string' ? entry : entry[0]);
const isOurReporter = (entry: ReporterEntry): boolean => namesEntryPoint(nameOf(entry), 'index');

function withProjectLines(project: JestConfig, wantsRunner: boolean): JestConfig {
  const {setupFilesAfterEnv: own = []} = project;
  const hasSetupFile = own.some(file => namesEntryPoint(file, 'setup'));
  return {
    ...project,
    setupFilesAfterEnv: hasSetupFile ? own : ['jest-debrief/setup', ...own],
    ...(wantsRunner && {runner: project.runner ?? 'jest-debrief/runner'}),
  };
}

/** A package's own configuration may serve as a project. Jest ignores these lines there, and warns about them. */
function withoutLinesOfWholeRun({reporters, testSequencer, ...project}: JestConfig): JestConfig {
  const hasOwnReporters = reporters?.some(entry => nameOf(entry) !== 'default' && !isOurReporter(entry));
  return {
    ...project,
    ...(hasOwnReporters && {reporters}),
    ...(testSequencer && !namesEntryPoint(testSequencer, 'sequencer') && {testSequencer}),
  };
}

function withLines(config: JestConfig, givenOptions: ReporterOptions): JestConfig {
  const {projects, reporters = ['default'], testSequencer} = config;
  const listed = reporters.find(isOurReporter);
  const options: ReporterOptions = {...(Array.isArray(listed) && listed[1]), ...givenOptions};
  const wanted = {runner: options.reuse !== undefined, sequencer: Boolean(options.historyFile)};
  const ours: ReporterEntry = [nameOf(listed ?? 'jest-debrief'), withWantedLines(options, wanted)];
  const withInline = (project: string | JestConfig): string | JestConfig =>
    typeof project === 'string' ? project : withProjectLines(withoutLinesOfWholeRun(project), wanted.runner);
  return {
    // Even beside `projects`, because one of those may be this very configuration.
    ...withProjectLines(config, wanted.runner),
    reporters: listed ? reporters.map(entry => (entry === listed ? ours : entry)) : [...reporters, ours],
    ...(wanted.sequencer && {testSequencer: testSequencer ?? 'jest-debrief/sequencer'}),
    ...(projects && {projects: projects.map(withInline)}),
  };
}

function requireShape(config: unknown, options: unknown): asserts config is JestConfig {
  const refuse = (what: string, expected: string, value: unknown): never => {
    throw new Error(`withDebrief: ${what} must be ${expected}, but is ${describeValue(value)}.`);
  };
  if (!isRecord(config)) {
    return refuse("Jest's configuration", 'an object, or a function or promise of one', config);
  }
  if (!isRecord(options)) refuse('the second argument', "an object with the reporter's options", options);
  for (const key of ['projects', 'reporters', 'setupFilesAfterEnv']) {
    if (config[key] !== undefined && !Array.isArray(config[key])) refuse(key, 'an array', config[key]);
  }
}

/**
 * Adds jest-debrief's reporter and setup file to a configuration of Jest's, and to each of its inline projects. With the option
 * `reuse` it adds the runner, and with `historyFile` the sequencer. It changes neither argument.
 */
export function withDebrief<Config extends object, Args extends unknown[]>(
  config: (...args: Args) => Config | Promise<Config>,
  options?: ReporterOptions,
): (...args: Args) => Promise<Config>;
export function withDebrief<Config extends object>(
  config: Promise<Config>,
  options?: ReporterOptions,
): Promise<Config>;
export function withDebrief<Config extends object>(config?: Config, options?: ReporterOptions): Config;
export function withDebrief(config: unknown = {}, options: ReporterOptions = {}): unknown {
  const apply = (resolved: unknown): JestConfig => {
    requireShape(resolved, options);
    return withLines(resolved, options);
  };
  if (typeof config === 'function') {
    return async (...args: unknown[]) => apply(await Reflect.apply(config, undefined, args));
  }
  return isRecord(config) && typeof config.then === 'function'
    ? Promise.resolve(config).then(apply)
    : apply(config);
}
