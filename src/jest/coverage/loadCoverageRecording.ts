import {createRequire} from 'node:module';
import type * as recording from './coverageRecording';

/**
 * Loads the code that only a run with coverage needs. `import()` would come too late: Jest makes its own
 * CoverageReporter without waiting for us.
 */
export const loadCoverageRecording = (): typeof recording =>
  createRequire(__filename)('./coverageRecording.js') as typeof recording;
