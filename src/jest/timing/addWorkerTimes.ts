import {sumOf} from '../../base/numbers';
import type {FileTiming} from '../../model/testFile';
import type {FileReport, TimedWork} from '../protocol/FileReport';

const totalMsOf = (work: readonly TimedWork[]): number => Math.round(sumOf(work, each => each.ms));

const startsIn = ({startTime, ms}: TimedWork, work: TimedWork): boolean =>
  startTime <= work.startTime && work.startTime < startTime + ms;

/**
 * Books what the setup file has timed. Hooks and the teardown leave the phases in which they ran. Transforms before the first test or hook are
 * warm-up. Later ones are part of Jest's own time for that test or hook, and so stay in the file's.
 */
export function addWorkerTimes(
  timing: FileTiming,
  {transforms = [], hooks, teardownMs = 0, hasParsedModules}: FileReport,
): void {
  const {phases} = timing;
  if (hasParsedModules) timing.hasOtherHandover = true;
  const setupEnd = timing.start + (phases.environment ?? 0) + (phases.setup ?? 0);
  const loadEnd = setupEnd + (phases.load ?? 0);
  if (phases.environment !== null && phases.handover !== null) {
    const ms = Math.min(phases.handover, teardownMs);
    phases.environment += ms;
    phases.handover -= ms;
  }
  if (hooks) {
    const takeFrom = (phase: 'load' | 'tests' | 'other', wantedMs: number): number => {
      const ms = Math.min(phases[phase] ?? 0, wantedMs);
      if (ms > 0) phases[phase] = (phases[phase] ?? 0) - ms;
      return ms;
    };
    const inLoad = takeFrom('load', totalMsOf(hooks.filter(({startTime}) => startTime < loadEnd)));
    const inOther = takeFrom('other', totalMsOf(hooks) - inLoad);
    // An old Jest does not tell those phases from the tests, and a retried attempt lasts until the next test begins.
    phases.hooks = inLoad + inOther + takeFrom('tests', totalMsOf(hooks) - inLoad - inOther);
  }
  if (transforms.length === 0) return;
  const outsideHooks = transforms.filter(transform => !hooks?.some(hook => startsIn(hook, transform)));
  const msBetween = (from: number, until: number, phaseMs: number | null): number =>
    Math.min(
      phaseMs ?? 0,
      totalMsOf(outsideHooks.filter(({startTime}) => from <= startTime && startTime < until)),
    );
  timing.transformMs = totalMsOf(transforms);
  timing.warmUp = {
    setup: msBetween(0, setupEnd, phases.setup),
    load: msBetween(setupEnd, loadEnd, phases.load),
  };
}
