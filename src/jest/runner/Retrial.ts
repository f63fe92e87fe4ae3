// A file may have failed because of another, as when both use one port. Alone it would pass, and the run would turn green only
// because fewer files ran. So such a pass has to be repeated in the company in which the file failed.
import type {Company} from '../../reuse/Entry';
import {isSetAside, mayHaveChangedAnything, type Attempt, type AttemptOptions} from './Attempts';
import {Meetings} from './Meetings';
import {failureOf, failureToRetry, mayBeReused, type Plan} from './Plan';
import type {RunSetup} from './RunSetup';

const FOR_COMPANY = {note: {whyRan: 'another file had failed beside or after it'}};
const FOR_SCHEDULE = {note: {whyRan: 'a file had failed while others were running'}};
const FOR_DAMAGE = {note: {whyRan: "damage to the store may hide another file's failure"}};
const IN_ONE_WORKER = {serial: false, maxWorkers: 1};

/** Runs files. An attempt for which `isHeld` holds goes to `onHeld`, and any other to Jest. */
export type RunFiles = (
  plans: Plan[],
  options: AttemptOptions,
  holding: {isHeld(plan: Plan): boolean; onHeld(attempt: Attempt): void},
) => Promise<void>;

type Caching = Pick<AttemptOptions, 'isUncached'>;

export class Retrial {
  readonly meetings: Meetings;
  #plans: Plan[];
  readonly #isInBand: boolean;
  readonly #maxWorkers: number;
  readonly #hasSeveralWorkers: boolean;
  readonly #runFiles: RunFiles;
  /** For each file that Jest has not been told of, its first failure, or else its first pass. */
  readonly #held = new Map<Plan, Attempt>();
  readonly #mayBeNeeded: Set<Plan>;

  constructor(plans: Plan[], {isInBand, config}: RunSetup, runFiles: RunFiles) {
    this.meetings = new Meetings(plans, config.maxWorkers);
    this.#plans = plans;
    this.#isInBand = isInBand;
    this.#maxWorkers = config.maxWorkers;
    this.#hasSeveralWorkers = !isInBand && config.maxWorkers > 1;
    this.#runFiles = runFiles;
    this.#mayBeNeeded = new Set(
      plans.filter(plan => this.isSuspect(plan)).flatMap(plan => this.meetings.companyOf(plan)),
    );
  }

  /** Gives the plans in the order in which they run. A file that must not run twice comes after those that came before it. */
  arrange(): Plan[] {
    const plans = this.#plans;
    if (plans.some(mayHaveFailed)) summon(plans, FOR_DAMAGE);
    const places = new Map(plans.map((plan, place) => [plan, place]));
    for (const plan of plans.filter(mustRunOnce)) {
      summon(this.meetings.companyOf(plan), FOR_COMPANY);
      if (this.#dependsOnSchedule(plan)) summon(plans, FOR_SCHEDULE);
      if (failureOf(plan)?.hasNewOrder) continue;
      const earlier = this.meetings.companyOf(plan, 'after').map(other => (places.get(other) ?? 0) + 0.5);
      places.set(
        plan,
        earlier.reduce((a, b) => Math.max(a, b), places.get(plan) ?? 0),
      );
    }
    return (this.#plans = plans.toSorted((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0)));
  }

  /** Whether the file is to go through `settle`. */
  isSuspect(plan: Plan): boolean {
    return failureToRetry(plan)?.runsOnce === false && this.meetings.companyOf(plan).length > 0;
  }

  /** Whether the file may yet have to run for another's sake, so that it must not be replayed early. */
  mayNeed(plan: Plan): boolean {
    return this.#mayBeNeeded.has(plan);
  }

  /** Runs the files, and those that pass again with their company. Returns the attempts that Jest has yet to be told of. */
  async settle(suspects: Plan[]): Promise<Attempt[]> {
    // A failure that the user is still fixing ends here, and makes no other file run.
    for (const {plan, company} of (await this.#run(suspects, {serial: this.#isInBand})) ?? []) {
      this.meetings.note(plan, {after: company?.after});
    }
    const passed = suspects.filter(plan => this.#held.get(plan)?.hasFailed === false);
    // A file may have failed to run for the types that an earlier one declared. From the cache, it would not be checked again.
    const isUncached = passed.some(plan => failureOf(plan)?.tests.length === 0);
    const needsAll = [...passed, ...this.#plans.filter(mustRunOnce)].some(plan =>
      this.#dependsOnSchedule(plan),
    );
    if (suspects.length > 0 && !this.#isInBand && (needsAll || this.#plans.some(mayHaveFailed))) {
      await this.#runAll({isUncached});
    }
    for (const plan of this.#byEarlierFiles(suspects)) await this.#repeatAfter(plan, {isUncached});
    for (const plan of suspects) await this.#repeatBeside(plan, {isUncached});
    const attempts = [...this.#held.values()];
    this.#held.clear();
    return attempts;
  }

  /** A file that must not run twice, and had failed in a run without workers, gets one worker for itself and the files before it. */
  async runInOneWorkerEach(): Promise<void> {
    const chosen = this.#plans.filter(
      plan => mustRunOnce(plan) && !failureOf(plan)?.hasNewOrder && !this.#dependsOnSchedule(plan),
    );
    for (const plan of this.#hasSeveralWorkers ? this.#byEarlierFiles(chosen) : []) {
      const after = this.meetings.companyOf(plan, 'after');
      if (plan.isReported || after.length === 0) continue;
      // Nothing is repeated, so each result goes to Jest at once, unless Jest already has one of that file.
      const reported = new Set(after.filter(other => other.isReported));
      await this.#runFiles([...after, plan], IN_ONE_WORKER, {
        isHeld: each => reported.has(each),
        onHeld: () => undefined,
      });
    }
  }

  /** Why the attempt does not end the file's earlier failure, if that is so. */
  doubtAbout(attempt: Attempt): string | undefined {
    const failure = failureOf(attempt.plan);
    const unmet = this.meetings.unmetBy(attempt);
    if (!failure || unmet.length === 0) return undefined;
    if (!unmet.every(path => this.meetings.isInRun(path))) {
      return 'it failed beside or after files that are not in this run';
    }
    // If all files run, a single attempt cannot do better than plain Jest.
    const isAsPlainJest =
      failure.runsOnce && this.#dependsOnSchedule(attempt.plan) && !this.#plans.some(mayBeReused);
    const isInNewOrder = failure.hasNewOrder && !this.meetings.companyOf(attempt.plan).some(mayBeReused);
    return isAsPlainJest || isInNewOrder
      ? undefined
      : 'it failed beside or after files that it did not meet in this run';
  }

  /** With several workers, the length of every file in the run decides which files overlap. */
  #dependsOnSchedule(plan: Plan): boolean {
    return this.#hasSeveralWorkers && this.meetings.companyOf(plan, 'beside').length > 0;
  }

  /** Files that failed in one process have the same earlier files, so the longest sequence comes first and serves them all. */
  #byEarlierFiles(plans: Plan[]): Plan[] {
    const countBefore = (plan: Plan): number => this.meetings.companyOf(plan, 'after').length;
    return plans.toSorted((a, b) => countBefore(b) - countBefore(a));
  }

  /** As without the runner. This comes before any repeat, so that it has the first run of every file but the suspects. */
  async #runAll(caching: Caching): Promise<void> {
    summon(this.#plans, FOR_SCHEDULE);
    const attempts = await this.#run(this.#plans, {...caching, serial: false}, plan => this.#held.has(plan));
    for (const {plan, company} of attempts ?? []) this.meetings.note(plan, company);
  }

  async #repeatAfter(plan: Plan, caching: Caching): Promise<void> {
    const unmet = this.#stillToMeet(plan, 'after');
    if (unmet.length === 0) return;
    // In band, these come after the file's first attempt, which is no order of Jest's. One that fails may have tripped over that.
    const outOfOrder = this.#isInBand ? unmet.filter(mayBeReused) : [];
    const attempts = await (this.#isInBand
      ? this.#run([...unmet, plan], {...caching, serial: true})
      : this.#run([...this.#availableTo(plan, 'after'), plan], {...caching, ...IN_ONE_WORKER}));
    for (const other of outOfOrder.filter(each => this.#held.get(each)?.hasFailed)) {
      this.#held.delete(other);
      await this.#run([other], {...caching, ...IN_ONE_WORKER});
    }
    for (const attempt of attempts ?? []) this.meetings.note(attempt.plan, {after: attempt.company?.after});
    // Jest may have restarted the worker on the way, as it does without us.
    if (attempts) this.meetings.note(plan, {after: pathsOf(unmet)});
  }

  /** With few workers, this takes several rounds. A file has been met if it started with this one, or ended before it. */
  async #repeatBeside(plan: Plan, caching: Caching): Promise<void> {
    for (
      let unmet = this.#stillToMeet(plan, 'beside');
      unmet.length > 0;
      unmet = this.#stillToMeet(plan, 'beside')
    ) {
      const ended = (await this.#run([plan, ...unmet], {...caching, serial: false}))?.map(
        attempt => attempt.plan,
      );
      if (!ended?.includes(plan)) return;
      const met = [...unmet.slice(0, this.#maxWorkers - 1), ...ended.slice(0, ended.indexOf(plan))];
      this.meetings.note(plan, {beside: pathsOf(met)});
    }
  }

  /** A file that has failed in this run stays out. It fails the run anyway. */
  #availableTo(plan: Plan, how: keyof Company): Plan[] {
    return this.meetings.companyOf(plan, how).filter(other => !this.#held.get(other)?.hasFailed);
  }

  /** Empty for a file that has failed again. */
  #stillToMeet(plan: Plan, how: keyof Company): Plan[] {
    if (this.#held.get(plan)?.hasFailed !== false) return [];
    return this.#availableTo(plan, how).filter(({test}) => !this.meetings.hasMet(plan, how, test.path));
  }

  /**
   * Gives the attempts in the order in which they ended. A file that runs again only as company may trip over what its first run
   * has left. Such a failure does not count, but the batch then proves nothing, and the result is undefined.
   */
  async #run(
    plans: Plan[],
    options: AttemptOptions,
    isHeld: (plan: Plan) => boolean = () => true,
  ): Promise<Attempt[] | undefined> {
    summon(plans, FOR_COMPANY);
    const attempts: Attempt[] = [];
    let isSpoiled = false;
    const onHeld = (attempt: Attempt): void => {
      attempts.push(attempt);
      const first = this.#held.get(attempt.plan);
      if (this.#replaces(attempt, first)) {
        const followsOwnRun = first && attempt.hasFailed ? options.serial : undefined;
        this.#held.set(attempt.plan, {...attempt, followsOwnRun});
      } else isSpoiled ||= attempt.hasFailed;
    };
    await this.#runFiles(plans, options, {isHeld, onHeld});
    return isSpoiled || attempts.length === 0 ? undefined : attempts;
  }

  /** Whether Jest is to get this attempt, in place of the one that is held. */
  #replaces(attempt: Attempt, held?: Attempt): boolean {
    if (!held) return !attempt.plan.isReported;
    if (attempt.hasFailed) return this.isSuspect(attempt.plan) || !mayHaveChangedAnything(held);
    return !held.hasFailed && isSetAside(attempt);
  }
}

const mustRunOnce = (plan: Plan): boolean => Boolean(failureToRetry(plan)?.runsOnce);

const mayHaveFailed = ({decision}: Plan): boolean => !decision.pass && Boolean(decision.mayHaveFailed);

const pathsOf = (plans: Plan[]): string[] => plans.map(({test}) => test.path);

function summon(plans: Plan[], decision: Plan['decision']): void {
  for (const plan of plans.filter(mayBeReused)) plan.decision = {...decision, dormant: plan.decision.dormant};
}
