import type {Metric} from './coverage';

/** A positive value is the lowest percentage allowed; a negative one, the most uncovered items allowed. */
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

/** The key that a package's `global` threshold gets in a merge of packages, where it applies to that folder only. */
export const scopedGlobalKey = (folder: string): string => `global (${folder})`;

/** The folder that a `global` key is limited to. It is empty for plain `global`, and undefined for a path or glob. */
export const globalScope = (key: string): string | undefined =>
  key === 'global' ? '' : /^global \((.+\/)\)$/.exec(key)?.[1];
