import type {MergedInputs} from '../inputs/mergeInputs';
import type {Rules, ThresholdsFile} from '../inputs/readThresholdsFile';
import type {Thresholds} from '../options/thresholds';
import {isInside} from '../project/isInside';
import {portableThresholds} from '../shards/portable';

interface ResolvedThresholds {
  thresholds?: Thresholds;
  jestThresholds?: Thresholds;
  globalFallsBackToAllFiles: boolean;
}

/**
 * Chooses the thresholds to check. If the user gave any, they replace all that are recorded in the shard files. The
 * keys of the result are relative to the project's root.
 */
export function resolveThresholds(
  {recorded, rootDir}: MergedInputs,
  file?: ThresholdsFile,
): ResolvedThresholds {
  const {options, jestThresholds, globalFallsBackToAllFiles} = recorded;
  if (!file) return {thresholds: options.thresholds, jestThresholds, globalFallsBackToAllFiles};
  const relativeToRoot = ({thresholds, keysDir}: Rules): Thresholds => {
    // If the configuration is outside the project, its folder is unrelated to the root, so its keys stay as
    // they are.
    const belongsToProject =
      keysDir !== undefined && (isInside(rootDir, keysDir) || isInside(keysDir, rootDir));
    return belongsToProject ? portableThresholds(thresholds, keysDir, rootDir) : thresholds;
  };
  return {
    thresholds: relativeToRoot(file.mainRules),
    jestThresholds: file.jestRules && relativeToRoot(file.jestRules),
    globalFallsBackToAllFiles: file.globalFallsBackToAllFiles ?? globalFallsBackToAllFiles,
  };
}
