import type {Test, TestResult} from '@jest/reporters';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import {getOrCreate} from '../../base/records';
import {FILE_PHASES, type TestFile} from '../../model/testFile';
import {fileEndTime} from '../../model/time';
import {pathFormatter} from '../../output/text/layout';
import {fileLabel} from '../../wording/format';
import {hasJestsOwnRunner} from '../protocol/listsSetupFile';
import {hasFileMap} from '../internals/fileMap';
import {otherCustomReporter} from '../invocation/otherReporters';
import type {AttemptResult, Attempts} from '../results/earlierAttempts';
import {areTimesWithinRun} from '../results/reconcile';
import {ColdCacheWatch} from './ColdCacheWatch';
import {HangWatch, type FileWatch} from './HangWatch';
import {splitIntoPhases, type ObservedTimes, type TestAttempt} from './splitIntoPhases';

/** Nothing tells in which phase that happened, and Jest may have tried the file several times. */
const WORKER_DIED = /^(Jest worker (encountered|ran out of memory)|A jest worker process)/;

interface RunningFile extends ObservedTimes {
  /** Jest's context of the file's project. */
  context: unknown;
  worker?: number;
  isWorkersFirst: boolean;
  /** All runs of the file that overlap in time share this. */
  ended: Attempts;
  watch?: FileWatch;
  filesOfProject?: TestFile[];
}

/** Keeps track of the test files that are running and of the attempts at their tests, and times them. */
export class RunClock {
  // The function is saved before the tests run, because in band they may leave a fake clock behind.
  readonly now = Date.now;
  readonly #config: Config.GlobalConfig;
  readonly #usesWorkers: boolean;
  readonly #hasOtherReporter: boolean;
  readonly #hangWatch = new HangWatch();
  /** Each path has a list, because one file may run in several projects at once. */
  readonly #runningByPath = new Map<string, RunningFile[]>();
  readonly #showPath: (path: string) => string;
  readonly coldCache = new ColdCacheWatch();
  /** Jest does not say which worker runs a file, but it starts the next one when another has ended. */
  readonly #freeWorkers: number[] = [];
  /** The start of a file may be announced before the end of the one that it follows. */
  readonly #waitingForWorker: RunningFile[] = [];
  #workerCount = 0;
  #runningCount = 0;
  #lastEndedFile?: TestFile;

  constructor(config: Config.GlobalConfig, {usesWorkers}: {usesWorkers: boolean}) {
    this.#config = config;
    this.#usesWorkers = usesWorkers;
    this.#hasOtherReporter = otherCustomReporter(config) !== undefined;
    this.#showPath = pathFormatter(config.rootDir);
  }

  get runningPaths(): string[] {
    return [...this.#runningByPath.keys()].map(path => relativePath(this.#config.rootDir, path));
  }

  /** The number of workers that Jest really used, which can be less than `maxWorkers`. */
  get workers(): number {
    return this.#workerCount || 1;
  }

  /**
   * Whether a test file is running in a worker now. If none is, the next file may run in band, even in a run that has
   * used workers: Jest does that for a custom runner with `isSerial`.
   */
  get isWorkerBusy(): boolean {
    return this.workers > 1 && this.#runningCount > 0;
  }

  start(test: Test, {path, project}: Pick<TestFile, 'path' | 'project'>): void {
    const filesOfProject = hasFileMap(test.context) ? this.coldCache.filesOf(test.context.config) : undefined;
    const startTime = this.now();
    const isInBand = this.workers === 1 && this.#runningCount === 0;
    if (isInBand) this.#extendLastFileTo(startTime);
    // Results that are only replayed to the reporter lack Jest's map of the project's files, and cannot hang.
    const watch = hasFileMap(test.context)
      ? this.#hangWatch.start(fileLabel({project, path: this.#showPath(path)}), startTime, {
          mayBeInBand: this.#mayRunInBand(test),
        })
      : undefined;
    this.#runningCount++;
    const isWorkersFirst =
      this.#freeWorkers.length === 0 && this.#workerCount < (this.#config.maxWorkers || 1);
    const worker = isWorkersFirst ? this.#workerCount++ : this.#freeWorkers.shift();
    const runningFiles = getOrCreate(this.#runningByPath, test.path, () => []);
    const ended = runningFiles[0]?.ended ?? {results: [], areMixed: false};
    ended.areMixed = runningFiles.length > 0;
    const running: RunningFile = {
      startTime,
      attempts: [],
      ended,
      context: test.context,
      worker,
      isWorkersFirst,
      watch,
      filesOfProject,
    };
    runningFiles.push(running);
    if (worker === undefined) this.#waitingForWorker.push(running);
  }

  startAttempt(test: Test, attempt: TestAttempt): void {
    const running = this.#findRunning(test);
    running?.attempts.push(attempt);
    running?.watch?.startTest(attempt.fullName);
  }

  endAttempt(test: Test, result: AttemptResult): void {
    const running = this.#findRunning(test);
    running?.ended.results.push(result);
    running?.watch?.endTest(result.fullName);
  }

  /** The results that have arrived for a file that is still running. */
  attemptsOf(test: Test): Attempts {
    return this.#findRunning(test)?.ended ?? {results: [], areMixed: false};
  }

  /** Sets the file's `startTime` and `endTime` and, if its phases can be measured, its `timing`. */
  end(test: Test, result: TestResult, file: TestFile, runStart: number): void {
    const endTime = this.now();
    const running = this.#findRunning(test);
    if (running) {
      this.#removeRunning(test.path, running);
      running.watch?.end(endTime - running.startTime);
    }

    const runnerStart = Number(result.perfStats?.start);
    const runnerEnd = Number(result.perfStats?.end);
    const hasRunnerTimes = areTimesWithinRun(runnerStart, runnerEnd, runStart, endTime);
    file.startTime = hasRunnerTimes ? runnerStart : (running?.startTime ?? endTime);
    file.endTime = hasRunnerTimes ? runnerEnd : endTime;
    this.#lastEndedFile = file;

    if (!running) return;
    // Some runners announce a file only after they have run it. The time that the reporter saw then means nothing.
    const wasAnnouncedLate = hasRunnerTimes && runnerStart < running.startTime;
    if (wasAnnouncedLate || WORKER_DIED.test(result.testExecError?.message ?? '')) return;
    file.timing = {
      start: running.startTime,
      phases: splitIntoPhases(result, running, endTime),
      hasOtherHandover: result.console?.length || this.#hasOtherReporter ? true : undefined,
      worker: running.worker,
      workerId: this.#usesWorkers ? undefined : 'in band',
      ranFirstOn: running.isWorkersFirst ? 'warmCache' : undefined,
    };
    running.filesOfProject?.push(file);
  }

  stop(): void {
    this.#hangWatch.stop();
  }

  #mayRunInBand({context}: Test): boolean {
    // A custom runner may run its files in band even when Jest uses workers.
    const goesToWorker = this.isWorkerBusy || (this.#usesWorkers && hasJestsOwnRunner(context.config));
    return !goesToWorker;
  }

  /**
   * Jest merges a file's coverage after it has given this reporter the result. In band nothing else runs meanwhile, so
   * the time until the next file starts is added to the last measured phase of the file that has ended.
   */
  #extendLastFileTo(nextStartTime: number): void {
    const file = this.#lastEndedFile;
    if (!file?.timing) return;
    const {phases} = file.timing;
    const lastPhase = FILE_PHASES.findLast(phase => phases[phase] !== null) ?? 'handover';
    const gapMs = Math.max(0, nextStartTime - fileEndTime(file));
    phases[lastPhase] = (phases[lastPhase] ?? 0) + gapMs;
  }

  #findRunning({path, context}: Test): RunningFile | undefined {
    const candidates = this.#runningByPath.get(path);
    if (!candidates) return undefined;
    // This is called for every test, and nearly always the file runs in one project only.
    if (candidates.length === 1) return candidates[0];
    return candidates.find(candidate => candidate.context === context) ?? candidates[0];
  }

  #removeRunning(path: string, running: RunningFile): void {
    const others = this.#runningByPath.get(path)?.filter(other => other !== running) ?? [];
    if (others.length > 0) this.#runningByPath.set(path, others);
    else this.#runningByPath.delete(path);
    this.#runningCount--;
    if (running.worker === undefined) {
      this.#waitingForWorker.splice(this.#waitingForWorker.indexOf(running), 1);
      return;
    }
    const next = this.#waitingForWorker.shift();
    if (next) next.worker = running.worker;
    else this.#freeWorkers.push(running.worker);
  }
}
