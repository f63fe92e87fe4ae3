// A base is an earlier run that the coverage of each source file can be compared with.
import {compareText} from '../base/text';
import type {CoverageSummaries} from '../model/coverage';
import type {History, RecordedRun} from './historyFile';
import {lostCount, totalLoss, type CoverageChanges, type FileCoverageChange} from './RunHistory';
import {
  decodeTotals,
  encodeTotals,
  hashOfSource,
  splitSourceRecord,
  toSourceRecord,
  type SourceRecords,
} from './sourceRecords';

// A base takes some 30 bytes for each source file, so only a few are kept.
const MAX_DEFAULT_BRANCH_BASES = 6;
const MAX_OTHER_BASES = 4;

/** The current run's coverage. */
export interface CurrentCoverage {
  summaries: CoverageSummaries;
  sourceOf: (path: string) => string | undefined;
}

const hasWholeCoverage = ({whole, coverage}: RecordedRun): boolean => whole && coverage !== undefined;

/** A run with uncommitted edits does not stand for its commit. */
const canBeBase = (run: RecordedRun): boolean =>
  hasWholeCoverage(run) && run.clean && run.commit !== undefined;

/** The ids of the last runs, with one run for each commit. */
function latestBaseIds(runs: readonly RecordedRun[], count: number): string[] {
  // A commit keeps the place of its first run, so that running an old commit again does not push out a newer one.
  const idByCommit = new Map(runs.map(({commit, id}) => [commit, id]));
  return [...idByCommit.values()].slice(-count);
}

/** Returns the bases to keep. The last of `keptRuns` is the current run. */
export function updateBases(
  bases: History['sourceRecordsByRun'],
  keptRuns: readonly RecordedRun[],
  coverage: CurrentCoverage | undefined,
): History['sourceRecordsByRun'] {
  const allBases = new Map(bases);
  const currentRun = keptRuns.at(-1);
  if (coverage && currentRun && canBeBase(currentRun)) {
    const records: SourceRecords = new Map();
    for (const [path, summary] of coverage.summaries.files) {
      records.set(path, toSourceRecord(summary, coverage.sourceOf(path)));
    }
    allBases.set(currentRun.id, records);
  }
  const baseRuns = keptRuns.filter(({id}) => allBases.has(id));
  const defaultBranchRuns = baseRuns.filter(run => run.onDefaultBranch);
  const otherRuns = baseRuns.filter(run => !run.onDefaultBranch);
  const keptIds = [
    ...latestBaseIds(defaultBranchRuns, MAX_DEFAULT_BRANCH_BASES),
    ...latestBaseIds(otherRuns, MAX_OTHER_BASES),
  ];
  return new Map([...allBases].filter(([id]) => keptIds.includes(id)));
}

function changedFiles(base: SourceRecords, {summaries, sourceOf}: CurrentCoverage): FileCoverageChange[] {
  const changes: FileCoverageChange[] = [];
  const removedByRecord = new Map<string, FileCoverageChange>();
  for (const [path, record] of base) {
    const {totals, hash} = splitSourceRecord(record);
    const after = summaries.files.get(path) ?? null;
    if (after && encodeTotals(after) === totals) continue;
    const isSameText = hash !== '' && hash === hashOfSource(sourceOf(path));
    const change = {path, before: decodeTotals(totals), after, edited: !isSameText};
    changes.push(change);
    if (!after && !isSameText && hash !== '') removedByRecord.set(record, change);
  }
  for (const [path, after] of summaries.files) {
    if (base.has(path)) continue;
    const movedFrom = removedByRecord.get(toSourceRecord(after, sourceOf(path)));
    if (movedFrom) movedFrom.isMoved = true;
    changes.push({path, before: null, after, edited: true, isMoved: movedFrom?.isMoved});
  }
  return changes.sort(
    (a, b) =>
      lostCount(b, 'lines') - lostCount(a, 'lines') ||
      totalLoss(b) - totalLoss(a) ||
      compareText(a.path, b.path),
  );
}

/** Compares each file's coverage with that in the nearest of `ancestors` that is a base. */
export function compareWithBase(
  {sourceRecordsByRun}: History,
  ancestors: readonly RecordedRun[],
  currentRun: RecordedRun,
  coverage: CurrentCoverage,
): CoverageChanges | undefined {
  if (!hasWholeCoverage(currentRun)) return undefined;
  const baseRuns = ancestors.filter(({id}) => sourceRecordsByRun.has(id));
  // A second run of the same code should say what the first one said, so it prefers an earlier commit to its own.
  const isOtherCode = ({commit}: RecordedRun): boolean => !currentRun.clean || commit !== currentRun.commit;
  const baseRun = baseRuns.findLast(isOtherCode) ?? baseRuns.at(-1);
  const records = baseRun && sourceRecordsByRun.get(baseRun.id);
  if (!baseRun?.commit || !records) return undefined;
  return {commit: baseRun.commit, files: changedFiles(records, coverage)};
}
