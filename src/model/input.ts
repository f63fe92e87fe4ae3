import type {CoverageSummaries, FileCoverage} from './coverage';
import type {Run, RunCoverage} from './run';

/** The validated content of one input file of a merge. Its paths are already those of the merged run. */
export interface Input {
  run?: Run;
  coverage?: [path: string, entry: FileCoverage][];
  v8Scripts?: RunCoverage['v8Scripts'];
  summaries?: Omit<CoverageSummaries, 'total'>;
  warnings: string[];
}
