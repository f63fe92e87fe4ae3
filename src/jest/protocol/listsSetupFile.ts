import path from 'node:path';
import type {Config} from '@jest/types';

// This code is bundled both into `dist` and into `dist/build`.
const OWN_FOLDER = __dirname.replace(/[\\/]build$/, '');

type EntryPoint = 'index' | 'setup' | 'runner' | 'sequencer';

/** Whether a name or a path in Jest's configuration is that of an entry point of ours. */
export const namesEntryPoint = (name: string, entry: EntryPoint): boolean =>
  name === (entry === 'index' ? 'jest-debrief' : `jest-debrief/${entry}`) ||
  name === path.join(OWN_FOLDER, `${entry}.js`) ||
  name.endsWith(path.join(path.sep, 'jest-debrief', 'dist', `${entry}.js`));

const isOurSetupFile = (file: string): boolean => namesEntryPoint(file, 'setup');

export const listsSetupFile = ({setupFilesAfterEnv = []}: Config.ProjectConfig): boolean =>
  setupFilesAfterEnv.some(isOurSetupFile);

export function filesBeforeOurSetupFile({setupFiles, setupFilesAfterEnv}: Config.ProjectConfig): string[] {
  const files = [...setupFiles, ...setupFilesAfterEnv];
  return files.slice(0, Math.max(0, files.findIndex(isOurSetupFile)));
}

/** Jest's own runner is named `jest-runner`, or by a path such as `node_modules/jest-runner/build/index.js`. Ours wraps it. */
export const hasJestsOwnRunner = ({runner}: Config.ProjectConfig): boolean =>
  /(^|[\\/])jest-runner([\\/]build[\\/]index\.js)?$/.test(runner) || namesEntryPoint(runner, 'runner');
