import {unpackRecords, type CoverageRecord} from '../../../model/coverageByTestFile';
import type {PackedCoverageByTestFile} from '../../pageData';
import {useBlock} from './blocks';
import type {PageFile, PageRun} from './loadRun';

export interface PageCoverageByTestFile {
  recordsBySource: Map<string, CoverageRecord<PageFile>[]>;
  isPartial?: boolean;
}

let unpacked: PageCoverageByTestFile | undefined;

/** Returns which test files ran which source. It is undefined while it loads, and if the run did not record it. */
export function useCoverageByTestFile(run: PageRun, isWanted = true): PageCoverageByTestFile | undefined {
  const packed = useBlock<PackedCoverageByTestFile>(isWanted ? run.coverageByTestFile : undefined);
  if (!packed) return undefined;
  // A page has only one run, so all components share one unpacked copy.
  unpacked ??= {
    recordsBySource: new Map(
      packed.recordsBySource.map(([path, records]) => [path, unpackRecords(records, run.files)]),
    ),
    isPartial: packed.isPartial,
  };
  return unpacked;
}
