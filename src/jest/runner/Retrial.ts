// A file may have failed because of another, as when both use one port. Alone it would pass, and the run would turn green only
// because fewer files ran. So such a pass has to be repeated in the company in which the file failed.
import {getOrCreate, groupBy, unique} from '../../base/records';
import {existsSync} from '../../io/realFs';
import type {Company} from '../../reuse/ResultStore';
import type {RunOptions} from '../internals/runner';
import {mayHaveChangedAnything, type Attempt} from './Attempts';
import {failureOf, mayBeReused, type Plan} from './Plan';
import type {RunSetup} from './runSettings';

const FOR_COMPANY = {note: {whyRan: 'another file had failed beside or after it'}};

/** Runs files. An attempt for which `isHeld` holds goes to `onHeld`, and any other to Jest. */
export type RunFiles = (
  plans: Plan[],
  options: RunOptions,
  holding: {isHeld(plan: Plan): boolean; onHeld(attempt: Attempt): void},
) => Promise<void>;

/** Only the file that had failed ever runs twice. Each of its company runs once, and is reported as usual. */
export class Retrial {
  readonly #plans: Plan[];
  readonly #plansByPath: Map<string, Plan[]>;
  readonly #setup: RunSetup;
  readonly #runFiles: RunFiles;
  /** For each file that Jest has not been told of, its first failure, or else its first pass. */
  readonly #held = new Map<Plan, Attempt>();
  /** The paths of the files that each has now passed with. */
  readonly #met = new Map<Plan, Set<string>>();
  readonly #mayBeNeeded: Set<Plan>;

  constructor(plans: Plan[], setup: RunSetup, runFiles: RunFiles) {
    this.#plans = plans;
    this.#plansByPath = groupBy(plans, plan => plan.test.path);
    this.#setup = setup;
    this.#runFiles = runFiles;
    this.#mayBeNeeded = new Set(
      plans.filter(plan => this.isSuspect(plan)).flatMap(plan => this.companyOf(plan)),
    );
  }

  /** A file that must not run twice runs with its company at once, and after those that came before it. Returns the plans in that order. */
  arrange(plans: Plan[]): Plan[] {
    const places = new Map(plans.map((plan, place) => [plan, place]));
    for (const plan of plans.filter(each => failureOf(each)?.runsOnce && !each.project.whyAllRun)) {
      this.#summon(this.companyOf(plan));
      if (failureOf(plan)?.hasNewOrder) continue;
      const earlier = this.#companyOf(plan, 'after').map(other => (places.get(other) ?? 0) + 0.5);
      places.set(
        plan,
        earlier.reduce((a, b) => Math.max(a, b), places.get(plan) ?? 0),
      );
    }
    return plans.toSorted((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0));
  }

  /** Whether the file is to go through `settle`. */
  isSuspect(plan: Plan): boolean {
    return failureOf(plan)?.runsOnce === false && !plan.project.whyAllRun && this.companyOf(plan).length > 0;
  }

  /** Whether the file may yet have to run for another's sake, so that it must not be replayed early. */
  mayNeed(plan: Plan): boolean {
    return this.#mayBeNeeded.has(plan);
  }

  companyOf(plan: Plan): Plan[] {
    return [...this.#companyOf(plan, 'beside'), ...this.#companyOf(plan, 'after')];
  }

  /** Runs the files, and those that pass again with their company. Returns the attempt at each that counts. */
  async settle(suspects: Plan[]): Promise<Attempt[]> {
    const {isInBand} = this.#setup;
    const held = new Set(suspects);
    // A failure that the user is still fixing ends here, and makes no other file run.
    await this.#run(suspects, {serial: isInBand}, held);
    if (!isInBand && this.#needSameFiles(suspects)) await this.#repeatAllTogether(suspects, held);
    else await this.#repeatEach(suspects, held);
    const attempts = [...this.#held.values()];
    this.#held.clear();
    return attempts;
  }

  /** Whether a file would have to run both before one suspect and beside another. It runs only once. */
  #needSameFiles(suspects: Plan[]): boolean {
    const after = new Set(suspects.flatMap(plan => this.#stillToMeet(plan, 'after')));
    return suspects.some(plan => this.#stillToMeet(plan, 'beside').some(other => after.has(other)));
  }

  /** They run in Jest's order and with all workers, as they would without us. */
  #repeatAllTogether(suspects: Plan[], held: ReadonlySet<Plan>): Promise<void> {
    const needed = new Set(
      suspects.flatMap(plan => {
        const company = [...this.#stillToMeet(plan, 'after'), ...this.#stillToMeet(plan, 'beside')];
        return company.length > 0 ? [plan, ...company] : [];
      }),
    );
    return this.#run(
      this.#plans.filter(plan => needed.has(plan)),
      {serial: false},
      held,
    );
  }

  async #repeatEach(suspects: Plan[], held: ReadonlySet<Plan>): Promise<void> {
    const {isInBand} = this.#setup;
    // Files that failed in one process have the same earlier files, so the longest sequence serves them all.
    const byEarlierFiles = suspects.toSorted(
      (a, b) => this.#companyOf(b, 'after').length - this.#companyOf(a, 'after').length,
    );
    for (const plan of byEarlierFiles) {
      const after = this.#stillToMeet(plan, 'after');
      if (after.length > 0) await this.#run([...after, plan], {serial: isInBand, maxWorkers: 1}, held);
    }
    // Several files may have failed beside the same one, which runs only once.
    const groups = suspects
      .map(plan => [plan, this.#stillToMeet(plan, 'beside')] as const)
      .filter(([, beside]) => beside.length > 0);
    await this.#run(unique(groups.flat(2)), {serial: false}, held);
    // With few workers, they cannot all overlap again.
    for (const [plan, beside] of groups) {
      this.#noteMet(
        plan,
        beside.map(({test}) => test.path),
      );
    }
  }

  /** Whether the file has now run with all that it had failed beside or after. */
  hasMetCompany(attempt: Attempt): boolean {
    return this.#unmetBy(attempt).length === 0;
  }

  /** Why the attempt does not end the file's earlier failure, if that is so. */
  doubtAbout(attempt: Attempt): string | undefined {
    const {plan} = attempt;
    const failure = failureOf(plan);
    const unmet = this.#unmetBy(attempt);
    if (!failure || unmet.length === 0) return undefined;
    if (unmet.some(path => !this.#plansByPath.has(path))) {
      return 'it failed beside or after files that are not in this run';
    }
    // Nothing decides which files meet in workers. If they all run, a single attempt cannot do better than plain Jest.
    const hasSeveralWorkers = !this.#setup.isInBand && this.#setup.config.maxWorkers > 1;
    const isAsThen = failure.runsOnce && failure.beside.length > 0 && hasSeveralWorkers;
    const isEnough = (isAsThen || failure.hasNewOrder) && !this.companyOf(plan).some(mayBeReused);
    return isEnough ? undefined : 'it failed beside or after files that it did not meet in this run';
  }

  #unmetBy(attempt: Attempt): string[] {
    const {beside = [], after = []} = failureOf(attempt.plan) ?? {};
    const met = this.#noteCompanyOf(attempt);
    return [...beside, ...after].filter(
      path => path !== attempt.plan.test.path && !met.has(path) && existsSync(path),
    );
  }

  #companyOf(plan: Plan, how: keyof Company): Plan[] {
    const paths =
      how === 'beside' && this.#setup.config.maxWorkers <= 1 ? [] : (failureOf(plan)?.[how] ?? []);
    return paths.flatMap(path => this.#plansByPath.get(path) ?? []).filter(other => other !== plan);
  }

  /** The part of its company that can still run, unless the file has failed or has met all of that. */
  #stillToMeet(plan: Plan, how: keyof Company): Plan[] {
    if (this.#held.get(plan)?.hasFailed !== false) return [];
    const available = this.#companyOf(plan, how).filter(other => {
      const attempt = this.#held.get(other);
      return !other.isReported && !(attempt && (attempt.hasFailed || mayHaveChangedAnything(attempt)));
    });
    return available.some(({test}) => !this.#met.get(plan)?.has(test.path)) ? available : [];
  }

  #summon(plans: Plan[]): void {
    for (const plan of plans.filter(mayBeReused)) plan.decision = FOR_COMPANY;
  }

  #run(plans: Plan[], options: RunOptions, held: ReadonlySet<Plan>): Promise<void> {
    this.#summon(plans);
    return this.#runFiles(plans, options, {
      isHeld: plan => held.has(plan),
      onHeld: attempt => {
        const earlier = this.#held.get(attempt.plan);
        this.#noteCompanyOf(attempt);
        if (!earlier) this.#held.set(attempt.plan, attempt);
        else if (attempt.hasFailed) this.#held.set(attempt.plan, {...attempt, isRepeat: true});
      },
    });
  }

  /** To have run after a file is not to have run beside it. */
  #noteCompanyOf({plan, company}: Attempt): Set<string> {
    const inBoth = (how: keyof Company): string[] => {
      const before = new Set(failureOf(plan)?.[how]);
      return company?.[how].filter(path => before.has(path)) ?? [];
    };
    return this.#noteMet(plan, [...inBoth('beside'), ...inBoth('after')]);
  }

  #noteMet(plan: Plan, paths: string[]): Set<string> {
    const met = getOrCreate(this.#met, plan, () => new Set<string>());
    for (const path of paths) met.add(path);
    return met;
  }
}
