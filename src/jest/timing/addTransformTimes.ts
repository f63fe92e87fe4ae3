import {sumOf} from '../../base/numbers';
import type {FileTiming} from '../../model/testFile';
import type {TimedTransform} from '../protocol/FileReport';

/**
 * Books the transforms that the setup file has timed. Those before the first test are warm-up. Later ones are part of
 * Jest's own time for a test, and so stay in the file's.
 */
export function addTransformTimes(timing: FileTiming, transforms: readonly TimedTransform[]): void {
  if (transforms.length === 0) return;
  const {environment, setup, load} = timing.phases;
  const setupEnd = timing.start + (environment ?? 0) + (setup ?? 0);
  const msBetween = (from: number, until: number, phaseMs: number | null): number => {
    const inPhase = transforms.filter(({startTime}) => from <= startTime && startTime < until);
    return Math.min(phaseMs ?? 0, Math.round(sumOf(inPhase, transform => transform.ms)));
  };
  timing.transformMs = Math.round(sumOf(transforms, transform => transform.ms));
  timing.warmUp = {
    setup: msBetween(0, setupEnd, setup),
    load: msBetween(setupEnd, setupEnd + (load ?? 0), load),
  };
}
