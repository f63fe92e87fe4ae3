// A test file's result has no place for more data. So a worker leaves each recording in a folder that is named after the
// runner's process. Workers record only while that folder is there.
import path from 'node:path';
import type {Config} from '@jest/types';
import {existsSync, mkdirSync, readBytes, readdirSync, rmSync, statSync, writeBytes} from '../../io/realFs';
import {shortHash, type Recording} from '../../reuse/Input';
import {KEPT_MS} from '../../reuse/ResultStore';
import {isJestWorker} from '../internals/processRole';
import {projectIdOf} from '../internals/projectId';

const {sep} = path;
const ABANDONED_AFTER_MS = 12 * 60 * 60 * 1000;
// Containers that share a cache directory often have the same process ids.
const machine = (process.env.HOSTNAME ?? '').replace(/\W/g, '');

type Project = Config.ProjectConfig;

const rootOf = ({cacheDirectory}: Pick<Project, 'cacheDirectory'>): string =>
  `${cacheDirectory}${sep}jest-debrief-reuse`;
const runFolderOf = (project: Pick<Project, 'cacheDirectory'>, pid = process.pid): string =>
  `${rootOf(project)}${sep}run-${machine}-${pid}`;
const recordingName = (project: Project, testPath: string): string =>
  shortHash(`${projectIdOf(project)} ${testPath}`);

export const storeFolderOf = (project: Project): string =>
  `${rootOf(project)}${sep}project-${projectIdOf(project)}`;

function isAlive(runName: string): boolean {
  const [, itsMachine, pid] = runName.split('-');
  try {
    return itsMachine !== machine || process.kill(Number(pid), 0);
  } catch {
    return false;
  }
}

/** Also removes the folders of runs that were killed, and the stores of projects that no longer run. */
export function createRunFolder(project: Project): void {
  const root = rootOf(project);
  mkdirSync(root, {recursive: true});
  for (const name of readdirSync(root)) {
    const ageMs = Date.now() - (statSync(root + sep + name, {throwIfNoEntry: false})?.mtimeMs ?? Infinity);
    const isOver = name.startsWith('run-') ? ageMs > ABANDONED_AFTER_MS || !isAlive(name) : ageMs > KEPT_MS;
    if (isOver) rmSync(root + sep + name, {recursive: true, force: true});
  }
  mkdirSync(runFolderOf(project), {recursive: true, mode: 0o700});
}

export const removeRunFolder = (project: Project): void =>
  rmSync(runFolderOf(project), {recursive: true, force: true});

export const isOnlyRun = (project: Project): boolean =>
  readdirSync(rootOf(project)).filter(name => name.startsWith('run-')).length <= 1;

export const findRunFolder = (project: Pick<Project, 'cacheDirectory'>): string | undefined =>
  (isJestWorker() ? [process.pid, process.ppid] : [process.pid])
    .map(pid => runFolderOf(project, pid))
    .find(existsSync);

export function leaveRecording(
  folder: string,
  project: Project,
  testPath: string,
  {inputLines, ...rest}: Recording,
): void {
  writeBytes(
    folder + sep + recordingName(project, testPath),
    Buffer.from([...inputLines, JSON.stringify(rest)].join('\n')),
  );
}

/** Undefined if there is none, or only a part of it. */
export function takeRecording(project: Project, testPath: string): Recording | undefined {
  const file = runFolderOf(project) + sep + recordingName(project, testPath);
  try {
    const inputLines = readBytes(file).toString().split('\n');
    rmSync(file);
    const rest = JSON.parse(inputLines.pop() ?? '') as Recording;
    return Array.isArray(rest.names) ? {...rest, inputLines} : undefined;
  } catch {
    return undefined;
  }
}
