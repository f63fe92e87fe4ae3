/*
 * A test file's result has no place for more data, and tests would see an environment variable. So the reporter makes
 * a folder in Jest's cache directory, named after its process, which the setup file can find from a worker too. It holds
 * the run's settings, and each test file's capture (its logs and attachments) from the end of that file until its
 * result arrives.
 */
import crypto from 'node:crypto';
import path from 'node:path';
import v8 from 'node:v8';
import {projectIdOf} from '../internals/projectId';
import {isJestWorker} from '../internals/processRole';
import {PROTOCOL_VERSION, type Capture, type RunSettings} from './protocol';
import {
  existsSync,
  mkdirSync,
  readBytes,
  readdirSync,
  rmSync,
  statSync,
  unlinkSync,
  writeBytes,
} from '../../io/realFs';

// Taken before any test can stub them.
const {createHash} = crypto;
const {deserialize, serialize} = v8;
const {sep} = path;

const FOLDER_NAME = /^jest-debrief-\w*-\d+$/;
const SETTINGS_FILE = 'settings';
const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;

interface Project {
  cacheDirectory: string;
  id?: string;
  name?: string;
}

export const hashOf = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 32);

// Containers that share a cache directory often have the same process ids.
const machine = (process.env.HOSTNAME ?? '').replace(/\W/g, '');

export const captureFolderOf = ({cacheDirectory}: Project, reporterPid: number): string =>
  `${cacheDirectory}${sep}jest-debrief-${machine}-${reporterPid}`;

/** One test file may run in several projects at once. */
export const captureFileOf = (folder: string, project: Project, testPath: string): string =>
  folder + sep + hashOf(`${projectIdOf(project)}\0${testPath}`);

export function removeCaptureFolder(folder: string): void {
  try {
    rmSync(folder, {recursive: true, force: true});
  } catch {
    // A worker that outlives the run, as under --bail, has just written there. A later run removes the folder.
  }
}

/** Removes old folders, such as those of runs that a signal has killed. */
function removeAbandonedFolders(cacheDirectory: string): void {
  for (const name of readdirSync(cacheDirectory)) {
    if (!FOLDER_NAME.test(name)) continue;
    const folder = cacheDirectory + sep + name;
    const modifiedAt = statSync(folder, {throwIfNoEntry: false})?.mtimeMs ?? Infinity;
    if (Date.now() - modifiedAt > ABANDONED_AFTER_MS) removeCaptureFolder(folder);
  }
}

/** Only this user can read the folder (mode 0o700), as logs may hold secrets. */
export function createCaptureFolder(project: Project, settings: RunSettings): void {
  const folder = captureFolderOf(project, process.pid);
  mkdirSync(project.cacheDirectory, {recursive: true});
  removeAbandonedFolders(project.cacheDirectory);
  if (existsSync(folder)) removeCaptureFolder(folder);
  mkdirSync(folder, {mode: 0o700});
  writeBytes(folder + sep + SETTINGS_FILE, serialize(settings));
}

/**
 * Undefined in a run without the reporter. That includes a Jest that a test has started: it is not a worker, so it
 * ignores its parent's folder.
 */
export function findCaptureFolder(project: Project): {folder: string; settings: RunSettings} | undefined {
  for (const pid of isJestWorker() ? [process.pid, process.ppid] : [process.pid]) {
    const folder = captureFolderOf(project, pid);
    if (!existsSync(folder + sep + SETTINGS_FILE)) continue;
    const settings = deserialize(readBytes(folder + sep + SETTINGS_FILE)) as RunSettings;
    if (settings.protocolVersion === PROTOCOL_VERSION) return {folder, settings};
  }
  return undefined;
}

export const writeCapture = (file: string, capture: Capture): void => writeBytes(file, serialize(capture));

/** Reads a capture and removes its file. Undefined for a test file that did not load the setup file. */
export function takeCapture(file: string): Capture | undefined {
  if (!existsSync(file)) return undefined;
  const bytes = readBytes(file);
  unlinkSync(file);
  return deserialize(bytes) as Capture;
}
