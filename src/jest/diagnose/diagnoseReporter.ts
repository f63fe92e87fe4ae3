// The only reporter of the runs that `jest-debrief diagnose` starts.
import type {Test, TestResult} from '@jest/reporters';
import type {Config} from '@jest/types';
import {getOrCreate, groupBy} from '../../base/records';
import {compareText} from '../../base/text';
import type {FileRun, TestOutcome} from '../../diagnose/Experiments';
import {join, writeBytes} from '../../io/realFs';
import {fullNameOf, hasRun, isFlaky, withoutSeed, type TestCase} from '../../model/testFile';
import {guessWithoutComments} from '../../project/changes/changedCode';
import {FileReports} from '../capture/FileReports';
import {identifyTestFile} from '../identifyTestFile';
import {projectIdOf} from '../internals/projectId';
import {configText} from '../invocation/configText';
import {MIN_UNMISTAKABLE_SEED} from '../invocation/noteSeeds';
import {otherCustomReporter} from '../invocation/otherReporters';
import {listsSetupFile, namesEntryPoint} from '../protocol/listsSetupFile';
import {errorOriginsIn, obstacleToQuarantine} from '../quarantine/errorOrigins';
import {addEarlierAttempts, type AttemptResult} from '../results/earlierAttempts';
import {ErrorText} from '../results/ErrorText';
import {fromJestAssertions} from '../results/fromJestAssertions';
import {companyOfLastFailure} from './lastFailures';
import {
  FOLDER_VARIABLE,
  PROGRESS_FILE,
  RESULTS_FILE,
  STEP_LIMIT_MS,
  type Progress,
  type Round,
} from './protocol';
import {RoundGate} from './RoundGate';

const MAX_CLEAN_UP_MS = 1000;

/** Jest's own limit cannot stop a test that blocks its thread. This comes on top of twice that limit. */
const TEST_LIMIT_MS = 60_000;

type TestInRound = Test & {round?: Round};

function outcomeOf(test: TestCase, seed = 0): TestOutcome {
  const seedInName = Math.abs(seed) >= MIN_UNMISTAKABLE_SEED ? seed : undefined;
  const title = withoutSeed(test.title, seedInName);
  const ancestors = test.ancestors.map(each => withoutSeed(each, seedInName));
  // A retry would hide just what is looked for.
  const hasFailed = test.status === 'failed' || isFlaky(test);
  const error = hasFailed ? (test.retryErrors?.[0] ?? test.errors?.[0] ?? '') : undefined;
  return {ancestors, title, name: fullNameOf({ancestors, title}), error};
}

class DiagnoseReporter {
  readonly #config: Config.GlobalConfig;
  readonly #folder = process.env[FOLDER_VARIABLE] ?? '';
  readonly #gate = new RoundGate();
  /** With these, the setup file tells whose each error is, as in a run with a quarantine. */
  readonly #reports: FileReports;
  readonly #attemptsByPath = new Map<string, AttemptResult[]>();
  /** The files that are running, each with the name of the test that it is in. */
  readonly #running = new Map<Test, string | undefined>();
  readonly #runs: [project: string, FileRun][] = [];
  readonly #hasOneWorker: boolean;
  #step = 0;

  constructor(config: Config.GlobalConfig) {
    this.#config = config;
    this.#reports = new FileReports({
      silent: Boolean(config.silent),
      fastCoverage: false,
      profileImports: false,
    });
    // The value itself is ours, or the default of a small machine.
    this.#hasOneWorker = configText(config.rootDir)
      .flatMap(text =>
        typeof text === 'string' ? text.split('\n').map(guessWithoutComments) : JSON.stringify(text),
      )
      .some(line => /maxWorkers\W+1(?![\d%])/.test(line));
    const other = otherCustomReporter(config);
    if (!other) return;
    const error = new Error(`${other} would overwrite its report. Give a --command without --reporters.`);
    throw Object.assign(error, {stack: error.message});
  }

  async onTestStart(test: TestInRound): Promise<void> {
    if (test.round) await this.#gate.enter(test.round);
    this.#reports.prepareFor(test);
    this.#running.set(test, undefined);
    this.#writeProgress();
  }

  onTestCaseStart({path}: Test, {fullName}: {fullName: string}): void {
    this.#noteTestOf(path, fullName);
  }

  onTestCaseResult({path}: Test, attempt: AttemptResult): void {
    getOrCreate(this.#attemptsByPath, path, () => []).push(attempt);
    this.#noteTestOf(path, undefined);
  }

  onTestResult(test: TestInRound, result: TestResult): void {
    this.#runs.push([String(projectIdOf(test.context.config)), this.#fileRunOf(test, result)]);
    this.#running.delete(test);
    if (this.#copiesOf(test.path).length === 0) this.#attemptsByPath.delete(test.path);
    this.#writeProgress();
    if (test.round) this.#gate.leave();
  }

  async onRunComplete(): Promise<void> {
    this.#reports.close();
    // The files stay in their order. The projects of one file have the same order in every run.
    const byFile = [...groupBy(this.#runs, ([, run]) => run.file).values()];
    this.#write(
      RESULTS_FILE,
      byFile.flatMap(runs => runs.sort(([a], [b]) => compareText(a, b)).map(([, run]) => run)),
    );
    // Under --forceExit, Jest would cut off a clean-up that no test has awaited.
    await new Promise(resolve => {
      setTimeout(resolve, MAX_CLEAN_UP_MS).unref();
      process.once('beforeExit', resolve);
    });
  }

  /** A file may be running in several projects. */
  #copiesOf(path: string): Test[] {
    return [...this.#running.keys()].filter(test => test.path === path);
  }

  #noteTestOf(path: string, name: string | undefined): void {
    for (const test of this.#copiesOf(path)) this.#running.set(test, name);
    this.#writeProgress();
  }

  #writeProgress(): void {
    const {rootDir} = this.#config;
    const running = [...this.#running].map(([test, name]) => ({
      ...identifyTestFile(test, rootDir),
      file: test.path,
      test: name,
    }));
    const isInTests = running.length > 0 && running.every(({test}) => test !== undefined);
    const timeouts = [this.#config, ...[...this.#running.keys()].map(({context}) => context.config)].map(
      config => (config as {testTimeout?: number}).testTimeout ?? 0,
    );
    const limitMs = (isInTests ? TEST_LIMIT_MS : STEP_LIMIT_MS) + 2 * Math.max(...timeouts);
    try {
      this.#write(PROGRESS_FILE, {step: ++this.#step, limitMs, running} satisfies Progress);
    } catch {
      // A test in this process may have replaced the file system, as with mock-fs. The last step's limit then goes on.
    }
  }

  #write(name: string, value: unknown): void {
    writeBytes(join(this.#folder, name), Buffer.from(JSON.stringify(value)));
  }

  #fileRunOf(test: TestInRound, {testResults, testExecError}: TestResult): FileRun {
    const {rootDir, seed, randomize = false} = this.#config;
    const {config: project} = test.context;
    const errorText = new ErrorText(rootDir);
    const tests = fromJestAssertions(testResults, (message, detail) => errorText.ofTest(message, detail));
    const results = this.#attemptsByPath.get(test.path) ?? [];
    const areMixed =
      this.#copiesOf(test.path).length > 1 ||
      this.#runs.some(([, run]) => run.file === test.path && !test.round);
    addEarlierAttempts(tests, {results, areMixed}, message => errorText.ofTest(message));
    const originsOf = errorOriginsIn(testResults, project, this.#reports.take(test)?.errorSources);
    const outcomes = testResults.flatMap((assertion, i): TestOutcome | [] => {
      const each = tests[i];
      if (!each || !hasRun(each)) return [];
      if (!isFlaky(each)) {
        return {
          ...outcomeOf(each, seed),
          obstacleToQuarantine: obstacleToQuarantine(originsOf(assertion), project),
        };
      }
      const failureMessages = results.flatMap(attempt =>
        attempt.fullName === assertion.fullName ? (attempt.failureMessages ?? []) : [],
      );
      // The setup file has kept nothing of a retried attempt, but it would know the origin of a last one.
      const origins = originsOf({...assertion, failureMessages}).filter(
        origin => origin !== 'unknown' || !listsSetupFile(project),
      );
      return {...outcomeOf(each, seed), obstacleToQuarantine: obstacleToQuarantine(origins, project)};
    });
    return {
      ...identifyTestFile(test, rootDir),
      file: test.path,
      tests: outcomes,
      error: testExecError && errorText.ofSuite(testExecError),
      seed,
      isShuffled: randomize,
      timeZone: process.env.TZ,
      mayBeReused: namesEntryPoint(project.runner, 'runner'),
      hasOneWorker: this.#hasOneWorker,
      round: test.round?.position,
      ranBeside: test.round?.isTogether,
      lastCompany: companyOfLastFailure(project.cacheDirectory, test.path),
    };
  }
}

export = DiagnoseReporter;
