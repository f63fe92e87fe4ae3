import * as v from 'valibot';
import {normalizePath} from '../base/paths';
import {userFrames} from '../failures/stack';
import {FIELDS, parseAs} from '../io/json/schema';
import {ErrorText} from '../jest/results/ErrorText';
import {fromJestAssertions} from '../jest/results/fromJestAssertions';
import {areTimesWithinRun, reconcileFile, unlistedFailures} from '../jest/results/reconcile';
import {emptyRun, type Run} from '../model/run';
import {hasFailed, type TestFile} from '../model/testFile';
import {stripColours} from '../wording/plainText';
import type {ProjectRoots} from './ProjectRoots';

const {text, texts, time, attempts} = FIELDS;

const testResultSchema = v.object({
  name: text,
  status: text,
  message: v.nullish(text, ''),
  startTime: v.optional(v.fallback(time, 0), 0),
  endTime: v.optional(v.fallback(time, 0), 0),
  assertionResults: v.array(
    v.object({
      title: v.nullish(text),
      ancestorTitles: v.nullish(texts),
      status: v.picklist(['passed', 'failed', 'pending', 'todo', 'skipped', 'disabled', 'focused']),
      duration: v.nullish(v.number()),
      failureMessages: v.nullish(v.array(v.nullable(text))),
      invocations: v.nullish(attempts),
      retryReasons: v.nullish(texts),
      failing: v.nullish(v.boolean()),
      location: v.nullish(v.object({line: v.nullish(v.number()), column: v.nullish(v.number())})),
    }),
  ),
});

const runSchema = v.object({
  startTime: time,
  success: v.optional(v.boolean()),
  numTotalTestSuites: v.nullish(v.number()),
  numFailedTests: v.nullish(v.number()),
  numRuntimeErrorTestSuites: v.nullish(v.number()),
  wasInterrupted: v.optional(v.boolean()),
  snapshot: v.optional(
    v.object({
      failure: v.optional(v.boolean()),
      didUpdate: v.optional(v.boolean()),
      filesRemovedList: v.optional(texts),
      uncheckedKeysByFile: v.optional(v.array(v.object({filePath: text, keys: texts}))),
    }),
  ),
});

/**
 * Jest's JSON does not have the `rootDir` of a test file's project, but stack frames are relative to that folder. So if
 * `/repo/app/src/a.test.js` has a frame in `src/a.test.js`, the folder is `/repo/app`.
 */
function projectRootOf(testPath: string, message: string): string | undefined {
  const path = normalizePath(testPath);
  const frame = [...userFrames(message)].find(({point}) => path.endsWith(`/${point.path}`));
  return frame && path.slice(0, -frame.point.path.length - 1);
}

/** Converts one item of `testResults` in Jest's --json output. */
export function testFileFromJestJson(value: unknown, index: number, roots: ProjectRoots): TestFile {
  const {name, status, message, startTime, endTime, assertionResults} = parseAs(
    testResultSchema,
    value,
    `testResults.${index}`,
  );
  const errorText = new ErrorText(roots.rootOf(name) ?? process.cwd());
  const tests = fromJestAssertions(assertionResults, error => errorText.ofTest(error));
  // The format has no field for a suite that failed to run, so that is inferred from its tests and its message.
  const failedToRun =
    status === 'failed' &&
    (!tests.some(test => test.status === 'failed') ||
      /^ *● Test suite failed to run/m.test(stripColours(message)));
  const file: TestFile = {path: roots.toRootRelative(name), startTime, endTime, tests};
  const suiteError = (): string => errorText.ofSuite({message}, projectRootOf(name, message));
  if (failedToRun) file.error = suiteError();
  reconcileFile(file, {}, suiteError);
  return file;
}

/**
 * Builds the run of Jest's --json output. `members` are its top-level members except `testResults` and `coverageMap`.
 */
export function runFromJestJson(
  members: ReadonlyMap<string, unknown>,
  files: TestFile[],
  roots: ProjectRoots,
  inputName: string,
): Run {
  const {
    startTime,
    success,
    wasInterrupted,
    snapshot = {},
    ...counts
  } = parseAs(runSchema, Object.fromEntries(members), '');
  const obsoleteSnapshotsByPath = new Map(
    snapshot.uncheckedKeysByFile?.map(({filePath, keys}) => [roots.toRootRelative(filePath), keys]),
  );
  for (const file of files) {
    file.obsoleteSnapshots = obsoleteSnapshotsByPath.get(file.path);
    if (!areTimesWithinRun(file.startTime, file.endTime, startTime)) {
      file.startTime = startTime;
      file.endTime = startTime;
    }
  }
  const isIncomplete = wasInterrupted || files.length < (counts.numTotalTestSuites ?? 0);
  const failedForOtherReason = success === false && !snapshot.failure && !files.some(hasFailed);
  return {
    ...emptyRun(startTime),
    endTime: files.reduce((latest, file) => Math.max(latest, file.endTime), startTime),
    files,
    snapshotsFailed: snapshot.failure ?? false,
    obsoleteSnapshotFiles: snapshot.didUpdate
      ? []
      : (snapshot.filesRemovedList?.map(path => roots.toRootRelative(path)) ?? []),
    incomplete: isIncomplete ? [`The run in ${inputName} was interrupted.`] : [],
    errors: failedForOtherReason
      ? [`The run in ${inputName} failed although its tests passed, perhaps on a coverage threshold.`]
      : unlistedFailures(files, counts),
  };
}
