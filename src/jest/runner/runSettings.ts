// What decides, before any input is looked at, whether results can stand in for a run.
import {isatty} from 'node:tty';
import inspector from 'node:inspector';
import {createRequire} from 'node:module';
import path from 'node:path';
import {isDeepStrictEqual} from 'node:util';
import type {Config} from '@jest/types';
import {getOrCreate, isPlainObject} from '../../base/records';
import type {ReporterOptions} from '../../options/table';
import type {Checkout} from '../../reuse/Checkout';
import {dataOfGlobals, hasPreloads} from '../../reuse/earlyCode';
import {shortHash} from '../../reuse/Input';
import {colorLevelOfJest} from '../internals/runner';
import {SETTINGS_THAT_COUNT_IF_READ} from '../protocol/TrackingSettings';
import type {RunSetup} from './RunSetup';

const COLOR_FLAG = /^--(no-)?colors?\b/;

const firstReason = (conditions: Record<string, unknown>): string | undefined =>
  Object.keys(conditions).find(reason => conditions[reason]);

/** A function may depend on anything. Node's own, such as `TextEncoder`, depend only on its version. */
function isComparable(value: unknown): boolean {
  if (Array.isArray(value) || isPlainObject(value)) return Object.values(value as object).every(isComparable);
  if (typeof value === 'function') return Reflect.get(globalThis, value.name) === value;
  return typeof value !== 'object' || value === null || value instanceof RegExp || value instanceof Date;
}

/** A worker gets its configuration as JSON. */
function survivesJson({globals, testEnvironmentOptions, transform}: Config.ProjectConfig): boolean {
  const values = [globals, testEnvironmentOptions, transform];
  return isDeepStrictEqual(JSON.parse(JSON.stringify(values)), values);
}

const withSources = (_key: string, value: unknown): unknown =>
  typeof value === 'function' || value instanceof RegExp ? String(value) : value;

/** Why a project's files cannot be tracked at all. */
export const whyUnsupported = (project: Config.ProjectConfig): string | undefined =>
  firstReason({
    'the project has a runtime of its own': project.runtime,
    // We check an import with the synchronous resolver, whose answer may differ.
    'the project has an asynchronous resolver':
      project.resolver && 'async' in (createRequire(__filename)(project.resolver) as object),
    'globals or testEnvironmentOptions has a value that is not plain data': ![
      project.globals,
      project.testEnvironmentOptions,
    ].every(isComparable),
    '--localstorage-file was given': [...process.execArgv, process.env.NODE_OPTIONS]
      .join()
      .includes('--localstorage-file'),
    '--detectLeaks was given': project.detectLeaks,
  });

/** Why this run is not observed. It stores only failures. */
export const whyBypassed = (config: Config.GlobalConfig, options: ReporterOptions): string | undefined =>
  firstReason({
    '--detectOpenHandles was given': config.detectOpenHandles,
    '--logHeapUsage was given': config.logHeapUsage,
    '--collectTests was given': (config as {collectTests?: boolean}).collectTests,
    'profileImports is set': options.profileImports,
    'a debugger may be attached': inspector.url(),
  });

export const choosesOrShufflesTests = ({testNamePattern, randomize}: Config.GlobalConfig): boolean =>
  Boolean(testNamePattern) || Boolean(randomize);

/** Why every file runs, although its inputs are observed. */
export const whyRefreshed = (
  {config, options, isFirstRun}: RunSetup,
  project: Config.ProjectConfig,
): string | undefined =>
  firstReason({
    '-t was given': config.testNamePattern,
    '--randomize was given': config.randomize,
    'reuse is false': options.reuse === false,
    '--no-cache was given': !project.cache,
    '-u was given': config.updateSnapshot === 'all',
    // Workers are new in each run, but imports are checked in this process.
    'in watch mode, the resolver may have kept old settings': project.resolver && !isFirstRun,
  });

/** Jest tries these patterns on absolute paths, so the folders above the project may decide what is transformed or covered. */
function patternsThatSeeRoot(project: Config.ProjectConfig, checkout: Checkout): string[] {
  const patterns = [
    ...project.transform.map(([pattern]) => pattern),
    ...project.transformIgnorePatterns,
    ...project.coveragePathIgnorePatterns,
    ...(project.unmockedModulePathPatterns ?? []),
  ];
  const {root} = checkout;
  return patterns.filter(
    pattern =>
      new RegExp(pattern).test(root + path.sep) || checkout.portable(pattern).includes(path.basename(root)),
  );
}

/** What `globalSetup` does to Jest's own process reaches a test only in band, and a thread cannot do all that a process can. */
export const differsInBand = (config: Config.GlobalConfig, project: Config.ProjectConfig): boolean =>
  [config.globalSetup, project.globalSetup, config.workerThreads, !survivesJson(project)].some(Boolean);

/** Today's value of each setting, by its name. Jest's own, and what else is the same for a whole run. */
export function settingsOf(
  {config, runnerContext, checkout, isInBand, reuse}: RunSetup,
  project: Config.ProjectConfig,
): Map<string, unknown[]> {
  const {locale, timeZone} = Intl.DateTimeFormat().resolvedOptions();
  // Under --changedSince and the like, these decide which files are instrumented.
  const instrumented = config.collectCoverage
    ? [runnerContext.changedFiles, runnerContext.sourcesRelatedToTestsInChangedFiles]
    : [];
  const ownSettings = {
    Node: [process.version, process.execArgv],
    platform: [process.platform, process.arch, locale, timeZone],
    colors: [
      process.stdout.isTTY,
      process.stderr.isTTY,
      colorLevelOfJest(),
      process.argv.filter(arg => COLOR_FLAG.test(arg)),
    ],
    changedFiles: instrumented.map(files => [...(files ?? [])].sort()),
    randomize: config.randomize && config.seed,
    'reuse.ignoreEnv': reuse.ignoreEnv?.toSorted(),
    'reuse.trustAddOns': reuse.trustAddOns?.toSorted(),
    pathPatterns: patternsThatSeeRoot(project, checkout),
    // A worker has no arguments, no terminal, and none of the globals of `globalSetup`.
    arguments: isInBand && process.argv.slice(2),
    terminal: [isatty(0), process.stdout.isTTY, process.stderr.isTTY].map(
      isTty => isInBand && Boolean(isTty),
    ),
    'for running in band': differsInBand(config, project) && isInBand,
    globalThis: isInBand || hasPreloads() ? dataOfGlobals() : [],
  };
  const valuesByName = new Map<string, unknown[]>();
  // Jest makes the id from the project's path, and its cache makes no difference to a result.
  for (const settings of [
    config,
    {...project, id: undefined, cache: undefined, cacheDirectory: undefined},
    ownSettings,
  ]) {
    for (const [name, value] of Object.entries<unknown>({...settings})) {
      getOrCreate(valuesByName, name, () => []).push(value);
    }
  }
  // A setting that is new would otherwise be no input of the stored results.
  return valuesByName.set('of any name', [...valuesByName.keys()].filter(alwaysCounts).sort());
}

/** Jest makes its worker processes show colours if it does so itself. */
export function variablesOfTests({config, isInBand}: RunSetup): NodeJS.ProcessEnv {
  const forcesColor = !isInBand && !config.workerThreads && colorLevelOfJest();
  return forcesColor ? {...process.env, FORCE_COLOR: '1'} : process.env;
}

export const alwaysCounts = (name: string): boolean =>
  name !== 'arguments' && name !== 'terminal' && !SETTINGS_THAT_COUNT_IF_READ.has(name);

export const settingFingerprint = (checkout: Checkout, values: unknown[] = []): string =>
  shortHash(checkout.portable(values, withSources));
