import {setImmediate} from 'node:timers/promises';
import type {Test} from '@jest/reporters';
import type {Config} from '@jest/types';
import {unique} from '../../base/records';
import type {JestRunner, RunnerContext, Watcher} from '../internals/runner';
import {reachedBailLimit} from '../invocation/mode';
import {
  Attempts,
  mayHaveChangedAnything,
  type Attempt,
  type AttemptOptions,
  type JestEvent,
} from './Attempts';
import type {Handover} from './handover';
import {LateFailures} from './LateFailures';
import {Outcomes} from './Outcomes';
import {decideFully, failureOf, mayBeReused, type Plan, type Project} from './Plan';
import {planRun} from './planRun';
import {DAMAGED} from './ProjectReuse';
import {Retrial, type RunFiles} from './Retrial';
import {prepareRun, type RunSetup} from './RunSetup';
import {isSerial} from './serialFiles';
import {testEventsOf} from './testEvents';
import {findUntestedCoverage} from './untestedCoverage';

const CHECKS_IN_A_ROW = 8;

type Emit = (...event: JestEvent) => Promise<unknown>;

/** What Jest has given the runner. */
interface FromJest {
  config: Config.GlobalConfig;
  context: RunnerContext;
  runner: JestRunner;
  watcher: Watcher;
  emit: Emit;
}

export async function runTests(
  tests: Test[],
  isInBand: boolean,
  handover: Handover,
  jests: FromJest,
): Promise<void> {
  const setup = await prepareRun(jests.config, jests.context, handover, isInBand);
  await new ReusingRun(setup, handover, jests).run(tests);
}

/** One run of the runner. Jest sees every test file start and end once, whether it ran or not. */
class ReusingRun {
  readonly #setup: RunSetup;
  readonly #handover: Handover;
  readonly #emit: Emit;
  readonly #watcher: Watcher;
  readonly #attempts: Attempts;
  #projects: Project[] = [];
  #retrial?: Retrial;
  #outcomes?: Outcomes;
  #lateFailures?: LateFailures;
  #failedTests = 0;

  constructor(setup: RunSetup, handover: Handover, jests: FromJest) {
    this.#setup = setup;
    this.#handover = handover;
    this.#emit = jests.emit;
    this.#watcher = jests.watcher;
    this.#attempts = new Attempts(jests.runner, jests.watcher, handover);
    const {forget} = handover;
    // Projects with different `runnerOptions` have a runner each.
    handover.forget = paths => {
      forget?.(paths);
      this.#outcomes?.revoke(({test}) => paths.includes(test.path));
    };
  }

  /** Jest does not always exit at once under --bail, and would end the run again for each further result. */
  get #isOver(): boolean {
    return this.#watcher.isInterrupted() || reachedBailLimit(this.#setup.config, this.#failedTests);
  }

  async run(tests: Test[]): Promise<void> {
    const {isInBand, config} = this.#setup;
    const plans = await planRun(tests, this.#setup, test => this.#handover.quarantine?.listedIn(test) ?? []);
    this.#projects = unique(plans.map(plan => plan.project));
    this.#handover.reports?.changeSettings({
      recordsInputs: this.#projects.some(({reuse}) => reuse),
      sharesCoverageMaps: this.#handover.mergeCoverageFaster?.(),
    });
    const retrial = (this.#retrial = new Retrial(plans, this.#setup, (...args) => this.#runFiles(...args)));
    const outcomes = (this.#outcomes = new Outcomes(this.#setup, retrial, this.#handover.notes));
    if (isInBand) this.#lateFailures = new LateFailures(config, () => outcomes.revoke(() => true));

    const arranged = retrial.arrange();
    const suspects = arranged.filter(plan => retrial.isSuspect(plan));
    if (isInBand) await this.#runInOrder(arranged);
    else await this.#settle(suspects);
    await retrial.runInOneWorkerEach();
    const notRun = await this.#runAllThatMust(arranged.filter(plan => !plan.isReported));
    const damaged: Plan[] = [];
    for (const plan of notRun) if (!(await this.#replay(plan))) damaged.push(plan);
    await this.#runFiles(damaged);

    outcomes.finish();
    this.#tidy();
    this.#handover.untestedCoverageFinders.push(async files => {
      const found = await findUntestedCoverage(files, plans, this.#setup);
      if (found.size > 0) this.#tidy();
      return found;
    });
  }

  #tidy(): void {
    for (const {store, today} of this.#projects) {
      today?.types.save();
      store.tidy();
    }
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
    const attempts = (await this.#retrial?.settle(suspects)) ?? [];
    // Under --bail, Jest may never be told of the later ones.
    for (const attempt of attempts) {
      this.#noteReason(attempt.plan);
      await this.#record(attempt);
    }
    for (const attempt of attempts) {
      if (this.#isOver) return;
      await this.#announce(attempt.plan);
      for (const event of attempt.events) await this.#emit(...event);
      await this.#handOver(attempt);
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
    } while (!waiting.every(mayBeReused) && !this.#isOver);
    return waiting;
  }

  async #check(plans: Plan[]): Promise<void> {
    for (const [position, plan] of plans.filter(mayBeReused).entries()) {
      // The workers' messages and signals get their turn.
      if (position % CHECKS_IN_A_ROW === 0) await setImmediate();
      if (!this.#isOver) plan.decision = await decideFully(plan);
    }
  }

  /** Returns false if the file has to run. */
  async #replay(plan: Plan): Promise<boolean> {
    const {test, project, decision} = plan;
    if (!decision.pass || !mayBeReused(plan) || this.#isOver) return false;
    const kept = project.results.get(decision.pass.shared);
    if (!kept) {
      plan.decision = DAMAGED;
      return false;
    }
    this.#handover.notes.set(test, {reused: {ranAt: decision.pass.ranAt, ms: kept.ms}});
    await this.#announce(plan);
    for (const event of testEventsOf(test.path, kept.result)) await this.#emit(...event);
    if (kept.report) this.#handover.reports?.put(test, kept.report);
    await this.#emit('test-file-success', [test, kept.result]);
    return true;
  }

  async #runFiles(
    plans: Plan[],
    options: AttemptOptions = {serial: this.#setup.isInBand},
    holding?: Parameters<RunFiles>[2],
  ): Promise<void> {
    if (this.#isOver) return;
    const isHeld = (plan: Plan): boolean => holding?.isHeld(plan) ?? false;
    await this.#attempts.run(
      plans,
      {...options, isOver: () => this.#isOver},
      {
        isHeld,
        onStart: plan => {
          this.#noteReason(plan);
          return this.#announce(plan);
        },
        onTestEvent: event => this.#emit(...event),
        onEnd: async attempt => {
          if (isHeld(attempt.plan)) return holding?.onHeld(attempt);
          await this.#record(attempt);
          await this.#handOver(attempt);
        },
      },
    );
  }

  #noteReason({test, decision, project: {whyAllRun}}: Plan): void {
    const note = {...(decision.pass ? {} : decision.note), isSerial: isSerial(test) || undefined};
    this.#handover.notes.set(test, whyAllRun ? {...note, whyRan: whyAllRun, reuseRemedy: undefined} : note);
  }

  #announce(plan: Plan): Promise<unknown> {
    plan.isReported = true;
    return this.#emit('test-file-start', [plan.test]);
  }

  async #record(attempt: Attempt): Promise<void> {
    if (this.#watcher.isInterrupted()) return;
    await this.#outcomes?.record(attempt);
    if (mayHaveChangedAnything(attempt)) for (const {today} of this.#projects) today?.forgetFiles();
  }

  async #handOver({plan: {test}, result, error, report}: Attempt): Promise<void> {
    if (this.#isOver) return;
    this.#failedTests += result?.numFailingTests ?? 0;
    const endsRun = this.#isOver;
    if (endsRun) this.#outcomes?.finish({areOthersRunning: true});
    this.#lateFailures?.beforeResult({endsRun});
    if (report) this.#handover.reports?.put(test, report);
    await (result
      ? this.#emit('test-file-success', [test, result])
      : this.#emit('test-file-failure', [test, error]));
    // Jest has asked the process to exit, and must not go on to end the run a second time.
    if (endsRun) await setImmediate();
  }
}
