// A worker's first file also pays for starting the worker and the transformer. On a cold cache, it pays for transforming
// all modules that it shares with later files too.
import {median, sumOf} from '../base/numbers';
import {groupBy} from '../base/records';
import type {FilePhase, Phases, TestFile} from './testFile';
import {failedToLoad} from './time';

/** The time that a file spent before its first test. */
export function msBeforeTests({timing, tests}: TestFile): number {
  if (!timing) return 0;
  const {environment, setup, load, tests: testsMs} = timing.phases;
  // Before Jest 29.6, loading is included in the time of the tests.
  const loadMs = load ?? Math.max(0, (testsMs ?? 0) - sumOf(tests, test => test.durationMs));
  return (environment ?? 0) + (setup ?? 0) + loadMs;
}

/** Whether the file shows what its project's files usually need: it has phases, and did not run first in its worker. */
export const isUsualFile = ({timing}: TestFile): boolean =>
  timing !== undefined && !timing.ranFirstOn && !failedToLoad(timing.phases);

/**
 * Sets `warmUpMs` for each file that ran first on a cold cache: its time before the first test, beyond the median of its
 * project's other files. In a merge those are the files of all shards, so a shard with one file gets a value too.
 */
export function noteWarmUp(files: readonly TestFile[]): void {
  if (!files.some(({timing}) => timing?.ranFirstOn === 'coldCache')) return;
  for (const projectFiles of groupBy(files, file => file.project).values()) {
    const usualMs = median(projectFiles.filter(isUsualFile).map(msBeforeTests));
    if (usualMs === undefined) continue;
    for (const file of projectFiles) {
      if (file.timing?.ranFirstOn === 'coldCache') {
        file.timing.warmUpMs = Math.max(0, msBeforeTests(file) - usualMs);
      }
    }
  }
}

/** Takes the warm-up out of the phases before the tests, in proportion to their lengths. */
export function withoutWarmUp<AnyPhases extends Phases>(phases: AnyPhases, warmUpMs = 0): AnyPhases {
  if (warmUpMs === 0) return phases;
  // Where loading is not measured, it is part of `tests`.
  const earlyPhases: FilePhase[] = ['environment', 'setup', phases.load === null ? 'tests' : 'load'];
  const keptShare = Math.max(0, 1 - warmUpMs / sumOf(earlyPhases, phase => phases[phase]));
  const remaining: Phases = {...phases};
  for (const phase of earlyPhases) {
    const ms = phases[phase];
    if (ms !== null) remaining[phase] = Math.round(ms * keptShare);
  }
  return remaining as AnyPhases;
}
