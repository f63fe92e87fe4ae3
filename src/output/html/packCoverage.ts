import {setImmediate} from 'node:timers/promises';
import {isAboutTests} from '../../gates/Gate';
import {METRICS, type FileCoverage} from '../../model/coverage';
import {hasLines, packRecords, testFilePositions} from '../../model/coverageByTestFile';
import {ignoredLinesOf} from '../../model/ignoredLines';
import {outlineOf, PART_KINDS, statementStartLines} from '../../model/outline';
import type {Report} from '../../report/Report';
import type {Suspicion} from '../../suspects/Suspicion';
import type {
  Address,
  CoverageIndex,
  IndexedCoveredFile,
  PackedCoverageByTestFile,
  SuspectChanges,
} from '../../viewer/pageData';
import type {BlockWriter} from './BlockWriter';
import {findGaps} from './findGaps';

const FILES_PER_EVENT_LOOP_TURN = 200;

/**
 * Adds each covered file's source and gaps (the code that never ran) to the page's data blocks. Returns the address of
 * the index of those files.
 */
export async function packCoverage(
  {run, coverage, gates}: Report,
  addSource: (path: string) => Address | undefined,
  blocks: BlockWriter,
): Promise<Address> {
  const changedLines = gates.find(gate => gate.kind === 'changedLines');
  const changedFiles = new Map(changedLines?.files.map(file => [file.path, file]));
  const files: IndexedCoveredFile[] = [];
  for (const [path, summary] of coverage?.files ?? []) {
    // A run that has only the totals of `coverage-summary.json` has no hit counts, so empty ones stand in.
    const entry = run.coverage?.files.get(path) ?? {s: {}, f: {}, b: {}};
    // A loop is faster than `flatMap`, which would make an array for each metric of every file.
    const counts: number[] = [];
    for (const metric of METRICS) counts.push(summary[metric].total, summary[metric].covered);
    files.push({
      path,
      counts,
      gaps: blocks.add('gaps', findGaps(entry, changedFiles.get(path)?.changed)),
      source: addSource(path),
      uncoveredChanges: changedFiles.get(path)?.uncovered,
    });
    // Yielding to the event loop lets the compressions that have finished release their input buffers.
    if (files.length % FILES_PER_EVENT_LOOP_TURN === 0) await setImmediate();
  }

  const positions = new Map(files.map(({path}, position) => [path, position]));
  const hasChangedFiles = [...changedFiles.keys()].every(path => positions.has(path));
  const groups = gates.flatMap(gate =>
    gate.kind === 'thresholds'
      ? gate.groups.map(group => ({
          ...group,
          gate: gate.name,
          files: group.files.flatMap(path => positions.get(path) ?? []),
        }))
      : [],
  );
  return blocks.add('coverage', {
    files,
    groups,
    gates: gates
      .filter(gate => gate.kind !== 'thresholds' && !isAboutTests(gate))
      // The page lists the changed lines of the files that it has.
      .map(({kind, name, findings}) => ({
        kind,
        name,
        findings: kind === 'changedLines' && hasChangedFiles ? findings.slice(0, 1) : findings,
      })),
  } satisfies CoverageIndex);
}

function packOutline(file: FileCoverage | undefined): number[] {
  const outline = file ? outlineOf(file) : [];
  const statementLines = statementStartLines(file ?? {});
  const packed: number[] = [];
  for (const {kind, lines, bodyStart = 0, column = -1, ran} of outline) {
    // The records list the one-line statements that ran, and a line with a statement does not depend on its one-line arms.
    const isNeedless =
      lines[0] === lines[1] && (kind === 'arm' ? statementLines.has(lines[0]) : kind === 'statement' && ran);
    if (!isNeedless) packed.push(PART_KINDS.indexOf(kind), ...lines, bodyStart, column, Number(ran));
  }
  return packed;
}

function suspectChangesOf(path: string, suspicion?: Suspicion): SuspectChanges | undefined {
  const file = suspicion?.suspectFiles.find(other => other.path === path);
  const suspects = suspicion?.suspects.filter(suspect => suspect.path === path) ?? [];
  return (
    file && {
      changedLines: file.changedLines,
      deletedAt: file.deletedAt,
      deletions: suspects.flatMap(({line, deletedAt, deletedIn}) =>
        line === deletedAt ? {line, deletedIn} : [],
      ),
    }
  );
}

export function packCoverageByTestFile({run, suspicion}: Report, blocks: BlockWriter): Address | undefined {
  const recordsBySource = new Map(run.coverageByTestFile?.recordsBySource);
  for (const [path, records] of suspicion?.stackRecordsBySource ?? []) {
    recordsBySource.set(path, [...(recordsBySource.get(path) ?? []), ...records]);
  }
  if (recordsBySource.size === 0) return undefined;
  const positions = testFilePositions(run.files);
  return blocks.add('coverageByTestFile', {
    recordsBySource: [...recordsBySource].map(([path, records]) => [
      path,
      packRecords(records, positions),
      hasLines(records) ? packOutline(run.coverage?.files.get(path)) : [],
      suspectChangesOf(path, suspicion),
      run.sources.get(path)?.trimEnd().split('\n').length,
      ignoredLinesOf(run.sources.get(path), run.coverage?.files.get(path)),
    ]),
    isPartial: run.coverageByTestFile?.isPartial,
  } satisfies PackedCoverageByTestFile);
}
