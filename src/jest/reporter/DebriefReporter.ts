import type * as Jest from '@jest/reporters';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import {errorMessage} from '../../base/text';
import type {ReporterOptions} from '../../options/table';
import {pathFormatter} from '../../output/text/layout';
import {loadCoverageRecording} from '../coverage/loadCoverageRecording';
import type {FinalCoverage, RunCoverageSource} from '../coverage/RunCoverageSource';
import {processRoleOf, type ProcessRole} from '../internals/processRole';
import {runningJest} from '../internals/runningJest';
import {isWatchMode, terminalOf} from '../invocation/mode';
import {hasDefaultReporter, isRunOfDiagnose} from '../invocation/otherReporters';
import type {AttemptResult} from '../results/earlierAttempts';
import {offerToRunner, type Handover} from '../runner/handover';
import type {TestAttempt} from '../timing/splitIntoPhases';
import {ConsolePrinting} from './ConsolePrinting';
import {ProgressLog} from './ProgressLog';
import {readOptions, settingsError} from './readOptions';
import {RunSession} from './RunSession';

// The package must load where Jest is not installed, as in a job that only merges.
const Base =
  runningJest?.reporters.BaseReporter ??
  (class {
    onRunStart(): void {}
  } as unknown as typeof Jest.BaseReporter);

/** The class that Jest loads. It only forwards the calls of its hooks: a `RunSession` does the work of each run. */
export class DebriefReporter extends Base {
  readonly #config: Config.GlobalConfig;
  readonly #options: ReporterOptions;
  readonly #coverage?: RunCoverageSource;
  readonly #handover!: Handover;
  #progress?: ProgressLog;
  #consolePrinting?: ConsolePrinting;
  #currentSession?: RunSession;
  #reporting?: Promise<void>;

  constructor(config: Config.GlobalConfig, options?: ReporterOptions, context?: Jest.ReporterContext) {
    super();
    this.#config = {...config, rootDir: config?.rootDir ?? process.cwd()};
    const {options: validOptions, reuse, warnings} = readOptions(options, process.argv);
    // Jest's own summary of a rerun is on the screen too, which leaves little room.
    this.#options = {
      ...validOptions,
      summary: validOptions.summary ?? (isWatchMode(this.#config) ? 'brief' : true),
    };
    // The user's command may name this reporter. An experiment must leave the reports and the history alone.
    if (isRunOfDiagnose(this.#config)) return new Base() as DebriefReporter;
    this.#handover = offerToRunner(config ?? this.#config, this.#options, reuse);
    for (const warning of warnings) terminalOf(this.#config).warn(warning);
    if (this.#config.collectCoverage) {
      const {RunCoverageSource} = loadCoverageRecording();
      this.#coverage = new RunCoverageSource(
        this.#config,
        context,
        this.#options,
        this.#handover.untestedCoverageFinders,
      );
    }
  }

  /** A program that drives the hooks may leave out `onRunStart`. */
  get #session(): RunSession {
    this.#currentSession ??= new RunSession(this.#config, this.#options);
    return this.#currentSession;
  }

  // eslint-disable-next-line @typescript-eslint/no-misused-promises -- Jest waits for this hook
  override onRunStart(
    results?: Jest.AggregatedResult,
    options?: Jest.ReporterOnStartOptions,
  ): Promise<void> | undefined {
    super.onRunStart(results, options);
    this.#currentSession?.ending.stop();
    this.#currentSession = new RunSession(this.#config, this.#options, results, {
      ...this.#findRole(),
      // Jest sets `showStatus` to `!runInBand`.
      usesWorkers: options?.showStatus,
      fastCoverage: this.#coverage?.usesFastCoverage,
    });
    this.#handover.reports = this.#currentSession.recorder.reports;
    this.#handover.mergeCoverageFaster = () => this.#coverage?.mergeFaster() ?? false;
    this.#currentSession.onLeakingFiles = paths => this.#handover.forget?.(paths);
    this.#progress?.end();
    if (!hasDefaultReporter(this.#config)) {
      this.#progress = this.#startProgressLog(results);
      // Jest runs the only test file in this process, unless it says that it uses workers.
      const mayMute =
        this.#options.summary !== false && results?.numTotalTestSuites === 1 && !options?.showStatus;
      this.#consolePrinting = new ConsolePrinting(this.#config, {
        mayMute,
        includeSource: this.#options.includeSource !== false,
      });
    }
    this.#reporting = undefined;
    this.#coverage?.start();
    const {quarantineFile, runFile} = this.#options;
    return quarantineFile || runFile ? this.#prepareFiles(results) : undefined;
  }

  override onTestStart(test: Jest.Test): void {
    this.#session.recorder.start(test, this.#handover.notes.get(test));
    this.#session.quarantine?.start(test);
    this.#consolePrinting?.startFile(test);
    this.#progress?.startFile(relativePath(this.#config.rootDir, test.path));
  }

  onTestCaseStart(test: Jest.Test, attempt: TestAttempt): void {
    this.#session.recorder.clock.startAttempt(test, attempt);
  }

  override onTestCaseResult(test: Jest.Test, result: AttemptResult): void {
    this.#session.recorder.clock.endAttempt(test, result);
  }

  override onTestResult(test: Jest.Test, result: Jest.TestResult, results?: Jest.AggregatedResult): void {
    const file = this.#session.add(test, result, this.#handover.notes.get(test));
    this.#coverage?.add(test, result);
    if (results) this.#session.results = results;
    if (this.#consolePrinting) {
      this.#progress?.endFile(file, this.#consolePrinting.endFile(test, file), results);
    }
  }

  override async onRunComplete(
    contexts: Set<Jest.TestContext>,
    results: Jest.AggregatedResult,
  ): Promise<void> {
    this.#session.results = results;
    this.#progress?.end();
    // Under --bail this hook can come twice. Both calls wait for the one report, since Jest exits after either.
    const report = (final: FinalCoverage): Promise<void> => {
      this.#reporting ??= this.#session.report(contexts, final);
      return this.#reporting;
    };
    if (this.#coverage) await this.#coverage.whenFinal(contexts, results, report);
    else await report({});
  }

  /**
   * An error from this hook fails the run. Jest itself handles the failures that it counts, and its own thresholds.
   * This is also the only hook that comes after Jest's own summary.
   */
  override getLastError(): Error | undefined {
    const session = this.#currentSession;
    session?.ending.afterAllReporters();
    return session?.error;
  }

  async #prepareFiles(results?: Jest.AggregatedResult): Promise<void> {
    const {quarantineFile} = this.#options;
    await this.#session.startRunFile();
    if (quarantineFile) await this.#openQuarantine(quarantineFile, results);
  }

  async #openQuarantine(file: string, results?: Jest.AggregatedResult): Promise<void> {
    const {RunQuarantine} = await import('../quarantine/RunQuarantine');
    try {
      const quarantine = await RunQuarantine.open(
        file,
        this.#config,
        this.#session.recorder.reports,
        results,
      );
      this.#session.quarantine = quarantine;
      this.#handover.quarantine = quarantine;
    } catch (error) {
      // No test runs, so there is nothing to report when the process exits.
      this.#session.ending.stop();
      this.#progress?.end();
      throw settingsError(error);
    }
  }

  #findRole(): {role: ProcessRole; warnings?: string[]} {
    try {
      // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only looked for in the stack
      return {role: processRoleOf(DebriefReporter.prototype.onRunStart, isWatchMode(this.#config))};
    } catch (error) {
      const warning = `This report cannot show a failure after the tests, as in globalTeardown: ${errorMessage(error)}.`;
      return {role: {isCalledByJest: true, jestOwnsProcess: false}, warnings: [warning]};
    }
  }

  #startProgressLog(results?: Jest.AggregatedResult): ProgressLog {
    const settings = {
      showPath: pathFormatter(this.#config.rootDir),
      summary: this.#options.summary ?? true,
      includeSource: this.#options.includeSource !== false,
    };
    return new ProgressLog(settings, results);
  }
}
