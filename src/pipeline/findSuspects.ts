import {unique} from '../base/records';
import {rankSuspects, recordsFromStacks, type ChangedSource} from '../failures/rankSuspects';
import {testFilesOf} from '../model/coverageByTestFile';
import type {Run} from '../model/run';
import type {Failure} from '../model/statistics';
import type {Suspicion} from '../model/suspects';
import type {TestFile} from '../model/testFile';
import {changesMatchSource} from '../project/changes/changedCode';
import {changedPlaces, lineCountOf} from '../project/changes/changedPlaces';
import type {Changes, DiffFiles} from '../project/changes/changes';
import {changesFromDiff} from '../project/changes/diffFileChanges';
import {gitChanges} from '../project/changes/gitChanges';
import {sourceReader} from '../project/readSources';

type GitBase = Extract<Suspicion['base'], {ref: string}>;

interface SuspectSettings {
  rootDir: string;
  /** The option `changedLines.base`. */
  baseOption?: string;
  /** The content of `--diff-file`. If it is set, git is not run. */
  diff?: DiffFiles;
  lastPassingCommit?: string;
}

/** The bases to try, the best first. A shallow clone may lack some of them. */
function candidateBases({origin}: Run, {baseOption, lastPassingCommit}: SuspectSettings): GitBase[] {
  if (baseOption) return [{kind: 'option', ref: baseOption}];
  const {baseBranch, baseCommit} = origin;
  const pullRequestRefs = [baseBranch && `origin/${baseBranch}`, baseCommit, baseBranch].flatMap(
    ref => ref ?? [],
  );
  const bases = pullRequestRefs.map((ref): GitBase => ({kind: 'pullRequest', ref}));
  if (lastPassingCommit) bases.push({kind: 'lastPassed', ref: lastPassingCommit});
  return [...bases, {kind: 'head', ref: 'HEAD'}];
}

async function measureChanges(
  run: Run,
  settings: SuspectSettings,
): Promise<{base: Suspicion['base']; changes: Changes} | undefined> {
  const coveredPaths = [...(run.coverage?.files.keys() ?? [])];
  if (settings.diff) {
    return {
      base: {kind: 'diffFile'},
      changes: changesFromDiff(settings.diff, coveredPaths, run.origin.folder),
    };
  }
  // Without a commit there is no repository, and starting git would be in vain.
  if (!run.origin.commit) return undefined;
  for (const base of candidateBases(run, settings)) {
    const changes = await gitChanges(base.ref, coveredPaths, settings.rootDir, run.origin).catch(
      () => undefined,
    );
    if (changes) return {base, changes};
  }
  return undefined;
}

function changedSources(
  run: Run,
  failures: readonly Failure[],
  changes: Changes,
  rootDir: string,
): ChangedSource[] {
  const sourceOf = sourceReader(run, rootDir);
  const stackRecordsBySource = recordsFromStacks(failures);
  return [...changes.files].flatMap(([path, diff]) => {
    const stackRecords = (stackRecordsBySource.get(path) ?? []).filter(({lines}) =>
      lines?.some(line => diff.added.has(line)),
    );
    const records = [...(run.coverageByTestFile?.recordsBySource.get(path) ?? []), ...stackRecords];
    if (records.length === 0) return [];
    const source = sourceOf(path);
    // The lines of another version than was tested would point at the wrong code.
    if (source !== undefined && !changesMatchSource(diff.added, source)) return [];
    const linesInStacks = new Set(stackRecords.flatMap(({lines = []}) => lines));
    const places = changedPlaces(diff, {
      path,
      coverage: run.coverage?.files.get(path),
      source,
      linesInStacks,
    });
    const lineCount =
      source === undefined ? Math.max(1, ...places.map(({lines: [, last]}) => last)) : lineCountOf(source);
    return {path, lineCount, places, records, isChanged: (line: number) => diff.added.has(line)};
  });
}

/** Where some inputs of a merge did not record which test file ran what, their test files are not counted. */
function countedTestFiles({files, coverageByTestFile}: Run): TestFile[] {
  return coverageByTestFile?.isPartial
    ? testFilesOf([...coverageByTestFile.recordsBySource.values()].flat())
    : files;
}

/** Finds the changes that have to do with the failures. Returns undefined if there are none, or git cannot tell. */
export async function findSuspects(
  run: Run,
  failures: readonly Failure[],
  settings: SuspectSettings,
): Promise<Suspicion | undefined> {
  const measured = await measureChanges(run, settings);
  if (!measured) return undefined;
  const {base, changes} = measured;

  const suspects = rankSuspects(changedSources(run, failures, changes, settings.rootDir), failures);
  const failing = new Set(failures.map(({file}) => file));
  const editedTestPaths = unique([...failing].map(({path}) => path)).filter(path =>
    changes.editedPaths.has(path),
  );
  if (suspects.length === 0 && editedTestPaths.length === 0) return undefined;

  const passing = countedTestFiles(run).filter(file => !failing.has(file));
  return {
    base,
    suspects,
    allFailingFiles: failing.size,
    allPassingFiles: passing.length,
    editedTestPaths: editedTestPaths.sort(),
  };
}
