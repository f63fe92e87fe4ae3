import {unpackRecords, type CoverageRecord} from '../../../model/coverageByTestFile';
import type {PackedCoverageByTestFile} from '../../pageData';
import {useBlock} from './blocks';
import type {PageFile, PageRun} from './loadRun';

export interface PageCoverageByTestFile {
  traces: Map<string, CoverageRecord<PageFile>[]>;
  isPartial?: boolean;
}

let unpacked: PageCoverageByTestFile | undefined;

/** Undefined until it is inflated, and where the run does not have it. */
export function useCoverageByTestFile(run: PageRun, isWanted = true): PageCoverageByTestFile | undefined {
  const packed = useBlock<PackedCoverageByTestFile>(isWanted ? run.coverageByTestFile : undefined);
  return (
    packed &&
    (unpacked ??= {
      ...packed,
      traces: new Map(
        packed.recordsBySource.map(([path, traces]) => [path, unpackRecords(traces, run.files)]),
      ),
    })
  );
}
