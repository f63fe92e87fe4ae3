// The JSON report, which docs/reference/formats.md describes. Its keys are spelled out here, so that a change to the
// model does not change the format by accident.

import type {EveryFieldOf} from '../base/records';
import {compareText} from '../base/text';
import {rerunCommand} from '../failures/rerunCommand';
import type {Gate} from '../gates/Gate';
import type {TestHistory, RunHistory} from '../history/RunHistory';
import {arrayPieces, batched, objectPieces} from '../io/json/jsonPieces';
import {
  type ReuseDetail,
  FILE_PHASES,
  fullNameOf,
  hasFailed,
  isFlaky,
  type LogsAndAttachments,
  type TestCase,
  type TestFile,
} from '../model/testFile';
import {warmUpMsOf} from '../model/time';
import {warningsOfRun} from '../model/WarningTally';
import type {Report} from '../report/Report';
import {reuseAuditOf} from '../report/reuseAudit';
import {otherChangesOf} from '../suspects/Suspicion';
import {stripColours} from '../wording/plainText';
import {asString} from '../wording/text';
import {changedLinesJson} from './changedLinesJson';

const VERSION = 1;
const MAX_CONSOLE_WARNINGS = 50;

/** The report lacks these fields, or has them under other keys. */
type LeftOutOfTest = 'passedEveryAttempt' | 'failedOnlyEarlier' | 'seedInName' | 'quarantine';
type LeftOutOfFile =
  'timing' | ReuseDetail | 'hasMadeUpProject' | 'seed' | 'consoleWarnings' | 'logsWerePrinted' | 'rerun';

const logsAndAttachmentsJson = ({logs = [], attachments = []}: LogsAndAttachments): object =>
  ({
    logs: logs.map(({type, message, beganIn, attempt}) => ({
      type,
      message: stripColours(message),
      beganIn,
      attempt,
    })),
    attachments: attachments.map(({name, contentType, bytes, problem}) => ({
      name,
      contentType,
      bytes,
      problem,
    })),
  }) satisfies EveryFieldOf<LogsAndAttachments, 'logCharsCut' | 'logCallsCut'>;

const historyJson = (history?: TestHistory): object => ({
  change: history?.change ?? null,
  history: history ? {runs: history.runs, failures: history.failures, unstable: history.unstable} : null,
  usualMs: history?.usualMs ?? null,
});

const failedAtJson = ({failedAt}: TestCase | TestFile): object | null =>
  failedAt ? {path: failedAt.path, line: failedAt.line ?? null, column: failedAt.column ?? null} : null;

function testJson(test: TestCase, history?: RunHistory): object {
  return {
    title: test.title,
    ancestors: test.ancestors,
    status: test.status,
    durationMs: test.durationMs,
    flaky: isFlaky(test),
    quarantined: test.quarantined ?? false,
    expectedFailure: test.expectedFailure ?? false,
    attempts: test.attempts ?? (test.durationMs === null ? 0 : 1),
    ...historyJson(history?.byTestOrFile.get(test)),
    location: test.location ?? null,
    failedAt: failedAtJson(test),
    errors: test.errors?.map(stripColours) ?? [],
    retryErrors: test.retryErrors?.map(stripColours) ?? [],
    ...logsAndAttachmentsJson(test),
  } satisfies EveryFieldOf<TestCase, LeftOutOfTest | keyof LogsAndAttachments>;
}

function fileJson(file: TestFile, history?: RunHistory): string {
  return JSON.stringify({
    path: file.path,
    project: file.project ?? null,
    shard: file.shard ?? null,
    status: hasFailed(file) ? 'failed' : 'passed',
    reused: file.reused !== undefined,
    whyRan: file.whyRan ?? null,
    startTime: file.startTime,
    endTime: file.endTime,
    phases: file.timing?.phases ?? Object.fromEntries(FILE_PHASES.map(phase => [phase, null])),
    warmUpMs: warmUpMsOf(file.timing),
    heapBytes: file.heapBytes ?? null,
    error: file.error === undefined ? null : stripColours(file.error),
    failedAt: failedAtJson(file),
    ...historyJson(history?.byTestOrFile.get(file)),
    obsoleteSnapshots: file.obsoleteSnapshots ?? [],
    ...logsAndAttachmentsJson(file),
    tests: file.tests.map(test => testJson(test, history)),
  } satisfies EveryFieldOf<TestFile, LeftOutOfFile | keyof LogsAndAttachments>);
}

function baselineJson(gates: Gate[]): object | null {
  const gate = gates.find(gate => gate.kind === 'baseline');
  return gate ? {tolerance: gate.tolerance, pass: gate.status === 'passed', changes: gate.changes} : null;
}

function importsJson({slowImports}: Report): object[] | null {
  if (!slowImports) return null;
  return slowImports.map(({path, selfMs, totalMs, transformMs, testFiles}) => ({
    path,
    selfMs,
    totalMs,
    transformMs,
    testFiles,
  }));
}

function suspectsJson({suspicion}: Report): object[] {
  const suspects = suspicion?.suspects ?? [];
  return suspects.map(({path, lines, failingFiles, passingFiles, isUncalled, isAround}) => ({
    path,
    lines,
    failingFiles,
    passingFiles,
    ...(isUncalled && {onlyLoaded: true}),
    ...(isAround && {around: true}),
  }));
}

function openHandlesJson({run}: Report): object[] | null {
  const handles = run.openHandles?.found.toSorted((a, b) => compareText(a.file ?? '', b.file ?? ''));
  return (
    handles?.map(({file = null, project, test, kind, description, location = null}) => ({
      file,
      project,
      test: test ? fullNameOf(test) : null,
      kind,
      description,
      location,
    })) ?? null
  );
}

function consoleWarningsJson({run}: Report): object[] {
  const warnings = warningsOfRun(run.files).slice(0, MAX_CONSOLE_WARNINGS);
  return warnings.map(({message, count, byFile, places, loggedAt = null}) => ({
    message,
    count,
    testFiles: byFile.size,
    location: places[0] ? {path: places[0].path, line: places[0].line} : null,
    loggedAt,
  }));
}

function reuseAuditJson({run}: Report): object | null {
  const audit = reuseAuditOf(run.files);
  return audit ? {checked: audit.checked, missed: audit.missed.map(file => file.path)} : null;
}

function coverageChangesJson({history}: Report): object | null {
  if (!history?.coverageChanges) return null;
  const {commit, files} = history.coverageChanges;
  return {commit, files: files.map(({path, before, after, edited}) => ({path, before, after, edited}))};
}

function* coveragePieces({coverage, run}: Report): Generator<string> {
  if (!coverage) {
    yield 'null';
    return;
  }
  const approximateBranches = run.coverage?.approximateBranches ?? false;
  yield `{"approximateBranches":${approximateBranches},"total":${JSON.stringify(coverage.total)},"files":`;
  yield* objectPieces(coverage.files, summary => JSON.stringify(summary));
  yield '}';
}

/** The report is written in pieces, so that a large one never has to be a single string. */
function* jsonPieces(report: Report): Generator<string> {
  const {title, success, reasons, counts, failures, run, gates, time, hints, history} = report;
  const {commit = null, branch = null, ciUrl = null} = run.origin;
  const head = {
    version: VERSION,
    title,
    success,
    reasons,
    counts,
    rerun: failures.length > 0 ? rerunCommand(failures, run.rerun) : null,
    commit,
    branch,
    ciUrl,
    startTime: run.startTime,
    endTime: run.endTime,
    time: {wallMs: time.wallMs, workers: time.workers, phases: time.phases},
    hints: hints.map(asString),
    imports: importsJson(report),
    packages:
      run.packages?.map(({folder, olderCommit = null}) => ({path: folder || '.', olderCommit})) ?? null,
    filter: run.filter ?? null,
    seed: run.seed ?? null,
    incomplete: run.incomplete.length > 0,
    incompleteReasons: run.incomplete,
    warnings: run.warnings,
    errors: run.errors.map(stripColours),
    obsoleteSnapshotFiles: run.obsoleteSnapshotFiles,
    gates: gates.map(({name, status, findings}) => ({
      name,
      status,
      findings: findings.map(finding => ({...finding, text: asString(finding.text)})),
    })),
    thresholds: gates.find(gate => gate.kind === 'thresholds')?.result ?? null,
    changedLines: changedLinesJson(report),
    baseline: baselineJson(gates),
    suspects: suspectsJson(report),
    otherChanges: [
      ...(report.suspicion?.editedTestPaths ?? []),
      ...otherChangesOf(report).map(({path}) => path),
    ],
    coverageChanges: coverageChangesJson(report),
    openHandles: openHandlesJson(report),
    consoleWarnings: consoleWarningsJson(report),
    reuseAudit: reuseAuditJson(report),
  };
  const headWithoutClosingBrace = JSON.stringify(head).slice(0, -1);
  yield `${headWithoutClosingBrace},\n"coverage":`;
  yield* coveragePieces(report);
  yield ',\n"testFiles":';
  yield* arrayPieces(run.files, file => fileJson(file, history));
  yield '}\n';
}

export const jsonReport = (report: Report): Iterable<string> => batched(jsonPieces(report));
