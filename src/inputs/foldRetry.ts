import {groupBy, unique, type EveryFieldOf} from '../base/records';
import type {Run} from '../model/run';
import {
  type ReuseDetail,
  failedOrSetAside,
  hasFailed,
  hasRun,
  isFlaky,
  withoutSeed,
  type LogEntry,
  type LogsAndAttachments,
  type TestCase,
  type TestFile,
} from '../model/testFile';
import {describeObsoleteSnapshots} from '../report/verdict';
import {fileLabel, labelInJest} from '../wording/format';

const nameOf = ({ancestors, title, seedInName}: TestCase): string =>
  JSON.stringify([...ancestors, title].map(text => withoutSeed(text, seedInName)));

function joined<Item>(earlier: Item[] = [], later: Item[] = []): Item[] | undefined {
  return earlier.length + later.length > 0 ? [...earlier, ...later] : undefined;
}

const numbered = (logs: LogEntry[] = [], earlierAttempts = 0): LogEntry[] =>
  logs.map(entry => ({...entry, attempt: (entry.attempt ?? 1) + earlierAttempts}));

/** What a failed attempt printed or attached explains the flaky test, so it is kept. */
const outputOfBoth = (
  earlier: LogsAndAttachments,
  later: LogsAndAttachments,
  earlierAttempts = 0,
): LogsAndAttachments =>
  ({
    logs:
      earlierAttempts > 0
        ? joined(numbered(earlier.logs), numbered(later.logs, earlierAttempts))
        : joined(earlier.logs, later.logs),
    attachments: joined(
      earlier.attachments,
      later.attachments?.map(each => ({...each, attempt: each.attempt && each.attempt + earlierAttempts})),
    ),
  }) satisfies EveryFieldOf<LogsAndAttachments, 'logCharsCut' | 'logCallsCut'>;

/** The result of a test whose earlier attempt failed with these errors. */
function afterFailure(earlier: TestCase | undefined, errors: string[], later: TestCase): TestCase {
  return {
    ...later,
    ...outputOfBoth(earlier ?? {}, later, earlier?.attempts ?? 1),
    attempts: (earlier?.attempts ?? 1) + (later.attempts ?? 1),
    passedEveryAttempt: undefined,
    failedOnlyEarlier: undefined,
    retryErrors: [...(earlier?.retryErrors ?? []), errors.join('\n\n'), ...(later.retryErrors ?? [])],
  };
}

/** `fileError` is the error with which the file failed to run at first, if the retry did not have one. */
function foldTest(earlier: TestCase | undefined, later: TestCase, fileError?: string): TestCase {
  if (!hasRun(later)) return earlier ?? later;
  if (earlier && failedOrSetAside(earlier)) return afterFailure(earlier, earlier.errors ?? [], later);
  if (fileError !== undefined) return afterFailure(earlier, [fileError], later);
  // Jest reruns whole files, so this test had not failed. The retry matters only if it shows something new.
  const showsTrouble = failedOrSetAside(later) || isFlaky(later);
  return earlier && hasRun(earlier) && !showsTrouble ? earlier : later;
}

/** Tests with equal names are paired by their order. Under `--randomize`, the failing ones are paired first. */
function foldTests(earlier: TestFile, later: TestFile, isShuffled: boolean): TestCase[] {
  const inPairingOrder = (tests: TestCase[]): TestCase[] =>
    isShuffled ? [...tests].sort((a, b) => Number(failedOrSetAside(b)) - Number(failedOrSetAside(a))) : tests;
  const fileError = later.error === undefined ? earlier.error : undefined;
  const earlierByName = groupBy(inPairingOrder(earlier.tests), nameOf);
  const foldedByEarlier = new Map<TestCase, TestCase>();
  const newTests: TestCase[] = [];
  for (const test of inPairingOrder(later.tests)) {
    const earlierTest = earlierByName.get(nameOf(test))?.shift();
    const folded = foldTest(earlierTest, test, fileError);
    if (earlierTest) foldedByEarlier.set(earlierTest, folded);
    else newTests.push(folded);
  }
  return [...earlier.tests.map(test => foldedByEarlier.get(test) ?? test), ...newTests];
}

type KeptFromFirstAttempt =
  | 'path'
  | 'project'
  | 'hasMadeUpProject'
  | 'shard'
  | 'startTime'
  | 'endTime'
  | 'timing'
  | 'heapBytes'
  | 'reused'
  | 'whyRan'
  | ReuseDetail
  | 'consoleWarnings'
  | 'logsWerePrinted'
  | 'rerun';

/** The file keeps the times of its first attempt, so that the shard's timeline stays true. */
function foldFile(earlier: TestFile, later: TestFile, isShuffled: boolean): void {
  const {error, failedAt, seed, obsoleteSnapshots} = later;
  const tests = foldTests(earlier, later, isShuffled);
  const changes = {tests, error, failedAt, seed, obsoleteSnapshots} satisfies EveryFieldOf<
    TestFile,
    KeptFromFirstAttempt | keyof LogsAndAttachments
  >;
  Object.assign(earlier, changes, outputOfBoth(earlier, later));
}

/**
 * Changes `first` so that it has the final result of each test that `retry` ran again. Returns the file of `first` that
 * each of the retry's files has become.
 */
export function foldRetry(first: Run, retry: Run): Map<TestFile, TestFile> {
  // One file can run in several projects without names, under one label. Only those that failed were retried.
  const failedFirst = [...first.files].sort((a, b) => Number(hasFailed(b)) - Number(hasFailed(a)));
  const earlierByLabel = groupBy(failedFirst, labelInJest);
  const foldedFiles = new Map<TestFile, TestFile>();
  for (const file of retry.files) {
    const earlier = earlierByLabel.get(labelInJest(file))?.shift();
    if (earlier) foldFile(earlier, file, retry.seed !== undefined);
    else first.files.push(file);
    foldedFiles.set(file, earlier ?? file);
  }
  if (first.openHandles && retry.openHandles) {
    // A test that failed may not have reached its clean-up, so the retry counts.
    const retried = new Set([...foldedFiles.values()].map(fileLabel));
    const kept = first.openHandles.found.filter(
      ({file = '', project}) => !retried.has(fileLabel({path: file, project})),
    );
    first.openHandles.found = [...kept, ...retry.openHandles.found];
  }
  first.endTime = Math.max(first.endTime, retry.endTime);
  first.errors = unique([...first.errors, ...retry.errors]);
  first.warnings = unique([...first.warnings, ...retry.warnings]);
  // A snapshot that did not match is no reason to fail once its test has passed.
  const mayStillFail = first.files.some(hasFailed) || describeObsoleteSnapshots(first).length > 0;
  first.snapshotsFailed = retry.snapshotsFailed || (first.snapshotsFailed && mayStillFail);
  return foldedFiles;
}
