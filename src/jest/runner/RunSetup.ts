import path from 'node:path';
import type {Config} from '@jest/types';
import {existsSync} from '../../io/realFs';
import type {ReuseOptions} from '../../options/kinds';
import type {ReporterOptions} from '../../options/table';
import {checkoutRootOf} from '../../project/findRepository';
import {Checkout} from '../../reuse/Checkout';
import type {RunnerContext} from '../internals/runner';
import {resolveFromJest} from '../internals/runningJest';
import {terminalOf} from '../invocation/mode';
import type {Handover} from './handover';

const DEFAULT_MAX_AGE_HOURS = 24;
export const HOUR_MS = 60 * 60 * 1000;

/** What is the same for all projects of a run. */
export interface RunSetup {
  config: Config.GlobalConfig;
  runnerContext: RunnerContext;
  checkout: Checkout;
  startTime: number;
  isInBand: boolean;
  /** False if this process has made an earlier run, as in watch mode. */
  isFirstRun: boolean;
  options: ReporterOptions;
  /** The settings of the option `reuse`. They hold even if it is switched off. */
  reuse: ReuseOptions & {maxAgeHours: number};
  /** The files that `reuse.inputs` names. */
  inputFiles: string[];
}

async function findInputFiles(config: Config.GlobalConfig, given: string[] = []): Promise<string[]> {
  if (given.length === 0) return [];
  const {escapePath, glob} = await import('tinyglobby');
  const find = (globs: string[]) => glob(globs, {cwd: config.rootDir, absolute: true, dot: true});
  // A real path may have the characters of a glob, as in `app/(shop)`.
  const globs = given
    .map(each => each.replace(/^<rootDir>\//, ''))
    .map(each => (existsSync(path.resolve(config.rootDir, each)) ? escapePath(each) : each));
  for (const [i, each] of globs.entries()) {
    if (each.startsWith('!') || (await find([each])).length > 0) continue;
    terminalOf(config).warn(`${given[i]} in reuse.inputs matches no file in ${config.rootDir}.`);
  }
  return find(globs);
}

/** Each run has a new reporter, and each runner of one run gets that reporter's options. */
let firstOptions: ReporterOptions | undefined;

export async function prepareRun(
  config: Config.GlobalConfig,
  runnerContext: RunnerContext,
  {options, reuse}: Handover,
  isInBand: boolean,
): Promise<RunSetup> {
  const [jestsHome = ''] = resolveFromJest('jest-runner').split(`${path.sep}node_modules${path.sep}`);
  const installations = [jestsHome, path.dirname(__dirname)];
  return {
    config,
    runnerContext,
    checkout: new Checkout(path.resolve(checkoutRootOf(config.rootDir)), installations),
    startTime: Date.now(),
    isInBand,
    isFirstRun: options === (firstOptions ??= options),
    options,
    reuse: {...reuse, maxAgeHours: reuse.maxAgeHours ?? DEFAULT_MAX_AGE_HOURS},
    inputFiles: await findInputFiles(config, reuse.inputs),
  };
}
