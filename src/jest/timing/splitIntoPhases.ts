import type {TestResult} from '@jest/reporters';
import {groupBy} from '../../base/records';
import type {Phases} from '../../model/testFile';

/** One start of a test. A retried test has several. */
export interface TestAttempt {
  fullName: string;
  startedAt?: number | null;
}

/** What the reporter saw of one file while it ran. */
export interface ObservedTimes {
  startTime: number;
  /** Filled from `onTestCaseStart`, which Jest calls from version 29.6. */
  attempts: TestAttempt[];
}

interface Interval {
  start: number;
  end: number;
}

const UNMEASURED_PHASES: Phases = {
  environment: null,
  setup: null,
  load: null,
  hooks: null,
  tests: null,
  other: null,
  handover: null,
};

const UNKNOWN_END = NaN;

/** When each attempt of each test ran, sorted by start. It is undefined if Jest does not say when the tests began. */
function testIntervals({testResults}: TestResult, {attempts}: ObservedTimes): Interval[] | undefined {
  // From Jest 30, a result says when its last attempt began. Then `attempts` matters only for retries.
  const needsAttempts = testResults.some(test => !test.startAt || (test.invocations ?? 1) > 1);
  const attemptsByName = groupBy(needsAttempts ? attempts : [], attempt => attempt.fullName);

  // Each result takes the last remaining attempt with its name. Going backwards keeps tests of one name in order.
  const intervals: Interval[] = [];
  for (let i = testResults.length - 1; i >= 0; i--) {
    const test = testResults[i];
    if (test?.status !== 'passed' && test?.status !== 'failed') continue;
    const lastAttempt = attemptsByName.get(test.fullName)?.pop();
    const start = lastAttempt?.startedAt ?? test.startAt;
    if (!start) return undefined;
    intervals.push({start, end: start + (test.duration ?? 0)});
  }

  // The remaining attempts were retried. Jest keeps no duration for them, so each lasts until the next interval begins.
  const retriedAttempts = [...attemptsByName.values()].flat();
  for (const {startedAt} of retriedAttempts) {
    if (startedAt) intervals.push({start: startedAt, end: UNKNOWN_END});
  }
  intervals.sort((a, b) => a.start - b.start);
  if (needsAttempts) {
    intervals.forEach((interval, i) => {
      if (Number.isNaN(interval.end)) interval.end = intervals[i + 1]?.start ?? interval.start;
    });
  }
  return intervals;
}

/** The time between `from` and `to` in which a test was running. Concurrent tests overlap, and count once. */
function timeInTests(sortedIntervals: Interval[], from: number, to: number): number {
  let totalMs = 0;
  let countedUntil = from;
  for (const interval of sortedIntervals) {
    const start = Math.max(interval.start, countedUntil);
    const end = Math.min(interval.end, to);
    totalMs += Math.max(0, end - start);
    countedUntil = Math.max(countedUntil, end);
  }
  return totalMs;
}

/** Splits a test file's time into phases, which always add up to the time from `observed.startTime` to `endTime`. */
export function splitIntoPhases(result: TestResult, observed: ObservedTimes, endTime: number): Phases {
  const {startTime} = observed;
  const perfStats: Partial<TestResult['perfStats']> = result.perfStats ?? {};
  const {start = 0, end = 0} = perfStats;
  const isWithinObservedTime = startTime <= start && start <= end && end <= endTime;
  if (!isWithinObservedTime) {
    const failedToLoad = result.testExecError && !result.testResults.length;
    const onlyPhase = failedToLoad ? 'load' : 'tests';
    return {...UNMEASURED_PHASES, [onlyPhase]: endTime - startTime};
  }

  let cursor = start;
  /** Moves the cursor and returns the time that has passed. The cursor never goes back, or beyond the file's end. */
  function advanceTo(timestamp = 0): number {
    const next = Math.min(end, Math.max(cursor, timestamp));
    const elapsedMs = next - cursor;
    cursor = next;
    return elapsedMs;
  }

  const phases = {...UNMEASURED_PHASES, environment: start - startTime, handover: endTime - end};
  // Jest has these timestamps from version 30. Between the two kinds of setup file, it sets up the test framework.
  if (perfStats.setupAfterEnvEnd) {
    const setupFilesMs = advanceTo(perfStats.setupFilesEnd);
    const frameworkMs = advanceTo(perfStats.setupAfterEnvStart);
    const setupFilesAfterEnvMs = advanceTo(perfStats.setupAfterEnvEnd);
    phases.environment += frameworkMs;
    phases.setup = setupFilesMs + setupFilesAfterEnvMs;
  }

  const intervals = testIntervals(result, observed);
  // Loading ends when the first test starts. If no test ran, it can be measured only where the end of setup is known.
  const canSeparateLoad = intervals !== undefined && (intervals.length > 0 || phases.setup !== null);
  if (!canSeparateLoad) return {...phases, tests: advanceTo(end)};

  const loadMs = advanceTo(intervals[0]?.start ?? end);
  const testsMs = timeInTests(intervals, cursor, end);
  const afterLoadMs = advanceTo(end);
  return {...phases, load: loadMs, tests: testsMs, other: afterLoadMs - testsMs};
}
