import path from 'node:path';
import type {Config} from '@jest/types';
import {listsSetupFile} from '../protocol/listsSetupFile';
import {readRootProject} from '../internals/configuration';
import {projectIdOf} from '../internals/projectId';
import {flagValues} from './commandLine';
import {configText} from './configText';

/** Returns a warning if the setup file is listed at the top of a configuration with `projects`, where Jest ignores it. */
export async function ignoredSetupFileWarning(
  {rootDir}: Config.GlobalConfig,
  projects: readonly Config.ProjectConfig[],
): Promise<string | undefined> {
  if (projects.every(listsSetupFile)) return undefined;
  const [configFlag] = flagValues(process.argv, '--config', '-c');
  const text = configFlag?.startsWith('{')
    ? configFlag
    : JSON.stringify(configText(rootDir, configFlag && path.resolve(configFlag)));
  // Reading the configuration executes it again, so that is done only if its text names the setup file.
  if (!text.includes('jest-debrief/setup')) return undefined;

  const root = await readRootProject(process.cwd(), configFlag).catch(() => undefined);
  if (!root || !listsSetupFile(root)) return undefined;
  const isRootAProject = projects.some(
    project => projectIdOf(project) === projectIdOf(root) && listsSetupFile(project),
  );
  if (isRootAProject) return undefined;
  return "Jest ignores setupFilesAfterEnv at the top of a configuration with projects. List 'jest-debrief/setup' in each project.";
}
