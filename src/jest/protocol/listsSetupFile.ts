import path from 'node:path';
import type {Config} from '@jest/types';

// This code is bundled both into `dist` and into `dist/build`.
const OWN_FOLDER = __dirname.replace(/[\\/]build$/, '');

const isOurs = (file: string, name: string): boolean =>
  file === path.join(OWN_FOLDER, name) || file.endsWith(path.join(path.sep, 'jest-debrief', 'dist', name));

const isOurSetupFile = (file: string): boolean => isOurs(file, 'setup.js');

export const listsSetupFile = ({setupFilesAfterEnv = []}: Config.ProjectConfig): boolean =>
  setupFilesAfterEnv.some(isOurSetupFile);

export function filesBeforeOurSetupFile({setupFiles, setupFilesAfterEnv}: Config.ProjectConfig): string[] {
  const files = [...setupFiles, ...setupFilesAfterEnv];
  return files.slice(0, Math.max(0, files.findIndex(isOurSetupFile)));
}

/** Jest's own runner is named `jest-runner`, or by a path such as `node_modules/jest-runner/build/index.js`. Ours wraps it. */
export const hasJestsOwnRunner = ({runner}: Config.ProjectConfig): boolean =>
  /(^|[\\/])jest-runner([\\/]build[\\/]index\.js)?$/.test(runner) || isOurs(runner, 'runner.js');
