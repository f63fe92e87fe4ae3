import {formatDuration} from '../wording/format';
import {slowestPart, type Advisor} from './Advisor';

const RECIPE = 'node_modules/jest-debrief/docs/ci.md#keep-jests-cache';

export const coldCache: Advisor = (_run, time) => {
  const part = slowestPart(time);
  if (!part?.coldCache) return undefined;
  const savingMs = (part.coldCache.earlyMs + part.coldCache.laterMs) / part.workers;
  const remedy = part.coldCache.isDisabled
    ? 'Remove --no-cache, or cache: false.'
    : `In CI, keep Jest's cacheDirectory between runs: see ${RECIPE}`;
  return {
    savingMs,
    text: [`Jest's transform cache was cold, which cost about ${formatDuration(savingMs)}. ${remedy}`],
  };
};
