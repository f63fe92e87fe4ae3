import {normalizePath} from '../base/paths';
import {groupBy} from '../base/records';
import type {Baseline} from '../gates/baseline/baselineFile';
import {METRICS} from '../model/coverage';
import {scopedGlobalKey, type Threshold, type Thresholds} from '../model/thresholds';
import {RECORDED_ROWS, type ReporterOptions} from '../options/table';
import type {ShardHeader} from './format/schemas';

/** What the shards' configurations say about the merged report. */
export interface RecordedSettings {
  options: ReporterOptions;
  jestThresholds?: Thresholds;
  baseline?: Baseline;
  globalFallsBackToAllFiles: boolean;
  coverageIsMissing: boolean;
  /** Each run's baseline is about its own package, and none about their sum. */
  packageBaselines: {folder: string; file: string; tolerance?: number; copy?: Baseline}[];
}

type PrefixOf = (header: ShardHeader) => string;

/** Of two percentages or two counts, the higher is the stricter. A percentage and a count do not compare: the first stays. */
function stricter(a: Threshold, b: Threshold): Threshold {
  const limits = METRICS.flatMap(metric => {
    const [first, second] = [a[metric], b[metric]];
    const limit =
      first !== undefined && second !== undefined && first < 0 === second < 0
        ? Math.max(first, second)
        : (first ?? second);
    return limit === undefined ? [] : [[metric, limit] as const];
  });
  return Object.fromEntries(limits);
}

function prefixedKey(key: string, prefix: string): string {
  if (!prefix) return key;
  if (key === 'global') return scopedGlobalKey(prefix);
  return `./${normalizePath(prefix + key.replace(/^<rootDir>/, '.'))}${key.endsWith('/') ? '/' : ''}`;
}

function uniteThresholds(
  headers: ShardHeader[],
  prefixOf: PrefixOf,
  pick: (header: ShardHeader) => Thresholds | undefined,
): Thresholds | undefined {
  const united = new Map<string, Threshold>();
  for (const header of headers) {
    const prefix = prefixOf(header);
    for (const [given, threshold] of Object.entries(pick(header) ?? {})) {
      const key = prefixedKey(given, prefix);
      united.set(key, stricter(united.get(key) ?? {}, threshold));
    }
  }
  return united.size > 0 ? Object.fromEntries(united) : undefined;
}

/** Every run's gates apply to the whole. For the rest, the first shard that has a value decides. */
export function recordedSettings(headers: ShardHeader[], prefixOf: PrefixOf): RecordedSettings {
  const options = RECORDED_ROWS.map(([name, {recorded}]) => {
    const values = headers.map(header => header.options[name]).filter(value => value !== undefined);
    const prevails = typeof recorded === 'object' && values.includes(recorded.prevails);
    return [name, prevails ? recorded.prevails : values[0]] as const;
  });
  return {
    options: {
      ...Object.fromEntries(options),
      thresholds: uniteThresholds(headers, prefixOf, header => header.options.thresholds),
    },
    jestThresholds: uniteThresholds(headers, prefixOf, header => header.jestThresholds),
    baseline: headers.find(header => header.baseline)?.baseline,
    globalFallsBackToAllFiles: headers.some(header => header.globalFallsBackToAllFiles),
    packageBaselines: headers.some(prefixOf)
      ? [
          ...groupBy(
            headers.filter(header => header.options.baselineFile),
            prefixOf,
          ),
        ].map(([folder, [{options, baseline}]]) => ({
          folder,
          file: normalizePath(folder + (options.baselineFile || '')),
          tolerance: options.baselineTolerance,
          copy: baseline,
        }))
      : [],
    coverageIsMissing: headers.some(header => header.coverage === 'missing'),
  };
}
