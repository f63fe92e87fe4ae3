import type {CoverageSummaries, FileCoverage} from './coverage';
import type {Run, RunCoverage} from './run';

/** The validated content of one input file of a merge. Its paths are already those of the merged run. */
export interface Input {
  run?: Run;
  /** The coverage of each source file, in Istanbul's format. */
  coverage?: [path: string, entry: FileCoverage][];
  v8Scripts?: RunCoverage['v8Scripts'];
  /** The totals of each source file, if the input is a `coverage-summary.json`. */
  summaries?: Omit<CoverageSummaries, 'total'>;
  warnings: string[];
}
