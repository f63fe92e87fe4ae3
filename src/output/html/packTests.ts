import {getOrCreate} from '../../base/records';
import type {FailureGroup} from '../../failures/groupFailures';
import {otherMessagesOf} from '../../failures/otherMessages';
import type {TestHistory, RunHistory} from '../../model/history';
import type {Report} from '../../model/report';
import type {Run} from '../../model/run';
import {isFlaky} from '../../model/statistics';
import {sameTitles, type LogsAndAttachments, type TestCase, type TestFile} from '../../model/testFile';
import {
  STATUS_LETTERS,
  testId,
  type Address,
  type FileDetails,
  type FileTests,
  type IndexedFile,
  type PageLogsAndAttachments,
  type PageIndex,
  type PageTestHistory,
} from '../../viewer/pageData';
import type {BlockWriter} from './BlockWriter';

const MAX_FAILURE_GROUPS = 20;
const MAX_TESTS_PER_GROUP = 100;

const titleOf = ({title}: TestCase): string => title;
const durationOf = ({durationMs}: TestCase): number | null => durationMs && Math.round(durationMs);

function statusLetterOf(test: TestCase): string {
  const passedOnRetry = test.status === 'passed' && isFlaky(test);
  const letter = passedOnRetry ? STATUS_LETTERS.flaky : STATUS_LETTERS[test.status];
  return test.expectedFailure ? letter.toUpperCase() : letter;
}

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
  return ({logs, logCharsCut, logCallsCut, attachments}) => ({
    logs,
    logCharsCut,
    logCallsCut,
    attachments: attachments?.map(attachment => ({
      ...attachment,
      id: undefined,
      body: addressOf(attachment.id),
    })),
  });
}

function packFile(
  file: TestFile,
  blocks: BlockWriter,
  packLogsAndAttachments: PackLogsAndAttachments,
  history?: RunHistory,
): IndexedFile {
  const {path, project, shard, startTime, endTime, timing, error, obsoleteSnapshots, tests} = file;
  const details: FileDetails = {
    error,
    failedAt: file.failedAt,
    ...packLogsAndAttachments(file),
    obsoleteSnapshots,
    tests: {},
  };
  let hasDetails = (error ?? obsoleteSnapshots) !== undefined || hasLogsOrAttachments(file);
  const groups: FileTests['groups'] = [];
  let group: FileTests['groups'][number] | undefined;
  // One pass finds the describe groups, the details and the status letters, because a run may have very many tests.
  const statusLetters = tests.map((test, position) => {
    const {ancestors, errors, failedAt, attempts, retryErrors} = test;
    // A group is a pair: the titles of the describe blocks, and the number of consecutive tests in them.
    if (group && sameTitles(group[0], ancestors)) {
      group[1]++;
    } else {
      group = [ancestors, 1];
      groups.push(group);
    }
    if (errors ?? attempts ?? hasLogsOrAttachments(test)) {
      details.tests[position] = {errors, failedAt, attempts, retryErrors, ...packLogsAndAttachments(test)};
      hasDetails = true;
    }
    return statusLetterOf(test);
  });
  const columns: FileTests = {
    groups,
    titles: tests.map(titleOf),
    statusLetters: statusLetters.join(''),
    durations: tests.map(durationOf),
    // Spreading the array into an object lets JSON leave out the tests without a notable history.
    histories:
      history &&
      ({...tests.map(test => notableHistory(history.byTestOrFile.get(test)))} as FileTests['histories']),
    lines: tests[0]?.location && tests.map(test => test.location?.line ?? null),
  };
  return {
    path,
    project,
    shard,
    startTime,
    endTime,
    timing: timing && {
      start: timing.start,
      phases: timing.phases,
      ranFirstOn: timing.ranFirstOn,
      warmUpMs: timing.warmUpMs,
    },
    heapBytes: file.heapBytes,
    rerun: file.rerun,
    seed: file.seed,
    history: notableHistory(history?.byTestOrFile.get(file)),
    strips:
      history &&
      blocks.add(
        'strips',
        [file, ...tests].map(subject => history.byTestOrFile.get(subject)?.strip),
      ),
    broken: error !== undefined || undefined,
    hasLogs: hasLogsOrAttachments(file) || undefined,
    obsoleteCount: obsoleteSnapshots?.length,
    tests: blocks.add('tests', columns),
    details: hasDetails ? blocks.add('details', details) : undefined,
  };
}

/** Adds the tests of every file to the page's blocks, and returns the part of the index that points at them. */
export function packTests(
  {run, history}: Report,
  failureGroups: FailureGroup[],
  blocks: BlockWriter,
): Pick<PageIndex, 'files' | 'failureGroups'> {
  const packLogsAndAttachments = logsAndAttachmentsPacker(run, blocks);
  return {
    files: run.files.map(file => packFile(file, blocks, packLogsAndAttachments, history)),
    failureGroups: failureGroups.slice(0, MAX_FAILURE_GROUPS).map(group => ({
      size: group.length,
      differing: otherMessagesOf(group),
      ids: group
        .slice(0, MAX_TESTS_PER_GROUP)
        .map(({file, test}) => testId(run.files.indexOf(file), test && file.tests.indexOf(test))),
    })),
  };
}
