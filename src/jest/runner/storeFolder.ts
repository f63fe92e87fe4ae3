import path from 'node:path';
import type {Config} from '@jest/types';
import {readdirSync} from '../../io/realFs';
import {KEPT_MS} from '../../reuse/ResultStore';
import {projectIdOf} from '../internals/projectId';
import {
  createProcessFolder,
  isOnlyProcess,
  processFolderOf,
  removeFolder,
  removeIfOlder,
} from '../protocol/processFolder';

const {sep} = path;

type Project = Config.ProjectConfig;
type Cache = Pick<Project, 'cacheDirectory'>;

const rootOf = ({cacheDirectory}: Cache): string => `${cacheDirectory}${sep}jest-debrief-reuse`;
const prefixOf = (project: Cache): string => `${rootOf(project)}${sep}run`;
const runFolderOf = (project: Cache): string => processFolderOf(prefixOf(project));

export const storeFolderOf = (project: Project): string =>
  `${rootOf(project)}${sep}project-${projectIdOf(project)}`;

/** Also removes the stores of projects that no longer run. */
export function createRunFolder(project: Project): void {
  createProcessFolder(prefixOf(project));
  for (const name of readdirSync(rootOf(project))) removeIfOlder(rootOf(project) + sep + name, KEPT_MS);
}

export const removeRunFolder = (project: Project): void => removeFolder(runFolderOf(project));
export const isOnlyRun = (project: Project): boolean => isOnlyProcess(prefixOf(project));
