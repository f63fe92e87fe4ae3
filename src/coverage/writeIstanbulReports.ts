import {mkdirSync, readdirSync, rmSync} from 'node:fs';
import path from 'node:path';
import libCoverage from 'istanbul-lib-coverage';
import libReport from 'istanbul-lib-report';
import reports from 'istanbul-reports';
import {resolvePath} from '../base/paths';
import {mapValues} from '../base/records';
import {renameWithRetries} from '../io/renameWithRetries';
import {temporaryPathIn} from '../io/temporaryPath';
import type {FileCoverage} from '../model/coverage';
import type {CoverageReporterSpec, WriteReportsOptions} from './reportSpecs';

export function createIstanbulReporter(spec: CoverageReporterSpec): libReport.ReportBase {
  const [name, options] = typeof spec === 'string' ? [spec, {}] : spec;
  try {
    return reports.create(name as keyof reports.ReportOptions, options);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    throw new Error(
      `"${name}" is not a coverage reporter. Common ones are text, html, lcov, lcovonly, cobertura and json.`,
      {cause: error},
    );
  }
}

function toIstanbulEntry(file: string, entry: FileCoverage): libCoverage.FileCoverageData {
  const requireMap = <Mapping>(
    map: Record<string, Mapping> | undefined,
    counters: object,
    name: string,
  ): Record<string, Mapping> => {
    if (!map && Object.keys(counters).length > 0) {
      throw new Error(`The coverage of ${file} has no ${name}, which reports need.`);
    }
    return map ?? {};
  };
  const statementMap = requireMap(entry.statementMap, entry.s, 'statementMap');
  const fnMap = requireMap(entry.fnMap, entry.f, 'fnMap');
  const branchMap = requireMap(entry.branchMap, entry.b, 'branchMap');
  return {
    ...entry,
    path: file,
    statementMap,
    // Istanbul's reporters rely on a function's `decl` and a branch's `loc`, which older instrumenters did not write.
    fnMap: mapValues(fnMap, fn => ({...fn, decl: fn.decl ?? fn.loc})),
    branchMap: mapValues(branchMap, branch => ({...branch, loc: branch.loc ?? branch.locations[0]})),
  } as libCoverage.FileCoverageData;
}

function moveContents(from: string, to: string): void {
  mkdirSync(to, {recursive: true});
  for (const entry of readdirSync(from, {withFileTypes: true})) {
    const move = entry.isDirectory() ? moveContents : renameWithRetries;
    move(path.join(from, entry.name), path.join(to, entry.name));
  }
}

/**
 * Runs Istanbul's reporters. They do not write atomically, so they get a temporary folder, and the finished files are
 * then moved into `dir`.
 */
export function writeIstanbulReports(
  files: readonly (readonly [string, FileCoverage])[],
  specs: readonly CoverageReporterSpec[],
  {dir = 'coverage', sourceFinder}: WriteReportsOptions = {},
): void {
  const reporters = specs.map(createIstanbulReporter);
  // The HTML reporters name their pages after the files, so a path with ".." would lead out of the folder.
  const needsAbsolutePaths = files.some(([file]) => file.split(/[\\/]/).includes('..'));
  const coverageMap = libCoverage.createCoverageMap({});
  for (const [file, entry] of files) {
    const reportedPath = needsAbsolutePaths ? resolvePath(process.cwd(), file) : file;
    coverageMap.addFileCoverage(toIstanbulEntry(reportedPath, entry));
  }

  const stagingDir = temporaryPathIn(dir);
  try {
    mkdirSync(stagingDir);
    const context = libReport.createContext({dir: stagingDir, coverageMap, sourceFinder});
    for (const reporter of reporters) reporter.execute(context);
    moveContents(stagingDir, dir);
  } finally {
    rmSync(stagingDir, {recursive: true, force: true});
  }
}
