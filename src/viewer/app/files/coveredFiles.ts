import {useMemo} from 'preact/hooks';
import {byMetric, METRICS, totalsOf} from '../../../model/coverage';
import type {CoverageSummary} from '../../../model/coverage';
import type {CoverageIndex, IndexedCoveredFile} from '../../pageData';
import {useBlock} from '../data/blocks';
import type {PageRun} from '../data/loadRun';

export interface CoveredFile extends IndexedCoveredFile {
  summary: CoverageSummary;
}

export interface PageCoverage extends CoverageIndex {
  files: CoveredFile[];
}

function withSummary(file: IndexedCoveredFile): CoveredFile {
  const summary = byMetric(metric => {
    // `counts` has two numbers for each metric: the total, and then the covered count.
    const offset = 2 * METRICS.indexOf(metric);
    return totalsOf(file.counts[offset] ?? 0, file.counts[offset + 1] ?? 0);
  });
  return {...file, summary};
}

export function useCoverage(run: PageRun): PageCoverage | undefined {
  const index = useBlock<CoverageIndex>(run.coverage);
  return useMemo(() => index && {...index, files: index.files.map(withSummary)}, [index]);
}

export const hasChangedLines = ({gates}: CoverageIndex): boolean =>
  gates.some(({kind}) => kind === 'changedLines');
