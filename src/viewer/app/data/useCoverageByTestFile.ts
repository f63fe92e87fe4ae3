import {unpackRecords} from '../../../model/coverageByTestFile';
import type {PackedCoverageByTestFile} from '../../pageData';
import type {RecordedSource} from '../files/whoCovers';
import {useBlock} from './blocks';
import type {PageRun} from './loadRun';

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
      packed.recordsBySource.map(([path, records, outline, changes, lineCount, ignoredLines]) => [
        path,
        // JSON has turned a missing entry of the list into null.
        {
          records: unpackRecords(records, run.files),
          outline,
          changes: changes ?? undefined,
          lineCount: lineCount ?? undefined,
          ignoredLines,
        },
      ]),
    ),
    isPartial: packed.isPartial,
  };
  return unpacked;
}
