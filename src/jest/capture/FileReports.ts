import type {Test} from '@jest/reporters';
import {errorMessage} from '../../base/text';
import {PROTOCOL_VERSION, type FileReport, type LeakReport, type RunSettings} from '../protocol/FileReport';
import {removeFolder} from '../protocol/processFolder';
import {
  createRunFolder,
  readLeakReport,
  reportFileOf,
  runFolderOf,
  takeReport,
  writeSettings,
} from '../protocol/runFolder';

/** Runs that overlap in one process share that process's folders. This counts the runs that use each folder. */
const usersByFolder = new Map<string, number>();
let runCount = 0;

/** The options that the worker's host carries out. */
export type WorkerFeatures = Pick<RunSettings, 'fastCoverage' | 'profileImports'>;

/** Undefined for results that a program replays to the reporter. */
const folderOf = ({context}: Test): string | undefined =>
  context?.config.cacheDirectory ? runFolderOf(context.config) : undefined;

const fileOf = ({context: {config}, path}: Test): string => reportFileOf(runFolderOf(config), config, path);

/**
 * The main process's end of the protocol, for one run. It gives the workers their settings, and reads each test file's
 * report once, for the runner, the quarantine and the reporter.
 */
export class FileReports {
  #settings: RunSettings;
  /** For each project's folder, why it could not be made, or undefined if it is there. */
  readonly #faultsByFolder = new Map<string, string | undefined>();
  readonly #reports = new Map<Test, FileReport>();
  #isClosed = false;

  constructor(settings: WorkerFeatures & Pick<RunSettings, 'silent'>) {
    this.#settings = {protocolVersion: PROTOCOL_VERSION, runId: `${process.pid}:${++runCount}`, ...settings};
  }

  /** Call this only while no test file is running. */
  changeSettings(changes: Partial<RunSettings>): void {
    this.#settings = {...this.#settings, ...changes};
    for (const [folder, fault] of this.#faultsByFolder) {
      if (!fault) this.#noteFault(folder, () => writeSettings(folder, this.#settings));
    }
  }

  /** Call this before the test file starts. */
  prepareFor(test: Test): void {
    const folder = folderOf(test);
    if (folder === undefined || this.#isClosed || this.#faultsByFolder.has(folder)) return;
    const users = usersByFolder.get(folder) ?? 0;
    usersByFolder.set(folder, users + 1);
    this.#noteFault(folder, () => {
      if (users === 0) writeSettings(createRunFolder(test.context.config), this.#settings);
    });
  }

  /** Undefined until the test file has ended, and for one that did not load the host. It throws for a damaged report. */
  peek(test: Test): FileReport | undefined {
    if (folderOf(test) === undefined) return undefined;
    const report = this.#reports.get(test) ?? takeReport(fileOf(test));
    if (report) this.#reports.set(test, report);
    return report;
  }

  /** Like `peek`, for the report's last reader. */
  take(test: Test): FileReport | undefined {
    const report = this.peek(test);
    this.#reports.delete(test);
    return report;
  }

  /** For a result that the runner has kept. */
  put(test: Test, report: FileReport): void {
    this.#reports.set(test, report);
  }

  leaksOf(test: Test): LeakReport | undefined {
    return readLeakReport(fileOf(test));
  }

  /** Why the test file's report had nowhere to go, if that is so. */
  faultFor(test: Test): string | undefined {
    return this.#faultsByFolder.get(folderOf(test) ?? '');
  }

  close(): void {
    this.#isClosed = true;
    for (const folder of this.#faultsByFolder.keys()) {
      const users = (usersByFolder.get(folder) ?? 1) - 1;
      usersByFolder.set(folder, users);
      if (users === 0) removeFolder(folder);
    }
    this.#faultsByFolder.clear();
  }

  #noteFault(folder: string, write: () => void): void {
    try {
      write();
      this.#faultsByFolder.set(folder, undefined);
    } catch (error) {
      this.#faultsByFolder.set(folder, errorMessage(error));
    }
  }
}
