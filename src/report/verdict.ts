import {plural} from '../base/text';
import type {Gate} from '../gates/Gate';
import type {Run} from '../model/run';
import type {Verdict} from './Report';
import type {Counts} from './statistics';

export function decideVerdict(run: Run, counts: Counts, gates: readonly Gate[]): Verdict {
  const reasons: string[] = [];
  if (counts.failed > 0) reasons.push(`${plural(counts.failed, 'test')} failed`);
  if (counts.brokenSuites > 0) reasons.push(`${plural(counts.brokenSuites, 'suite')} failed to run`);
  if (run.errors.length > 0) reasons.push('Jest reported an error');
  // A snapshot that does not match usually fails its test, and then needs no reason of its own. Obsolete ones do.
  const isExplainedByFailedTests = counts.failed > 0 && obsoleteSnapshots(run).length === 0;
  if (run.snapshotsFailed && !isExplainedByFailedTests) {
    reasons.push('snapshots are obsolete or do not match');
  }
  for (const gate of gates) {
    if (gate.status === 'failed') reasons.push(`${gate.name} failed`);
  }
  return {success: reasons.length === 0, reasons};
}

/** A label for each obsolete snapshot and each obsolete snapshot file. */
export function obsoleteSnapshots(run: Pick<Run, 'files' | 'obsoleteSnapshotFiles'>): string[] {
  return [
    ...run.files.flatMap(file => file.obsoleteSnapshots?.map(key => `${file.path}: ${key}`) ?? []),
    ...run.obsoleteSnapshotFiles.map(path => `${path} (whole file)`),
  ];
}
