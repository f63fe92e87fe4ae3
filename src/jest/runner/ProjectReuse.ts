import {relativePath} from '../../base/paths';
import {cached, getOrCreate, unique} from '../../base/records';
import {plural} from '../../base/text';
import {byExplanation, describeChange} from '../../reuse/describeChange';
import {findEntry, type Finding} from '../../reuse/findEntry';
import {shortHash, type Input, type Observed, type Recording} from '../../reuse/Input';
import type {Change} from '../../reuse/InputChecker';
import type {Company, Entry, Passed} from '../../reuse/ResultStore';
import type {ShelvedList} from '../../reuse/Shelf';
import type {ReuseNote} from './handover';
import type {ProjectStore} from './ProjectStore';
import type {RunSetup} from './runSettings';
import type {TodaysInputs} from './TodaysInputs';

const DEFAULT_MAX_AGE_HOURS = 24;
const HOUR_MS = 60 * 60 * 1000;
const MAX_CHANGED_INPUTS = 50;

/** A test file's last run with today's inputs was a failure. */
export interface EarlierFailure extends Company {
  ranAt: number;
  tests: string[];
  runStart: number;
  runsOnce: boolean;
  /** True if the user has changed the sequencer since, perhaps to keep these files apart. */
  hasNewOrder: boolean;
  /** False if something may have changed since, such as a setting or what a child process read. */
  hasSameInputs: boolean;
}

/** What is to become of a test file. */
export type Decision = {pass: Entry & Passed} | {pass?: undefined; note: ReuseNote; failure?: EarlierFailure};

const hasTypes = cached((inputs: Input[]) => inputs.some(({kind}) => kind === 'types'));

export const DAMAGED: Decision = {note: {whyRan: 'its stored result was damaged'}};

/** Compares one project's test files with their stored runs, and gives new runs their inputs. */
export class ProjectReuse {
  readonly #store: ProjectStore;
  readonly #today: TodaysInputs;
  readonly #setup: RunSetup;
  readonly #early: () => Observed;
  readonly #sharedParts = new Map<string, string[]>();

  constructor(store: ProjectStore, today: TodaysInputs, setup: RunSetup, early: () => Observed) {
    this.#store = store;
    this.#today = today;
    this.#setup = setup;
    this.#early = early;
  }

  /** Finds only the usual changes, so a pass still needs `decide`. */
  decideQuickly(testPath: string): Decision | undefined {
    const finding = this.#find(testPath, {isQuick: true});
    // A full check may find that the failure was in another state of the code.
    return finding.is === 'failed' || finding.is === 'refused' ? undefined : this.#decisionOf(finding);
  }

  async decide(testPath: string): Promise<Decision> {
    const finding = this.#find(testPath, {isQuick: true});
    const lists = 'entry' in finding ? this.#store.store.inputs.get(finding.entry.inputs) : [];
    if (lists?.some(hasTypes)) await this.#today.loadTransformers();
    return this.#decisionOf(this.#find(testPath));
  }

  /** Whether the file is as it was in the run that started then. Only the usual changes are found. */
  isAsInRun(testPath: string, runStart: number): boolean {
    const {store} = this.#store;
    const entry = [...store.entriesOf(this.#store.keyOf(testPath))].find(
      each => !each || each.runStart <= runStart,
    );
    const lists = entry && store.inputs.get(entry.inputs);
    return (
      lists?.every(inputs => this.#today.checker.changesIn(inputs, {isQuick: true}).length === 0) ?? false
    );
  }

  /** What is known of a run's inputs, apart from the inputs themselves. */
  assess(recording?: Recording): Omit<Observed, 'inputs'> {
    if (!recording) return {obstacle: 'its inputs could not be recorded', isIncomplete: true};
    const early = this.#early();
    return {
      obstacle: recording.obstacle ?? (early.obstacle && `code outside the sandbox ${early.obstacle}`),
      isIncomplete: Boolean(recording.isIncomplete) || Boolean(early.isIncomplete),
    };
  }

  /** Puts all inputs of a run on the store's shelf. It may throw. */
  putInputs({inputs, sharedJson}: Recording): ShelvedList<Input> {
    const {store} = this.#store;
    const partsOf = (key: string, shared: () => Input[]): string[] =>
      getOrCreate(this.#sharedParts, key, () => {
        const {parts, rest} = store.inputs.put(shared());
        return [...parts, store.shared.put(rest)];
      });
    const common = partsOf('common', () => [...this.#today.common(), ...this.#early().inputs]);
    const shared = sharedJson.flatMap(json =>
      partsOf(shortHash(json), () => this.#today.completed(JSON.parse(json) as Input[])),
    );
    const own = store.inputs.put(this.#today.completed(inputs));
    return {parts: [...common, ...shared, ...own.parts], rest: own.rest};
  }

  #find(testPath: string, {isQuick = false} = {}): Finding {
    const search = {
      key: this.#store.keyOf(testPath),
      hasCoverage: this.#setup.config.collectCoverage,
      isQuick,
    };
    return findEntry(this.#store.store, this.#today.checker, search);
  }

  #decisionOf(finding: Finding): Decision {
    const {config, reuse} = this.#setup;
    const maxAgeHours = reuse.maxAgeHours ?? DEFAULT_MAX_AGE_HOURS;
    const ageMs = 'entry' in finding ? Date.now() - finding.entry.ranAt : 0;
    const isTooOld = ageMs < 0 || ageMs >= maxAgeHours * HOUR_MS;
    const because = (whyRan: string) => ({note: {whyRan}});
    switch (finding.is) {
      case 'passed':
        return isTooOld
          ? because(`its stored result was older than ${plural(maxAgeHours, 'hour')}`)
          : {pass: finding.entry};
      case 'failed': {
        const {entry, changes} = finding;
        const company = isTooOld ? undefined : this.#store.companyOf(entry);
        const hasNewOrder = entry.sequencer !== this.#store.sequencer;
        const hasSameInputs = changes.length === 0 && !entry.isIncomplete;
        const failure = company && {
          ...company,
          ranAt: entry.ranAt,
          tests: entry.tests,
          runStart: entry.runStart,
          runsOnce: entry.runsOnce || hasNewOrder,
          hasNewOrder,
          hasSameInputs,
        };
        return {
          note: {whyRan: 'it failed the last time', changedInputs: this.#pathsOf(finding.sinceLastPass)},
          failure,
        };
      }
      case 'changed': {
        const [change] = finding.changes.toSorted(byExplanation);
        const whyRan =
          change && describeChange(this.#today.revealed(change), path => relativePath(config.rootDir, path));
        return {note: {whyRan, changedInputs: this.#pathsOf(finding.sinceLastPass)}};
      }
      case 'damaged':
        return DAMAGED;
      case 'refused':
        return because('its last result could not be reused');
      case 'onlyOtherCoverage':
        return because(`there was no stored result ${config.collectCoverage ? 'with' : 'without'} coverage`);
      case 'unknown':
        return because('there was no stored result');
    }
  }

  #pathsOf(changes: Change[]): string[] {
    const paths = changes
      .map(change => this.#today.revealed(change))
      .flatMap(change => (change.kind === 'content' || change.kind === 'entry' ? change.path : []));
    return unique(paths.map(path => relativePath(this.#setup.config.rootDir, path))).slice(
      0,
      MAX_CHANGED_INPUTS,
    );
  }
}
