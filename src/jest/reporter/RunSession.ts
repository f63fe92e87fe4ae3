import type * as Jest from '@jest/reporters';
import type {Config} from '@jest/types';
import {errorMessage, listSome} from '../../base/text';
import {planGates} from '../../gates/evaluateGates';
import {ProcessSnapshot} from '../../io/ProcessSnapshot';
import type {Terminal} from '../../io/terminal';
import type {Origin, Run} from '../../model/run';
import {hasFailed} from '../../model/statistics';
import type {TestFile} from '../../model/testFile';
import {withDefaults, type ReporterOptions} from '../../options/table';
import {isTreeClean, originWithoutGit, readOrigin} from '../../project/readOrigin';
import type {Plan} from '../../shards/plan';
import {takePlan} from '../sequencer/planHandover';
import {jestCountsFailures} from '../results/reconcile';
import {describeRerun} from '../invocation/describeRerun';
import {ExitWatch, reportFromChild} from '../exit/ExitWatch';
import {HeldSummary} from './HeldSummary';
import {noteSeeds} from '../invocation/noteSeeds';
import {hasDefaultReporter} from '../invocation/otherReporters';
import {PerFileCoverage} from '../coverage/PerFileCoverage';
import {isOneOfSeveral, reportRun, terminalOf, writtenPaths, type ReportSettings} from './reportRun';
import type {FinalCoverage} from '../coverage/RunCoverageSource';
import {jestOwnsProcess} from '../internals/runningJest';
import {RunRecorder} from './RunRecorder';
import {effectiveFilter} from '../invocation/selection';
import {letWatcherSettle} from './watchMode';

const MAX_NAMED_FILES = 10;
const LATE_CAUSES = 'a test logged or imported after its file had ended';

const exitStatus = (): number => Number(process.exitCode ?? 0);

/** One run, from its start until the process ends. It sees to it that the outputs and the exit status agree. */
export class RunSession {
  readonly recorder: RunRecorder;
  readonly #config: Config.GlobalConfig;
  readonly #options: ReporterOptions;
  readonly #terminal: Terminal;
  readonly #snapshot: ProcessSnapshot;
  readonly #exitWatch?: ExitWatch;
  readonly #origin: Promise<Origin>;
  readonly #plan?: Plan;
  readonly #perFileCoverage?: PerFileCoverage;
  /** Absent where a program drives the hooks: it may call no hook after `onRunComplete`. */
  readonly #summary?: HeldSummary;
  #knownOrigin: Origin;
  #isReported = false;
  #passed?: {run: Run; setup: ReportSettings};
  /** Jest's latest figures. */
  results: Jest.AggregatedResult;
  /** Set when the run must fail and Jest would not fail it. */
  error?: Error;

  constructor(
    config: Config.GlobalConfig,
    options: ReporterOptions,
    results = {} as Jest.AggregatedResult,
    {isDrivenByJest = false, fastCoverage = false} = {},
  ) {
    this.#config = config;
    this.#options = options;
    this.results = results;
    this.#plan = takePlan(config);
    if (config.collectCoverage) {
      this.#perFileCoverage = new PerFileCoverage(config, isOneOfSeveral(config, options));
    }
    this.#terminal = terminalOf(config);
    if (isDrivenByJest) this.#summary = new HeldSummary(this.#terminal, () => this.#stopWatchingIfDone());
    this.recorder = new RunRecorder(config, fastCoverage, results.startTime);
    // Jest's default reporter replaces the streams' `write`, and puts it back by itself.
    this.#snapshot = new ProcessSnapshot(hasDefaultReporter(config) ? [] : [process.stdout, process.stderr]);
    this.#knownOrigin = originWithoutGit(config.rootDir, process.env);
    // Asked now, so that git answers while the tests run.
    const needsTreeState = options.historyFile || isOneOfSeveral(config, options);
    this.#origin = Promise.all([
      readOrigin(config.rootDir, process.env),
      needsTreeState ? isTreeClean(config.rootDir, writtenPaths(config, options)) : undefined,
    ]).then(([origin, clean]) => (this.#knownOrigin = {...origin, clean}));
    if (!config.watch && !config.watchAll) {
      this.#exitWatch = new ExitWatch((status, crash) => this.#atExit(status, crash));
    }
  }

  add(test: Jest.Test, result: Jest.TestResult): TestFile {
    const file = this.recorder.add(test, result);
    this.#perFileCoverage?.add(file, result);
    return file;
  }

  async report(contexts: Set<Jest.TestContext>, final: FinalCoverage): Promise<void> {
    const undo = this.#snapshot.restore();
    const [config, options] = [this.#config, this.#options];
    const hasGates =
      config.collectCoverage &&
      !isOneOfSeveral(config, options) &&
      planGates(withDefaults(options)).length > 0;
    let reasons = hasGates ? ['the gates could not be evaluated'] : [];
    try {
      const run = this.#finish(final);
      await this.#perFileCoverage?.complete(run);
      run.origin = await this.#origin;
      // The run itself has changed what the tests compare with.
      if (this.results.snapshot?.updated || this.results.snapshot?.added) run.origin.clean &&= false;
      run.filter = await effectiveFilter(run, config, [...contexts], process.argv);
      const failsByStatus = this.#checkExitStatus(run);
      const setup = this.#setup(contexts, final);
      const summary = this.#summary;
      const {report, failedGates, outputPaths} = await reportRun(
        run,
        setup,
        summary && (text => summary.hold(text)),
      );

      const jestFails =
        failsByStatus || jestCountsFailures(this.results) || run.snapshotsFailed || final.jestVerdict?.error;
      reasons = jestFails ? failedGates.map(gate => `${gate.name} failed`) : report.reasons;
      if (report.success && jestOwnsProcess()) this.#passed = {run, setup};
      await letWatcherSettle(config, contexts, outputPaths);
    } catch (error) {
      this.#terminal.warn(`Could not report on the run: ${errorMessage(error)}`);
    }
    undo();
    this.#isReported = true;
    this.#stopWatchingIfDone();
    if (this.#jestSkipsLastError()) this.#printSummaryAtExit();
    if (reasons.length > 0) this.error = new Error(`jest-debrief: ${reasons.join(', ')}`);
  }

  /** Jest has called every reporter, and has printed its own summary. */
  reportersAreDone(): void {
    if (this.#exitWatch && jestOwnsProcess()) this.#printSummaryAtExit();
    else this.#printSummary();
  }

  /** Another run starts. */
  stop(): void {
    this.#printSummary();
    this.#exitWatch?.stop();
  }

  #printSummaryAtExit(): void {
    const {openHandles, runExecError} = this.results;
    // Jest gives its results a new list of open handles when `globalTeardown` has finished. After an error it runs none.
    this.#summary?.printIfExitIsLate(
      () => this.results.openHandles !== openHandles || runExecError !== undefined,
    );
  }

  #printSummary(): void {
    if (!this.#summary?.isHeld) return;
    const undo = this.#snapshot.restore();
    this.#summary.print();
    undo();
  }

  /** A run that has passed can still fail until the process exits. */
  #stopWatchingIfDone(): void {
    if (!this.#passed && !this.#summary?.isHeld) this.#exitWatch?.stop();
  }

  /** Jest exits or throws straight after `onRunComplete`, without calling `getLastError`. */
  #jestSkipsLastError(): boolean {
    const {bail, watch, watchAll} = this.#config;
    const hasBailed = bail > 0 && this.results.numFailedTests >= bail && !watch && !watchAll;
    return hasBailed || this.results.runExecError !== undefined;
  }

  #finish({coverage, fault, endsRun}: FinalCoverage): Run {
    const run = {...this.recorder.finish(this.results), coverage, coverageFault: fault};
    run.usesFastCoverage = this.#options.fastCoverage;
    run.rerun = describeRerun(this.#config);
    noteSeeds(run, this.#config);
    if (fault) (endsRun ? run.errors : run.warnings).push(`Coverage is missing: ${fault}`);
    return run;
  }

  #setup(contexts: Set<Jest.TestContext>, {jestVerdict}: FinalCoverage = {}): ReportSettings {
    const projectConfigs = [...contexts].map(context => context.config);
    return {config: this.#config, options: this.#options, projectConfigs, jestVerdict, plan: this.#plan};
  }

  /** Whether the process is bound to fail already. */
  #checkExitStatus(run: Run): boolean {
    if (!this.#exitWatch || exitStatus() === 0) return false;
    const text = `Jest's exit status was set to ${exitStatus()} outside any test. Usually, ${LATE_CAUSES}: see Jest's output above.`;
    // --forceExit ends the process with the tests' own status.
    if (!run.files.some(hasFailed)) (this.#config.forceExit ? run.warnings : run.errors).push(text);
    return !this.#config.forceExit;
  }

  #atExit(status: number, crash?: unknown): void {
    this.#snapshot.restore();
    try {
      if (!this.#isReported) this.#reportEarlyEnd(status, crash);
      else if (this.#passed && status !== 0) this.#reportLateFailure(status, this.#passed);
      else this.#summary?.printAtExit();
    } catch (error) {
      this.#terminal.warn(`Could not report on the run: ${errorMessage(error)}`);
    }
  }

  #reportEarlyEnd(status: number, crash?: unknown): void {
    // A run that did not finish has not passed, even if a test called process.exit(0).
    if (status === 0 && jestOwnsProcess()) process.exitCode = 1;
    const run = this.#finish({fault: this.#config.collectCoverage ? 'the run did not finish' : undefined});
    const running = listSome(this.recorder.clock.runningPaths, MAX_NAMED_FILES);
    run.origin = this.#knownOrigin;
    run.errors.push(
      `The process exited with status ${status} before the run had finished${running && `, while running ${running}`}.`,
    );
    if (crash !== undefined) run.errors.push(this.recorder.errorText.ofSuite(crash));
    reportFromChild(run, this.#setup(this.recorder.contexts));
  }

  #reportLateFailure(status: number, {run, setup}: {run: Run; setup: ReportSettings}): void {
    const text = `Jest exited with status ${status} after its tests had passed: globalTeardown, a results processor or another reporter failed, or ${LATE_CAUSES}.`;
    run.errors.push(text);
    // A summary that is still held says that the run has passed, so the child prints a new one in its place.
    const summary = this.#summary?.isHeld ?? false;
    const needsCorrection = !summary && withDefaults(setup.options).summary;
    reportFromChild(
      run,
      {...setup, options: {...setup.options, summary, githubAnnotations: false}},
      needsCorrection ? `Result: FAILED after all. ${text}` : undefined,
    );
  }
}
