import type {Metric} from '../../model/coverage';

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
