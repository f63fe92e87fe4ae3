import {deserialize, serialize} from 'node:v8';
import {setImmediate} from 'node:timers/promises';
import type {Test, TestContext, TestResult} from '@jest/reporters';
import {groupBy} from '../../base/records';
import {errorMessage} from '../../base/text';
import {ResultStore, type Entry} from '../../reuse/ResultStore';
import type {FileReport} from '../protocol/FileReport';
import type {JestRunner, Watcher} from '../internals/runner';
import type {Handover} from './handover';
import {ProjectReuse, type RunSetup} from './ProjectReuse';
import {createRunFolder, removeRunFolder, storeFolderOf} from './storeFolder';
import {whyBypassed, whyRefreshed, whyUnsupported} from './runSettings';
import {flawOf, hasFailed} from './storedResult';
import {trackedProject} from './trackedProject';

export type Emit = (event: string, payload: unknown[]) => Promise<unknown>;

const RESULT_IS_GONE = 'it had failed since its last pass, or its stored result was lost';

// Taken before any test in this process can fake it.
const {now} = Date;

let stopWatchingExit: (() => void) | undefined;

/** One test file of the run. */
interface Planned {
  test: Test;
  /** The same file with the tracked configuration, which Jest's own runner gets. */
  tracked: Test;
  /** Absent if the result is not to be stored. */
  reuse?: ProjectReuse;
  /** Present while a stored result may stand in. */
  entry?: Entry;
  startTime?: number;
}

/** One run of the runner. Jest sees every test file start and end, whether it ran or not. */
export class ReusingRun {
  readonly #setup: RunSetup;
  readonly #notes: Handover['notes'];
  readonly #hasQuarantinedTest: Handover['hasQuarantinedTest'];
  readonly #emit: Emit;
  readonly #reports: Handover['reports'];
  readonly #plans = new Map<Test, Planned>();
  readonly #projects = new Map<TestContext, ProjectReuse>();

  constructor(setup: RunSetup, handover: Handover, emit: Emit) {
    const {notes, hasQuarantinedTest} = handover;
    handover.forget = paths => this.#forget(({test}) => paths.includes(test.path));
    this.#setup = setup;
    this.#notes = notes;
    this.#hasQuarantinedTest = hasQuarantinedTest;
    this.#emit = emit;
    this.#reports = handover.reports;
  }

  async run(
    tests: Test[],
    jestsRunner: JestRunner,
    watcher: Watcher,
    options: {serial: boolean},
  ): Promise<void> {
    const plans: Planned[] = [];
    for (const [context, itsTests] of groupBy(tests, test => test.context)) {
      plans.push(...(await this.#plan(context, itsTests)));
    }
    const order = new Map(tests.map((test, position) => [test, position]));
    plans.sort((a, b) => (order.get(a.test) ?? 0) - (order.get(b.test) ?? 0));
    for (const plan of plans) this.#plans.set(plan.tracked, plan);

    const stops = [
      jestsRunner.on('test-file-start', ([tracked]) => this.#onStart(this.#plans.get(tracked) as Planned)),
      jestsRunner.on('test-file-success', ([tracked, result]) =>
        this.#onEnd(this.#plans.get(tracked) as Planned, 'test-file-success', result),
      ),
      jestsRunner.on('test-file-failure', ([tracked, error]) =>
        this.#onEnd(this.#plans.get(tracked) as Planned, 'test-file-failure', error),
      ),
    ];
    const runFiles = async (chosen: Planned[]): Promise<void> => {
      if (chosen.length > 0 && !watcher.isInterrupted()) {
        await jestsRunner.runTests(
          chosen.map(plan => plan.tracked),
          watcher,
          options,
        );
      }
    };
    if (options.serial) this.#forgetAfterLateFailure();
    try {
      this.#forEachProject(createRunFolder);
      this.#reports?.changeSettings({recordsInputs: this.#projects.size > 0});
      const toRun = plans.filter(plan => !plan.entry);
      // While workers run, this process is free to check the other files fully, and to hand over their results.
      const [lost] = await Promise.all([
        this.#replay(plans, watcher),
        options.serial ? undefined : runFiles(toRun),
      ]);
      await runFiles(options.serial ? plans.filter(plan => !plan.entry) : lost);
    } finally {
      for (const stop of stops) stop();
      await this.#save();
      this.#forEachProject(removeRunFolder);
    }
  }

  #forget(isChosen: (plan: Planned) => boolean): void {
    for (const {test} of [...this.#plans.values()].filter(isChosen)) {
      ResultStore.forget(storeFolderOf(test.context.config), test.path);
    }
  }

  /** In band, a callback of any file that ran may still throw or log, which fails the run and no file. */
  #forgetAfterLateFailure(): void {
    const forgetAllThatRan = (): void => this.#forget(plan => plan.startTime !== undefined);
    // Jest's own listener, which sets the status for failed tests, comes later. A forced exit sets it at once.
    const onExit = (): void => {
      if (process.exitCode && !this.#setup.config.forceExit && !this.#setup.config.bail) forgetAllThatRan();
    };
    // In watch mode, only the last run is left.
    stopWatchingExit?.();
    process.on('uncaughtExceptionMonitor', forgetAllThatRan).on('exit', onExit);
    stopWatchingExit = () => process.off('uncaughtExceptionMonitor', forgetAllThatRan).off('exit', onExit);
  }

  /** A cache directory that cannot be written to only costs a rerun. */
  #forEachProject(work: (project: TestContext['config']) => void): void {
    for (const {config} of this.#projects.keys()) {
      try {
        work(config);
      } catch {
        // Each test file's note then says that its inputs could not be recorded.
      }
    }
  }

  async #plan(context: TestContext, tests: Test[]): Promise<Planned[]> {
    const {config, options} = this.#setup;
    const runAll = (whyRan: string, itsContext = context, reuse?: ProjectReuse): Planned[] =>
      tests.map(test => {
        this.#notes.set(test, {whyRan});
        return {test, tracked: {...test, context: itsContext}, reuse};
      });
    const unsupported = whyUnsupported(config, context.config);
    if (unsupported) return runAll(unsupported);
    try {
      // Even a run that stores nothing uses this copy, so that all runs share one transform cache.
      const tracked = {...context, config: trackedProject(context.config, config)};
      const bypassed = whyBypassed(config, context.config, options);
      if (bypassed) return runAll(bypassed, tracked);
      const reuse = new ProjectReuse(tracked, this.#setup);
      this.#projects.set(context, reuse);
      const refreshed = whyRefreshed(config, options);
      if (refreshed) return runAll(refreshed, tracked, reuse);
      await reuse.loadTransformers(tests.map(test => test.path));
      return tests.map(test => {
        // Only new runs can show that such a test has stopped failing.
        const outcome = this.#hasQuarantinedTest?.(test)
          ? {whyRan: 'it has a test in quarantine'}
          : reuse.check(test.path, {isQuick: true});
        if (!('entry' in outcome)) this.#notes.set(test, outcome);
        return {
          test,
          tracked: {...test, context: tracked},
          reuse,
          entry: 'entry' in outcome ? outcome.entry : undefined,
        };
      });
    } catch (error) {
      return runAll(`the inputs could not be checked: ${errorMessage(error)}`);
    }
  }

  /** Returns the files whose inputs turn out to have changed, or whose results are gone. They lose their entry, and have to run. */
  async #replay(plans: Planned[], watcher: Watcher): Promise<Planned[]> {
    const lost: Planned[] = [];
    for (const plan of plans) {
      const {test, entry, reuse} = plan;
      if (!entry || !reuse || watcher.isInterrupted()) continue;
      // The workers' messages and signals get their turn.
      await setImmediate();
      const outcome = reuse.check(test.path);
      const stored = 'entry' in outcome && reuse.restore(entry);
      if (!stored) {
        this.#notes.set(test, 'entry' in outcome ? {whyRan: RESULT_IS_GONE} : outcome);
        plan.entry = undefined;
        lost.push(plan);
        continue;
      }
      this.#notes.set(test, {reused: {ranAt: entry.ranAt, ms: stored.ms}});
      await this.#emit('test-file-start', [test]);
      if (stored.capture) {
        this.#reports?.put(test, deserialize(Buffer.from(stored.capture, 'base64')) as FileReport);
      }
      await this.#emit('test-file-success', [test, stored.result]);
    }
    return lost;
  }

  #onStart(plan: Planned): Promise<unknown> {
    plan.startTime = now();
    return this.#emit('test-file-start', [plan.test]);
  }

  async #onEnd(plan: Planned, event: string, result: TestResult): Promise<unknown> {
    const {test, reuse} = plan;
    const isFailure = event === 'test-file-failure' || hasFailed(result);
    const obstacle = isFailure ? undefined : this.#keep(plan, result);
    // A pass from before must not stand for a file that has failed since, even with the same inputs.
    if (isFailure || obstacle) ResultStore.forget(storeFolderOf(test.context.config), test.path);
    if (reuse && obstacle) {
      this.#notes.set(test, {...this.#notes.get(test), whyRan: `it cannot be reused: ${obstacle}`});
    }
    // Jest may end the process as soon as it has this result.
    if (isFailure && this.#setup.config.bail) await this.#save();
    return this.#emit(event, [test, result]);
  }

  /** Returns why the result cannot be reused. */
  #keep({test, reuse, startTime = 0}: Planned, result: TestResult): string | undefined {
    if (!reuse) return flawOf(result);
    try {
      const {inputs, ...report} = this.#reports?.peek(test) ?? {};
      return reuse.keep(test.path, result, inputs, {
        ms: now() - startTime,
        capture: serialize(report).toString('base64'),
      });
    } catch (error) {
      return `its result could not be stored: ${errorMessage(error)}`;
    }
  }

  /** An index that cannot be written only costs a rerun. */
  async #save(): Promise<void> {
    for (const reuse of this.#projects.values()) await reuse.save().catch(() => undefined);
  }
}
