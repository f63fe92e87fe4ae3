import type {Metric} from '../model/coverage';

/**
 * A positive value is the lowest percentage allowed. A negative value limits the number of uncovered statements,
 * branches, functions or lines: -10 allows ten.
 */
export type Threshold = Partial<Record<Metric, number>>;

/** Jest's `coverageThreshold` format: keys are `global`, paths or globs. */
export type Thresholds = Record<string, Threshold>;

/** When packages are merged, each package's `global` threshold gets this key, and applies only to its folder. */
export const scopedGlobalKey = (folder: string): string => `global (${folder})`;

/**
 * Returns the folder to which a `global` key is limited: `global (packages/a/)` gives `packages/a/`. The result is
 * empty for plain `global`, and undefined for a path or glob.
 */
export const globalScope = (key: string): string | undefined =>
  key === 'global' ? '' : /^global \((.+\/)\)$/.exec(key)?.[1];
