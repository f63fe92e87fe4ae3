import {plural} from '../base/text';
import type {Gate} from '../gates/Gate';
import type {Counts} from '../model/Counts';
import type {Run} from '../model/run';
import {nameSpan, pathSpan, text, type Text} from '../wording/text';
import type {Verdict} from './Report';

export function decideVerdict(run: Run, counts: Counts, gates: readonly Gate[]): Verdict {
  const reasons: string[] = [];
  if (counts.failed > 0) reasons.push(`${plural(counts.failed, 'test')} failed`);
  if (counts.brokenSuites > 0) reasons.push(`${plural(counts.brokenSuites, 'suite')} failed to run`);
  if (run.errors.length > 0) reasons.push('Jest reported an error');
  // A snapshot that does not match usually fails its test, and then needs no reason of its own. Obsolete ones do.
  const isExplainedByFailedTests = counts.failed > 0 && describeObsoleteSnapshots(run).length === 0;
  if (run.snapshotsFailed && !isExplainedByFailedTests) {
    reasons.push('snapshots are obsolete or do not match');
  }
  for (const gate of gates) {
    if (gate.status === 'failed') reasons.push(`${gate.name} failed`);
  }
  return {success: reasons.length === 0, reasons};
}

/** A text for each obsolete snapshot and each obsolete snapshot file. */
export function describeObsoleteSnapshots(run: Pick<Run, 'files' | 'obsoleteSnapshotFiles'>): Text[] {
  return [
    ...run.files.flatMap(({path, obsoleteSnapshots = []}) =>
      obsoleteSnapshots.map(key => text`${pathSpan({path})}: ${nameSpan(key)}`),
    ),
    ...run.obsoleteSnapshotFiles.map(path => text`${pathSpan({path})} (whole file)`),
  ];
}
