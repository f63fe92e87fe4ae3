import {extname} from 'node:path';
import {listSome, plural} from '../../base/text';
import {percent, type FileCoverage} from '../../model/coverage';
import {formatRange, uncoveredRanges} from '../../model/lineRanges';
import {nearestTo, type CoverageByTestFile} from '../../model/coverageByTestFile';
import type {ChangedFile, ChangedLinesGate, Finding} from '../../model/report';
import {describeMissing} from '../../wording/describeCheck';
import {itemsToReach} from '../thresholds/checkThresholds';
import {changedCode, changesFit} from './changedCode';
import {CODE_EXTENSIONS, type Changes, type FileChanges} from '../../project/changes/changes';
import {executableChanges} from './executableChanges';

const MAX_LISTED_RANGES = 20;
const MAX_NAMED_FILES = 5;
// Outside the project, tests, their helpers, tools' settings and types: nobody expects coverage of these.
const NOT_SOURCE =
  /^\.\.\/|(^|\/)(node_modules|__\w+__|tests?)\/|(^|\/)\.|\.(test|spec|config|setup|d)\.\w+$/;

interface Rule {
  name: string;
  /** What the changes are measured from, in words. */
  since: string;
  threshold: number;
  sourceOf: (path: string) => string | undefined;
  testPaths: ReadonlySet<string>;
  reach?: CoverageByTestFile;
}

function changedFile(path: string, file: FileCoverage, changes: FileChanges): ChangedFile {
  if (!file.statementMap && Object.keys(file.s).length > 0) {
    throw new Error(`the coverage of ${path} has no statementMap, which tells its lines.`);
  }
  const lines = executableChanges(file, changes);
  // A range must not reach across unchanged lines, so each of those counts as hit.
  const unchanged = [...changes.keys()].flatMap(line =>
    changes.has(line + 1) ? [] : [[line + 1, 1] as const],
  );
  return {
    path,
    changed: [...changes.keys()],
    total: lines.length,
    covered: lines.filter(([, hits]) => hits > 0).length,
    uncovered: uncoveredRanges([...lines, ...unchanged]),
  };
}

/** What the gate could not look at. Without this, it would read as "nothing changed". */
function blindSpots(
  coverage: ReadonlyMap<string, FileCoverage>,
  changes: Changes,
  {sourceOf, testPaths}: Rule,
): Finding[] {
  const extensions = new Set([...CODE_EXTENSIONS, ...[...coverage.keys()].map(path => extname(path))]);
  const isSource = (path: string): boolean =>
    extensions.has(extname(path)) && !NOT_SOURCE.test(path) && !testPaths.has(path);
  const differing = [...changes.files].flatMap(([path, lines]) => {
    const source = coverage.has(path) ? sourceOf(path) : undefined;
    return source === undefined || changesFit(lines, source) ? [] : path;
  });
  const spots = [
    [
      'Not checked, as their changes cannot be seen (in a submodule, ignored, or binary to git)',
      changes.unseen,
    ],
    [
      'Not checked, as they changed but have no coverage (see collectCoverageFrom)',
      changes.unmeasured.filter(isSource),
    ],
    ['Not certain, as the changes are those of another version than was tested', differing],
  ] as const;
  return spots.flatMap(([why, paths]) =>
    paths.length > 0 ? {status: 'skipped', text: `${why}: ${listSome(paths, MAX_NAMED_FILES)}`} : [],
  );
}

/** Only files with coverage count. */
export function checkChangedLines(
  coverage: ReadonlyMap<string, FileCoverage>,
  changes: Changes,
  rule: Rule,
): ChangedLinesGate {
  const {name, since, threshold, sourceOf} = rule;
  if (coverage.size > 0 && changes.unseen.length >= coverage.size) {
    throw new Error(
      `no change to any covered file can be seen, such as ${changes.unseen[0]}. They are ignored, in a submodule, or not in this checkout.`,
    );
  }
  const files = [...coverage].flatMap(([path, file]) => {
    const fileChanges = changes.files.get(path);
    return fileChanges?.size ? changedFile(path, file, changedCode(fileChanges, path, sourceOf(path))) : [];
  });
  const total = files.reduce((sum, file) => sum + file.total, 0);
  const covered = files.reduce((sum, file) => sum + file.covered, 0);
  const pct = percent(covered, total);
  const status = pct >= threshold ? 'passed' : 'failed';

  const remedy =
    status === 'failed' ? `: ${describeMissing(itemsToReach({total, covered}, threshold), 'lines')}` : '';
  const headline =
    total === 0
      ? `No executable line changed ${since}`
      : `${pct}% (${covered}/${total}) of the lines changed ${since}, required ${threshold}%${remedy}`;
  const ranges = files.flatMap(({path, uncovered}) => uncovered.map(range => ({path, range})));
  const listed = ranges.slice(0, MAX_LISTED_RANGES).map(({path, range}) => {
    const nearest = nearestTo(rule.reach?.recordsBySource.get(path) ?? [], path, range[0])?.files[0];
    return `Not covered: ${path}:${formatRange(range)}${nearest ? ` (nearest test file: ${nearest.path})` : ''}`;
  });
  if (ranges.length > listed.length) {
    listed.push(`Not covered: ${plural(ranges.length - listed.length, 'more range')}`);
  }
  const findings: Finding[] = [
    {status, text: headline},
    ...listed.map(text => ({status: status === 'failed' ? status : 'skipped', text}) as const),
    ...blindSpots(coverage, changes, rule),
  ];
  return {kind: 'changedLines', name, status, findings, threshold, total, covered, pct, files};
}
