import type {Metric} from './coverage';

/**
 * A positive value is the lowest percentage allowed. A negative value limits the number of uncovered statements,
 * branches, functions or lines: -10 allows ten.
 */
export type Threshold = Partial<Record<Metric, number>>;

/** Jest's `coverageThreshold` format: keys are `global`, paths or globs. */
export type Thresholds = Record<string, Threshold>;

export const ThresholdGroupType = {
  PATH: 'path',
  GLOB: 'glob',
  GLOBAL: 'global',
  UNIDENTIFIED: 'unidentified',
} as const;
export type ThresholdGroupType = (typeof ThresholdGroupType)[keyof typeof ThresholdGroupType];

export const ThresholdType = {PERCENTAGE: 'percentage', UNIT: 'unit', UNSPECIFIED: 'unspecified'} as const;
export type ThresholdType = (typeof ThresholdType)[keyof typeof ThresholdType];

export interface SpecifiedCheck {
  type: 'percentage' | 'unit';
  threshold: number;
  actual: number;
  pass: boolean;
}

export type ThresholdCheck = SpecifiedCheck | {type: 'unspecified'};

export type ThresholdGroupMap = Record<Metric, ThresholdCheck>;

export type ThresholdGroupResult =
  | {group: string; type: 'path' | 'global'; checks: ThresholdGroupMap}
  | {group: string; type: 'glob'; checks: Record<string, ThresholdGroupMap>}
  | {group: string; type: 'unidentified'};

export type CheckThresholdResult = Record<string, ThresholdGroupResult>;

/** When packages are merged, each package's `global` threshold gets this key, and applies only to its folder. */
export const scopedGlobalKey = (folder: string): string => `global (${folder})`;

/**
 * Returns the folder to which a `global` key is limited: `global (packages/a/)` gives `packages/a/`. The result is
 * empty for plain `global`, and undefined for a path or glob.
 */
export const globalScope = (key: string): string | undefined =>
  key === 'global' ? '' : /^global \((.+\/)\)$/.exec(key)?.[1];
