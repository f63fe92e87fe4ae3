import {normalizePath, resolvePath} from '../base/paths';
import {groupBy, unique} from '../base/records';
import type {Baseline} from '../gates/baseline/baselineFile';
import {METRICS} from '../model/coverage';
import {DEFAULT_CHANGED_LINES_PCT} from '../options/kinds';
import {RECORDED_ROWS, type ReporterOptions} from '../options/table';
import {scopedGlobalKey, type Threshold, type Thresholds} from '../options/thresholds';
import type {ShardHeader} from './format/schemas';

/** The settings for a merged report, combined from those that are stored in the shard files. */
export interface RecordedSettings {
  options: ReporterOptions;
  jestThresholds?: Thresholds;
  baseline?: Baseline;
  globalFallsBackToAllFiles: boolean;
  coverageIsMissing: boolean;
  /** True if `changedLines` has the threshold 0 only because some packages do not have that option. */
  onlyShowsChangedLines: boolean;
  failedInPackages: {folder: string; gate: string}[];
  /** The history files that the shards read. Each is absolute, or relative to the merged run's root. */
  historyFiles: string[];
  /** Empty unless several packages are merged. Each package's baseline then applies to that package alone. */
  packageBaselines: {folder: string; file: string; tolerance?: number; copy?: Baseline}[];
}

type PathPrefixOf = (header: ShardHeader) => string;

/**
 * In Jest's thresholds, a positive limit is a percentage and a negative limit is a number of uncovered statements,
 * branches, functions or lines. Of two limits of the same kind, the higher is the stricter. Limits of different kinds
 * cannot be compared, so the first stays.
 */
function stricterLimit(first?: number, second?: number): number | undefined {
  if (first === undefined || second === undefined) return first ?? second;
  const firstIsCount = first < 0;
  const secondIsCount = second < 0;
  return firstIsCount === secondIsCount ? Math.max(first, second) : first;
}

function stricterThreshold(first: Threshold, second: Threshold): Threshold {
  const threshold: Threshold = {};
  for (const metric of METRICS) {
    const limit = stricterLimit(first[metric], second[metric]);
    if (limit !== undefined) threshold[metric] = limit;
  }
  return threshold;
}

/** Makes a package's threshold key relative to the root of the repository. */
function prefixedKey(key: string, pathPrefix: string): string {
  if (!pathPrefix) return key;
  if (key === 'global') return scopedGlobalKey(pathPrefix);
  const path = normalizePath(pathPrefix + key.replace(/^<rootDir>/, '.'));
  const trailingSlash = key.endsWith('/') ? '/' : '';
  return `./${path}${trailingSlash}`;
}

function uniteThresholds(
  headers: ShardHeader[],
  pathPrefixOf: PathPrefixOf,
  thresholdsOf: (header: ShardHeader) => Thresholds | undefined,
): Thresholds | undefined {
  const united = new Map<string, Threshold>();
  for (const header of headers) {
    const pathPrefix = pathPrefixOf(header);
    for (const [recordedKey, threshold] of Object.entries(thresholdsOf(header) ?? {})) {
      const key = prefixedKey(recordedKey, pathPrefix);
      united.set(key, stricterThreshold(united.get(key) ?? {}, threshold));
    }
  }
  return united.size > 0 ? Object.fromEntries(united) : undefined;
}

/**
 * Each option takes its value from the first shard that sets it. The exception is an option with a `prevails` value in
 * `options/table.ts`: that value wins if any shard has it.
 */
function uniteOptions(headers: ShardHeader[]): ReporterOptions {
  const options = RECORDED_ROWS.map(([name, {recorded}]) => {
    const values = headers.map(header => header.options[name]).filter(value => value !== undefined);
    const hasPrevailingValue = typeof recorded === 'object' && values.includes(recorded.prevails);
    return [name, hasPrevailingValue ? recorded.prevails : values[0]] as const;
  });
  return Object.fromEntries(options);
}

const hasCheckedItsGates = ({isRunFile, awaitsMerge}: ShardHeader): boolean =>
  Boolean(isRunFile) && !awaitsMerge;

const onlyShowsChangedLines = (headers: ShardHeader[]): boolean =>
  headers.some(({options}) => !options.changedLines) &&
  headers.every(header => !header.options.changedLines || hasCheckedItsGates(header));

/**
 * These gates see all packages together. So the merge asks for what all of them ask, and for what those ask that have not
 * checked their own.
 */
function gatesOfPackages(headers: ShardHeader[]): ReporterOptions {
  const all = headers.map(header => header.options);
  const unchecked = headers.flatMap(header => (hasCheckedItsGates(header) ? [] : header.options));
  const lowestFirst = (options: ShardHeader['options'][]) =>
    options
      .flatMap(({changedLines}) => changedLines || [])
      .map(({base, threshold = DEFAULT_CHANGED_LINES_PCT}) => ({base, threshold}))
      .sort((a, b) => a.threshold - b.threshold);
  const [lowest] = lowestFirst(all);
  const ofAll = lowest && {...lowest, ...(onlyShowsChangedLines(headers) && {threshold: 0})};
  const isAsked = (name: 'failOnFlaky' | 'failOnOpenHandles'): boolean =>
    all.every(options => options[name]) || unchecked.some(options => options[name]);
  return {
    changedLines: lowestFirst(unchecked).at(-1) ?? ofAll,
    failOnFlaky: isAsked('failOnFlaky'),
    failOnOpenHandles: isAsked('failOnOpenHandles'),
  };
}

function packageBaselinesOf(
  headers: ShardHeader[],
  pathPrefixOf: PathPrefixOf,
): RecordedSettings['packageBaselines'] {
  if (!headers.some(pathPrefixOf)) return [];
  const headersWithBaseline = headers.filter(header => header.options.baselineFile);
  const headersByFolder = groupBy(headersWithBaseline, pathPrefixOf);
  return [...headersByFolder].map(([folder, [firstHeader]]) => ({
    folder,
    file: normalizePath(folder + (firstHeader.options.baselineFile || '')),
    tolerance: firstHeader.options.baselineTolerance,
    copy: firstHeader.baseline,
  }));
}

/** Combines the settings in the shards' headers. The thresholds of every shard apply to the merged run. */
export function recordedSettings(headers: ShardHeader[], pathPrefixOf: PathPrefixOf): RecordedSettings {
  return {
    options: {
      ...uniteOptions(headers),
      ...(headers.some(header => header.isRunFile) && gatesOfPackages(headers)),
      thresholds: uniteThresholds(headers, pathPrefixOf, header => header.options.thresholds),
    },
    jestThresholds: uniteThresholds(headers, pathPrefixOf, header => header.jestThresholds),
    baseline: headers.find(header => header.baseline)?.baseline,
    globalFallsBackToAllFiles: headers.some(header => header.globalFallsBackToAllFiles),
    packageBaselines: packageBaselinesOf(headers, pathPrefixOf),
    historyFiles: unique(
      headers.flatMap(header =>
        header.historyFile ? resolvePath(pathPrefixOf(header), header.historyFile) : [],
      ),
    ),
    failedInPackages: headers.flatMap(({failedGates = [], sources, name}) =>
      failedGates.map(gate => ({folder: sources?.folder || name, gate})),
    ),
    onlyShowsChangedLines: onlyShowsChangedLines(headers),
    coverageIsMissing: headers.some(header => header.coverage === 'missing'),
  };
}
