import {getOrCreate, groupBy, unique} from '../../base/records';
import {existsSync} from '../../io/realFs';
import type {Company} from '../../reuse/Entry';
import type {Attempt} from './Attempts';
import {isAsInFailure} from './dormantFailures';
import {failureOf, type Plan} from './Plan';

const WAYS = ['beside', 'after'] as const;

/** Knows the company in which each file had failed, and which of that it has met again in this run. */
export class Meetings {
  readonly #plansByPath: Map<string, Plan[]>;
  readonly #ways: readonly (keyof Company)[];
  readonly #met = new Map<Plan, Record<keyof Company, Set<string>>>();

  constructor(plans: Plan[], maxWorkers: number) {
    this.#plansByPath = groupBy(plans, plan => plan.test.path);
    this.#ways = maxWorkers > 1 ? WAYS : ['after'];
  }

  /** The files of this run that it can meet again, in one way or in any. */
  companyOf(plan: Plan, how?: keyof Company): Plan[] {
    return this.#ways
      .flatMap(way => (how && way !== how ? [] : (failureOf(plan)?.[way] ?? [])))
      .flatMap(path => this.#plansByPath.get(path) ?? [])
      .filter(other => other !== plan);
  }

  /** The paths of the files in its company that have changed or gone since it failed. */
  changedCompanyOf(plan: Plan): string[] {
    const failure = failureOf(plan);
    if (!failure) return [];
    return unique([...failure.beside, ...failure.after]).filter(
      path => path !== plan.test.path && !isAsInFailure(this.#plansByPath.get(path), failure),
    );
  }

  isInRun(path: string): boolean {
    return this.#plansByPath.has(path);
  }

  hasMet(plan: Plan, how: keyof Company, path: string): boolean {
    return this.#met.get(plan)?.[how].has(path) ?? false;
  }

  note(plan: Plan, company: Partial<Company> = {}): void {
    const met = getOrCreate(this.#met, plan, () => ({beside: new Set<string>(), after: new Set<string>()}));
    for (const how of WAYS) for (const path of company[how] ?? []) met[how].add(path);
  }

  /** The paths of the files that it has not met again, even with this attempt. */
  unmetBy({plan, company}: Attempt): string[] {
    if (!failureOf(plan)) return [];
    this.note(plan, company);
    return WAYS.flatMap(
      how => failureOf(plan)?.[how].filter(path => !this.hasMet(plan, how, path)) ?? [],
    ).filter(path => path !== plan.test.path && existsSync(path));
  }
}
