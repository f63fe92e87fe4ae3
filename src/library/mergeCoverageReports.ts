import {describeValue, isArray} from '../base/records';
import {errorMessage} from '../base/text';
import type {MergeStrategy} from '../coverage/counters';
import {CoverageMerger} from '../coverage/merge/CoverageMerger';
import {EntryReader} from '../coverage/read/EntryReader';
import {readJsonFile} from '../io/json/readJsonFile';
import type {CoverageMapData, FileCoverage} from '../model/coverage';
import {printable} from '../wording/plainText';
import {PathReportMerger, validatePathCoverage} from './PathReportMerger';
import type {PathCoverage, PathReport} from './PathReportMerger';
import {warnOnConsole} from './warnOnConsole';

export interface MergeCoverageReportsOptions {
  /** `max`, the default, keeps the highest count of each statement, function and branch. `sum` adds the counts up. */
  strategy?: MergeStrategy;
}

type ParsedReport = {warnings: string[]} & ({paths: PathCoverage[]} | {entries: [string, FileCoverage][]});

function readReport(file: string, entryReader: EntryReader): Promise<ParsedReport> {
  return readJsonFile(file, async json => {
    const values = new Map<string, unknown>();
    const warnings = new Set<string>();
    const onNegative = (path: string): void => {
      warnings.add(`${file} has negative figures for ${path}; they count as 0.`);
    };
    let paths: PathCoverage[] | undefined;
    for await (const key of json.keys()) {
      if (key === 'paths' && (await json.nextIs('array'))) {
        paths = [];
        for await (const item of json.items()) {
          paths.push(validatePathCoverage(item, paths.length, onNegative));
        }
      } else {
        values.set(key, await entryReader.read(json, key));
      }
    }
    return paths ? {paths, warnings: [...warnings]} : entryReader.finish(values, file);
  });
}

function logSkipped(reason: string): undefined {
  console.error(`jest-debrief: ${printable(reason)}. The file was skipped.`);
}

/**
 * Merges `coverage-final.json` files, or `{paths: [...]}` reports, and returns the same format. A file that
 * cannot be read is logged with `console.error` and skipped whole.
 */
export async function mergeCoverageReports(
  files: readonly string[],
  {strategy = 'max'}: MergeCoverageReportsOptions = {},
): Promise<PathReport | CoverageMapData> {
  if (!isArray(files)) throw new Error(`paths must be an array, but is ${describeValue(files)}.`);
  if (strategy !== 'max' && strategy !== 'sum') {
    throw new Error(`strategy must be "max" or "sum", but is ${describeValue(strategy)}.`);
  }

  const entryReader = new EntryReader();
  const istanbulMerger = new CoverageMerger(strategy);
  const pathReportMerger = new PathReportMerger(strategy);
  const pathReportFiles: string[] = [];
  let hasIstanbulInput = false;
  for (const file of files) {
    const input = await readReport(file, entryReader).catch((error: unknown) =>
      logSkipped(errorMessage(error)),
    );
    if (!input) continue;
    input.warnings.forEach(warnOnConsole);
    if ('paths' in input) {
      pathReportFiles.push(file);
      for (const entry of input.paths) pathReportMerger.add(entry);
    } else {
      hasIstanbulInput = true;
      for (const [path, entry] of input.entries) istanbulMerger.add(path, entry, file);
    }
  }

  const merged = istanbulMerger.result();
  // An empty object is read as Istanbul's format, but is no reason to skip the {paths} reports.
  const onlyPathReportsHaveData = merged.files.size === 0 && pathReportFiles.length > 0;
  if (!hasIstanbulInput || onlyPathReportsHaveData) return pathReportMerger.result();
  for (const file of pathReportFiles) {
    logSkipped(`Cannot merge ${file}: a {paths} report has no hit counts to merge with Istanbul's`);
  }
  merged.warnings.forEach(warnOnConsole);
  return Object.fromEntries(merged.files);
}
