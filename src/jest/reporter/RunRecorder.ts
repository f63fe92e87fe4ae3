import type {AggregatedResult, Test, TestContext, TestResult} from '@jest/reporters';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import {errorMessage, plural} from '../../base/text';
import {emptyRun, type Run} from '../../model/run';
import {fullNameOf, hasFailed, isFlaky, type TestFile} from '../../model/testFile';
import {checkoutRootOf} from '../../project/findRepository';
import {CaptureCollector} from '../capture/CaptureCollector';
import type {FileReports, WorkerFeatures} from '../capture/FileReports';
import {identifyTestFile} from '../identifyTestFile';
import {reachedBailLimit} from '../invocation/mode';
import {requestedFilter} from '../invocation/selection';
import {addEarlierAttempts} from '../results/earlierAttempts';
import {ErrorText} from '../results/ErrorText';
import {fromJestAssertions} from '../results/fromJestAssertions';
import {reconcileFile, unlistedFailures} from '../results/reconcile';
import type {ReuseNote} from '../runner/handover';
import {RunClock} from '../timing/RunClock';
import {nameSharedFiles} from './nameSharedFiles';

interface RunStart {
  startTime?: number;
  usesWorkers: boolean;
}

/** Builds a `Run` from Jest's results as they arrive. It copies what it keeps, and changes nothing of Jest's. */
export class RunRecorder {
  readonly #config: Config.GlobalConfig;
  readonly errorText: ErrorText;
  readonly #captures: CaptureCollector;
  readonly clock: RunClock;
  readonly #startTime: number;
  readonly #files: TestFile[] = [];
  readonly #ofUnnamedProjects: [TestFile, Config.ProjectConfig][] = [];
  readonly #warnings: string[] = [];
  readonly #identities = new WeakMap<Test, Pick<TestFile, 'path' | 'project'>>();
  readonly contexts = new Set<TestContext>();

  constructor(config: Config.GlobalConfig, features: WorkerFeatures, {startTime, usesWorkers}: RunStart) {
    this.#config = config;
    this.clock = new RunClock(config, {usesWorkers});
    this.#startTime = startTime ?? this.clock.now();
    this.errorText = new ErrorText(config.rootDir, {
      keepFrames: !config.noStackTrace,
      checkout: checkoutRootOf(config.rootDir),
    });
    this.#captures = new CaptureCollector(config, features);
  }

  get reports(): FileReports {
    return this.#captures.reports;
  }

  start(test: Test, note?: ReuseNote): void {
    const identity = identifyTestFile(test, this.#config.rootDir);
    this.#identities.set(test, identity);
    if (!note?.reused) this.clock.start(test, identity);
    this.contexts.add(test.context);
    this.#captures.start(test);
  }

  add(test: Test, result: TestResult, note?: ReuseNote): TestFile {
    // A custom runner may give a result for a file that it has not announced.
    const identity = this.#identities.get(test) ?? identifyTestFile(test, this.#config.rootDir);
    // With the spread first, V8 would give each file a shape of its own, which slows down all code that reads files.
    const file: TestFile = {startTime: 0, endTime: 0, tests: [], ...identity, reused: note?.reused};
    this.#files.push(file);
    if (!file.project && this.#config.projects?.length > 1) {
      this.#ofUnnamedProjects.push([file, test.context.config]);
    }
    try {
      const attempts = this.clock.attemptsOf(test);
      if (note?.reused) file.startTime = file.endTime = this.clock.now();
      else this.clock.end(test, result, file, this.#startTime);
      this.#read(result, file, test.context?.config.rootDir);
      addEarlierAttempts(file.tests, attempts, message => this.errorText.ofTest(message));
      this.#captures.add(test, result, file);
    } catch (error) {
      file.error = `Its results could not be read: ${errorMessage(error)}`;
    }
    if (note) this.#addNote(file, note);
    return file;
  }

  #addNote(file: TestFile, {failedBefore, ...note}: ReuseNote): void {
    Object.assign(file, note, hasFailed(file) ? {} : {changedInputs: undefined});
    if (!failedBefore) return;
    const when = `in the run of ${new Date(failedBefore.ranAt).toISOString()}, with the same inputs`;
    const flakyTests = file.tests.filter(
      test => test.status === 'passed' && failedBefore.tests.includes(fullNameOf(test)),
    );
    // That run counts as an earlier attempt, as when CI runs a job again.
    for (const test of flakyTests) {
      test.failedOnlyEarlier = !isFlaky(test);
      test.attempts = (test.attempts ?? 1) + 1;
      test.passedEveryAttempt = undefined;
      test.retryErrors = [`It failed ${when}.`, ...(test.retryErrors ?? [])];
    }
    if (flakyTests.length === 0) {
      this.#warnings.push(`${file.path} is flaky: it has passed now, but failed ${when}.`);
    }
  }

  #read(result: TestResult, file: TestFile, projectRoot?: string): void {
    const {testExecError, testResults, snapshot, failureMessage} = result;
    file.tests = fromJestAssertions(testResults, (message, detail) => this.errorText.ofTest(message, detail));
    if (testExecError) {
      // Jest's formatted message is the better one, but it repeats the failures of the file's tests.
      const formatted = result.numFailingTests === 0 && failureMessage;
      file.error = this.errorText.ofSuite(formatted ? {message: formatted} : testExecError, projectRoot);
    }
    reconcileFile(file, result, () => this.errorText.ofSuite({message: failureMessage ?? ''}, projectRoot));
    if (Number.isFinite(result.memoryUsage)) file.heapBytes = result.memoryUsage;
    if (snapshot?.uncheckedKeys?.length) file.obsoleteSnapshots = [...snapshot.uncheckedKeys];
  }

  /** Call this before `finish`, unless the process is exiting. */
  waitForOpenHandles(): Promise<void> {
    return this.#captures.leaks.waitForLastFiles(this.#config.forceExit);
  }

  finish(results: AggregatedResult): Run {
    const {rootDir} = this.#config;
    const {snapshot, runExecError} = results;
    const files = [...this.#files];
    this.clock.stop();
    nameSharedFiles(this.#ofUnnamedProjects, rootDir);
    const captured = this.#captures.finish();
    return {
      ...emptyRun(this.#startTime),
      ...captured,
      warnings: [...captured.warnings, ...this.#warnings],
      endTime: this.clock.now(),
      workers: this.clock.workers,
      ...this.clock.coldCache.markFirstFiles(),
      files,
      obsoleteSnapshotFiles: snapshot?.didUpdate
        ? []
        : (snapshot?.filesRemovedList ?? []).map(file => relativePath(rootDir, file)),
      snapshotsFailed: snapshot?.failure ?? false,
      errors: runExecError ? [this.errorText.ofSuite(runExecError)] : unlistedFailures(files, results),
      filter: requestedFilter(this.#config, process.argv),
      incomplete: this.#whyIncomplete(results),
      seed: this.#config.randomize ? this.#config.seed : undefined,
    };
  }

  #whyIncomplete({numTotalTestSuites, numFailedTests, wasInterrupted}: AggregatedResult): string[] {
    if (this.#files.length >= numTotalTestSuites || numTotalTestSuites === undefined) return [];
    let cause = wasInterrupted ? 'it was interrupted' : 'it ended';
    if (reachedBailLimit(this.#config, numFailedTests)) cause = '--bail stopped it';
    return [
      `Partial run: ${cause} after ${this.#files.length} of ${plural(numTotalTestSuites, 'test file')}.`,
    ];
  }
}
