import {unique} from '../base/records';
import type {Failure} from '../failures/Failure';
import {testFilesOf, type CoverageRecord} from '../model/coverageByTestFile';
import type {Run} from '../model/run';
import type {TestFile} from '../model/testFile';
import {changesMatchSource} from '../project/changes/changedCode';
import type {Changes, DiffFiles} from '../project/changes/changes';
import {changesFromDiff} from '../project/changes/diffFileChanges';
import {findBase, NoBaseError} from '../project/changes/findBase';
import {gitChanges, type DiffLimits} from '../project/changes/gitChanges';
import type {Git} from '../project/Git';
import {sourceReader} from '../project/readSources';
import {changedPlaces, lineCountOf} from './changedPlaces';
import {relateToFailures} from './otherChanges';
import {quoteChange} from './quoteChange';
import {rankSuspects, recordsFromStacks, type ChangedSource} from './rankSuspects';
import {unjudgedChanges} from './unjudgedChanges';
import type {SuspectFile, Suspicion} from './Suspicion';

const DIFF_LIMITS: DiffLimits = {maxDiffMib: 16, maxRenamedFiles: 1000};
const RENAMES_SKIPPED =
  'Suspects take files that were both renamed and edited for new ones: there are too many to compare.';

type RecordsBySource = ReadonlyMap<string, CoverageRecord[]>;
type GitBase = Extract<Suspicion['base'], {ref: string}>;

interface SuspectSettings {
  rootDir: string;
  git: Git;
  warn: (message: string) => void;
  includeSource: boolean;
  /** The absolute paths of the files and folders that the run itself writes. */
  writtenPaths: string[];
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
  // CI's commit comes first, because the checkout's copy of the branch may be out of date.
  const pullRequestRefs = [baseCommit, baseBranch && `origin/${baseBranch}`, baseBranch].flatMap(
    ref => ref ?? [],
  );
  const bases = pullRequestRefs.map((ref): GitBase => ({kind: 'pullRequest', ref}));
  if (lastPassingCommit) bases.push({kind: 'lastPassed', ref: lastPassingCommit});
  return [...bases, {kind: 'head', ref: 'HEAD'}];
}

interface MeasuredChanges {
  base: Suspicion['base'];
  changes: Changes;
}

async function askGit(
  run: Run,
  paths: string[],
  settings: SuspectSettings,
): Promise<MeasuredChanges | undefined> {
  for (const base of candidateBases(run, settings)) {
    try {
      const found = await findBase(settings.git, base.ref, run.origin);
      return {base, changes: await gitChanges(settings.git, found, paths, DIFF_LIMITS)};
    } catch (error) {
      if (!(error instanceof NoBaseError)) throw error;
    }
  }
  return undefined;
}

/** Only a source file that a failing test file ran can be a suspect. */
function possibleSuspects(run: Run, failing: ReadonlySet<TestFile>, stackRecords: RecordsBySource): string[] {
  const pathsThatRan = [...(run.coverageByTestFile?.recordsBySource ?? [])].flatMap(([path, records]) =>
    records.some(({files}) => files.some(file => failing.has(file))) ? path : [],
  );
  return unique([...pathsThatRan, ...stackRecords.keys()]);
}

async function measureChanges(
  run: Run,
  paths: string[],
  settings: SuspectSettings,
): Promise<MeasuredChanges | undefined> {
  if (settings.diff) {
    const coveredPaths = [...(run.coverage?.files.keys() ?? [])];
    return {
      base: {kind: 'diffFile'},
      changes: changesFromDiff(settings.diff, coveredPaths, run.origin.folder),
    };
  }
  // Without a commit there is nothing to compare with.
  if (!run.origin.commit) return undefined;
  return settings.git.optional(['suspects'], () => askGit(run, paths, settings));
}

function changedSources(
  run: Run,
  changes: Changes,
  {paths, stackRecordsBySource}: {paths: string[]; stackRecordsBySource: RecordsBySource},
  rootDir: string,
): ChangedSource[] {
  const sourceOf = sourceReader(run, rootDir);
  return paths.flatMap(path => {
    const diff = changes.files.get(path);
    if (!diff) return [];
    const stackRecords = stackRecordsBySource.get(path) ?? [];
    const records = [...(run.coverageByTestFile?.recordsBySource.get(path) ?? []), ...stackRecords];
    if (records.length === 0) return [];
    const source = sourceOf(path);
    // The lines of another version than was tested would point at the wrong code.
    if (source !== undefined && !changesMatchSource(diff.added, source)) return [];
    const places = changedPlaces(diff, {path, coverage: run.coverage?.files.get(path), source}, records);
    const lineCount =
      source === undefined
        ? places.reduce((most, {lines}) => Math.max(most, lines[1]), 1)
        : lineCountOf(source);
    return {path, lineCount, places, records, isChanged: (line: number) => diff.added.has(line)};
  });
}

/** Where some inputs of a merge did not record which test file ran what, their test files are not counted. */
function countedTestFiles({files, coverageByTestFile}: Run): TestFile[] {
  return coverageByTestFile?.isPartial
    ? testFilesOf([...coverageByTestFile.recordsBySource.values()].flat())
    : files;
}

/** A package's run does not measure the code of another. Undefined if all test files are of packages that have measured the source. */
function tallyOfMeasuring(
  {records}: ChangedSource,
  files: TestFile[],
  failing: ReadonlySet<TestFile>,
): ChangedSource['among'] {
  const folders = new Set(testFilesOf(records).map(({rerun}) => rerun?.packageFolder));
  const measuring = files.filter(({rerun}) => folders.has(rerun?.packageFolder));
  const failingFiles = measuring.filter(file => failing.has(file)).length;
  return measuring.length < files.length
    ? {failingFiles, passingFiles: measuring.length - failingFiles}
    : undefined;
}

function suspectFileOf(path: string, changes: Changes): SuspectFile {
  const {added = [], removals = []} = changes.files.get(path) ?? {};
  return {
    path,
    changedLines: [...added].map(([line]) => line),
    deletedAt: removals.flatMap(({line, addedCount}) => (addedCount === 0 ? line : [])),
  };
}

function* textsOf(
  paths: Iterable<string>,
  sourceOf: (path: string) => string | undefined,
): Generator<[string, string]> {
  for (const path of paths) yield [path, sourceOf(path) ?? ''];
}

/** Finds the changes that have to do with the failures. Returns undefined if git cannot tell what has changed. */
export async function findSuspects(
  run: Run,
  failures: readonly Failure[],
  settings: SuspectSettings,
): Promise<Suspicion | undefined> {
  const failing = new Set(failures.map(({file}) => file));
  const stackRecordsBySource = recordsFromStacks(failures);
  const paths = possibleSuspects(run, failing, stackRecordsBySource);
  const measured = await measureChanges(run, paths, settings);
  if (!measured) return undefined;
  const {base, changes} = measured;
  if (changes.hasSkippedRenames) settings.warn(RENAMES_SKIPPED);

  const sources = changedSources(run, changes, {paths, stackRecordsBySource}, settings.rootDir);
  const counted = unique([...countedTestFiles(run), ...failing]);
  const suspects = rankSuspects(
    sources.map(source => ({...source, among: tallyOfMeasuring(source, counted, failing)})),
    failures,
  );
  const [first] = suspects;
  const firstDiff = first && changes.files.get(first.path);
  if (firstDiff && settings.includeSource) first.code = quoteChange(first, firstDiff);
  const editedTestPaths = unique([...failing].map(({path}) => path)).filter(path =>
    changes.editedPaths.has(path),
  );
  const loadedTexts = textsOf(
    unique([...[...failing].map(({path}) => path), ...paths]),
    sourceReader(run, settings.rootDir),
  );
  const otherChanges = relateToFailures(
    unjudgedChanges(run, changes, {suspects, failures}, settings),
    failures,
    loadedTexts,
    new Set(run.files.map(({path}) => path)),
  );

  return {
    base,
    suspects,
    suspectFiles: unique(suspects.map(({path}) => path)).map(path => suspectFileOf(path, changes)),
    stackRecordsBySource,
    allFailingFiles: failing.size,
    allPassingFiles: counted.length - failing.size,
    editedTestPaths: editedTestPaths.sort(),
    otherChanges,
  };
}
