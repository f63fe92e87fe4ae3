import {setTimeout as sleep} from 'node:timers/promises';
import type {Test} from '@jest/reporters';
import {relativePath} from '../../base/paths';
import type {OpenHandle, OpenHandles} from '../../model/openHandles';
import type {TestFile} from '../../model/testFile';
import type {FileReports} from '../capture/FileReports';
import type {FileReport, LeakReport} from '../protocol/FileReport';

const POLL_MS = 20;
const MAX_POLLS = 100;

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Under --forceExit, Jest would have left before any callback could run, so none may decide how the run ends. */
async function withoutEffectOnExit(wait: () => Promise<void>): Promise<void> {
  const {exitCode} = process;
  const ignore = (): void => undefined;
  process.on('uncaughtException', ignore);
  await wait();
  process.off('uncaughtException', ignore);
  process.exitCode = exitCode;
}

/** The reporter's half: it reads what the setup file has found in each test file. */
export class LeakCollector {
  readonly #rootDir: string;
  readonly #reports: FileReports;
  readonly #inGracePeriod: {test: Test; file: TestFile; pid: number}[] = [];
  #watchedFiles = 0;
  #hasWaited = false;

  constructor(rootDir: string, reports: FileReports) {
    this.#reports = reports;
    this.#rootDir = rootDir;
  }

  add(test: Test, file: TestFile, {handles, workerId}: FileReport): void {
    if (handles) this.#watchedFiles++;
    // The runner stores no result of a file that has left something open for good.
    if (handles === 'some' && !file.reused) {
      this.#inGracePeriod.push({test, file, pid: parseInt(workerId, 10)});
    }
  }

  /** What the last files have left open gets the rest of its second. A worker that Jest has stopped has had its last word. */
  async waitForLastFiles(forceExit: boolean): Promise<void> {
    let waiting = this.#inGracePeriod;
    const wait = async (): Promise<void> => {
      for (let polls = 0; polls < MAX_POLLS; polls++) {
        waiting = waiting.filter(({test, pid}) => !this.#reports.leaksOf(test)?.isFinal && isAlive(pid));
        if (waiting.length === 0) return;
        await sleep(POLL_MS);
      }
    };
    if (waiting.length > 0) await (forceExit ? withoutEffectOnExit(wait) : wait());
    this.#hasWaited = true;
  }

  finish(): OpenHandles | undefined {
    let watchedFiles = this.#watchedFiles;
    const found = this.#inGracePeriod.flatMap(({test, file}) => {
      const report = this.#reports.leaksOf(test);
      if (report && (report.isFinal || this.#hasWaited)) return this.#handlesOf(file, report);
      watchedFiles--;
      return [];
    });
    return watchedFiles > 0 ? {found, watchedFiles} : undefined;
  }

  /** Equal leaks of one test are listed once. */
  #handlesOf({path, project}: TestFile, {leaks}: LeakReport): OpenHandle[] {
    const distinct = new Map(leaks.map(leak => [JSON.stringify(leak), leak]));
    return [...distinct.values()].map(({location, ...leak}) => ({
      file: path,
      project,
      ...leak,
      location: location && {...location, path: relativePath(this.#rootDir, location.path)},
    }));
  }
}
