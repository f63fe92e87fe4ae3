// What decides, before any input is looked at, whether results can stand in for a run.
import inspector from 'node:inspector';
import vm from 'node:vm';
import type {Config} from '@jest/types';
import {getOrCreate, isPlainObject} from '../../base/records';
import type {ReuseOptions} from '../../options/kinds';
import type {ReporterOptions} from '../../options/table';
import {globalsFingerprint, hasPreloads, NO_GLOBALS} from '../../reuse/earlyCode';
import {shortHash} from '../../reuse/Input';
import {colorLevelOfJest, type RunnerContext} from '../internals/runner';
import {SETTINGS_THAT_COUNT_IF_READ} from '../protocol/TrackingSettings';

export interface RunSetup {
  config: Config.GlobalConfig;
  runnerContext: RunnerContext;
  startTime: number;
  isInBand: boolean;
  /** False for the later runs of one process, as in watch mode. */
  isFirstRun: boolean;
  options: ReporterOptions;
  /** The settings of the option `reuse`. They hold even if it is switched off. */
  reuse: ReuseOptions;
  /** The files that `reuse.inputs` names. */
  inputFiles: string[];
}

const COLOR_FLAG = /^--(no-)?colors?\b/;

const firstReason = (conditions: Record<string, unknown>): string | undefined =>
  Object.keys(conditions).find(reason => conditions[reason]);

/** A function may depend on anything. Node's own, such as `TextEncoder`, depend only on its version. */
function isComparable(value: unknown): boolean {
  if (Array.isArray(value) || isPlainObject(value)) return Object.values(value as object).every(isComparable);
  if (typeof value === 'function') return Reflect.get(globalThis, value.name) === value;
  return typeof value !== 'object' || value === null || value instanceof RegExp || value instanceof Date;
}

const withSources = (_key: string, value: unknown): unknown =>
  typeof value === 'function' || value instanceof RegExp ? String(value) : value;

/** Why a project's files cannot be tracked at all. */
export const whyUnsupported = (
  config: Config.GlobalConfig,
  project: Config.ProjectConfig,
): string | undefined =>
  firstReason({
    "V8's coverage cannot be reused": config.collectCoverage && config.coverageProvider === 'v8',
    'native ES modules cannot be tracked': 'SourceTextModule' in vm,
    'the project has a runtime of its own': project.runtime,
    'globals or testEnvironmentOptions has a value that is not plain data': ![
      project.globals,
      project.testEnvironmentOptions,
    ].every(isComparable),
    '--localstorage-file was given': [...process.execArgv, process.env.NODE_OPTIONS]
      .join()
      .includes('--localstorage-file'),
    '--detectLeaks was given': project.detectLeaks,
  });

/** Why this run neither reads nor writes the store. */
export const whyBypassed = (
  config: Config.GlobalConfig,
  project: Config.ProjectConfig,
  options: ReporterOptions,
): string | undefined =>
  firstReason({
    '--no-cache was given': !project.cache,
    '-t was given': config.testNamePattern,
    '--randomize was given': config.randomize,
    '--detectOpenHandles was given': config.detectOpenHandles,
    '--logHeapUsage was given': config.logHeapUsage,
    '--collectTests was given': (config as {collectTests?: boolean}).collectTests,
    'profileImports is set': options.profileImports,
    'a debugger may be attached': inspector.url(),
  });

/** Why every file runs, and its result is stored anew. */
export const whyRefreshed = (config: Config.GlobalConfig, {reuse}: ReporterOptions): string | undefined =>
  firstReason({'reuse is false': reuse === false, '-u was given': config.updateSnapshot === 'all'});

/** Today's value of each setting, by its name. Jest's own, and what else is the same for a whole run. */
export function settingsOf(
  {config, runnerContext, isInBand, reuse}: RunSetup,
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
    'reuse.ignoreEnv': reuse.ignoreEnv?.toSorted(),
    // A worker has no arguments, and none of the globals of `globalSetup`.
    arguments: isInBand ? process.argv.slice(2) : [],
    globalThis: isInBand || hasPreloads() ? globalsFingerprint() : NO_GLOBALS,
  };
  const valuesByName = new Map<string, unknown[]>();
  for (const settings of [config, project, ownSettings]) {
    for (const [name, value] of Object.entries<unknown>({...settings})) {
      getOrCreate(valuesByName, name, () => []).push(value);
    }
  }
  // A setting that is new would otherwise be no input of the stored results.
  return valuesByName.set('of any name', [...valuesByName.keys()].filter(alwaysCounts).sort());
}

export const alwaysCounts = (name: string): boolean =>
  name !== 'arguments' && !SETTINGS_THAT_COUNT_IF_READ.has(name);

export const settingFingerprint = (values: unknown[] = []): string =>
  shortHash(JSON.stringify(values, withSources));
