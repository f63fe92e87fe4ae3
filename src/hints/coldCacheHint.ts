import {sumOf} from '../base/numbers';
import type {Run, RunPart} from '../model/run';
import type {TestFile} from '../model/testFile';
import {msBeforeTests} from '../model/warmUp';
import {formatDuration} from '../wording/format';
import {slowestPart, type Advisor} from './Advisor';

const RECIPE = 'node_modules/jest-debrief/docs/ci.md#keep-jests-cache';

/** A worker and its test environment take as long to start on a warm cache. */
function avoidableWarmUpMs(file: TestFile): number {
  if (!file.timing?.warmUpMs) return 0;
  return Math.min(file.timing.warmUpMs, msBeforeTests(file) - (file.timing.phases.environment ?? 0));
}

/** An estimate of the wall time that a warm cache would have saved the run or shard. */
function coldCacheMs({files}: Run, {label, workers, coldCache}: RunPart): number {
  if (!coldCache) return 0;
  const warmUpMs = sumOf(files, file => (file.shard === label ? avoidableWarmUpMs(file) : 0));
  return (warmUpMs + coldCache.laterMs) / workers;
}

export const coldCache: Advisor = (run, time) => {
  const part = slowestPart(time);
  if (!part?.coldCache) return undefined;
  const savingMs = coldCacheMs(run, part);
  const remedy = part.coldCache.isDisabled
    ? 'Remove --no-cache, or cache: false.'
    : `In CI, keep Jest's cacheDirectory between runs: see ${RECIPE}`;
  return {
    savingMs,
    text: `Jest's transform cache was cold, which cost about ${formatDuration(savingMs)}. ${remedy}`,
  };
};
