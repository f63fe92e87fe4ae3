import {getOrCreate, type EveryFieldOf} from '../../base/records';
import type {TestHistory, RunHistory} from '../../history/RunHistory';
import type {Run} from '../../model/run';
import type {ReuseDetail, LogsAndAttachments, TestCase, TestFile} from '../../model/testFile';
import type {Report} from '../../report/Report';
import type {
  Address,
  FileDetails,
  IndexedFile,
  PageLogsAndAttachments,
  PageTestHistory,
} from '../../viewer/pageData';
import type {BlockWriter} from './BlockWriter';
import type {TestListWriter} from './TestListWriter';

/** `TestListWriter` writes these fields. */
type InTestList =
  | 'title'
  | 'ancestors'
  | 'status'
  | 'durationMs'
  | 'passedEveryAttempt'
  | 'failedOnlyEarlier'
  | 'expectedFailure'
  | 'quarantined'
  | 'location';
type LeftOutOfTest = 'seedInName';
/** The page has these fields only as far as the summary tells of them. */
type LeftOutOfFile = ReuseDetail | 'consoleWarnings' | 'logsWerePrinted';

/** Returns undefined for a test that is unchanged, stable and no slower than usual, which keeps the page small. */
function notableHistory(history?: TestHistory): PageTestHistory | undefined {
  if (!history) return undefined;
  const {change, runs, failures, unstable, since, usualMs} = history;
  if (!change && !unstable && !usualMs) return undefined;
  return {change, runs, failures, unstable, since, usualMs};
}

const hasLogsOrAttachments = ({logs, logCharsCut, logCallsCut, attachments}: LogsAndAttachments): boolean =>
  (logs ?? logCharsCut ?? logCallsCut ?? attachments) !== undefined;

type PackLogsAndAttachments = (owner: LogsAndAttachments) => PageLogsAndAttachments;

/** Returns a function that moves attachment bodies into blocks. Attachments with the same id share one body. */
function logsAndAttachmentsPacker({attachments: bodies}: Run, blocks: BlockWriter): PackLogsAndAttachments {
  const addresses = new Map<string, Address | undefined>();
  const addressOf = (id = ''): Address | undefined =>
    getOrCreate(addresses, id, () => {
      const body = bodies?.get(id);
      return body && blocks.add('attachments', Buffer.from(body).toString('base64'));
    });
  return ({logs, logCharsCut, logCallsCut, attachments}) =>
    ({
      logs,
      logCharsCut,
      logCallsCut,
      attachments: attachments?.map(attachment => ({
        ...attachment,
        id: undefined,
        body: addressOf(attachment.id),
      })),
    }) satisfies EveryFieldOf<LogsAndAttachments>;
}

const hasDetails = (test: TestCase): boolean =>
  (test.errors ?? test.attempts ?? test.quarantine) !== undefined || hasLogsOrAttachments(test);

/** Returns what the page shows only when the file or one of its tests is selected, if there is anything. */
function detailsOf(file: TestFile, packLogsAndAttachments: PackLogsAndAttachments): FileDetails | undefined {
  const {error, failedAt, obsoleteSnapshots, tests} = file;
  const hasOwnDetails = (error ?? obsoleteSnapshots) !== undefined || hasLogsOrAttachments(file);
  if (!hasOwnDetails && !tests.some(hasDetails)) return undefined;
  const details: FileDetails = {
    error,
    failedAt,
    ...packLogsAndAttachments(file),
    obsoleteSnapshots,
    tests: {},
  } satisfies EveryFieldOf<FileDetails, keyof LogsAndAttachments>;
  tests.forEach((test, position) => {
    if (!hasDetails(test)) return;
    const {errors, failedAt, attempts, retryErrors, quarantine} = test;
    details.tests[position] = {
      errors,
      failedAt,
      attempts,
      retryErrors,
      quarantine,
      ...packLogsAndAttachments(test),
    } satisfies EveryFieldOf<TestCase, InTestList | LeftOutOfTest | keyof LogsAndAttachments>;
  });
  return details;
}

function packHistories(
  file: TestFile,
  {byTestOrFile}: RunHistory,
  blocks: BlockWriter,
): Pick<IndexedFile, 'history' | 'testHistories' | 'strips'> {
  const ofFile = byTestOrFile.get(file);
  const ofTests = file.tests.map(test => byTestOrFile.get(test));
  const notableOfTests = ofTests.map(notableHistory);
  return {
    history: notableHistory(ofFile),
    // Spreading the array into an object lets JSON leave out the tests without a notable history.
    testHistories: notableOfTests.some(Boolean) ? blocks.add('tests', {...notableOfTests}) : undefined,
    strips: blocks.add(
      'strips',
      [ofFile, ...ofTests].map(history => history?.strip),
    ),
  };
}

function packFile(
  file: TestFile,
  testLists: TestListWriter,
  packLogsAndAttachments: PackLogsAndAttachments,
  history?: RunHistory,
): IndexedFile {
  const {path, project, shard, startTime, endTime, timing, error, obsoleteSnapshots} = file;
  const {blocks} = testLists;
  const {tests, titles} = testLists.add(file);
  const details = detailsOf(file, packLogsAndAttachments);
  return {
    path,
    project,
    hasMadeUpProject: file.hasMadeUpProject,
    shard,
    startTime,
    endTime,
    timing: timing && {
      start: timing.start,
      phases: timing.phases,
      ranFirstOn: timing.ranFirstOn,
      worker: timing.worker,
      warmUp: timing.warmUp,
    },
    heapBytes: file.heapBytes,
    rerun: file.rerun,
    seed: file.seed,
    reused: file.reused,
    whyRan: file.whyRan,
    broken: error !== undefined || undefined,
    hasLogs: hasLogsOrAttachments(file) || undefined,
    obsoleteCount: obsoleteSnapshots?.length,
    tests,
    titles,
    details: details && blocks.add('details', details),
    ...(history && packHistories(file, history, blocks)),
  } satisfies IndexedFile & EveryFieldOf<TestFile, LeftOutOfFile | keyof FileDetails>;
}

/** Adds the tests of every file to the page's blocks, and returns the part of the index that points at them. */
export function packTests({run, history}: Report, testLists: TestListWriter): IndexedFile[] {
  const packLogsAndAttachments = logsAndAttachmentsPacker(run, testLists.blocks);
  return run.files.map(file => packFile(file, testLists, packLogsAndAttachments, history));
}
