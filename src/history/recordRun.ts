import {sumOf} from '../base/numbers';
import {groupBy} from '../base/records';
import {byMetric, hasNoData, type CoverageSummaries} from '../model/coverage';
import {partialReason, type Run} from '../model/run';
import type {TestFile} from '../model/testFile';
import {hadColdCache, runAsPart} from '../model/time';
import {updateBases, type CurrentCoverage} from './coverageBases';
import {updateTimes, type ExpectedTimes} from './expectedTimes';
import {resultCodesByTestId, type History, type RecordedFile, type RecordedRun} from './historyFile';
import {fileKey, runId, testIds} from './identity';
import {codeSelector, runsToKeep} from './keptRuns';
import {
  ABSENT,
  FAILED,
  msOfResultCode,
  resultCodeOfFile,
  resultCodeOfTest,
  RETRIED,
  UNTIMED,
} from './resultCodes';

function countFailures({error, tests}: TestFile): number {
  const failedTests = tests.filter(test => test.status === 'failed').length;
  return error === undefined ? failedTests : failedTests + 1;
}

/** What the history stores about the run as a whole. */
export function describeRun(
  run: Run,
  coverage: CoverageSummaries | undefined,
  {onDefaultBranch = false, title}: {onDefaultBranch?: boolean; title?: string},
): RecordedRun {
  const parts = run.parts ?? [runAsPart(run)];
  return {
    id: runId(run),
    startTime: run.startTime,
    commit: run.origin.commit,
    parents: run.origin.parents,
    branch: run.origin.branch,
    title,
    // Without git there are no branches, so all runs are of one.
    onDefaultBranch: onDefaultBranch || !(run.origin.commit ?? run.origin.branch),
    shuffled: run.seed !== undefined || (run.hasShuffledInput ?? false),
    cold: hadColdCache(run.files) || undefined,
    clean: run.origin.clean ?? false,
    whole: !partialReason(run),
    // A merged run's duration is that of its slowest shard. That leaves out the time spent waiting for a machine.
    wallMs: Math.max(0, ...parts.map(part => part.wallMs)),
    failures: sumOf(run.files, countFailures),
    coverage: coverage && !hasNoData(coverage) ? byMetric(metric => coverage.total[metric].pct) : undefined,
  };
}

/** What `updateFile` needs to know about the run that is being recorded. */
interface Recording {
  run: Run;
  /** Adds this run's result code and drops those of old runs. Returns '' if none of the kept runs had the test. */
  appendCode: (recordedCodes: string, code: string) => string;
}

/** One run can have several results for a file, as when CI tests on several systems. The worst one counts. */
function combineCodes(earlierCode: string | undefined, code: string): string {
  const worst = [FAILED, RETRIED].find(badCode => badCode === earlierCode || badCode === code);
  return worst ?? (code === UNTIMED ? (earlierCode ?? code) : code);
}

/** Adds the run's results for one file to its record. `results` is empty if the run did not have the file. */
function updateFile(
  recordedFile: RecordedFile,
  results: readonly TestFile[],
  {run, appendCode}: Recording,
): RecordedFile {
  const currentCodeById = new Map<string, string>();
  let fileCode: string | undefined;
  let times: ExpectedTimes = recordedFile;
  for (const file of results) {
    const ids = testIds(file.tests);
    file.tests.forEach((test, i) => {
      const id = ids[i] ?? '';
      currentCodeById.set(id, combineCodes(currentCodeById.get(id), resultCodeOfTest(test, file)));
    });
    fileCode = combineCodes(fileCode, resultCodeOfFile(file, run));
    const isTimed = msOfResultCode(fileCode) !== undefined;
    if (isTimed) times = updateTimes(times, file);
  }

  const recordedCodesById = resultCodesByTestId(recordedFile);
  for (const id of currentCodeById.keys()) {
    if (!recordedCodesById.has(id)) recordedCodesById.set(id, '');
  }
  const keptIds: string[] = [];
  const keptCodes: string[] = [];
  for (const [id, recordedCodes] of recordedCodesById) {
    const codes = appendCode(recordedCodes, currentCodeById.get(id) ?? ABSENT);
    if (codes === '') continue;
    keptIds.push(id);
    keptCodes.push(codes);
  }
  return {
    ...recordedFile,
    ...times,
    resultCodes: appendCode(recordedFile.resultCodes, fileCode ?? ABSENT),
    testIds: keptIds.join(' '),
    testResultCodes: keptCodes.join(' '),
  };
}

const withoutLeadingAbsences = (codes: string): string =>
  codes[0] === ABSENT ? codes.replace(/^-+/, '') : codes;

/** Returns the history with this run added. Old runs are dropped, with the tests and files that only they had. */
export function recordRun(
  history: History,
  run: Run,
  {currentRun, limit, coverage}: {currentRun: RecordedRun; limit: number; coverage?: CurrentCoverage},
): History {
  const runs = runsToKeep([...history.runs, currentRun], limit);
  const keptCodesIn = codeSelector(history.runs, runs.slice(0, -1));
  const recording: Recording = {
    run,
    appendCode: (recordedCodes, code) => withoutLeadingAbsences(keptCodesIn(recordedCodes) + code),
  };

  const resultsByFile = groupBy(run.files, fileKey);
  const files = new Map(history.files);
  for (const [key, [{project, path}]] of resultsByFile) {
    if (!files.has(key)) files.set(key, {project, path, resultCodes: '', testIds: '', testResultCodes: ''});
  }
  for (const [key, recordedFile] of files) {
    const updatedFile = updateFile(recordedFile, resultsByFile.get(key) ?? [], recording);
    if (updatedFile.resultCodes === '') files.delete(key);
    else files.set(key, updatedFile);
  }
  return {runs, files, sourceRecordsByRun: updateBases(history.sourceRecordsByRun, runs, coverage)};
}
