// The time that the sequencer expects a test file to take. A cold cache must not count: the sequencer would take the file
// that paid for it for a slow one, run it first again, and give its shard too little else to do.
import {sumOf} from '../base/numbers';
import type {TestFile} from '../model/testFile';
import {fileMs, ownPhasesOf} from '../model/time';
import type {RecordedFile} from './historyFile';

export type ExpectedTimes = Pick<RecordedFile, 'ms' | 'msBeforeTests'>;

/** The weight of the latest run in a smoothed time. */
const LATEST_RUN_WEIGHT = 0.3;

function smooth(smoothedMs: number | undefined, latestMs: number): number {
  const ms = latestMs * LATEST_RUN_WEIGHT + (smoothedMs ?? latestMs) * (1 - LATEST_RUN_WEIGHT);
  return Math.max(0, Math.round(ms));
}

function msBeforeTestsOf({timing, tests}: TestFile): number {
  if (!timing) return 0;
  const {environment, setup, load, tests: testsMs} = ownPhasesOf(timing);
  // Before Jest 29.6, loading is included in the time of the tests.
  const loadMs = load ?? Math.max(0, (testsMs ?? 0) - sumOf(tests, test => test.durationMs));
  return (environment ?? 0) + (setup ?? 0) + loadMs;
}

/** Adds a file's result to its recorded times. */
export function updateTimes(recorded: ExpectedTimes, file: TestFile): ExpectedTimes {
  const msBeforeTests = msBeforeTestsOf(file);
  if (file.timing?.ranFirstOn === 'coldCache') {
    // This run does not show what the file needs before its first test, so the recorded time stands for that.
    return {
      ...recorded,
      ms: smooth(recorded.ms, fileMs(file) - msBeforeTests + (recorded.msBeforeTests ?? 0)),
    };
  }
  // If the file has only ever run first on a cold cache, its recorded time lacks that part.
  const wholeMs = recorded.msBeforeTests === undefined ? undefined : recorded.ms;
  return {ms: smooth(wholeMs, fileMs(file)), msBeforeTests: smooth(recorded.msBeforeTests, msBeforeTests)};
}
