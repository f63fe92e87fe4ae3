import type * as Jest from '@jest/reporters';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import type {ReporterOptions} from '../../options/table';
import {pathShower} from '../../output/text/layout';
import {hasDefaultReporter} from '../invocation/otherReporters';
import {ProgressLog} from './ProgressLog';
import {readOptions} from './readOptions';
import {terminalOf} from './reportRun';
import {RunCoverageSource, type FinalCoverage} from '../coverage/RunCoverageSource';
import {isCalledByJest, runningJest} from '../internals/runningJest';
import {RunSession} from './RunSession';
import type {Attempt} from '../timing/splitIntoPhases';

// The package must load where Jest is not installed, as in a job that only merges.
const Base =
  runningJest?.reporters.BaseReporter ??
  (class {
    onRunStart(): void {}
  } as unknown as typeof Jest.BaseReporter);

export class DebriefReporter extends Base {
  readonly #config: Config.GlobalConfig;
  readonly #options: ReporterOptions;
  readonly #coverage?: RunCoverageSource;
  #progress?: ProgressLog;
  #started?: RunSession;
  #reporting?: Promise<void>;

  constructor(config: Config.GlobalConfig, options?: ReporterOptions, context?: Jest.ReporterContext) {
    super();
    this.#config = config = {...config, rootDir: config?.rootDir ?? process.cwd()};
    const read = readOptions(options, process.argv);
    this.#options = read.options;
    for (const warning of read.warnings) terminalOf(config).warn(warning);
    if (config.collectCoverage) this.#coverage = new RunCoverageSource(config, context, read.options);
  }

  get #session(): RunSession {
    return (this.#started ??= new RunSession(this.#config, this.#options));
  }

  override onRunStart(results?: Jest.AggregatedResult, options?: Jest.ReporterOnStartOptions): void {
    super.onRunStart(results, options);
    this.#started?.stop();
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only looked for in the stack
    const isDrivenByJest = isCalledByJest(DebriefReporter.prototype.onRunStart);
    this.#started = new RunSession(this.#config, this.#options, results, {
      isDrivenByJest,
      fastCoverage: this.#coverage?.usesFastCoverage,
    });
    this.#progress?.end();
    if (!hasDefaultReporter(this.#config)) this.#progress = this.#startProgressLog(results);
    this.#reporting = undefined;
    this.#coverage?.start();
  }

  override onTestStart(test: Jest.Test): void {
    this.#session.recorder.start(test);
    this.#progress?.startFile(relativePath(this.#config.rootDir, test.path));
  }

  onTestCaseStart(test: Jest.Test, attempt: Attempt): void {
    this.#session.recorder.clock.startAttempt(test, attempt);
  }

  override onTestResult(test: Jest.Test, result: Jest.TestResult, results?: Jest.AggregatedResult): void {
    const file = this.#session.add(test, result);
    this.#coverage?.add(test, result);
    if (results) this.#session.results = results;
    this.#progress?.endFile(file, results);
  }

  override async onRunComplete(
    contexts: Set<Jest.TestContext>,
    results: Jest.AggregatedResult,
  ): Promise<void> {
    this.#session.results = results;
    // Jest's coverage table comes before our report.
    this.#progress?.end();
    // Under --bail this hook can come twice. Both calls wait for the one report, since Jest exits after either.
    const report = (final: FinalCoverage): Promise<void> =>
      (this.#reporting ??= this.#session.report(contexts, final));
    await (this.#coverage ? this.#coverage.whenFinal(contexts, results, report) : report({}));
  }

  /**
   * How a reporter fails the run. Jest sees to the failures that it counts, and to its own thresholds. This is also the
   * only hook that comes after Jest's own summary.
   */
  override getLastError(): Error | undefined {
    this.#started?.reportersAreDone();
    return this.#started?.error;
  }

  #startProgressLog(results?: Jest.AggregatedResult): ProgressLog {
    const settings = {
      showPath: pathShower(this.#config.rootDir),
      writesLog: this.#options.summary !== false,
      showsConsoleOutput: !this.#config.silent,
    };
    return new ProgressLog(settings, results);
  }
}
