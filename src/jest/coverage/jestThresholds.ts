import type {Config} from '@jest/types';
import type {JestThresholdCheck} from '../../gates/jestThresholds/jestThresholdsGate';
import type {Thresholds} from '../../options/thresholds';
import {runningJest} from '../internals/runningJest';

/** From Jest 30.4, when other threshold groups claim every file, `global` is checked against all files. */
export const globalFallsBackToAllFiles = (): boolean => runningJest?.isAtLeast(30, 4) ?? false;

export function jestThresholds({coverageThreshold}: Config.GlobalConfig): Thresholds | undefined {
  return coverageThreshold && Object.keys(coverageThreshold).length > 0 ? coverageThreshold : undefined;
}

/** Jest's `coverageThreshold`, with the rules by which the running Jest reads it. */
export function jestThresholdCheck(
  config: Config.GlobalConfig,
  verdict: JestThresholdCheck['verdict'],
): JestThresholdCheck | undefined {
  const thresholds = jestThresholds(config);
  if (!thresholds || !config.collectCoverage) return undefined;
  return {
    thresholds,
    verdict,
    perShard: config.shard !== undefined,
    globalFallsBackToAllFiles: globalFallsBackToAllFiles(),
    keysDir: process.cwd(),
    ignoreTrailingSlash: runningJest?.isAtLeast(28) === false,
  };
}
