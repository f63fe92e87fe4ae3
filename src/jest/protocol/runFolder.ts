// A run's folder in Jest's cache directory holds its settings, and each test file's report from the end of that file until
// its result arrives.
import crypto from 'node:crypto';
import path from 'node:path';
import v8 from 'node:v8';
import {existsSync, readBytes, unlinkSync, writeBytes} from '../../io/realFs';
import {projectIdOf} from '../internals/projectId';
import {PROTOCOL_VERSION, type FileReport, type LeakReport, type RunSettings} from './FileReport';
import {createProcessFolder, findProcessFolder, processFolderOf} from './processFolder';

// Taken before any test can stub them.
const {createHash} = crypto;
const {deserialize, serialize} = v8;
const {sep} = path;

const SETTINGS_FILE = 'settings';

interface Project {
  cacheDirectory: string;
  id?: string;
  name?: string;
}

export interface FoundRun {
  folder: string;
  settings: RunSettings;
}

export const hashOf = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 32);

const prefixOf = ({cacheDirectory}: Project): string => `${cacheDirectory}${sep}jest-debrief`;

/** In Jest's main process. */
export const runFolderOf = (project: Project): string => processFolderOf(prefixOf(project));

export const createRunFolder = (project: Project): string => createProcessFolder(prefixOf(project));

export const writeSettings = (folder: string, settings: RunSettings): void =>
  writeBytes(folder + sep + SETTINGS_FILE, serialize(settings));

/** Undefined in a run without the reporter. */
export function findRun(project: Project): FoundRun | undefined {
  const folder = findProcessFolder(prefixOf(project));
  if (!folder || !existsSync(folder + sep + SETTINGS_FILE)) return undefined;
  const settings = deserialize(readBytes(folder + sep + SETTINGS_FILE)) as RunSettings;
  return settings.protocolVersion === PROTOCOL_VERSION ? {folder, settings} : undefined;
}

/** One test file may run in several projects at once. */
export const reportFileOf = (folder: string, project: Project, testPath: string): string =>
  folder + sep + hashOf(`${projectIdOf(project)}\0${testPath}`);

export const writeReport = (file: string, report: FileReport): void => writeBytes(file, serialize(report));

/** Reads a report and removes its file. Undefined for a test file that did not load the host. */
export function takeReport(file: string): FileReport | undefined {
  if (!existsSync(file)) return undefined;
  const report = deserialize(readBytes(file)) as FileReport;
  unlinkSync(file);
  return report;
}

const leakReportOf = (reportFile: string): string => `${reportFile}.leaks`;

export const writeLeakReport = (reportFile: string, report: LeakReport): void =>
  writeBytes(leakReportOf(reportFile), serialize(report));

/** Undefined if it could not be written, or its process was stopped while it wrote. */
export function readLeakReport(reportFile: string): LeakReport | undefined {
  try {
    return deserialize(readBytes(leakReportOf(reportFile))) as LeakReport;
  } catch {
    return undefined;
  }
}
