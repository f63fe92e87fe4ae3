import type {AggregatedResult} from '@jest/reporters';
import type {Config} from '@jest/types';
import {errorMessage} from '../../base/text';
import type {ProcessSnapshot} from '../../io/ProcessSnapshot';
import type {Terminal} from '../../io/terminal';
import type {Run} from '../../model/run';
import {hasFailed} from '../../model/statistics';
import {withDefaults} from '../../options/table';
import {jestOwnsProcess, watchGlobalTeardown} from '../internals/processRole';
import {isWatchMode, reachedBailLimit, terminalOf} from '../invocation/mode';
import type {ReportSettings} from '../reporter/reportRun';
import {ExitWatch} from './ExitWatch';
import {HeldSummary} from './HeldSummary';
import {reportFromChild} from './reportFromChild';

const LATE_CAUSES = 'a test logged or imported after its file had ended';

export interface ReportInput {
  run: Run;
  settings: ReportSettings;
}

/** Gives the run as far as it has got, with an error that says how the process ended. */
type UnfinishedRun = (status: number, crash?: unknown) => ReportInput;

/**
 * Looks after a run until its process ends. It prints our text summary when Jest has nothing more to print, and it
 * writes the report of a run that exits before it has finished, or that fails after it was reported as passed.
 */
export class RunEnding {
  readonly #config: Config.GlobalConfig;
  readonly #terminal: Terminal;
  readonly #snapshot: ProcessSnapshot;
  readonly #unfinishedRun: UnfinishedRun;
  readonly #summary: HeldSummary;
  /** Absent in watch mode, where the process's exit says nothing about a run. */
  readonly #exitWatch?: ExitWatch;
  #isReported = false;
  #passedRun?: ReportInput;

  constructor(config: Config.GlobalConfig, snapshot: ProcessSnapshot, unfinishedRun: UnfinishedRun) {
    this.#config = config;
    this.#terminal = terminalOf(config);
    this.#snapshot = snapshot;
    this.#unfinishedRun = unfinishedRun;
    this.#summary = new HeldSummary(this.#terminal, () => this.#stopWatchingIfDone());
    if (!isWatchMode(config)) this.#exitWatch = new ExitWatch((status, crash) => this.#atExit(status, crash));
  }

  holdSummary(text: string): void {
    this.#summary.hold(text);
  }

  /** Adds an error to the run if the exit status has been set already. Returns whether the process will keep that status. */
  checkExitStatus(run: Run): boolean {
    const status = Number(process.exitCode ?? 0);
    if (!this.#exitWatch || status === 0) return false;
    // --forceExit ends the process with the tests' own status.
    const keepsStatus = !this.#config.forceExit;
    if (!run.files.some(hasFailed)) {
      const text = `Jest's exit status was set to ${status} outside any test. Usually, ${LATE_CAUSES}: see Jest's output above.`;
      if (keepsStatus) run.errors.push(text);
      else run.warnings.push(text);
    }
    return keepsStatus;
  }

  /** Call this once the outputs are written. `passedRun` is given if they say that the run has passed. */
  afterReport(results: AggregatedResult, passedRun?: ReportInput): void {
    this.#isReported = true;
    if (passedRun && jestOwnsProcess()) this.#passedRun = passedRun;
    this.#stopWatchingIfDone();

    // In these two cases Jest exits or throws without calling `getLastError`, so `afterAllReporters` does not come.
    const hasBailed = reachedBailLimit(this.#config, results.numFailedTests) && !isWatchMode(this.#config);
    if (results.runExecError) this.#summary.printIfExitIsLate(() => true);
    else if (hasBailed) this.#summary.printIfExitIsLate(watchGlobalTeardown(results));
  }

  /** Call this once Jest has called every reporter, and has printed its own summary. */
  afterAllReporters(results: AggregatedResult): void {
    if (!this.#summary.isHeld) return;
    if (this.#exitWatch && jestOwnsProcess()) this.#summary.printIfExitIsLate(watchGlobalTeardown(results));
    else this.#printSummary();
  }

  /** Call this when another run starts. */
  stop(): void {
    if (this.#summary.isHeld) this.#printSummary();
    this.#exitWatch?.stop();
  }

  #printSummary(): void {
    const undoRestore = this.#snapshot.restore();
    this.#summary.print();
    undoRestore();
  }

  /** A run that has passed can still fail until the process exits. */
  #stopWatchingIfDone(): void {
    if (!this.#passedRun && !this.#summary.isHeld) this.#exitWatch?.stop();
  }

  #atExit(status: number, crash?: unknown): void {
    this.#snapshot.restore();
    try {
      if (!this.#isReported) this.#reportEarlyExit(status, crash);
      else if (this.#passedRun && status !== 0) this.#reportLateFailure(status, this.#passedRun);
      else this.#summary.printAtExit();
    } catch (error) {
      this.#terminal.warn(`Could not report on the run: ${errorMessage(error)}`);
    }
  }

  #reportEarlyExit(status: number, crash?: unknown): void {
    // A run that did not finish has not passed, even if a test called process.exit(0).
    if (status === 0 && jestOwnsProcess()) process.exitCode = 1;
    const {run, settings} = this.#unfinishedRun(status, crash);
    reportFromChild(run, settings);
  }

  #reportLateFailure(status: number, {run, settings}: ReportInput): void {
    const text = `Jest exited with status ${status} after its tests had passed: globalTeardown, a results processor or another reporter failed, or ${LATE_CAUSES}.`;
    run.errors.push(text);
    // A summary that is still held says that the run has passed, so the child prints a new one in its place.
    const printsSummary = this.#summary.isHeld;
    const needsCorrection = !printsSummary && withDefaults(settings.options).summary;
    const options = {...settings.options, summary: printsSummary, githubAnnotations: false};
    reportFromChild(
      run,
      {...settings, options},
      needsCorrection ? `Result: FAILED after all. ${text}` : undefined,
    );
  }
}
