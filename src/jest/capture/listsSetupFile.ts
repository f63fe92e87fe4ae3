import path from 'node:path';
import type {Config} from '@jest/types';

// This code is bundled both into `dist` and into `dist/build`.
const OWN_SETUP_FILE = path.join(__dirname.replace(/[\\/]build$/, ''), 'setup.js');

const isOurSetupFile = (file: string): boolean =>
  file === OWN_SETUP_FILE || /[\\/]jest-debrief[\\/]dist[\\/]setup\.js$/.test(file);

export const listsSetupFile = ({setupFilesAfterEnv = []}: Config.ProjectConfig): boolean =>
  setupFilesAfterEnv.some(isOurSetupFile);

export function filesBeforeOurSetupFile({setupFiles, setupFilesAfterEnv}: Config.ProjectConfig): string[] {
  const files = [...setupFiles, ...setupFilesAfterEnv];
  return files.slice(0, Math.max(0, files.findIndex(isOurSetupFile)));
}

/** Jest's own runner is named `jest-runner`, or by a path such as `node_modules/jest-runner/build/index.js`. */
export const hasJestsOwnRunner = ({runner}: Config.ProjectConfig): boolean =>
  /(^|[\\/])jest-runner([\\/]build[\\/]index\.js)?$/.test(runner);
