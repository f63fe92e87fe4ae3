// Rewrites the paths in a shard, which are relative to its own `rootDir`, to suit the merged run.
import {normalizePath, resolvePath} from '../base/paths';
import type {EveryFieldOf} from '../base/records';
import {mapFramePaths} from '../failures/stack';
import type {OpenHandles} from '../model/openHandles';
import type {RerunContext} from '../model/rerun';
import type {FailureLocation, LogEntry, TestCase, TestFile} from '../model/testFile';
import type {ShardHeader} from './format/schemas';

/** A new field belongs in these lists only if it holds no path. */
type UnchangedInOutput = 'logCharsCut' | 'logCallsCut' | 'attachments';
type UnchangedInTest =
  | 'title'
  | 'ancestors'
  | 'status'
  | 'durationMs'
  | 'attempts'
  | 'passedEveryAttempt'
  | 'failedOnlyEarlier'
  | 'seedInName'
  | 'expectedFailure'
  | 'quarantine'
  | 'quarantined'
  | 'location';
type UnchangedInFile =
  | 'project'
  | 'hasMadeUpProject'
  | 'shard'
  | 'startTime'
  | 'endTime'
  | 'timing'
  | 'heapBytes'
  | 'reused'
  | 'isNeverReused'
  | 'isSerial'
  | 'reuseRemedy'
  | 'audit'
  | 'seed'
  | 'obsoleteSnapshots'
  | 'logsWerePrinted'
  | 'rerun';

const located = <Location extends FailureLocation>(
  location: Location | undefined,
  pathPrefix: string,
): Location | undefined => location && {...location, path: resolvePath(pathPrefix, location.path)};

export const placeOpenHandles = ({found, watchedFiles}: OpenHandles, pathPrefix: string): OpenHandles => ({
  watchedFiles,
  found: found.map(handle => ({
    ...handle,
    file: handle.file && resolvePath(pathPrefix, handle.file),
    location: located(handle.location, pathPrefix),
  })),
});

function placeWhyRan(
  {whyRan, pathInWhyRan}: TestFile,
  placePath: (path: string) => string,
): string | undefined {
  if (!whyRan || !pathInWhyRan) return whyRan;
  return ` ${whyRan}`.replace(` ${pathInWhyRan} `, () => ` ${placePath(pathInWhyRan) || '.'} `).slice(1);
}

/** Puts `pathPrefix`, the package's folder in the repository, in front of every path in a test file's results. */
export function placeTestFile(file: TestFile, pathPrefix: string): TestFile {
  if (!pathPrefix) return file;
  const placePath = (path: string): string => resolvePath(pathPrefix, path);
  const placeError = (error: string): string => mapFramePaths(error, placePath);
  const placeLocation = <Location extends FailureLocation>(location?: Location) =>
    located(location, pathPrefix);
  // A log's `origin` is the `path:line:column` of the call that wrote it.
  const placeLog = (log: LogEntry): LogEntry => ({...log, origin: log.origin && placePath(log.origin)});
  const placeTest = (test: TestCase): TestCase => {
    const placed = {
      errors: test.errors?.map(placeError),
      retryErrors: test.retryErrors?.map(placeError),
      failedAt: placeLocation(test.failedAt),
      logs: test.logs?.map(placeLog),
    } satisfies EveryFieldOf<TestCase, UnchangedInTest | UnchangedInOutput>;
    return {...test, ...placed};
  };
  const placed = {
    path: placePath(file.path),
    whyRan: placeWhyRan(file, placePath),
    pathInWhyRan: undefined,
    changedInputs: file.changedInputs?.map(placePath),
    error: file.error && placeError(file.error),
    failedAt: placeLocation(file.failedAt),
    logs: file.logs?.map(placeLog),
    consoleWarnings: file.consoleWarnings?.map(warning => ({
      ...warning,
      location: placeLocation(warning.location),
    })),
    tests: file.tests.map(placeTest),
  } satisfies EveryFieldOf<TestFile, UnchangedInFile | UnchangedInOutput>;
  return {...file, ...placed};
}

/**
 * Makes a shard's rerun command work from the folder in which the merge runs. `rootFromMergeDir` is the path from
 * that folder to the shard's `rootDir`, and `pathPrefix` is what `placeTestFile` was given. Each is empty or ends
 * with a slash.
 */
export function placeRerun(
  {run, rootFromCwd = ''}: ShardHeader,
  rootFromMergeDir: string,
  pathPrefix: string,
): RerunContext {
  const context = {
    ...run.rerun,
    // Release 0.2.0 recorded this flag, because its rerun command selected test files by patterns.
    configArgs: run.rerun.configArgs.filter(arg => arg !== '--runTestsByPath=false'),
    // A rerun of the merged run must cover all shards.
    originalArgs: run.rerun.originalArgs?.filter(arg => !arg.startsWith('--shard=')),
    packageFolder: pathPrefix || undefined,
  };
  if (!rootFromMergeDir) return {...context, rootFromCwd: rootFromCwd.startsWith('..') ? '' : rootFromCwd};

  // If Jest was started in a folder above its `rootDir`, the rerun command starts in that folder too.
  const startedAboveRoot = rootFromCwd !== '' && `/${rootFromMergeDir}`.endsWith(`/${rootFromCwd}/`);
  const folder = startedAboveRoot ? rootFromMergeDir.slice(0, -`${rootFromCwd}/`.length) : rootFromMergeDir;
  return {
    ...context,
    folder: normalizePath(folder) || undefined,
    rootFromCwd: startedAboveRoot ? rootFromCwd : '',
  };
}
