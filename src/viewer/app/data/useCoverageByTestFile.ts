import {hasLines, unpackRecords, type CoverageRecord} from '../../../model/coverageByTestFile';
import {ownersOf, recordsThatRan, type CodePart} from '../../../model/lineOwners';
import type {PackedCoverageByTestFile, PackedPart, SuspectChanges} from '../../pageData';
import {toTuples} from '../files/unpackGaps';
import {useBlock} from './blocks';
import type {PageFile, PageRun} from './loadRun';

export interface RecordedSource {
  records: CoverageRecord<PageFile>[];
  outline: number[];
  changes?: SuspectChanges;
}

export interface PageCoverageByTestFile {
  sources: Map<string, RecordedSource>;
  isPartial?: boolean;
}

let unpacked: PageCoverageByTestFile | undefined;

/** Returns which test files ran which source. It is undefined while it loads, and if the run did not record it. */
export function useCoverageByTestFile(run: PageRun, isWanted = true): PageCoverageByTestFile | undefined {
  const packed = useBlock<PackedCoverageByTestFile>(isWanted ? run.coverageByTestFile : undefined);
  if (!packed) return undefined;
  // A page has only one run, so all components share one unpacked copy.
  unpacked ??= {
    sources: new Map(
      packed.recordsBySource.map(([path, records, outline, changes]) => [
        path,
        // JSON has turned a missing entry of the list into null.
        {records: unpackRecords(records, run.files), outline, changes: changes ?? undefined},
      ]),
    ),
    isPartial: packed.isPartial,
  };
  return unpacked;
}

export interface LineAnswer {
  records: CoverageRecord<PageFile>[];
  /** Absent where the records are those of the whole module. */
  owner?: CodePart;
  /** True if the answer is about the code that was deleted above the line. */
  isDeletion?: boolean;
}

/** The test files that ran a line or, without one, the file. At a suspect's line, they are those that it has counted. */
export function answerFor({records, outline, changes}: RecordedSource, line?: number): LineAnswer {
  if (!line || !hasLines(records)) return {records};
  const deletion = changes?.deletions.find(each => each.line === line);
  const parts = toTuples<PackedPart>(outline, 5).map(([first, last, bodyStart, ran, ownsLine]): CodePart => ({
    lines: [first, last],
    bodyStart: bodyStart || undefined,
    ran: ran === 1,
    ownsLine,
  }));
  const owner = deletion ? deletion.owner : ownersOf([line], parts, records).get(line);
  return {records: recordsThatRan(records, owner), owner, isDeletion: deletion !== undefined};
}
