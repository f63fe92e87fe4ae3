// Work on one module outside any test file. The runner has it done under observation, to know what it depends on.
import type {Config} from '@jest/types';
import {join} from '../../io/realFs';
import type {FileCoverage} from '../../model/coverage';
import type {Outline} from '../../reuse/functions/Outline';
import type {RecordedPart} from './FileReport';

export interface ModuleJob {
  /** Jest's own worker for the coverage of untested files. It gets the other members. */
  jestsWorker: string;
  /** Modules to transform first, for the global types that they declare. */
  preceding?: string[];
  path: string;
  config: Config.ProjectConfig;
  globalConfig: Config.GlobalConfig;
  context: {changedFiles?: string[]; sourcesRelatedToTestsInChangedFiles?: string[]};
}

export interface ModuleReport extends RecordedPart {
  /** The module's coverage, with no hits. Absent if Jest leaves the file out. */
  coverage?: FileCoverage;
}

export interface ModuleWorker {
  /** For a file that `collectCoverageFrom` names and no test has loaded. */
  coverUntested(job: ModuleJob): Promise<ModuleReport>;
  /** Transforms a module as a test file would have it, and outlines it. It throws if that test file could not load it. */
  outline(job: ModuleJob & Pick<Outline, 'syntax' | 'isWhole'>): Promise<ModuleReport>;
}

/** The shelf on which workers leave outlines. */
export const outlineFolderOf = ({cacheDirectory}: Config.ProjectConfig): string =>
  join(cacheDirectory, 'jest-debrief-transforms', 'outlines');
