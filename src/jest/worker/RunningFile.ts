import {threadId} from 'node:worker_threads';
import type {Config} from '@jest/types';
import {errorMessage} from '../../base/text';
import {
  aroundTeardown,
  beforeSourceMapsGo,
  globalOf,
  projectOf,
  testPathOf,
  watchTransforms,
  type Runtime,
  type TransformListener,
} from '../internals/runtime';
import type {FileReport, LeakReport, RunSettings} from '../protocol/FileReport';
import {reportFileOf, writeLeakReport, writeReport, type FoundRun} from '../protocol/runFolder';
import {HandleWatch} from './handles/HandleWatch';

const WORKER_ID = `${process.pid}.${threadId}`;

/** One thing that the host finds out about a test file. The hooks are in the order in which they come. */
export interface Probe {
  /** The tests have ended, and Jest still has the file's source maps. */
  onTestsEnd?(): void;
  /** The environment's teardown is next, which deletes what the tests have made. */
  beforeTeardown?(): void;
  /** The environment has been torn down. Jest waits for this, which must not throw. */
  afterTeardown?(): Promise<void>;
  /** Returns this probe's part of the report. */
  finish(): Partial<FileReport>;
}

/** The disk may be full, or the run may have ended, as under --bail. The main process says so if it misses a report. */
function tolerate(write: () => void): void {
  try {
    write();
  } catch {
    // A fault in reporting must not fail a test file.
  }
}

/** A test file while it runs. It patches Jest once for all probes, and writes their report. */
export class RunningFile {
  readonly runtime: Runtime;
  readonly project: Config.ProjectConfig;
  readonly settings: RunSettings;
  readonly #folder: string;
  readonly #probes: Probe[] = [];
  readonly #problems = new Set<string>();
  #transformListeners?: TransformListener[];
  #handles?: HandleWatch;
  #testPath?: string;
  hasEnded = false;

  constructor(runtime: Runtime, {folder, settings}: FoundRun) {
    this.runtime = runtime;
    this.project = projectOf(runtime);
    this.settings = settings;
    this.#folder = folder;
    aroundTeardown(
      runtime,
      () => this.#beforeTeardown(),
      () => this.#finish(),
    );
    this.attempt('Warnings and open handles may lack their lines', () =>
      beforeSourceMapsGo(runtime, () => this.#endTests()),
    );
  }

  /** What the file opens is watched from the first use of this on. */
  get handles(): HandleWatch {
    return (this.#handles ??= new HandleWatch(globalOf(this.runtime)));
  }

  add(probe: Probe): void {
    this.#probes.push(probe);
  }

  onTransform(listener: TransformListener): void {
    const listeners = this.#transformListeners ?? [];
    if (!this.#transformListeners) watchTransforms(this.runtime, listeners);
    this.#transformListeners = listeners;
    listeners.push(listener);
  }

  /** If `work` throws, the summary says that `whatIsOff`, and why. */
  attempt(whatIsOff: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.noteProblem(`${whatIsOff}: ${errorMessage(error)}`);
    }
  }

  noteProblem(sentence: string): void {
    this.#problems.add(sentence);
  }

  /** This may be called after the file's end. */
  reportLeaks(report: LeakReport): void {
    tolerate(() => writeLeakReport(this.#reportFile(), report));
  }

  #endTests(): void {
    this.attempt('Warnings and open handles may lack their lines', () => {
      this.#handles?.endFile();
      for (const probe of this.#probes) probe.onTestsEnd?.();
    });
  }

  #beforeTeardown(): void {
    this.#testPath = testPathOf(this.runtime);
    for (const probe of this.#probes) probe.beforeTeardown?.();
  }

  async #finish(): Promise<void> {
    for (const probe of this.#probes) await probe.afterTeardown?.();
    this.hasEnded = true;
    tolerate(() => {
      const report: FileReport = {workerId: WORKER_ID, problems: []};
      for (const probe of this.#probes) Object.assign(report, probe.finish());
      if (this.#testPath) writeReport(this.#reportFile(), {...report, problems: [...this.#problems]});
    });
    this.#handles?.release();
  }

  #reportFile(): string {
    return reportFileOf(this.#folder, this.project, this.#testPath ?? '');
  }
}
