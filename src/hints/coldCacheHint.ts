import {sumOf} from '../base/numbers';
import type {Run} from '../model/run';
import {hadColdCache, type RunTime} from '../model/time';
import type {Text} from '../wording/text';
import {describeTotal, slowestPart} from './Advisor';

const RECIPE = 'node_modules/jest-debrief/docs/ci.md#keep-jests-cache';
const MIN_RUN_MS = 2000;

export function coldCacheHint({files, cacheIsOff}: Run, time: RunTime): Text | undefined {
  if (!hadColdCache(files) || (slowestPart(time)?.wallMs ?? 0) < MIN_RUN_MS) return undefined;
  // The setup file can time only the transforms that come after it.
  const measuredMs = sumOf(files, file => file.timing?.transformMs);
  const cost = measuredMs > 0 ? `: transforming took at least ${describeTotal(measuredMs, time)}` : '';
  const remedy = cacheIsOff
    ? 'Remove --no-cache, or cache: false.'
    : `In CI, keep Jest's cacheDirectory between runs: see ${RECIPE}`;
  return [`Jest's transform cache was cold${cost}. ${remedy}`];
}
