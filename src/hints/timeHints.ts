// Advice on how to make a run shorter, worked out from its measured times.
import type {Run} from '../model/run';
import type {RunTime} from '../model/time';
import type {Text} from '../wording/text';
import {slowestPart} from './Advisor';
import {fileRunningAlone, unevenShards} from './balanceHints';
import {coldCacheHint} from './coldCacheHint';
import {heapHint} from './heapHint';
import {coverageHandover, setupFiles, slowLoading} from './phaseHints';

const MAX_HINTS = 2;
// A hint is shown only if its possible saving reaches both of these.
const MIN_SAVING_MS = 1000;
const MIN_SAVING_SHARE = 0.05;

const ADVISORS = [coverageHandover, fileRunningAlone, unevenShards, setupFiles, slowLoading];

/** The hints that could save the most time, the best first, and then any hint about memory. */
export function timeHints(wholeRun: Run, time: RunTime): Text[] {
  const run = {...wholeRun, files: wholeRun.files.filter(file => !file.reused)};
  const runMs = slowestPart(time)?.wallMs ?? 0;
  const minSavingMs = Math.max(MIN_SAVING_MS, MIN_SAVING_SHARE * runMs);
  const advice = ADVISORS.flatMap(advise => advise(run, time) ?? [])
    .filter(hint => hint.savingMs >= minSavingMs)
    .sort((a, b) => b.savingMs - a.savingMs);
  // A cold cache comes first, because it distorts the figures that the other hints rest on.
  const texts = [coldCacheHint(run, time), ...advice.map(hint => hint.text)]
    .filter(text => text !== undefined)
    .slice(0, MAX_HINTS);
  const memoryText = heapHint(run.files);
  return memoryText ? [...texts, [memoryText]] : texts;
}
