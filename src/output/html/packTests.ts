import {remember} from '../../base/records';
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

function markOf(test: TestCase): string {
  const mark =
    test.status !== 'passed'
      ? STATUS_LETTERS[test.status]
      : isFlaky(test)
        ? STATUS_LETTERS.flaky
        : STATUS_LETTERS.passed;
  return test.expectedFailure ? mark.toUpperCase() : mark;
}

function newsOf(past?: TestHistory): PageTestHistory | undefined {
  if (!past || !(past.change ?? (past.unstable || past.usualMs))) return undefined;
  const {change, runs, failures, unstable, since, usualMs} = past;
  return {change, runs, failures, unstable, since, usualMs};
}

const hasEvidence = ({logs, logCharsCut, logCallsCut, attachments}: LogsAndAttachments): boolean =>
  (logs ?? logCharsCut ?? logCallsCut ?? attachments) !== undefined;

/** Equal attachments share one body. */
function evidencePacker(
  {attachments: bodies}: Run,
  blocks: BlockWriter,
): (evidence: LogsAndAttachments) => PageLogsAndAttachments {
  const addresses = new Map<string, Address | undefined>();
  const addressOf = (id = ''): Address | undefined =>
    remember(addresses, id, () => {
      const body = bodies?.get(id);
      return body && blocks.add('attachments', Buffer.from(body).toString('base64'));
    });
  return ({logs, logCharsCut, logCallsCut, attachments}) => ({
    logs,
    logCharsCut,
    logCallsCut,
    attachments: attachments?.map(one => ({...one, id: undefined, body: addressOf(one.id)})),
  });
}

function packFile(
  file: TestFile,
  blocks: BlockWriter,
  packEvidence: (evidence: LogsAndAttachments) => PageLogsAndAttachments,
  history?: RunHistory,
): IndexedFile {
  const {path, project, shard, startTime, endTime, error, obsoleteSnapshots} = file;
  const {tests} = file;
  const details: FileDetails = {
    error,
    failedAt: file.failedAt,
    ...packEvidence(file),
    obsoleteSnapshots,
    tests: {},
  };
  let hasDetails = (error ?? obsoleteSnapshots) !== undefined || hasEvidence(file);
  const groups: FileTests['groups'] = [];
  let group: FileTests['groups'][number] | undefined;
  const marks = tests.map((test, position) => {
    const {ancestors, errors, failedAt, attempts, retryErrors} = test;
    if (group && sameTitles(group[0], ancestors)) group[1]++;
    else groups.push((group = [ancestors, 1]));
    if (errors ?? attempts ?? hasEvidence(test)) {
      details.tests[position] = {errors, failedAt, attempts, retryErrors, ...packEvidence(test)};
      hasDetails = true;
    }
    return markOf(test);
  });
  const columns: FileTests = {
    groups,
    titles: tests.map(titleOf),
    statusLetters: marks.join(''),
    durations: tests.map(durationOf),
    histories: history && ({...tests.map(test => newsOf(history.of.get(test)))} as FileTests['histories']),
    lines: tests[0]?.location && tests.map(test => test.location?.line ?? null),
  };
  return {
    path,
    project,
    shard,
    startTime,
    endTime,
    timing: file.timing && {start: file.timing.start, phases: file.timing.phases},
    rerun: file.rerun,
    seed: file.seed,
    history: newsOf(history?.of.get(file)),
    strips:
      history &&
      blocks.add(
        'strips',
        [file, ...tests].map(subject => history.of.get(subject)?.strip),
      ),
    broken: error !== undefined || undefined,
    hasLogs: hasEvidence(file) || undefined,
    obsoleteCount: obsoleteSnapshots?.length,
    tests: blocks.add('tests', columns),
    details: hasDetails ? blocks.add('details', details) : undefined,
  };
}

export function packTests(
  {run, history}: Report,
  failureGroups: FailureGroup[],
  blocks: BlockWriter,
): Pick<PageIndex, 'files' | 'failureGroups'> {
  const packEvidence = evidencePacker(run, blocks);
  return {
    files: run.files.map(file => packFile(file, blocks, packEvidence, history)),
    failureGroups: failureGroups.slice(0, MAX_FAILURE_GROUPS).map(group => ({
      size: group.length,
      differing: otherMessagesOf(group),
      ids: group
        .slice(0, MAX_TESTS_PER_GROUP)
        .map(({file, test}) => testId(run.files.indexOf(file), test && file.tests.indexOf(test))),
    })),
  };
}
