import {median, sumOf} from '../base/numbers';
import type {TestCase, TestFile} from '../model/testFile';
import {fileMs} from '../model/time';
import type {RecordedRun} from './historyFile';
import {msOfResultCode} from './resultCodes';
import type {TestHistory, RunHistory} from './RunHistory';

const MIN_EARLIER_TIMES = 3;
const MIN_RATIO_TO_USUAL = 2.5;
const MIN_RATIO_TO_WORST = 1.5;
const MIN_TEST_INCREASE_MS = 300;
const MIN_FILE_INCREASE_MS = 1500;
/** A shorter time says little about the speed of the machine. */
const MIN_SPEED_SAMPLE_MS = 20;
const SPEED_SAMPLES_PER_FILE = 5;

/** The time of a test or test file in this run, beside its times in the earlier runs. */
interface TimeComparison {
  subject: TestFile | TestCase;
  ms: number;
  usualMs: number;
  worstMs: number;
}

/** Finds the tests and test files that took much longer than usual, after allowing for a slower machine. */
export class SlowerFinder {
  /** The positions of the earlier runs whose times can be compared with this run's. */
  readonly #comparableRuns: {position: number; isColder: boolean}[];
  /** Samples of this run's time divided by the usual time. */
  readonly #slowdowns: number[] = [];
  readonly #comparisons: {file?: TimeComparison; tests: TimeComparison[]}[] = [];

  /** The last of `runs` is the current run. */
  constructor(runs: readonly RecordedRun[]) {
    const {coverage, cold} = runs.at(-1) ?? {};
    // Coverage slows tests down, and so does a cold cache.
    this.#comparableRuns = runs.slice(0, -1).flatMap((run, position) => {
      const isComparable = Boolean(run.coverage) === Boolean(coverage) && (run.cold || !cold);
      return isComparable ? {position, isColder: Boolean(run.cold) && !cold} : [];
    });
  }

  /** `testCodes` has a string for each of the file's tests, with one result code (see resultCodes.ts) for each run. */
  addFile(file: TestFile, fileCodes: string, testCodes: readonly string[]): void {
    // Such a file has paid for transforming modules that other files use too.
    if (file.timing?.ranFirstOn === 'coldCache') return;
    const tests: TimeComparison[] = [];
    file.tests.forEach((test, i) => {
      const ms = test.durationMs ?? 0;
      // Decoding a test's earlier times is work. Once the file has given enough samples of the machine's speed, it is
      // done only for tests that are slow enough to be reported.
      const minMs = tests.length < SPEED_SAMPLES_PER_FILE ? MIN_SPEED_SAMPLE_MS : MIN_TEST_INCREASE_MS;
      if (ms < minMs) return;
      const comparison = this.#compare(test, testCodes[i] ?? '', ms);
      if (comparison) tests.push(comparison);
    });
    for (const {ms, usualMs} of tests) this.#sampleSpeed(ms, usualMs);

    const wholeFile = this.#compare(file, fileCodes, fileMs(file));
    if (wholeFile) {
      // The rest of the file's time shows the speed of the machine even if one of these tests has become slow.
      const restMs = wholeFile.ms - sumOf(tests, test => test.ms);
      const usualRestMs = wholeFile.usualMs - sumOf(tests, test => test.usualMs);
      this.#sampleSpeed(restMs, usualRestMs);
    }
    this.#comparisons.push({file: wholeFile, tests});
  }

  /** Sets `usualMs` in the history of each slower test. A slower file gets it only if none of its tests is slower. */
  setUsualTimes(histories: RunHistory['byTestOrFile']): void {
    const machineSlowdown = this.#machineSlowdown();
    const isSlower = ({ms, usualMs, worstMs}: TimeComparison, minIncreaseMs: number): boolean => {
      const limitMs = Math.max(
        MIN_RATIO_TO_USUAL * usualMs,
        MIN_RATIO_TO_WORST * worstMs,
        usualMs + minIncreaseMs,
      );
      return ms / machineSlowdown >= limitMs;
    };
    for (const {file, tests} of this.#comparisons) {
      const slower = tests.filter(test => isSlower(test, MIN_TEST_INCREASE_MS));
      if (file && slower.length === 0 && isSlower(file, MIN_FILE_INCREASE_MS)) slower.push(file);
      for (const {subject, usualMs} of slower) {
        // Tests that always passed share one history object, so it must be copied.
        const history = histories.get(subject) as TestHistory;
        histories.set(subject, {...history, usualMs: Math.round(usualMs)});
      }
    }
  }

  /** Returns undefined unless the subject has a timed pass in this run and in enough comparable runs. */
  #compare(subject: TestFile | TestCase, resultCodes: string, ms: number): TimeComparison | undefined {
    const currentCode = resultCodes.slice(-1);
    if (msOfResultCode(currentCode) === undefined) return undefined;
    const earlierTimes: number[] = [];
    let worstMs = 0;
    for (const {position, isColder} of this.#comparableRuns) {
      const earlierMs = msOfResultCode(resultCodes.charAt(position));
      if (earlierMs === undefined) continue;
      earlierTimes.push(earlierMs);
      if (!isColder) worstMs = Math.max(worstMs, earlierMs);
    }
    if (earlierTimes.length < MIN_EARLIER_TIMES) return undefined;
    return {subject, ms, usualMs: median(earlierTimes) ?? 0, worstMs};
  }

  #sampleSpeed(ms: number, usualMs: number): void {
    if (usualMs >= MIN_SPEED_SAMPLE_MS) this.#slowdowns.push(ms / usualMs);
  }

  /** How many times slower than usual the machine is. A faster machine counts as 1. */
  #machineSlowdown(): number {
    const sorted = this.#slowdowns.sort((a, b) => a - b);
    // `median` takes the upper of two middle values. With two samples, one slow test would then make the machine look
    // slow, and would not be reported.
    const lowerMedian = sorted[Math.floor((sorted.length - 1) / 2)];
    return Math.max(1, lowerMedian ?? 1);
  }
}
