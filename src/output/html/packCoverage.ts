import {setImmediate} from 'node:timers/promises';
import {METRICS} from '../../model/coverage';
import {packRecords, testFilePositions, type CoverageByTestFile} from '../../model/coverageByTestFile';
import type {Run} from '../../model/run';
import type {Report} from '../../report/Report';
import type {
  Address,
  CoverageIndex,
  IndexedCoveredFile,
  PackedCoverageByTestFile,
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
    changedLines: changedLines?.findings[0],
  } satisfies CoverageIndex);
}

export function packCoverageByTestFile(
  {files}: Run,
  {recordsBySource, isPartial}: CoverageByTestFile,
  blocks: BlockWriter,
): Address {
  const positions = testFilePositions(files);
  return blocks.add('coverageByTestFile', {
    recordsBySource: [...recordsBySource].map(([path, records]) => [path, packRecords(records, positions)]),
    isPartial,
  } satisfies PackedCoverageByTestFile);
}
