import type {Config} from '@jest/types';
import {median, sumOf} from '../../base/numbers';
import type {ColdCache} from '../../model/run';
import type {TestFile} from '../../model/testFile';
import {fileStartTime} from '../../model/time';
import {isUsualFile, msBeforeTests} from '../../model/warmUp';
import {readCacheActivity, type CacheActivity} from '../internals/transformCache';

/** After an edit, Jest transforms a few files again. That does not make its cache cold. */
const MIN_TRANSFORMS_BESIDE_OLDER = 20;

/**
 * Returns what was written to the project's cache, or undefined if that was warm. A cache is cold if it was empty or
 * turned off. It is also cold if Jest transformed as many files as there are test files, as it does after a change of its
 * configuration.
 */
function activityIfCold(
  project: Config.ProjectConfig,
  testFileCount: number,
  runStart: number,
): CacheActivity | undefined {
  try {
    const activity = readCacheActivity(project, runStart);
    const minCount =
      activity.hasOlderFiles && project.cache ? Math.max(MIN_TRANSFORMS_BESIDE_OLDER, testFileCount) : 1;
    return activity.writeTimes.length >= minCount ? activity : undefined;
  } catch {
    return undefined;
  }
}

/** Loading begins with the transform of the test file itself. Only Jest 30 says when that is. */
function ownTransformMs({path, timing}: TestFile, activity: CacheActivity): number | [] {
  const {environment = null, setup = null, load = null} = timing?.phases ?? {};
  if (!timing || environment === null || setup === null || load === null) return [];
  const loadStart = timing.start + environment + setup;
  const delays = activity.writeTimesOf(path).map(time => time - loadStart);
  const delaysInLoad = delays.filter(ms => ms >= 0 && ms <= load);
  return delaysInLoad.length > 0 ? Math.min(...delaysInLoad) : [];
}

/**
 * Estimates the time that all workers together spent on transforming after their warm-up. Test files are timed one by
 * one, because type-checking them can take far longer than any other file. The rest are taken to cost as much as a file did
 * during the warm-up, when one transform followed another.
 */
function laterTransformMs(files: TestFile[], activity: CacheActivity): number {
  const firstFiles = files.filter(file => file.timing?.ranFirstOn);
  const warmUpEnd = Math.max(0, ...firstFiles.map(file => fileStartTime(file) + msBeforeTests(file)));
  const earlyTimes = activity.writeTimes.filter(time => time <= warmUpEnd).sort((a, b) => a - b);
  const usualMs = median(earlyTimes.slice(1).map((time, i) => time - (earlyTimes[i] ?? time))) ?? 0;
  const testFileTimes = files.filter(isUsualFile).flatMap(file => ownTransformMs(file, activity));
  const otherCount = Math.max(0, activity.writeTimes.length - earlyTimes.length - testFileTimes.length);
  return sumOf(testFileTimes, Number) + otherCount * usualMs;
}

/** Finds the projects whose transform cache was cold, and marks their files that ran first in a worker. */
export function findColdCache(
  filesByProject: ReadonlyMap<Config.ProjectConfig, TestFile[]>,
  runStart: number,
): ColdCache | undefined {
  const coldProjects = [...filesByProject].flatMap(([project, files]) => {
    const activity = activityIfCold(project, files.length, runStart);
    return activity ? {project, files, activity} : [];
  });
  if (coldProjects.length === 0) return undefined;
  for (const {timing} of coldProjects.flatMap(({files}) => files)) {
    if (timing?.ranFirstOn) timing.ranFirstOn = 'coldCache';
  }
  return {
    isDisabled: coldProjects.every(({project}) => !project.cache),
    laterMs: Math.round(sumOf(coldProjects, ({files, activity}) => laterTransformMs(files, activity))),
  };
}
