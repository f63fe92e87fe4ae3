// The experiments on one test. No verdict rests on a single run, and equal runs that disagree end the search.
import {unique} from '../base/records';
import {formatCount, plural} from '../base/text';
import type {Diagnosis, Evidence, Verdict} from './Diagnosis';
import type {Experiments, FileRun, Setup, TestOutcome} from './Experiments';

/** How often each experiment that a cause rests on must have had the same result. */
const REPEATS = 3;
const MAX_CAUSES = 3;

/** A test, known by its name and by how many tests of that name come before it. */
export interface Subject {
  name: string;
  namesakes: number;
  /** The position of its project among those that have the file. */
  project: number;
}

export interface Search {
  experiments: Experiments;
  /** The number of equal runs. */
  runs: number;
  whole: Setup;
  /** Under --stress, the same with busy cores. */
  stressed?: Setup;
  timeZones: string[];
  /** What was found last. Several tests often have one cause, so it is tried first. */
  lastCauses: string[];
}

export const outcomeIn = (run: FileRun[], {name, namesakes, project}: Subject): TestOutcome | undefined =>
  run[project]?.tests.filter(test => test.name === name)[namesakes];

/** Thrown when an experiment settles the verdict, or shows that none can. */
class Settled extends Error {
  readonly verdict: Verdict;

  constructor(verdict: Verdict) {
    super(verdict.kind);
    this.verdict = verdict;
  }
}

const undecided = (why: string): Settled => new Settled({kind: 'unknown', why});

class TestExperiments {
  readonly #subject: Subject;
  readonly #search: Search;

  constructor(subject: Subject, search: Search) {
    this.#subject = subject;
    this.#search = search;
  }

  async decide(failing: Setup): Promise<Verdict> {
    if (failing.isStressed) {
      const equalRuns = await this.evidence(failing);
      if (equalRuns.failures >= REPEATS) return {kind: 'random', equalRuns};
      throw undecided('So few failures on a busy machine may be chance. Ask for more --runs.');
    }
    if (failing.timeZone) return this.#confirmTimeZone(failing);
    await this.#fails(failing, REPEATS);
    const alone = this.#after([], failing);
    const failsAlone = await this.#fails(alone);
    const different = failsAlone ? await this.#findPassingSetup() : failing;
    if (!different) await this.#fails(alone, Math.max(REPEATS, this.#search.runs));
    if (failsAlone && (await this.#testsBefore(alone)).length > 0) {
      throw undecided('An earlier test has the same name, so Jest cannot run this one alone.');
    }
    if (!different) {
      const passingZone = await this.#findPassingTimeZone();
      if (passingZone) return this.#confirmTimeZone(passingZone);
      await this.#requireSameErrorInEachZone();
      return {
        kind: 'broken',
        inFile: await this.evidence(this.#search.whole),
        alone: await this.evidence(alone),
        hasEarlierTests: (await this.#testsBefore(this.#search.whole)).length > 0,
      };
    }

    const differs = async (names: string[], count = 1): Promise<boolean> => {
      const setup = names.length > 0 ? this.#after(names, different) : alone;
      return (await this.#fails(setup, count)) !== failsAlone;
    };
    const earlier = (await this.#testsBefore(different)).filter(test => test.name !== this.#subject.name);
    const suspects = await this.#findCauses([...new Set(earlier.map(test => test.name))], differs);
    const causes = await confirm(suspects, differs);
    const uninvited = (await this.#testsBefore(this.#after(causes, different))).find(
      ({name}) => !causes.includes(name) && name !== this.#subject.name,
    );
    if (uninvited) {
      throw undecided(`The cause may be '${uninvited.name}', or a test whose name differs only in case.`);
    }
    this.#search.lastCauses = causes;
    return {
      kind: failsAlone ? 'needsEarlier' : 'failsAfter',
      causes: causes.flatMap(name => earlier.find(test => test.name === name) ?? []),
      withCauses: await this.evidence(this.#after(causes, different)),
      alone: await this.evidence(alone),
    };
  }

  async #findPassingTimeZone(): Promise<Setup | undefined> {
    const {experiments, whole, timeZones} = this.#search;
    for (const setup of timeZones.map(timeZone => ({...whole, timeZone}))) {
      if (!(await experiments.tryTimeZone(setup))) break;
      const {runs, failures} = await this.evidence(setup);
      if (failures < runs) return setup;
    }
    return undefined;
  }

  /** A test that passes only in its author's zone fails in the others, but with another value in each. */
  async #requireSameErrorInEachZone(): Promise<void> {
    const {experiments, whole, timeZones} = this.#search;
    const messagesIn = async (setup: Setup, count: number): Promise<string[]> => {
      const runs = await experiments.repeat(setup, count);
      return unique(runs.map(run => outcomeIn(run, this.#subject)?.error?.split(/\n\s+at /, 1)[0] ?? ''));
    };
    const here = await messagesIn(whole, REPEATS);
    for (const setup of here.length === 1 ? timeZones.map(timeZone => ({...whole, timeZone})) : []) {
      if (!(await experiments.tryTimeZone(setup))) return;
      if (String(await messagesIn(setup, 1)) === here[0] || (await messagesIn(setup, 2)).length > 1) continue;
      throw undecided(
        `Its error is another in ${setup.timeZone}, so it may pass only in one time zone, such as its author's.`,
      );
    }
  }

  /** One more run in this zone comes last, in case something else has changed meanwhile. */
  async #confirmTimeZone(elsewhere: Setup): Promise<Verdict> {
    const {whole, runs} = this.#search;
    await this.#fails(elsewhere, REPEATS);
    await this.#fails(whole, Math.max(REPEATS, runs + 1));
    return {kind: 'timeZone', here: await this.evidence(whole), elsewhere: await this.evidence(elsewhere)};
  }

  #after(names: string[], setup: Setup): Setup {
    return {...setup, names: [...names, this.#subject.name]};
  }

  async evidence(setup: Setup, count = 1): Promise<Evidence> {
    const runs = await this.#search.experiments.repeat(setup, count);
    const outcomes = runs.flatMap(run => outcomeIn(run, this.#subject) ?? []);
    const results = outcomes.map(({error}) => error !== undefined);
    const changes = results.filter((hasFailed, i) => i > 0 && hasFailed !== results[i - 1]).length;
    return {setup, runs: results.length, failures: results.filter(Boolean).length, changes};
  }

  /** Whether the test failed in at least `count` runs with this setup. It has passed in all of them if not. */
  async #fails(setup: Setup, count = 1): Promise<boolean> {
    const {runs, failures} = await this.evidence(setup, count);
    if (failures > 0 && failures < runs) {
      throw new Settled({kind: 'random', equalRuns: await this.evidence(setup, this.#search.runs)});
    }
    if (runs < count) {
      throw undecided('It was missing from a run: its name changes, or its file failed to run.');
    }
    return failures > 0;
  }

  async #testsBefore(setup: Setup): Promise<TestOutcome[]> {
    const runs = await this.#search.experiments.repeat(setup, 1);
    const run = runs.find(each => outcomeIn(each, this.#subject)) ?? [];
    const tests = run[this.#subject.project]?.tests ?? [];
    return tests.slice(0, tests.indexOf(outcomeIn(run, this.#subject) as TestOutcome));
  }

  /** A shuffle may have put a test before one that it needs, so the order of the file is tried too. */
  async #findPassingSetup(): Promise<Setup | undefined> {
    const {whole} = this.#search;
    for (const setup of whole.randomize ? [whole, {...whole, randomize: false}] : [whole]) {
      if (!(await this.#fails(setup))) return setup;
    }
    return undefined;
  }

  /** Each bisection finds the last test that is needed. The next one looks among the tests before that. */
  async #findCauses(earlier: string[], differs: Differs): Promise<string[]> {
    const known = earlier.filter(name => this.#search.lastCauses.includes(name));
    if (known.length > 0 && (await differs(known))) return known;
    let causes: string[] = [];
    let candidates = earlier;
    while (candidates.length > 0) {
      let [tooFew, enough] = [0, candidates.length];
      while (enough - tooFew > 1) {
        const middle = Math.floor((tooFew + enough) / 2);
        if (await differs([...candidates.slice(0, middle), ...causes])) enough = middle;
        else tooFew = middle;
      }
      causes = [...candidates.slice(enough - 1, enough), ...causes];
      candidates = candidates.slice(0, enough - 1);
      if (await differs(causes)) return causes;
      if (!(await differs(earlier))) break;
      if (causes.length === MAX_CAUSES) {
        throw undecided(
          `Its result is different alone, and no ${MAX_CAUSES} earlier tests were found that explain that.`,
        );
      }
    }
    throw undecided('Its result is different alone, and the tests before it do not explain that.');
  }
}

/** Whether the test's result after just these tests is different from its result alone. */
type Differs = (names: string[], count?: number) => Promise<boolean>;

/** Drops the causes that are not needed. Then it repeats the runs with all that are left, and without each, in turns. */
async function confirm(causes: string[], differs: Differs): Promise<string[]> {
  const withoutEach = causes.map(cause => causes.filter(other => other !== cause));
  for (let count = 1; count <= REPEATS; count++) {
    await differs(causes, count);
    for (const fewer of withoutEach) {
      if (await differs(fewer, count)) return confirm(fewer, differs);
    }
  }
  return causes;
}

function setupToShow(verdict: Verdict, failing: Setup): Setup {
  if (verdict.kind === 'random') return verdict.equalRuns.setup;
  if (verdict.kind === 'failsAfter') return verdict.withCauses.setup;
  return 'alone' in verdict ? verdict.alone.setup : failing;
}

/** The test must have failed in a run with the setup `failing`. */
export async function diagnoseTest(subject: Subject, failing: Setup, search: Search): Promise<Diagnosis> {
  const experiments = new TestExperiments(subject, search);
  const verdict = await experiments.decide(failing).catch((error: unknown) => {
    if (error instanceof Settled) return error.verdict;
    throw error;
  });
  const hasFailed = (run: FileRun[]): boolean => outcomeIn(run, subject)?.error !== undefined;
  const itsRuns = search.experiments.allRuns.filter(run => outcomeIn(run, subject));
  const failingSetup = setupToShow(verdict, failing);
  const failedRun = (await search.experiments.repeat(failingSetup, 1)).find(hasFailed) ?? [];
  const {runs, failures} =
    verdict.kind === 'random'
      ? verdict.equalRuns
      : {runs: itsRuns.length, failures: itsRuns.filter(hasFailed).length};
  return {
    file: failedRun[subject.project] as FileRun,
    test: {
      ...(outcomeIn(failedRun, subject) as TestOutcome),
      obstacleToQuarantine: itsRuns.map(run => outcomeIn(run, subject)?.obstacleToQuarantine).find(Boolean),
    },
    verdict:
      verdict.kind === 'unknown'
        ? {...verdict, why: `It failed ${formatCount(failures)} of ${plural(runs, 'run')}. ${verdict.why}`}
        : verdict,
    failingSetup,
    runs,
    failures,
    load: search.stressed && {
      calm: await experiments.evidence(search.whole),
      busy: await experiments.evidence(search.stressed),
    },
  };
}
