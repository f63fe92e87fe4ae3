import {resolve} from 'node:path';
import type * as Jest from '@jest/reporters';
import type {Config} from '@jest/types';
import {unique} from '../../base/records';
import {errorMessage, listSome} from '../../base/text';
import {hasCoverageGates, planGates} from '../../gates/evaluateGates';
import {ProcessSnapshot} from '../../io/ProcessSnapshot';
import type {PackageSources} from '../../model/packageSources';
import type {Run} from '../../model/run';
import {hasFailedAnAttempt, type TestFile} from '../../model/testFile';
import {withDefaults, type ReporterOptions} from '../../options/table';
import {TestListWriter} from '../../output/html/TestListWriter';
import {Git} from '../../project/Git';
import type {ShardPlan} from '../../shards/plan';
import {wantedLinesOf} from '../config/wantedLines';
import {loadCoverageRecording} from '../coverage/loadCoverageRecording';
import type {PerFileCoverage} from '../coverage/PerFileCoverage';
import type {FinalCoverage} from '../coverage/RunCoverageSource';
import type {Exit} from '../exit/ExitWatch';
import {RunEnding, type ReportInput} from '../exit/RunEnding';
import type {ProcessRole} from '../internals/processRole';
import {describeRerun} from '../invocation/describeRerun';
import {awaitsMerge, runFileOf, terminalOf, writesShardFile} from '../invocation/mode';
import {noteSeeds, noteSeedsInNames} from '../invocation/noteSeeds';
import {hasDefaultReporter} from '../invocation/otherReporters';
import {settleFilter} from '../invocation/selection';
import type {RunQuarantine} from '../quarantine/RunQuarantine';
import {jestCountsFailures} from '../results/reconcile';
import type {ReuseNote} from '../runner/handover';
import {takePlan} from '../sequencer/planHandover';
import {missingMemberWarnings} from './missingMemberWarnings';
import {OriginLookup} from './OriginLookup';
import {reportRun, type ReportSettings} from './reportRun';
import {RunRecorder} from './RunRecorder';
import {letWatcherSettle} from './watchMode';

const MAX_NAMED_FILES = 10;
const DRIVEN_BY_PROGRAM: ProcessRole = {isCalledByJest: false, jestOwnsProcess: false};

/** What the reporter knows when a run starts. */
interface RunStart {
  role?: ProcessRole;
  usesWorkers?: boolean;
  fastCoverage?: boolean;
  warnings?: string[];
}

/** One run, from its start until its report is written. It ensures that the outputs and the exit status agree. */
export class RunSession {
  readonly recorder: RunRecorder;
  readonly ending: RunEnding;
  readonly #config: Config.GlobalConfig;
  readonly #options: ReporterOptions;
  readonly #snapshot: ProcessSnapshot;
  readonly #git: Git;
  readonly #origin: OriginLookup;
  readonly #plan?: ShardPlan;
  readonly #perFileCoverage?: PerFileCoverage;
  #testLists?: TestListWriter;
  #sources?: PackageSources;
  #replacedRun?: string;
  readonly #isCalledByJest: boolean;
  readonly #warnings: string[];
  /** The latest aggregated results from Jest. */
  results: Jest.AggregatedResult;
  quarantine?: RunQuarantine;
  /** Called with the absolute paths of the test files that have left handles open. */
  onLeakingFiles?: (paths: string[]) => void;
  /** Set when the run must fail and Jest would not fail it. */
  error?: Error;

  constructor(
    config: Config.GlobalConfig,
    options: ReporterOptions,
    results = {} as Jest.AggregatedResult,
    {role = DRIVEN_BY_PROGRAM, usesWorkers = false, fastCoverage = false, warnings = []}: RunStart = {},
  ) {
    this.#config = config;
    this.#options = options;
    this.#isCalledByJest = role.isCalledByJest;
    this.#warnings = warnings;
    this.results = results;
    this.#plan = takePlan(config);
    if (withDefaults(options).htmlFile) this.#testLists = new TestListWriter();
    if (config.collectCoverage) {
      const {PerFileCoverage} = loadCoverageRecording();
      this.#perFileCoverage = new PerFileCoverage(config, writesShardFile(config, options));
    }
    this.recorder = new RunRecorder(
      config,
      {fastCoverage, profileImports: options.profileImports ?? false},
      {startTime: results.startTime, usesWorkers},
    );
    // Jest's default reporter replaces the streams' `write`, and puts it back by itself.
    this.#snapshot = new ProcessSnapshot(hasDefaultReporter(config) ? [] : [process.stdout, process.stderr]);
    this.#git = new Git(config.rootDir);
    this.#origin = new OriginLookup(this.#git, config, options);
    this.ending = new RunEnding(config, role, this.#snapshot, exit => this.#unfinishedRun(exit));
  }

  /** Call this before the tests start, so that an edit during the run does not count as tested. */
  async startRunFile(): Promise<void> {
    const file = runFileOf(this.#config, this.#options);
    if (!file) return;
    const {removeOldRunFile} = await import('./runFile');
    this.#replacedRun = await removeOldRunFile(file, this.#config);
    if (this.#replacedRun) {
      this.#warnings.push(`${this.#replacedRun} Give each configuration a runFile of its own.`);
    }
    await this.#noteSources();
  }

  async #noteSources(): Promise<void> {
    if (!runFileOf(this.#config, this.#options)) return;
    const {readPackageSources} = await import('./runFile');
    this.#sources = await readPackageSources(this.#git, this.#config, this.#options);
  }

  add(test: Jest.Test, result: Jest.TestResult, note?: ReuseNote): TestFile {
    const read = (each: Jest.TestResult): TestFile => this.recorder.add(test, each, note);
    const file = this.quarantine?.record(result, read) ?? read(result);
    this.#perFileCoverage?.add(file, result);
    this.#writeTestListEarly(file);
    return file;
  }

  /** Writes the file's part of the HTML report at once, so that zlib's threads compress it while tests still run. */
  #writeTestListEarly(file: TestFile): void {
    // In band, zlib would call back in the middle of a test, which may be spying on `Buffer`. A program that only hands
    // us results runs no tests.
    const mayBeInBand = this.#isCalledByJest && !this.recorder.clock.isWorkerBusy;
    if (mayBeInBand) return;
    try {
      this.#testLists?.add(file);
    } catch {
      // The whole page is then written at the end, where a fault gets a warning.
      this.#testLists = undefined;
    }
  }

  /** Writes the outputs and decides `error`. It never throws: a fault of ours must not break the run. */
  async report(contexts: Set<Jest.TestContext>, coverage: FinalCoverage): Promise<void> {
    const undoRestore = this.#snapshot.restore();
    this.ending.beforeReport();
    // If reporting fails, a gate that was asked for must not pass by default.
    let reasonsToFail = this.#hasGates() ? ['the gates could not be evaluated'] : [];
    let passedRun: ReportInput | undefined;
    try {
      const run = await this.#finishedRun(contexts, coverage);
      const failsByStatus = this.ending.checkExitStatus(run);
      const settings = this.#settings(contexts, coverage);
      const {report, failedGates, outputPaths} = await reportRun(run, settings, {
        ...this.ending.destination,
        git: this.#git,
        testLists: this.#testLists,
      });

      const jestFailsTheRun =
        failsByStatus ||
        jestCountsFailures(this.results) ||
        run.snapshotsFailed ||
        coverage.jestVerdict?.error;
      reasonsToFail = jestFailsTheRun ? failedGates.map(gate => `${gate.name} failed`) : report.reasons;
      if (this.#config.detectOpenHandles && !run.openHandles) await this.#awaitJestsHandles({run, settings});
      await this.#noteFailures(run, settings);
      if (report.success) passedRun = {run, settings};
      await letWatcherSettle(this.#config, contexts, outputPaths);
    } catch (error) {
      terminalOf(this.#config).warn(`Could not report on the run: ${errorMessage(error)}`);
    }
    undoRestore();
    this.ending.afterReport(this.results, passedRun);
    if (reasonsToFail.length > 0) this.error = new Error(`jest-debrief: ${reasonsToFail.join(', ')}`);
  }

  async #noteFailures({files}: Run, {projectConfigs}: ReportSettings): Promise<void> {
    if (!this.#isCalledByJest || files.length < 2 || !files.some(hasFailedAnAttempt)) return;
    const {noteFailures} = await import('../diagnose/lastFailures');
    noteFailures(
      files,
      this.#config.rootDir,
      unique(projectConfigs.flatMap(project => project.cacheDirectory ?? [])),
    );
  }

  /** Jest collects them only after the reporters, and then puts a new list into its results. */
  async #awaitJestsHandles(input: ReportInput): Promise<void> {
    const {handlesFoundByJest} = await import('../openHandles/foundByJest');
    const listBefore = this.results.openHandles;
    this.ending.amendBeforePrinting(() => {
      const {openHandles} = this.results;
      if (openHandles === listBefore) return undefined;
      const {run} = input;
      run.openHandles = {
        found: handlesFoundByJest(openHandles, run.files, this.#config.rootDir),
        watchedFiles: 0,
      };
      return input;
    });
  }

  #hasGates(): boolean {
    const checksCoverage = this.#config.collectCoverage && !awaitsMerge(this.#config, this.#options);
    return planGates(withDefaults(this.#options)).some(gate => checksCoverage || gate.isAboutTests);
  }

  /** The parts of the run that are available without waiting for a promise. */
  #recordedRun({coverage, fault, endsRun, warning}: FinalCoverage): Run {
    const run = {...this.recorder.finish(this.results), coverage, coverageFault: fault};
    run.warnings.push(...this.#warnings);
    this.quarantine?.complete(run);
    run.usesFastCoverage = this.#options.fastCoverage;
    run.rerun = describeRerun(this.#config, {
      hasCoverageGates: hasCoverageGates(withDefaults(this.#options)),
    });
    noteSeeds(run, this.#config);
    if (this.#options.historyFile || writesShardFile(this.#config, this.#options)) {
      noteSeedsInNames(run, this.#config);
    }
    if (warning) run.warnings.push(warning);
    if (fault) {
      const messages = endsRun ? run.errors : run.warnings;
      messages.push(`Coverage is missing: ${fault}`);
    }
    return run;
  }

  async #finishedRun(contexts: Set<Jest.TestContext>, coverage: FinalCoverage): Promise<Run> {
    await this.recorder.waitForOpenHandles();
    const run = this.#recordedRun(coverage);
    const leakingFiles = run.openHandles?.found.map(({file = ''}) => resolve(this.#config.rootDir, file));
    if (leakingFiles?.length) this.onLeakingFiles?.(leakingFiles);
    await this.#perFileCoverage?.complete(run);
    run.origin = await this.#origin.finish();
    // A run that has written snapshots has changed the working tree since git was asked.
    const {added, updated} = this.results.snapshot ?? {};
    if (run.origin.clean && (added || updated)) run.origin.clean = false;
    if (added || updated || this.results.snapshot?.didUpdate) await this.#noteSources();
    if (this.#isCalledByJest) run.warnings.push(...missingMemberWarnings([...contexts]));
    await settleFilter(run, this.#config, [...contexts], process.argv);
    if (run.coverage) await this.#noteUnmeasuredPaths(run, [...contexts], coverage);
    if (this.#config.projects?.length || wantedLinesOf(this.#config)) {
      const {missingLinesWarning} = await import('../config/missingLines');
      const warning = await missingLinesWarning(
        this.#config,
        [...contexts].map(context => context.config),
      );
      if (warning) run.warnings.push(warning);
    }
    return run;
  }

  async #noteUnmeasuredPaths(
    run: Run,
    contexts: Jest.TestContext[],
    {changedFiles}: FinalCoverage,
  ): Promise<void> {
    const config = this.#config;
    const lacksProject = contexts.length < Math.max(1, config.projects?.length ?? 0);
    const mayCheckLines = this.#options.changedLines ?? writesShardFile(config, this.#options);
    if (!lacksProject || !mayCheckLines || !config.collectCoverageFrom?.length) return;
    const {findUnmeasuredPaths} = await import('../coverage/unmeasuredPaths');
    run.unmeasuredPaths = await findUnmeasuredPaths(config, contexts, {
      git: this.#git,
      filter: run.filter,
      changedFiles,
    });
  }

  #unfinishedRun({status, signal, crash}: Exit): ReportInput {
    const run = this.#recordedRun({
      fault: this.#config.collectCoverage ? 'the run did not finish' : undefined,
    });
    run.origin = this.#origin.knownSoFar;
    const runningFiles = listSome(this.recorder.clock.runningPaths, MAX_NAMED_FILES);
    const whileRunning = runningFiles ? `, while running ${runningFiles}` : '';
    const ending = signal ? `was sent ${signal}` : `exited with status ${status}`;
    run.errors.push(`The process ${ending} before the run had finished${whileRunning}.`);
    if (crash !== undefined) run.errors.push(this.recorder.errorText.ofSuite(crash));
    return {run, settings: this.#settings(this.recorder.contexts)};
  }

  #settings(contexts: Set<Jest.TestContext>, {jestVerdict}: FinalCoverage = {}): ReportSettings {
    const projectConfigs = [...contexts].map(context => context.config);
    return {
      config: this.#config,
      options: this.#options,
      projectConfigs,
      jestVerdict,
      plan: this.#plan,
      sources: this.#sources,
      replacedRun: this.#replacedRun,
    };
  }
}
