// The time that the sequencer expects a test file to take. A worker's start must not count: the sequencer would take the
// file that paid for it for a slow one, run it first again, and give its shard too little else to do.
import {median} from '../base/numbers';
import type {TestFile} from '../model/testFile';
import {fileDurationMs} from '../model/time';
import {isUsualFile, msBeforeTests} from '../model/warmUp';
import type {RecordedFile} from './historyFile';

export type ExpectedTimes = Pick<RecordedFile, 'ms' | 'msBeforeTests'>;

/** The weight of the latest run in a smoothed time. */
const LATEST_RUN_WEIGHT = 0.3;

function smooth(smoothedMs: number | undefined, latestMs: number): number {
  const ms = latestMs * LATEST_RUN_WEIGHT + (smoothedMs ?? latestMs) * (1 - LATEST_RUN_WEIGHT);
  return Math.max(0, Math.round(ms));
}

const environmentMsOf = (file: TestFile): number => file.timing?.phases.environment ?? 0;

/** Returns a function that adds the result of one of `files` to its recorded times. */
export function timeUpdater(
  files: readonly TestFile[],
): (recorded: ExpectedTimes, file: TestFile) => ExpectedTimes {
  const usualEnvironmentMs = median(files.map(environmentMsOf)) ?? 0;
  const usualMsBeforeTests = median(files.filter(isUsualFile).map(msBeforeTests)) ?? 0;
  const firstFiles = files.filter(file => file.timing?.ranFirstOn);
  /** The most that a worker's start cost any other file. Beyond that, a file has itself become slower to load. */
  function longestOtherStartMs(file: TestFile): number {
    const others = firstFiles.filter(other => other !== file);
    return others.length > 0 ? Math.max(...others.map(msBeforeTests)) - usualMsBeforeTests : Infinity;
  }
  return (recorded, file) => {
    if (!file.timing) return {...recorded, ms: smooth(recorded.ms, fileDurationMs(file))};
    if (!file.timing.ranFirstOn) {
      // Until now the file may only have run first, so its recorded time is not to be trusted.
      const trustedMs = recorded.msBeforeTests === undefined ? undefined : recorded.ms;
      return {
        ms: smooth(trustedMs, fileDurationMs(file)),
        msBeforeTests: smooth(recorded.msBeforeTests, msBeforeTests(file)),
      };
    }
    // If the file has only ever run first, all that is known to be the worker's is its warm-up and its start. The start
    // is part of the environment phase.
    const workersMs =
      recorded.msBeforeTests === undefined
        ? Math.max(file.timing.warmUpMs ?? 0, environmentMsOf(file) - 2 * usualEnvironmentMs)
        : Math.max(
            file.timing.warmUpMs ?? 0,
            Math.min(msBeforeTests(file) - recorded.msBeforeTests, longestOtherStartMs(file)),
          );
    return {...recorded, ms: smooth(recorded.ms, fileDurationMs(file) - workersMs)};
  };
}
