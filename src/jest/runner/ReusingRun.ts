import {sep} from 'node:path';
import {setImmediate} from 'node:timers/promises';
import type {Test} from '@jest/reporters';
import {unique} from '../../base/records';
import type {JestRunner, RunOptions, Watcher} from '../internals/runner';
import {awaitsMerge} from '../invocation/mode';
import {Attempts, mayHaveChangedAnything, type Attempt, type JestEvent} from './Attempts';
import type {Handover, ReuseNote} from './handover';
import {LateFailures} from './LateFailures';
import {decideFully, failureOf, mayBeReused, planRun, type Plan, type Project} from './Plan';
import {DAMAGED} from './ProjectReuse';
import {Retrial, type RunFiles} from './Retrial';
import type {RunSetup} from './runSettings';
import {storeFailure, storeFailureWithLastingInputs, storePass} from './storeAttempt';
import {hasFailed, hasWrittenSnapshots} from './storedResult';
import {testEventsOf} from './testEvents';

export type Emit = (...event: JestEvent) => Promise<unknown>;

/** One run of the runner. Jest sees every test file start and end once, whether it ran or not. */
export class ReusingRun {
  readonly #setup: RunSetup;
  readonly #handover: Handover;
  readonly #emit: Emit;
  readonly #watcher: Watcher;
  readonly #attempts: Attempts;
  /** The files whose passes this run has stored. */
  readonly #stored = new Set<Plan>();
  readonly #failures: Attempt[] = [];
  #projects: Project[] = [];
  #retrial?: Retrial;
  #lateFailures?: LateFailures;

  constructor(
    setup: RunSetup,
    handover: Handover,
    jests: {runner: JestRunner; watcher: Watcher; emit: Emit},
  ) {
    this.#setup = setup;
    this.#handover = handover;
    this.#emit = jests.emit;
    this.#watcher = jests.watcher;
    this.#attempts = new Attempts(jests.runner, jests.watcher, handover.reports);
    const {forget} = handover;
    // Projects with different `runnerOptions` have a runner each.
    handover.forget = paths => {
      forget?.(paths);
      this.#revoke(({test}) => paths.includes(test.path));
    };
  }

  async run(tests: Test[]): Promise<void> {
    const {isInBand, config} = this.#setup;
    const plans = await planRun(
      tests,
      this.#setup,
      test => this.#handover.hasQuarantinedTest?.(test) ?? false,
    );
    this.#projects = unique(plans.map(plan => plan.project));
    this.#handover.reports?.changeSettings({recordsInputs: this.#projects.some(({reuse}) => reuse)});
    if (isInBand) this.#lateFailures = new LateFailures(config, () => this.#revoke(() => true));

    const retrial = (this.#retrial = new Retrial(plans, this.#setup, (...args) => this.#runFiles(...args)));
    const arranged = retrial.arrange(plans);
    if (isInBand) await this.#runInOrder(arranged);
    else await this.#settle(arranged.filter(plan => retrial.isSuspect(plan)));
    const notRun = await this.#runAllThatMust(arranged.filter(plan => !plan.isReported));
    const damaged: Plan[] = [];
    for (const plan of notRun) if (!(await this.#replay(plan))) damaged.push(plan);
    await this.#runFiles(damaged);

    for (const attempt of this.#failures) storeFailureWithLastingInputs(attempt);
    for (const {store} of this.#projects) store.tidy();
  }

  /** Each file is checked when its turn comes, because an earlier one may have written what it reads. */
  async #runInOrder(plans: Plan[]): Promise<void> {
    for (const plan of plans) {
      if (plan.isReported) continue;
      if (failureOf(plan)) plan.decision = await decideFully(plan);
      await this.#check([plan]);
      if (mayBeReused(plan) && this.#retrial?.mayNeed(plan)) continue;
      if (this.#retrial?.isSuspect(plan)) await this.#settle([plan]);
      else if (!(await this.#replay(plan))) await this.#runFiles([plan]);
    }
  }

  async #settle(suspects: Plan[]): Promise<void> {
    for (const attempt of (await this.#retrial?.settle(suspects)) ?? []) {
      await this.#announce(attempt.plan);
      for (const event of attempt.events) await this.#emit(...event);
      await this.#conclude(attempt);
    }
  }

  /** For the same reason, files are checked again after others have run. Returns those left to replay. */
  async #runAllThatMust(plans: Plan[]): Promise<Plan[]> {
    let waiting = plans;
    do {
      const toRun = waiting.filter(plan => !mayBeReused(plan));
      waiting = waiting.filter(mayBeReused);
      // While workers run, this process is free for the slow part of the check. The second check then takes little time.
      const checking = this.#setup.isInBand || toRun.length === 0 ? undefined : this.#check(waiting);
      await Promise.all([this.#runFiles(toRun), checking]);
      await this.#check(waiting);
    } while (!waiting.every(mayBeReused) && !this.#watcher.isInterrupted());
    return waiting;
  }

  async #check(plans: Plan[]): Promise<void> {
    for (const plan of plans.filter(mayBeReused)) {
      // The workers' messages and signals get their turn.
      await setImmediate();
      if (!this.#watcher.isInterrupted()) plan.decision = await decideFully(plan);
    }
  }

  /** Returns false if the file has to run. */
  async #replay(plan: Plan): Promise<boolean> {
    const {test, project, decision} = plan;
    if (!decision.pass || !mayBeReused(plan) || this.#watcher.isInterrupted()) return false;
    const kept = project.results.get(decision.pass.shared);
    if (!kept) {
      plan.decision = DAMAGED;
      return false;
    }
    await this.#announce(plan, {reused: {ranAt: decision.pass.ranAt, ms: kept.ms}});
    for (const event of testEventsOf(test.path, kept.result)) await this.#emit(...event);
    if (kept.report) this.#handover.reports?.put(test, kept.report);
    await this.#emit('test-file-success', [test, kept.result]);
    return true;
  }

  #runFiles(
    plans: Plan[],
    options: RunOptions = {serial: this.#setup.isInBand},
    holding?: Parameters<RunFiles>[2],
  ): Promise<void> {
    const isHeld = (plan: Plan): boolean => holding?.isHeld(plan) ?? false;
    return this.#attempts.run(plans, options, {
      isHeld,
      onStart: plan => this.#announce(plan),
      onTestEvent: event => this.#emit(...event),
      onEnd: attempt => (isHeld(attempt.plan) ? holding?.onHeld(attempt) : this.#conclude(attempt)),
    });
  }

  #announce(plan: Plan, note: ReuseNote = plan.decision.pass ? {} : plan.decision.note): Promise<unknown> {
    plan.isReported = true;
    this.#handover.notes.set(plan.test, {...note, whyRan: plan.project.whyAllRun ?? note.whyRan});
    return this.#emit('test-file-start', [plan.test]);
  }

  /** Stores what has come of a file, and hands that to Jest. */
  async #conclude(attempt: Attempt): Promise<void> {
    const {plan, result, error, report} = attempt;
    const {test, project} = plan;
    if (this.#watcher.isInterrupted()) return;
    const isAudit = this.#setup.options.reuse === false && project.reuse !== undefined;
    const couldBeReused =
      isAudit && plan.decision.pass !== undefined && (await decideFully(plan)).pass !== undefined;
    const verdict = attempt.hasFailed ? 'missed' : 'confirmed';
    if (isAudit) this.#note(test, {audit: couldBeReused ? verdict : 'notReusable'});
    // The file depends on something that cannot be tracked, so no pass of it says anything.
    if (couldBeReused && attempt.hasFailed) project.store.revoke(test.path);
    if (attempt.hasFailed) storeFailure(attempt);
    else this.#keepPass(attempt);
    if (mayHaveChangedAnything(attempt)) for (const {today} of this.#projects) today?.forgetFiles();

    if (report) this.#handover.reports?.put(test, report);
    this.#lateFailures?.beforeResult(result);
    await (result
      ? this.#emit('test-file-success', [test, result])
      : this.#emit('test-file-failure', [test, error]));
    this.#lateFailures?.afterResult(result);
    if (!attempt.hasFailed) return;
    // If the quarantine has set the failure aside, it puts no other file under suspicion.
    if (!result || hasFailed(result)) this.#failures.push(attempt);
    else if (!this.#retrial?.doubtAbout(attempt)) project.store.revoke(test.path);
  }

  #keepPass(attempt: Attempt): void {
    const {plan} = attempt;
    const failure = failureOf(plan);
    const cannotBeReused = (obstacle: string): void => {
      const whyRan = `it cannot be reused: ${obstacle.replaceAll(this.#setup.config.rootDir + sep, '')}`;
      if (plan.project.reuse) this.#note(plan.test, {whyRan});
    };
    // The failure stays the last word in the store, until the file has passed in its company.
    const doubt = this.#retrial?.doubtAbout(attempt);
    if (doubt) return cannotBeReused(doubt);
    // Under -u, or without --ci, a missing snapshot is written and no longer fails.
    const isAsThen = failure?.hasSameInputs && attempt.result && !hasWrittenSnapshots(attempt.result);
    const {config, options} = this.#setup;
    const isCountedByMerge = config.onlyFailures && awaitsMerge(config, options);
    // The user may have mended the file that made this one fail.
    const isFlaky =
      isAsThen &&
      !isCountedByMerge &&
      this.#retrial?.hasMetCompany(attempt) &&
      this.#retrial
        ?.companyOf(plan)
        .every(({test, project}) => project.reuse?.isAsInRun(test.path, failure.runStart));
    if (isFlaky) this.#note(plan.test, {failedBefore: {ranAt: failure.ranAt, tests: failure.tests}});
    const obstacle = storePass(attempt, isFlaky ? 'it was flaky' : undefined);
    if (obstacle) cannotBeReused(obstacle);
    else if (plan.project.reuse) this.#stored.add(plan);
  }

  #note(test: Test, more: ReuseNote): void {
    this.#handover.notes.set(test, {...this.#handover.notes.get(test), ...more});
  }

  #revoke(isChosen: (plan: Plan) => boolean): void {
    for (const plan of [...this.#stored].filter(isChosen)) {
      plan.project.store.revoke(plan.test.path);
      this.#stored.delete(plan);
    }
  }
}
