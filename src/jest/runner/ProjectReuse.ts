import {relativePath} from '../../base/paths';
import {cached, getOrCreate, unique} from '../../base/records';
import {plural} from '../../base/text';
import {changedVariablesOf, describeChanges} from '../../reuse/describeChange';
import {findEntry, type EditedPass, type Finding} from '../../reuse/findEntry';
import {shortHash, type Input, type Observed, type Recording} from '../../reuse/Input';
import type {Change} from '../../reuse/InputChecker';
import {
  wasObserved,
  type DormantFailure,
  type EarlierFailure,
  type Entry,
  type Passed,
} from '../../reuse/Entry';
import type {ShelvedList} from '../../reuse/Shelf';
import {READ_BY_NODE} from '../../reuse/variables';
import type {ReuseNote} from './handover';
import type {ProjectStore} from './ProjectStore';
import {HOUR_MS, type RunSetup} from './RunSetup';
import type {TodaysInputs} from './TodaysInputs';

const MAX_CHANGED_INPUTS = 50;
const MAX_RECENT_LISTS = 16;

/** What is to become of a test file. */
export type Decision = {dormant?: DormantFailure; editedPasses?: EditedPass[]} & (
  | {pass: Entry & Passed}
  | {
      pass?: undefined;
      note: ReuseNote;
      failure?: EarlierFailure;
      /** True if damage may hide a failure, with its company. */
      mayHaveFailed?: boolean;
    }
);

const hasTypes = cached((inputs: Input[]) => inputs.some(({kind}) => kind === 'types'));

export const DAMAGED: Decision = {note: {whyRan: 'its stored result was damaged'}};

/** Compares one project's test files with their stored runs, and gives new runs their inputs. */
export class ProjectReuse {
  readonly #store: ProjectStore;
  readonly #today: TodaysInputs;
  readonly #setup: RunSetup;
  readonly #early: () => Observed;
  readonly #sharedParts = new Map<string, string[]>();
  #recentLists: {json: string; hash: string}[] = [];

  constructor(store: ProjectStore, today: TodaysInputs, setup: RunSetup, early: () => Observed) {
    this.#store = store;
    this.#today = today;
    this.#setup = setup;
    this.#early = early;
  }

  /** Finds only the usual changes, so a pass still needs `decide`. */
  decideQuickly(testPath: string): Decision | undefined {
    const finding = this.#find(testPath, {isQuick: true});
    // A full check may find that the failure was in another state of the code, or that only types have changed.
    const needsFullCheck = 'entry' in finding && (finding.is !== 'passed' || this.hasTypes(finding.entry));
    return needsFullCheck ? undefined : this.#decisionOf(finding);
  }

  async decide(testPath: string): Promise<Decision> {
    const finding = this.#find(testPath, {isQuick: true});
    const entry =
      'entry' in finding ? finding.entry : finding.is === 'changed' && finding.editedPasses[0]?.entry;
    if (entry && this.hasTypes(entry)) await this.#today.types.loadTransformers();
    return this.#decisionOf(this.#find(testPath));
  }

  /** By the full check. Undefined if the entry's inputs are lost. */
  async changesSince(entry: Entry): Promise<Change[] | undefined> {
    if (this.hasTypes(entry)) await this.#today.types.loadTransformers();
    const lists = this.#store.store.inputs.get(entry.inputs);
    return lists && this.#today.checker.changesInAll(lists);
  }

  /** Whether the file is as it was in the newest of the chosen runs. Types are left out, as they need the compiler. */
  isAsInRun(testPath: string, isChosen: (runStart: number) => boolean): boolean {
    const inputs = this.#inputsInRun(testPath, isChosen)?.filter(({kind}) => kind !== 'types');
    return inputs !== undefined && this.#today.checker.changesIn(inputs).length === 0;
  }

  /** The modules whose types were checked for a test file: in `pass` if that was reused, or else in its last run. */
  checkedModulesOf(testPath: string, pass?: Entry): string[] {
    const inputs = pass
      ? this.#store.store.inputs.get(pass.inputs)?.filter(hasTypes).flat()
      : this.#inputsInRun(testPath, () => true);
    return inputs?.flatMap(input => (input.kind === 'types' ? input.path : [])) ?? [];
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
      partsOf(this.#hashOf(json), () => this.#today.completed(JSON.parse(json) as Input[])),
    );
    const own = store.inputs.put(this.#today.completed(inputs));
    return {parts: [...common, ...shared, ...own.parts], rest: own.rest};
  }

  hasTypes({inputs}: Entry): boolean {
    return this.#store.store.inputs.get(inputs)?.some(hasTypes) ?? false;
  }

  /** A worker mostly sends the same long lists as for its last file, and comparing is quicker than hashing. */
  #hashOf(json: string): string {
    const known = this.#recentLists.find(each => each.json === json) ?? {json, hash: shortHash(json)};
    this.#recentLists = unique([known, ...this.#recentLists]).slice(0, MAX_RECENT_LISTS);
    return known.hash;
  }

  #inputsInRun(testPath: string, isChosen: (runStart: number) => boolean): Input[] | undefined {
    const {store} = this.#store;
    const entry = [...store.entriesOf(this.#store.keyOf(testPath))].find(
      each => !each || isChosen(each.runStart),
    );
    return entry && store.inputs.get(entry.inputs)?.flat();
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
    const dormant =
      ('entry' in finding && finding.entry.dormant) || ('dormant' in finding && finding.dormant);
    const decision = this.#decisionByOutcome(finding);
    return dormant && !this.#isTooOld(dormant) ? {...decision, dormant} : decision;
  }

  #isTooOld({ranAt}: {ranAt: number}): boolean {
    const ageMs = Date.now() - ranAt;
    return ageMs < 0 || ageMs >= this.#setup.reuse.maxAgeHours * HOUR_MS;
  }

  #decisionByOutcome(finding: Finding): Decision {
    const {config, reuse} = this.#setup;
    const {maxAgeHours} = reuse;
    const isTooOld = 'entry' in finding && this.#isTooOld(finding.entry);
    const because = (whyRan: string) => ({note: {whyRan}});
    switch (finding.is) {
      case 'passed':
        return isTooOld
          ? because(`its stored result was older than ${plural(maxAgeHours, 'hour')}`)
          : {pass: finding.entry};
      case 'failed': {
        const {entry, changes} = finding;
        const company = this.#store.companyOf([entry, ...finding.earlier]);
        const hasNewOrder = entry.sequencer !== this.#store.sequencer;
        const hasSameInputs = changes.length === 0 && !entry.isIncomplete && !isTooOld;
        const failure = company && {
          ...company,
          ranAt: entry.ranAt,
          tests: entry.tests,
          runStart: entry.runStart,
          isCompanyUnrecorded: entry.isCompanyUnrecorded,
          runsOnce: entry.runsOnce || hasNewOrder,
          setAsideBy: entry.setAsideBy,
          hasNewOrder,
          hasSameInputs,
          hasSameSettings: wasObserved(entry) && changes.every(({kind}) => kind !== 'setting'),
        };
        return {
          note: {whyRan: 'it failed the last time', changedInputs: this.#pathsOf(finding.sinceLastPass)},
          failure,
          mayHaveFailed: !company,
        };
      }
      case 'changed': {
        const changes = finding.changes.map(change => this.#today.revealed(change));
        let pathInWhyRan: string | undefined;
        const whyRan = describeChanges(
          changes,
          path => (pathInWhyRan = relativePath(config.rootDir, path) || '.'),
        );
        const variables = changedVariablesOf(changes);
        const wouldIgnoringHelp =
          changes.every(({kind}) => kind === 'variable') &&
          !variables.some(name => READ_BY_NODE.includes(name));
        const reuseRemedy = wouldIgnoringHelp
          ? {ignoreEnv: [...(reuse.ignoreEnv ?? []), ...variables]}
          : undefined;
        return {
          editedPasses: finding.editedPasses.filter(({entry}) => !this.#isTooOld(entry)),
          note: {whyRan, pathInWhyRan, reuseRemedy, changedInputs: this.#pathsOf(finding.sinceLastPass)},
        };
      }
      case 'damaged':
        return {...DAMAGED, mayHaveFailed: true};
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
