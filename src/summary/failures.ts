import {groupFailures} from '../failures/groupFailures';
import {diagnoseCommand, rerunCommand} from '../failures/rerunCommand';
import type {TestFile} from '../model/testFile';
import type {Report} from '../report/Report';
import {causeDetailsOf, failedTestOf, gistOf} from './describeFailure';
import {MAX_NAMED_FILES, type Cause, type Failures} from './Summary';

const MAX_CAUSES_WITH_DETAILS = 20;

function diagnoseCommandOf({run, failures}: Report): string | undefined {
  const unstable = failures.filter(({history}) => history?.unstable);
  return unstable.length > 0 ? diagnoseCommand(unstable, run) : undefined;
}

function rerunNotesOf({run, failures}: Report): string[] {
  const {withheld} = run.rerun;
  // Jest's message for a snapshot that does not match has a line that starts with "Snapshot name: ".
  const hasSnapshotMismatch =
    run.snapshotsFailed && failures.some(({errors}) => errors.join().includes('Snapshot name: '));
  return [
    ...(hasSnapshotMismatch ? ['If the snapshots should change, add -u.'] : []),
    ...(withheld ? [`Add your ${withheld.join(' and ')}: such values are not kept.`] : []),
  ];
}

function causesOf({failures, run}: Report): Cause[] {
  const namedFiles = new Set<TestFile>();
  let furtherLines = 0;
  /** Call this for a file's first failure in each cause. A gist takes time, and a run may have thousands of failures. */
  const mayGetLine = (file: TestFile): boolean => {
    if (namedFiles.has(file) || namedFiles.size >= MAX_NAMED_FILES) return furtherLines++ < MAX_NAMED_FILES;
    namedFiles.add(file);
    return true;
  };
  return groupFailures(failures).map((group, index) => {
    const filesOfCause = new Set<TestFile>();
    const tests = group.map(failure => {
      const hasGist = !filesOfCause.has(failure.file) && mayGetLine(failure.file);
      filesOfCause.add(failure.file);
      return {...failedTestOf(failure), gist: hasGist ? gistOf(failure) : undefined};
    });
    return {
      count: group.length,
      tests: tests as Cause['tests'],
      details:
        index < MAX_CAUSES_WITH_DETAILS ? causeDetailsOf(group, rerunCommand(group, run.rerun)) : undefined,
    };
  });
}

export function failuresOf(report: Report): Failures | undefined {
  const {failures, run} = report;
  if (failures.length === 0) return undefined;
  return {
    count: failures.length,
    causes: causesOf(report),
    rerunCommand: rerunCommand(failures, run.rerun),
    rerunNotes: rerunNotesOf(report),
    diagnoseCommand: diagnoseCommandOf(report),
  };
}
