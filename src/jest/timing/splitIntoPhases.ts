import type {TestResult} from '@jest/reporters';
import {groupBy} from '../../base/records';
import type {Phases} from '../../model/testFile';

export interface Attempt {
  fullName: string;
  startedAt?: number | null;
}

/** What the reporter saw of one file while it ran. */
export interface ObservedTimes {
  startTime: number;
  /** Jest tells of these from 29.6. */
  attempts: Attempt[];
}

type Interval = [start: number, end: number];

const UNKNOWN: Phases = {
  environment: null,
  setup: null,
  load: null,
  tests: null,
  other: null,
  handover: null,
};

/** Sorted. Undefined if Jest does not say when the tests began. */
function testIntervals({testResults}: TestResult, {attempts}: ObservedTimes): Interval[] | undefined {
  const intervals: Interval[] = [];
  // From Jest 30, a result says when its last attempt began.
  const needsAttempts = testResults.some(test => !test.startAt || (test.invocations ?? 1) > 1);
  const byName = groupBy(needsAttempts ? attempts : [], attempt => attempt.fullName);
  for (let i = testResults.length - 1; i >= 0; i--) {
    const test = testResults[i];
    if (test?.status !== 'passed' && test?.status !== 'failed') continue;
    const start = byName.get(test.fullName)?.pop()?.startedAt ?? test.startAt;
    if (!start) return undefined;
    intervals.push([start, start + (test.duration ?? 0)]);
  }
  // Jest keeps no duration of an attempt that was retried. It lasted until the next one began.
  for (const {startedAt} of [...byName.values()].flat()) if (startedAt) intervals.push([startedAt, NaN]);
  intervals.sort((a, b) => a[0] - b[0]);
  if (needsAttempts) {
    intervals.forEach((own, i) => Number.isNaN(own[1]) && (own[1] = intervals[i + 1]?.[0] ?? own[0]));
  }
  return intervals;
}

/** Concurrent tests overlap, and their time counts once. */
function coveredMs(intervals: Interval[], from: number, to: number): number {
  let ms = 0;
  let reached = from;
  for (const interval of intervals) {
    const until = Math.min(interval[1], to);
    ms += Math.max(0, until - Math.max(interval[0], reached));
    reached = Math.max(reached, until);
  }
  return ms;
}

/** The phases always add up to the time from `sighting.startTime` to `endTime`. */
export function splitIntoPhases(result: TestResult, sighting: ObservedTimes, endTime: number): Phases {
  const {startTime} = sighting;
  const marks: Partial<TestResult['perfStats']> = result.perfStats ?? {};
  const {start = 0, end = 0} = marks;
  if (!(startTime <= start && start <= end && end <= endTime)) {
    const failedToLoad = result.testExecError && !result.testResults.length;
    return {...UNKNOWN, [failedToLoad ? 'load' : 'tests']: endTime - startTime};
  }

  // Each call gives the time since the last mark. A mark cannot go back, or past the file's end.
  let reached = start;
  const until = (mark = 0): number => -reached + (reached = Math.min(end, Math.max(reached, mark)));
  const phases = {...UNKNOWN, environment: start - startTime, handover: endTime - end};
  if (marks.setupAfterEnvEnd) {
    const setupFilesMs = until(marks.setupFilesEnd);
    phases.environment += until(marks.setupAfterEnvStart);
    phases.setup = setupFilesMs + until(marks.setupAfterEnvEnd);
  }
  const intervals = testIntervals(result, sighting);
  if (!intervals || (intervals.length === 0 && phases.setup === null)) return {...phases, tests: until(end)};
  const load = until(intervals[0]?.[0] ?? end);
  const tests = coveredMs(intervals, reached, end);
  return {...phases, load, tests, other: until(end) - tests};
}
