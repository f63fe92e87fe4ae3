import path from 'node:path';
import type {Config} from '@jest/types';

// This code is bundled both into `dist` and into `dist/build`.
const OWN_SETUP_FILE = path.join(__dirname.replace(/[\\/]build$/, ''), 'setup.js');

export const listsSetupFile = ({setupFilesAfterEnv = []}: Config.ProjectConfig): boolean =>
  setupFilesAfterEnv.some(
    file => file === OWN_SETUP_FILE || /[\\/]jest-debrief[\\/]dist[\\/]setup\.js$/.test(file),
  );

/** Jest's own runner is named `jest-runner`, or by a path such as `node_modules/jest-runner/build/index.js`. */
export const hasJestsOwnRunner = ({runner}: Config.ProjectConfig): boolean =>
  /(^|[\\/])jest-runner([\\/]build[\\/]index\.js)?$/.test(runner);
