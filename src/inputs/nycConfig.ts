// Reads coverage limits from the configuration of nyc or c8, which use the same keys.

import {METRICS, type Metric} from '../model/coverage';

type NycConfig = Record<string, unknown>;

/** nyc and c8 require 90% of lines unless they are told otherwise. */
const DEFAULT_LIMITS: Partial<Record<Metric, number>> = {lines: 90};

/** Matches names such as `.nycrc`, `.c8rc.json` and `nyc.config.js`. */
export const isNycConfigFileName = (name: string): boolean => /^\.?(nyc|c8)(rc|\.config)/.test(name);

/** The key `100` is the option that requires 100% for every metric. */
export const nycConfigSetsLimits = (config: NycConfig): boolean =>
  [...METRICS, '100', 'check-coverage', 'checkCoverage'].some(key => config[key]);

/** Translates the limits into the format of Jest's `coverageThreshold`. The result has not been validated. */
export function nycThresholds(config: NycConfig): unknown {
  const limits: Partial<Record<Metric, unknown>> = {};
  for (const metric of METRICS) {
    const limit = config['100'] ? 100 : (config[metric] ?? DEFAULT_LIMITS[metric] ?? 0);
    const percentage = Number(limit);
    // For nyc a negative limit always passes, while in Jest's format it would be the most that may be uncovered.
    if (percentage <= 0) continue;
    // A limit that is not a number is passed on as it is, so that validation can name it.
    limits[metric] = Number.isNaN(percentage) ? limit : percentage;
  }
  if (Object.keys(limits).length === 0) return {};
  const isPerFile = config['per-file'] ?? config.perFile;
  return isPerFile ? {'**': limits} : {global: limits};
}
