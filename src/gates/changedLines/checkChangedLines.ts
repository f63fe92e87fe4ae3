import {extname} from 'node:path';
import {sumOf} from '../../base/numbers';
import {unique} from '../../base/records';
import {plural} from '../../base/text';
import {percent, totalsOf, type FileCoverage} from '../../model/coverage';
import {nearestTestFiles, type CoverageByTestFile} from '../../model/coverageByTestFile';
import {uncoveredRanges, type LineRange} from '../../model/lineRanges';
import {changedCode, changesMatchSource} from '../../project/changes/changedCode';
import {CODE_EXTENSIONS, type Changes, type FileChanges} from '../../project/changes/changes';
import {formatTotals} from '../../wording/format';
import {listSomeTexts, pathSpan, text, type Text} from '../../wording/text';
import {describeMissing} from '../describeCheck';
import type {ChangedFile, ChangedLinesGate, Finding} from '../Gate';
import {itemsNeededFor} from '../thresholds/checkThresholds';
import {emptyCoverageOf} from './emptyCoverage';
import {executableChanges} from './executableChanges';

const MAX_LISTED_RANGES = 20;
const MAX_NAMED_FILES = 5;
// This matches the paths that need no coverage: files outside the project (`../a.js`), dependencies, tests and their
// helpers (`__mocks__/a.js`), hidden files, configuration (`jest.config.js`) and type declarations (`a.d.ts`).
const NOT_SOURCE =
  /^\.\.\/|(^|\/)(node_modules|__\w+__|tests?)\/|(^|\/)\.|\.(test|spec|config|setup|d)\.\w+$/;

interface CheckOptions {
  name: string;
  /** Completes the phrase "the lines changed …", as in "since main" or "in the diff". */
  since: string;
  threshold: number;
  sourceOf: (path: string) => string | undefined;
  wasEditedDuringRun: (path: string) => boolean;
  testPaths: ReadonlySet<string>;
  coverageByTestFile?: CoverageByTestFile;
  /** Those that have no coverage count as uncovered. */
  unmeasuredPaths?: string[];
}

function measureChangedFile(
  path: string,
  file: FileCoverage,
  added: FileChanges,
  source?: string,
): ChangedFile {
  // Istanbul's `s` has the hit count of each statement, and only `statementMap` has the statement's lines.
  if (!file.statementMap && Object.keys(file.s).length > 0) {
    throw new Error(`the coverage of ${path} has no statementMap, which tells its lines.`);
  }
  const changes = changedCode(added, path, source);
  const tested = source !== undefined && changesMatchSource(added, source) ? {source, path} : undefined;
  const {counted: lines, lost} = executableChanges(file, changes, tested);
  // An uncovered range must not span unchanged lines, so the line after each block of changes is listed as
  // covered.
  const rangeBreaks = [...changes.keys()].flatMap(line =>
    changes.has(line + 1) ? [] : [[line + 1, 1] as const],
  );
  const rangesOf = (chosen: number[]): LineRange[] => {
    const isChosen = new Set(chosen);
    const all = [...lines.map(([line]) => line), ...lost];
    return uncoveredRanges([...all.map(line => [line, isChosen.has(line) ? 0 : 1] as const), ...rangeBreaks]);
  };
  return {
    path,
    changed: [...changes.keys()],
    total: lines.length,
    covered: lines.filter(([, hits]) => hits > 0).length,
    uncovered: rangesOf(lines.flatMap(([line, hits]) => (hits === 0 ? line : []))),
    notChecked: rangesOf(lost),
  };
}

function describeLostLines(files: ChangedFile[]): Finding[] {
  const lost = files.flatMap(({path, notChecked}) =>
    notChecked.map(([line, lastLine]) => [pathSpan({path, line, lastLine})]),
  );
  const names = listSomeTexts(lost, MAX_NAMED_FILES);
  return lost.length > 0
    ? [
        {
          status: 'skipped',
          text: text`Not checked, as coverage has no counter for their statements: ${names}`,
        },
      ]
    : [];
}

/**
 * Lists the files that the gate could not check. Without these findings, they would seem not to have changed.
 */
function describeUncheckedFiles(
  coverage: ReadonlyMap<string, FileCoverage>,
  changes: Changes,
  {sourceOf, wasEditedDuringRun, testPaths}: CheckOptions,
): Finding[] {
  const extensions = new Set([...CODE_EXTENSIONS, ...[...coverage.keys()].map(path => extname(path))]);
  const isSource = (path: string): boolean =>
    extensions.has(extname(path)) && !NOT_SOURCE.test(path) && !testPaths.has(path);
  const outOfDatePaths = [...changes.files].flatMap(([path, {added}]) => {
    const source = coverage.has(path) ? sourceOf(path) : undefined;
    return source === undefined || (changesMatchSource(added, source) && !wasEditedDuringRun(path))
      ? []
      : path;
  });
  const pathsByReason = [
    [
      'Not checked, as their changes cannot be seen (in a submodule, ignored, or binary to git)',
      changes.undetectablePaths,
    ],
    [
      'Not checked, as they changed but have no coverage (see collectCoverageFrom)',
      changes.pathsWithoutCoverage.filter(isSource),
    ],
    ['Not certain, as the changes are those of another version than was tested', outOfDatePaths],
  ] as const;
  return pathsByReason.flatMap(([reason, paths]) => {
    const names = listSomeTexts(
      paths.map(path => [pathSpan({path})]),
      MAX_NAMED_FILES,
    );
    return paths.length > 0 ? {status: 'skipped', text: text`${reason}: ${names}`} : [];
  });
}

/** Lists the first uncovered ranges, each with the test file that comes nearest to covering it. */
function describeUncoveredRanges(files: ChangedFile[], coverageByTestFile?: CoverageByTestFile): Text[] {
  const ranges = files.flatMap(({path, uncovered}) => uncovered.map(range => ({path, range})));
  const texts = ranges.slice(0, MAX_LISTED_RANGES).map(({path, range}) => {
    const records = coverageByTestFile?.recordsBySource.get(path) ?? [];
    const nearestTestFile = nearestTestFiles(records, path, range[0])?.files[0];
    const hint = nearestTestFile && text` (nearest test file: ${pathSpan({path: nearestTestFile.path})})`;
    return text`Not covered: ${pathSpan({path, line: range[0], lastLine: range[1]})}${hint}`;
  });
  if (ranges.length > texts.length) {
    texts.push(text`Not covered: ${plural(ranges.length - texts.length, 'more range')}`);
  }
  return texts;
}

/**
 * Compares the coverage of the changed lines with the threshold.
 */
export function checkChangedLines(
  coverage: ReadonlyMap<string, FileCoverage>,
  changes: Changes,
  options: CheckOptions,
): ChangedLinesGate {
  const {name, since, threshold, sourceOf} = options;
  if (coverage.size > 0 && changes.undetectablePaths.length >= coverage.size) {
    throw new Error(
      `no change to any covered file can be seen, such as ${changes.undetectablePaths[0]}. They are ignored, in a submodule, or not in this checkout.`,
    );
  }
  const files = unique([...coverage.keys(), ...(options.unmeasuredPaths ?? [])]).flatMap(path => {
    const added = changes.files.get(path)?.added;
    if (!added?.size) return [];
    const source = sourceOf(path);
    return measureChangedFile(
      path,
      coverage.get(path) ?? emptyCoverageOf(path, added, source),
      added,
      source,
    );
  });
  const unchecked = [...describeLostLines(files), ...describeUncheckedFiles(coverage, changes, options)];
  const total = sumOf(files, file => file.total);
  const covered = sumOf(files, file => file.covered);
  const pct = percent(covered, total);
  const status = pct >= threshold ? 'passed' : 'failed';

  const remedy =
    status === 'failed' ? `: ${describeMissing(itemsNeededFor({total, covered}, threshold), 'lines')}` : '';
  const headline =
    total === 0
      ? `No ${unchecked.length > 0 ? 'counted' : 'executable'} line changed ${since}`
      : `${formatTotals(totalsOf(total, covered))} of the lines changed ${since}, required ${threshold}%${remedy}`;
  const rangeStatus = status === 'failed' ? 'failed' : 'skipped';
  const rangeTexts = describeUncoveredRanges(files, options.coverageByTestFile);
  const findings: Finding[] = [
    {status, text: [headline]},
    ...rangeTexts.map((range): Finding => ({status: rangeStatus, text: range})),
    ...unchecked,
  ];
  return {kind: 'changedLines', name, status, findings, threshold, total, covered, pct, files};
}
