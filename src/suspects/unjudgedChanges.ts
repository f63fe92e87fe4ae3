import {pathBelow, relativePath} from '../base/paths';
import {unique} from '../base/records';
import type {Failure} from '../failures/Failure';
import {userFramesOfEach} from '../failures/stack';
import {testFilesOf} from '../model/coverageByTestFile';
import type {Run} from '../model/run';
import {hasFailed, type TestFile} from '../model/testFile';
import type {Changes} from '../project/changes/changes';
import {sourceReader} from '../project/readSources';
import {uncountedChanges} from './changedPlaces';
import type {OtherChange, Suspect} from './Suspicion';

const NO_CHANGE_OF_THE_USER = /(^|\/)node_modules(\/|$)|\.debrief$/;

/** Each package of a merge has projects of its own. */
const projectOf = ({project, rerun}: TestFile): string => `${rerun?.packageFolder}\0${project}`;

/** The changes that are no suspects. A changed file is left out only if it has a suspect. */
export function unjudgedChanges(
  run: Run,
  changes: Changes,
  {suspects, failures}: {suspects: readonly Suspect[]; failures: readonly Failure[]},
  {rootDir, writtenPaths}: {rootDir: string; writtenPaths: string[]},
): OtherChange[] {
  const sourceOf = sourceReader(run, rootDir);
  const written = writtenPaths.map(file => relativePath(rootDir, file));
  const failingPaths = new Set(run.files.filter(hasFailed).map(({path}) => path));
  const failingProjects = unique(run.files.filter(hasFailed).map(projectOf));
  const hasSeveralProjects = unique(run.files.map(projectOf)).length > 1;
  const isIgnored = (path: string): boolean =>
    failingPaths.has(path) ||
    NO_CHANGE_OF_THE_USER.test(path) ||
    written.some(file => path === file || pathBelow(file, path));
  // A suite that fails to run leaves no coverage, so it may have loaded any file.
  const hasSuiteWithoutCoverage = run.files.some(file => file.error !== undefined && file.tests.length === 0);
  const {recordsBySource, isPartial} = run.coverageByTestFile ?? {};
  const knowsLoaders = recordsBySource && !isPartial && !hasSuiteWithoutCoverage;
  const filesByFramePath = new Map(
    failures.flatMap(({file, errors}) =>
      userFramesOfEach(errors)
        .flat()
        .map(({point}) => [point.path, file] as const),
    ),
  );

  const unjudgedIn = (path: string): OtherChange | [] => {
    const [coverage, diff] = [run.coverage?.files.get(path), changes.files.get(path)];
    const own = suspects.filter(suspect => suspect.path === path);
    if (!coverage || !knowsLoaders) return own.length > 0 ? [] : {path};
    const isSuspect = (line: number): boolean =>
      own.some(
        ({lines: [first, last], deletedAt}) => (first <= line && line <= last) || deletedAt === line - 1,
      );
    const uncounted = diff ? uncountedChanges(diff, {path, coverage, source: sourceOf(path)}) : [];
    const line = uncounted.find(each => !isSuspect(each));
    if (!line && own.length > 0) return [];
    const loaders = testFilesOf(recordsBySource.get(path) ?? []);
    // A module whose import throws has no coverage.
    const loader = loaders.find(hasFailed) ?? filesByFramePath.get(path);
    if (line) return {path, line, loadedBy: loader?.path};
    // Each project chooses what it instruments, so a failing one may have loaded the file without a trace.
    if (
      !loader &&
      hasSeveralProjects &&
      failingProjects.some(project => !loaders.map(projectOf).includes(project))
    ) {
      return {path};
    }
    const [firstAdded] = diff?.added.keys() ?? [];
    return loader
      ? {path, line: firstAdded ?? diff?.removals[0]?.line, loadedBy: loader.path}
      : {path, isUnseen: true};
  };
  const removed = [...changes.removedPaths].map(([path, movedTo]) => ({path, isRemoved: true, movedTo}));
  const edited = [...changes.editedPaths].flatMap(unjudgedIn);
  return [...removed, ...edited].filter(({path}) => !isIgnored(path));
}
