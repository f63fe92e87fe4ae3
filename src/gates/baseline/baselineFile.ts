import {existsSync} from 'node:fs';
import {describeValue, isRecord, mapValues} from '../../base/records';
import {compareText} from '../../base/text';
import {withFileNameInErrors, readJsonObject} from '../../io/json/readJsonFile';
import {writeAtomically} from '../../io/writeAtomically';
import {byMetric} from '../../model/coverage';
import type {Metric} from '../../model/coverage';

const BASELINE_VERSION = 1;

export type Percentages = Record<Metric, number>;

/** The coverage below which a project may not fall: in total, and for each threshold group. */
export interface Baseline {
  total: Percentages;
  groups: Record<string, Percentages>;
}

function toPercentages(value: unknown, label: string): Percentages {
  return byMetric(metric => {
    const pct = isRecord(value) ? value[metric] : undefined;
    if (typeof pct === 'number' && pct >= 0 && pct <= 100) return pct;
    throw new Error(`${label}.${metric} must be a percentage from 0 to 100, but is ${describeValue(pct)}`);
  });
}

function toBaseline({version, total, groups}: Record<string, unknown>): Baseline {
  if (typeof version === 'number' && version > BASELINE_VERSION) {
    throw new Error(
      `its baseline format (version ${version}) is newer than this release reads (${BASELINE_VERSION}). Update jest-debrief`,
    );
  }
  if (version !== BASELINE_VERSION || !isRecord(groups)) {
    throw new Error('it is not a baseline file, which has "version": 1, "total" and "groups"');
  }
  return {
    total: toPercentages(total, 'total'),
    groups: mapValues(groups, (group, key) => toPercentages(group, `groups["${key}"]`)),
  };
}

/** Returns undefined if the file does not exist. */
export async function readBaseline(file: string): Promise<Baseline | undefined> {
  if (!existsSync(file)) return undefined;
  const content = await readJsonObject(file);
  return withFileNameInErrors(file, () => Promise.resolve(content).then(toBaseline));
}

const sortKeys = (_: string, value: unknown): unknown =>
  isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b))) : value;

/**
 * The file is committed, so its text keeps diffs small: sorted keys, one figure a line, and no dates or
 * hashes.
 */
export const formatBaseline = (baseline: Baseline): string =>
  `${JSON.stringify({version: BASELINE_VERSION, ...baseline}, sortKeys, 2)}\n`;

export function writeBaseline(file: string, baseline: Baseline): Promise<void> {
  return writeAtomically(file, formatBaseline(baseline));
}
