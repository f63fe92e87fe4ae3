import {normalizePath, resolvePath} from '../base/paths';
import {moveFrames} from '../failures/stack';
import type {RerunContext} from '../model/rerun';
import type {FailureLocation, LogEntry, TestFile} from '../model/testFile';
import type {ShardHeader} from './format/schemas';

/** A test file of a package at `prefix`, with all its paths from the repository's root. */
export function placeTestFile(file: TestFile, prefix: string): TestFile {
  if (!prefix) return file;
  const place = (path: string): string => resolvePath(prefix, path);
  const placeError = (error: string): string => moveFrames(error, place);
  const placeLocation = (location?: FailureLocation) => location && {...location, path: place(location.path)};
  const placeLog = (log: LogEntry): LogEntry => ({...log, origin: log.origin && place(log.origin)});
  return {
    ...file,
    path: place(file.path),
    error: file.error && placeError(file.error),
    failedAt: placeLocation(file.failedAt),
    logs: file.logs?.map(placeLog),
    tests: file.tests.map(test => ({
      ...test,
      errors: test.errors?.map(placeError),
      retryErrors: test.retryErrors?.map(placeError),
      failedAt: placeLocation(test.failedAt),
      logs: test.logs?.map(placeLog),
    })),
  };
}

/**
 * Makes a shard's rerun command work from the folder in which the merge runs. `wayToRoot` leads from there to the
 * shard's `rootDir`, and `prefix` is what `placeTestFile` was given. Each is empty or ends with a slash.
 */
export function placeRerun(
  {run, rootFromCwd = ''}: ShardHeader,
  wayToRoot: string,
  prefix: string,
): RerunContext {
  const context = {
    ...run.rerun,
    // Release 0.2.0 named files by patterns, and recorded a flag for that.
    configArgs: run.rerun.configArgs.filter(arg => arg !== '--runTestsByPath=false'),
    // The merged run stands for all shards.
    originalArgs: run.rerun.originalArgs?.filter(arg => !arg.startsWith('--shard=')),
    packageFolder: prefix || undefined,
  };
  if (!wayToRoot) return {...context, rootFromCwd: rootFromCwd.startsWith('..') ? '' : rootFromCwd};

  const startedAboveRoot = rootFromCwd !== '' && `/${wayToRoot}`.endsWith(`/${rootFromCwd}/`);
  const folder = startedAboveRoot ? wayToRoot.slice(0, -rootFromCwd.length - 1) : wayToRoot;
  return {
    ...context,
    folder: normalizePath(folder) || undefined,
    rootFromCwd: startedAboveRoot ? rootFromCwd : '',
  };
}
