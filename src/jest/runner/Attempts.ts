import type {Test, TestContext, TestResult} from '@jest/reporters';
import {cached} from '../../base/records';
import type {Company} from '../../reuse/Entry';
import type {JestRunner, RunOptions, Watcher} from '../internals/runner';
import type {FileReport} from '../protocol/FileReport';
import type {Handover} from './handover';
import {failureOf, type Plan} from './Plan';
import {hasFailed, retriedTestsOf} from './resultFlaws';

export type JestEvent = [name: string, payload: unknown[]];

const TEST_EVENTS = ['test-case-start', 'test-case-result'];

// Taken before any test in this process can fake it.
const {now} = Date;

/** One run of a test file by Jest's own runner. */
export interface Attempt {
  plan: Plan;
  /** Absent if the file failed to run. The quarantine has been applied to it. */
  result?: TestResult;
  error?: unknown;
  /** True if it fails the run. */
  hasFailed: boolean;
  /** The full names of the tests that failed, even if the quarantine has set that aside. */
  failedTests: string[];
  ms: number;
  report?: FileReport;
  /** Present for a failure, and for a file that has failed before. */
  company?: Company;
  /** True for a failure in a process in which the file had passed just before. */
  followsOwnRun?: boolean;
  /** The events of its tests, if it was held. */
  events: JestEvent[];
}

export const mayHaveChangedAnything = ({report}: Attempt): boolean => report?.inputs?.isIncomplete ?? true;

export const isSetAside = ({hasFailed, failedTests}: Attempt): boolean =>
  !hasFailed && failedTests.length > 0;

export interface AttemptOptions extends RunOptions {
  /** Every module is transformed again. */
  isUncached?: boolean;
}

const withoutCache = cached((context: TestContext): TestContext => ({
  ...context,
  config: {...context.config, cache: false},
}));

export interface AttemptListener {
  /** Nothing is told of such a file until it has ended. */
  isHeld(plan: Plan): boolean;
  onStart?(plan: Plan): Promise<unknown>;
  onTestEvent?(event: JestEvent): unknown;
  onEnd(attempt: Attempt): unknown;
}

interface Started {
  plan: Plan;
  startTime: number;
  beside: Set<string>;
  heldEvents?: JestEvent[];
}

/** Has Jest's own runner run test files, and notes which ran beside and after which. */
export class Attempts {
  readonly #runner: JestRunner;
  readonly #watcher: Watcher;
  readonly #handover: Handover;
  readonly #running = new Map<Test, Started>();
  readonly #ended: {path: string; workerId?: string}[] = [];

  constructor(runner: JestRunner, watcher: Watcher, handover: Handover) {
    this.#runner = runner;
    this.#watcher = watcher;
    this.#handover = handover;
  }

  /** Only one call may be under way at a time. */
  async run(
    plans: readonly Plan[],
    {isUncached, ...options}: AttemptOptions,
    listener: AttemptListener,
  ): Promise<void> {
    if (plans.length === 0 || this.#watcher.isInterrupted()) return;
    const contextOf = ({project: {context}}: Plan): TestContext =>
      isUncached ? withoutCache(context) : context;
    const plansByTest = new Map(plans.map(plan => [{...plan.test, context: contextOf(plan)}, plan]));
    const end = (test: unknown, outcome: Pick<Attempt, 'result' | 'error'>): unknown =>
      listener.onEnd(this.#end(test as Test, plansByTest.get(test as Test) as Plan, outcome));
    const stops = [
      this.#runner.on('test-file-start', ([test]) => {
        const plan = plansByTest.get(test as Test) as Plan;
        const isHeld = listener.isHeld(plan);
        this.#start(test as Test, plan, isHeld ? [] : undefined);
        return isHeld ? undefined : listener.onStart?.(plan);
      }),
      this.#runner.on('test-file-success', ([test, result]) => end(test, {result: result as TestResult})),
      this.#runner.on('test-file-failure', ([test, error]) => end(test, {error})),
      ...TEST_EVENTS.map(name =>
        this.#runner.on(name, payload => {
          const started = [...this.#running.values()].find(({plan}) => plan.test.path === payload[0]);
          if (started?.heldEvents) started.heldEvents.push([name, payload]);
          else return listener.onTestEvent?.([name, payload]);
        }),
      ),
    ];
    try {
      await this.#runner.runTests([...plansByTest.keys()], this.#watcher, options);
    } finally {
      for (const stop of stops) stop();
    }
  }

  #start(test: Test, plan: Plan, heldEvents?: JestEvent[]): void {
    this.#handover.reports?.prepareFor(plan.test);
    const beside = new Set<string>();
    for (const other of this.#running.values()) {
      other.beside.add(test.path);
      beside.add(other.plan.test.path);
    }
    this.#running.set(test, {plan, startTime: now(), beside, heldEvents});
  }

  #end(test: Test, plan: Plan, {result, error}: Pick<Attempt, 'result' | 'error'>): Attempt {
    const {startTime = now(), beside = new Set<string>(), heldEvents = []} = this.#running.get(test) ?? {};
    this.#running.delete(test);
    const report = this.#takeReport(plan);
    plan.project.today?.types.learn(report?.typeOutlines);
    const failedTests =
      result?.testResults.flatMap(each => (each.status === 'failed' ? each.fullName : [])) ?? [];
    if (result) this.#handover.quarantine?.apply(plan.test, result, () => report);
    const failsForRetry = (name: string): boolean =>
      Boolean(this.#handover.options.failOnFlaky) && !plan.quarantined.includes(name);
    const attempt: Attempt = {
      plan,
      result,
      error,
      hasFailed: !result || hasFailed(result) || retriedTestsOf(result).some(failsForRetry),
      failedTests,
      ms: now() - startTime,
      report,
      events: heldEvents,
    };
    if (attempt.hasFailed || failedTests.length > 0 || failureOf(plan)) {
      // Without a report, the process is not known.
      const maySharePlace = (workerId?: string): boolean =>
        !report || !workerId || workerId === report.workerId;
      const earlier = this.#ended.filter(({workerId}) => maySharePlace(workerId));
      // A worker is given its next file before the last one's end is told.
      if (report) for (const {path, workerId} of earlier) if (workerId) beside.delete(path);
      attempt.company = {beside: [...beside], after: earlier.map(({path}) => path)};
    }
    this.#ended.push({path: test.path, workerId: report?.workerId});
    return attempt;
  }

  /** A later attempt would overwrite the report. The reporter gets it with the result. */
  #takeReport({test}: Plan): FileReport | undefined {
    try {
      return this.#handover.reports?.take(test);
    } catch {
      // The reporter says so if it misses the report.
      return undefined;
    }
  }
}
