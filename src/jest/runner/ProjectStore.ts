import type {Config} from '@jest/types';
import {cached, getOrCreate, unique} from '../../base/records';
import {join} from '../../io/realFs';
import {resolveOptionPath} from '../../options/resolveOptionPath';
import {packageNameOf} from '../../reuse/packages';
import type {Company, DormantFailure, Entry, Outcome} from '../../reuse/Entry';
import {fingerprintOf} from '../../reuse/fingerprints';
import type {Input} from '../../reuse/Input';
import {loadKnownHashes, saveKnownHashes} from '../../reuse/knownHashes';
import {pruneStore} from '../../reuse/pruneStore';
import {ResultStore} from '../../reuse/ResultStore';
import type {ShelvedList} from '../../reuse/Shelf';
import {proveTracking} from '../../reuse/watch/proveTracking';
import {outlineFolderOf} from '../protocol/ModuleJob';
import {HOUR_MS, type RunSetup} from './RunSetup';
import {TRACKING_RUNTIME} from './trackedProject';

// Taken before any test in this process can fake it.
const {now} = Date;

const SELF_CHECK = join(__dirname, 'build', 'selfCheck.js');

/** An entry with these is true of every state of the code, and so ends the reuse of all earlier ones. */
const NO_INPUTS: ShelvedList<Input> = {parts: [], rest: []};

const outlinesIn = cached((inputs: readonly Input[]) => inputs.flatMap(({outline}) => outline ?? []));

/** One project's part of the store. */
export class ProjectStore {
  readonly store: ResultStore;
  readonly sequencer: string;
  readonly #setup: RunSetup;
  readonly #project: Config.ProjectConfig;
  readonly #keyStart: string;
  readonly #keys = new Map<string, string>();

  constructor(setup: RunSetup, project: Config.ProjectConfig) {
    const {config, checkout, options} = setup;
    this.#setup = setup;
    this.#project = project;
    loadKnownHashes(project.cacheDirectory);
    this.sequencer = fingerprintOf({kind: 'content', path: config.testSequencer});
    const place = options.reuseDir
      ? resolveOptionPath(config.rootDir, options.reuseDir)
      : project.cacheDirectory;
    // Pruning removes what it does not know, so the store never shares a folder.
    this.store = new ResultStore(join(place, 'jest-debrief-reuse'), checkout);
    // Another version of our code may write entries that this one cannot read.
    const ownCode = [__filename, TRACKING_RUNTIME].map(path => fingerprintOf({kind: 'content', path}));
    // All repositories on a machine share Jest's default cache, and may have test files at the same paths.
    const identity = [
      packageNameOf(join(project.rootDir, 'file')),
      project.rootDir,
      project.displayName?.name,
    ];
    this.#keyStart = checkout.portable([...ownCode, ...identity]);
  }

  /** Why reuse is off on this Node, if it is. */
  faultOfTracking(): string | undefined {
    return proveTracking(SELF_CHECK, join(this.store.folder, 'self-checks'));
  }

  keyOf(testPath: string): string {
    return getOrCreate(this.#keys, testPath, () => this.#keyStart + this.#setup.checkout.portable(testPath));
  }

  /** `describe` puts what the entry needs on the shelves. Returns why the entry could not be stored, if that is so. */
  add(
    testPath: string,
    describe: () => Outcome & Pick<Entry, 'inputs' | 'dormant'> & {ranAt?: number},
  ): unknown {
    try {
      this.store.add(this.keyOf(testPath), {
        ranAt: now(),
        ...describe(),
        runStart: this.#setup.startTime,
        hasCoverage: this.#setup.config.collectCoverage,
      });
      return undefined;
    } catch (error) {
      // An earlier pass must not have the last word.
      this.#tolerate(() => this.store.forget(this.keyOf(testPath)));
      return error;
    }
  }

  /** Ends the reuse of every pass so far. */
  revoke(testPath: string, dormant?: DormantFailure): void {
    this.add(testPath, () => ({outcome: 'refused', inputs: NO_INPUTS, dormant}));
  }

  /** For a list that only saves work. It replaces the last one of that name. */
  keepList<Item>(name: string, items: Item[], keyOf: (item: Item) => string): void {
    this.#tolerate(() => this.store.forget(this.keyOf(name)));
    this.add(name, () => {
      const list = this.store.shared.putList(items, keyOf);
      return {outcome: 'passed', inputs: NO_INPUTS, shared: [this.store.shared.put(list), ...list.parts]};
    });
  }

  keptList<Item>(name: string): Item[] {
    const [entry] = this.store.entriesOf(this.keyOf(name));
    const list = entry?.outcome === 'passed' && this.store.shared.get<ShelvedList<Item>>(entry.shared[0]);
    return (list && this.store.shared.getList(list)) || [];
  }

  /** Keeps the outlines that these inputs name, and returns their names. It may throw. */
  putOutlines(...lists: (readonly Input[])[]): string[] {
    const names = unique(lists.flatMap(outlinesIn));
    for (const name of names) this.store.shared.copy(name, outlineFolderOf(this.#project));
    return names;
  }

  putCompany({beside, after}: Company): Company<ShelvedList<string>> {
    const put = (paths: string[]) => this.store.shared.putList(paths, String);
    return {beside: put(beside), after: put(after)};
  }

  /** That of all these failures together. Undefined if a list is lost. */
  companyOf(failures: Company<ShelvedList<string>>[]): Company | undefined {
    const [beside, after] = (['beside', 'after'] as const).map(how => {
      const lists = failures.map(failure => this.store.shared.getList(failure[how]));
      return lists.includes(undefined) ? undefined : unique((lists as string[][]).flat());
    });
    return beside && after && {beside, after};
  }

  /** Call this when the run has ended. */
  tidy(): void {
    this.#tolerate(() => saveKnownHashes(this.#project.cacheDirectory));
    this.#tolerate(() => pruneStore(this.store, this.#setup.reuse.maxAgeHours * HOUR_MS));
  }

  #tolerate(work: () => void): void {
    try {
      work();
    } catch {
      // A store that cannot be changed must not break the run.
    }
  }
}
