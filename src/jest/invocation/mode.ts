import type {Config} from '@jest/types';
import {openTerminal, type Terminal} from '../../io/terminal';
import type {StreamName} from '../../io/writeNow';
import {resolveOptionPath} from '../../options/resolveOptionPath';
import type {ReporterOptions} from '../../options/table';

export const isWatchMode = ({watch, watchAll}: Config.GlobalConfig): boolean => Boolean(watch || watchAll);

/** The run writes a shard file, and leaves its gates to `jest-debrief merge`. */
export const awaitsMerge = (config: Config.GlobalConfig, {shardDir}: ReporterOptions): boolean =>
  config.shard !== undefined || shardDir !== undefined;

export const writesShardFile = (config: Config.GlobalConfig, options: ReporterOptions): boolean =>
  awaitsMerge(config, options) || Boolean(options.runFile);

/** The absolute path of the run file. A retry writes none: it has only some tests, and must not hide that they have failed. */
export const runFileOf = (
  {rootDir, onlyFailures}: Config.GlobalConfig,
  {runFile}: ReporterOptions,
): string | undefined => (runFile && !onlyFailures ? resolveOptionPath(rootDir, runFile) : undefined);

/** As many tests have failed as --bail allows, so Jest stops the run. */
export const reachedBailLimit = ({bail}: Config.GlobalConfig, numFailedTests: number): boolean =>
  bail > 0 && numFailedTests >= bail;

export const summaryStreamOf = ({useStderr, json}: Config.GlobalConfig): StreamName =>
  useStderr || json ? 'stderr' : 'stdout';

export const terminalOf = (config: Config.GlobalConfig): Terminal => openTerminal(summaryStreamOf(config));
