import type {Config} from '@jest/types';
import {join, resolve} from '../../io/realFs';
import {fingerprintOf} from '../../reuse/fingerprints';
import type {Input} from '../../reuse/Input';
import {loadKnownHashes, saveKnownHashes} from '../../reuse/knownHashes';
import {portablePath} from '../../reuse/portable';
import {ResultStore, type Company, type Outcome} from '../../reuse/ResultStore';
import type {ShelvedList} from '../../reuse/Shelf';
import {proveTracking} from '../../reuse/watch/proveTracking';
import {projectIdOf} from '../internals/projectId';
import type {RunSetup} from './runSettings';
import {TRACKING_RUNTIME} from './trackedProject';

// Taken before any test in this process can fake it.
const {now} = Date;

const SELF_CHECK = join(__dirname, 'build', 'selfCheck.js');

/** An entry with these is true of every state of the code, and so ends the reuse of all earlier ones. */
export const NO_INPUTS: ShelvedList<Input> = {parts: [], rest: []};

/** One project's part of the store. */
export class ProjectStore {
  readonly store: ResultStore;
  readonly sequencer: string;
  readonly #config: Config.GlobalConfig;
  readonly #cacheDirectory: string;
  readonly #folder: string;
  readonly #keyStart: string;
  readonly #runStart: number;
  #hasWritten = false;

  constructor({config, startTime}: RunSetup, project: Config.ProjectConfig) {
    this.#runStart = startTime;
    this.sequencer = fingerprintOf({kind: 'content', path: config.testSequencer});
    this.#config = config;
    this.#cacheDirectory = project.cacheDirectory;
    loadKnownHashes(project.cacheDirectory);
    this.#folder = join(project.cacheDirectory, 'jest-debrief-reuse');
    this.store = new ResultStore(this.#folder, config.rootDir);
    // Another version of our code may write entries that this one cannot read.
    const ownCode = [__filename, TRACKING_RUNTIME].map(path => fingerprintOf({kind: 'content', path}));
    this.#keyStart = [...ownCode, projectIdOf(project)].join();
  }

  /** Why reuse is off on this Node, if it is. */
  faultOfTracking(): string | undefined {
    return proveTracking(SELF_CHECK, join(this.#folder, 'self-checks'));
  }

  keyOf(testPath: string): string {
    return `${this.#keyStart} ${portablePath(this.#config.rootDir, testPath)}`;
  }

  /** `describe` puts what the entry needs on the shelves. Returns why the entry could not be stored, if that is so. */
  add(testPath: string, describe: () => Outcome & {inputs: ShelvedList<Input>}): unknown {
    this.#hasWritten = true;
    try {
      this.store.add(this.keyOf(testPath), {
        ...describe(),
        ranAt: now(),
        runStart: this.#runStart,
        hasCoverage: this.#config.collectCoverage,
      });
      return undefined;
    } catch (error) {
      // An earlier pass must not have the last word.
      this.#tolerate(() => this.store.forget(this.keyOf(testPath)));
      return error;
    }
  }

  /** Ends the reuse of every pass so far. */
  revoke(testPath: string): void {
    this.add(testPath, () => ({outcome: 'refused', inputs: NO_INPUTS}));
  }

  putCompany({beside, after}: Company): Company<ShelvedList<string>> {
    const put = (paths: string[]) =>
      this.store.shared.putList(
        paths.map(path => portablePath(this.#config.rootDir, path)),
        String,
      );
    return {beside: put(beside), after: put(after)};
  }

  /** Undefined if a list is lost. */
  companyOf(stored: Company<ShelvedList<string>>): Company | undefined {
    const [beside, after] = [stored.beside, stored.after].map(list =>
      this.store.listOf(list)?.map(path => resolve(this.#config.rootDir, path)),
    );
    return beside && after && {beside, after};
  }

  /** Call this when the run has ended. */
  tidy(): void {
    this.#tolerate(() => saveKnownHashes(this.#cacheDirectory));
    if (this.#hasWritten) this.#tolerate(() => this.store.prune());
  }

  #tolerate(work: () => void): void {
    try {
      work();
    } catch {
      // A store that cannot be changed must not break the run.
    }
  }
}
