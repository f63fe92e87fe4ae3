import {closestSpelling} from '../base/closestSpelling';
import {describeValue, isRecord} from '../base/records';
import {METRICS} from '../model/coverage';
import type {Thresholds} from './thresholds';

const isMetric = (name: string): boolean => (METRICS as readonly string[]).includes(name);

const isValidLimit = (limit: unknown): boolean =>
  typeof limit === 'number' && Number.isFinite(limit) && limit <= 100;

/**
 * Throws unless the value has the format of Jest's `coverageThreshold`. Unknown metrics are refused, because
 * a misspelt one would make a gate that can never fail. `label` names the value in errors.
 */
export function validateThresholds(value: unknown, label: string): Thresholds {
  if (!isRecord(value)) {
    throw new Error(
      `${label} must be an object such as {global: {lines: 80}}, but is ${describeValue(value)}.`,
    );
  }
  for (const [group, threshold] of Object.entries(value)) {
    const groupLabel = `${label}[${JSON.stringify(group)}]`;
    if (!isRecord(threshold)) {
      const hint = isMetric(group) ? ` Did you mean {global: {${group}: …}}?` : '';
      throw new Error(
        `${groupLabel} must be an object such as {lines: 80}, but is ${describeValue(threshold)}.${hint}`,
      );
    }
    for (const [metric, limit] of Object.entries(threshold)) {
      if (!isMetric(metric)) {
        throw new Error(
          `${groupLabel}.${metric} is not a metric. Did you mean "${closestSpelling(metric, METRICS)}"?`,
        );
      }
      if (limit !== undefined && !isValidLimit(limit)) {
        throw new Error(
          `${groupLabel}.${metric} must be a percentage from 0 to 100, or a negative number of uncovered items, ` +
            `but is ${describeValue(limit)}.`,
        );
      }
    }
  }
  return value as Thresholds;
}
