import type {Config} from '@jest/types';
import type {FileCoverage} from '../../model/coverage';
import type {RecordedPart} from './FileReport';

/** Asks for the empty coverage of a file that `collectCoverageFrom` names and no test has loaded. */
export interface UntestedFileJob {
  /** Jest's own worker for this. It gets the other members. */
  jestsWorker: string;
  /** Modules to transform first, for the global types that they declare. */
  preceding?: string[];
  path: string;
  config: Config.ProjectConfig;
  globalConfig: Config.GlobalConfig;
  context: {changedFiles?: string[]; sourcesRelatedToTestsInChangedFiles?: string[]};
}

export interface UntestedFileReport extends RecordedPart {
  /** Absent if Jest leaves the file out. */
  coverage?: FileCoverage;
}

export interface UntestedFileWorker {
  worker(job: UntestedFileJob): Promise<UntestedFileReport>;
}
