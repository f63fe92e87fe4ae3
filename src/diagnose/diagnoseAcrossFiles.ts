// Looks for another test file that makes a test fail: by running before it in one process, or at the same time in another.
import {getOrCreate, groupBy, unique} from '../base/records';
import {contrast, FAILURES_TO_BLAME, LAST_RUNS_APART, type Contrast} from './contrast';
import type {Diagnosis, FileVerdict} from './Diagnosis';
import type {FileRun, Setup} from './Experiments';
import {failuresIn, only, type Failure, type Failures} from './failures';

const MAX_FILES_FOR_ALL_PAIRS = 8;
/** A test that fails at random makes each of its partners a suspect. */
const MAX_SUSPECTED_PARTNERS = 3;

/** The files of a round start at the same time, once those of the round before have ended. */
export interface Arrangement {
  rounds: string[][];
  inOneProcess?: boolean;
}

export interface Laboratory {
  /** Those that the user has given. */
  files: string[];
  pattern?: RegExp;
  order: Setup;
  /** The value of --runs. */
  runs: number;
  /** Runs the file alone until there are at least `count` such runs, and gives them all. */
  runAlone(file: string, count: number): Promise<FileRun[][]>;
  runArranged(arrangement: Arrangement): Promise<FileRun[]>;
  argsToRepeat(arrangement: Arrangement): string[];
}

export interface AcrossFiles {
  /** They have one cause, because the search ends with the first. */
  diagnoses: Diagnosis[];
  /** These came only with other files, and no single file was shown to cause them. */
  unexplained: Failure[];
  /** The given files that were seen to fail alone too. */
  failingAlone: string[];
  /** How many other files ran before a given one, how many pairs ran at the same time, and how often. */
  tried: {before: number; pairs: number; timesEach: number; lacksPairs: boolean};
}

const inTurn = (files: string[], inOneProcess: boolean): Arrangement => ({
  rounds: files.map(file => [file]),
  inOneProcess,
});

class FileSearch {
  readonly #laboratory: Laboratory;
  readonly #runsByArrangement = new Map<string, FileRun[][]>();
  readonly #suspicious: Failures = new Map();
  readonly #failingAlone = new Set<string>();
  readonly #tried = {before: 0, pairs: 0, timesEach: 0, lacksPairs: false};
  /** For each failure, with how many partners it has been looked into. */
  readonly #partnerCounts = new Map<string, number>();
  #hasOneWorker = false;

  constructor(laboratory: Laboratory) {
    this.#laboratory = laboratory;
  }

  async run(): Promise<AcrossFiles> {
    const {files} = this.#laboratory;
    const diagnoses = await (files.length > 1
      ? this.#amongGiven(files)
      : this.#inLastCompany(files[0] ?? ''));
    return {
      diagnoses,
      unexplained: [...this.#suspicious.values()],
      failingAlone: [...this.#failingAlone],
      tried: this.#tried,
    };
  }

  /** The two orders have each file before each other one. */
  async #amongGiven(files: string[]): Promise<Diagnosis[]> {
    for (const order of [files, files.toReversed()]) {
      const found = await this.#findEarlierFile(order);
      if (found.length > 0) return found;
    }
    const firstRuns = await this.#nthRun(inTurn(files, true), 0);
    const hasFailedBefore = (file: string): boolean =>
      firstRuns.some(run => run.file === file && run.lastCompany);
    this.#tried.lacksPairs = files.length > MAX_FILES_FOR_ALL_PAIRS;
    const subjects = files.filter((file, i) => !this.#tried.lacksPairs || i === 0 || hasFailedBefore(file));
    const pairs = subjects.flatMap((file, i) =>
      files.flatMap(other => (subjects.slice(0, i + 1).includes(other) ? [] : [[other, file]])),
    );
    return this.#findPartner(pairs);
  }

  async #inLastCompany(file: string): Promise<Diagnosis[]> {
    const [firstRuns] = await this.#laboratory.runAlone(file, 1);
    const {beside = [], before = []} = firstRuns?.find(run => run.lastCompany)?.lastCompany ?? {};
    if (beside.length + before.length === 0) return [];
    // The other files may take long, so the runs that a verdict would need anyway come first.
    const alone = await this.#laboratory.runAlone(file, FAILURES_TO_BLAME - LAST_RUNS_APART);
    if (this.#chosenAmong(failuresIn(alone.flat())).size > 0) return [];
    const found = await this.#findEarlierFile([...unique([...before, ...beside]), file]);
    return found.length > 0 ? found : this.#findPartner(beside.map(other => [other, file]));
  }

  async #findEarlierFile(order: string[]): Promise<Diagnosis[]> {
    const runs = await this.#nthRun(inTurn(order, true), 0);
    this.#tried.before = Math.max(this.#tried.before, order.length - 1);
    this.#hasOneWorker = runs.some(run => run.hasOneWorker);
    for (const [position, file] of order.entries()) {
      const suspicious = await this.#withoutOwnFailures(runs.filter(run => run.file === file));
      if (suspicious.size === 0 || position === 0) continue;
      const isSuspicious = (_: Failure, key: string): boolean => suspicious.has(key);
      const after = (earlier: string[]): Arrangement => inTurn([...earlier, file], true);
      let candidates = order.slice(0, position);
      while (candidates.length > 1) {
        const half = candidates.slice(0, candidates.length >> 1);
        const isInHalf = only(failuresIn(await this.#nthRun(after(half), 0)), isSuspicious).size > 0;
        candidates = isInHalf ? half : candidates.slice(half.length);
      }
      const runAlone = (count: number) => this.#laboratory.runAlone(file, count);
      const runControl = () => this.#laboratory.runArranged(after([]));
      const found = await this.#contrast('failsAfterFile', after(candidates), {
        runApart: runAlone,
        runControl,
        counts: isSuspicious,
      });
      if (found.length > 0) return this.#explain(suspicious, found);
    }
    return [];
  }

  /** One run of Jest has all the pairs, one after another. It is repeated until each file has run about as often as it does alone. */
  async #findPartner(pairs: string[][]): Promise<Diagnosis[]> {
    if (pairs.length === 0 || this.#hasOneWorker) return [];
    const mostPartners = Math.max(...[...groupBy(pairs.flat(), String).values()].map(({length}) => length));
    for (let pass = 0; pass < this.#laboratory.runs / mostPartners; pass++) {
      const runs = (await this.#nthRun({rounds: pairs}, pass)).filter(run => run.ranBeside);
      if (runs.length === 0) break;
      Object.assign(this.#tried, {pairs: unique(runs.map(run => run.round)).length, timesEach: pass + 1});
      for (const [round, pair] of pairs.entries()) {
        const ofRound = runs.filter(run => run.round === round);
        const isInDoubt = await this.#mayBeOwnLeftover(ofRound, pairs.slice(0, round).flat());
        const found = await this.#examinePair(
          pair,
          isInDoubt ? await this.#nthRun({rounds: [pair]}, pass) : ofRound,
        );
        if (found.length > 0) return found;
      }
      if (this.#suspicious.size > 0) break;
    }
    return [];
  }

  /** A file may have met what it left behind in an earlier round, such as a server. */
  async #mayBeOwnLeftover(runs: FileRun[], earlierFiles: string[]): Promise<boolean> {
    for (const [key, {run}] of only(failuresIn(runs), failure => earlierFiles.includes(failure.run.file))) {
      if (!this.#mayLookInto(key)) continue;
      const twice = await this.#nthRun(inTurn([run.file, run.file], true), 0);
      if (failuresIn(twice).has(key)) return true;
    }
    return false;
  }

  #mayLookInto(key: string): boolean {
    return (this.#partnerCounts.get(key) ?? 0) < MAX_SUSPECTED_PARTNERS;
  }

  async #examinePair(pair: string[], runs: FileRun[]): Promise<Diagnosis[]> {
    // Of two files that want one port, either may be the one to fail.
    const suspicious = await this.#withoutOwnFailures(runs, {isAnyFile: true});
    if (![...suspicious.keys()].some(key => this.#mayLookInto(key))) return [];
    for (const key of suspicious.keys()) {
      this.#partnerCounts.set(key, (this.#partnerCounts.get(key) ?? 0) + 1);
    }
    const failedFiles = new Set([...suspicious.values()].map(({run}) => run.file));
    const counts = ({run}: Failure, key: string): boolean =>
      suspicious.has(key) || !failedFiles.has(run.file);
    // The runs apart have only one order. In the other, the first file may leave data for the second.
    const reversed = pair.toReversed();
    const failsInTurn = only(failuresIn(await this.#nthRun(inTurn(reversed, true), 0)), (_, key) =>
      suspicious.has(key),
    );
    if (failsInTurn.size > 0) return this.#findEarlierFile(reversed);
    const runInTurn = (count: number) => this.#repeat(inTurn(pair, false), count);
    const found = await this.#contrast('failsBesideFile', {rounds: [pair]}, {runApart: runInTurn, counts});
    return found.length > 0 ? this.#explain(suspicious, found) : [];
  }

  #explain(failures: Failures, diagnoses: Diagnosis[]): Diagnosis[] {
    for (const key of failures.keys()) this.#suspicious.delete(key);
    return diagnoses;
  }

  #chosenAmong(failures: Failures): Failures {
    const {pattern} = this.#laboratory;
    return only(failures, ({test}) => !test.name || pattern?.test(test.name) !== false);
  }

  /** The failures of the given files that do not also happen alone. */
  async #withoutOwnFailures(runs: FileRun[], {isAnyFile = false} = {}): Promise<Failures> {
    const isGiven = ({run}: Failure): boolean => this.#laboratory.files.includes(run.file);
    const chosen = this.#chosenAmong(failuresIn(runs));
    // The partner of the chosen tests may be the one that loses, whatever its tests are called.
    const isPartner = ({run}: Failure): boolean =>
      !run.tests.some(({name}) => this.#laboratory.pattern?.test(name) !== false);
    const failures = only(failuresIn(runs), (failure, key) =>
      isAnyFile ? chosen.has(key) || isPartner(failure) : chosen.has(key) && isGiven(failure),
    );
    for (const file of unique([...failures.values()].map(({run}) => run.file))) {
      const alone = failuresIn((await this.#laboratory.runAlone(file, 1)).flat());
      if ([...this.#chosenAmong(alone).values()].some(isGiven)) this.#failingAlone.add(file);
      // The tests of a file that fails to load alone have not passed alone either.
      const failsToLoad = [...alone.values()].some(({run}) => run.tests.length === 0);
      const unproven = only(failures, ({run}) => failsToLoad && run.file === file);
      for (const key of [...alone.keys(), ...unproven.keys()]) {
        failures.delete(key);
        this.#partnerCounts.set(key, Infinity);
      }
    }
    for (const [key, failure] of only(failures, isGiven)) this.#suspicious.set(key, failure);
    return failures;
  }

  async #contrast(
    kind: FileVerdict['kind'],
    together: Arrangement,
    apart: Pick<Contrast, 'runApart' | 'runControl' | 'counts'>,
  ): Promise<Diagnosis[]> {
    const runTogether = (turn: number) => this.#nthRun(together, turn);
    const maxTurns = kind === 'failsBesideFile' ? 2 * this.#laboratory.runs : 0;
    const found = await contrast({...apart, runTogether, maxTurns});
    if (!found) return [];
    const members = await runTogether(0);
    return found.blamed.map(({run, test, failures}) => {
      const {file, path} = members.find(other => other.file !== run.file) ?? run;
      return {
        file: run,
        test,
        verdict: {kind, cause: {file, path}, jestArgs: this.#laboratory.argsToRepeat(together)},
        failingSetup: this.#laboratory.order,
        runs: found.turns,
        failures,
      };
    });
  }

  async #repeat(arrangement: Arrangement, count: number): Promise<FileRun[][]> {
    const runs = getOrCreate(this.#runsByArrangement, JSON.stringify(arrangement), () => []);
    while (runs.length < count) runs.push(await this.#laboratory.runArranged(arrangement));
    return runs;
  }

  async #nthRun(arrangement: Arrangement, position: number): Promise<FileRun[]> {
    return (await this.#repeat(arrangement, position + 1))[position] ?? [];
  }
}

export const diagnoseAcrossFiles = (laboratory: Laboratory): Promise<AcrossFiles> =>
  new FileSearch(laboratory).run();
