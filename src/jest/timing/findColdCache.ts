import type {Config} from '@jest/types';
import {median, sumOf} from '../../base/numbers';
import {groupBy} from '../../base/records';
import type {ColdCache} from '../../model/run';
import type {TestFile} from '../../model/testFile';
import {fileStartTime} from '../../model/time';
import {isUsualFile, msBeforeTests} from '../../model/warmUp';
import {readCacheActivity, type CacheActivity} from '../internals/transformCache';

/** After an edit, Jest transforms a few files again. That does not make its cache cold. */
const MIN_TRANSFORMS_BESIDE_OLDER = 20;

/**
 * Babel and ts-jest take up to about this long to load before their first transform. A warm cache does not save that
 * time, because Jest still asks them for each file's cache key.
 */
const MAX_TRANSFORMER_LOAD_MS = 1200;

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

/**
 * Estimates the time that the workers' first files together spent on transforming. For each, that ends with the last
 * write to the cache before its first test. The median is used, because another worker's writes can fall in a file's
 * slow `beforeAll`.
 */
function earlyTransformMs(firstFiles: TestFile[], {writeTimes}: CacheActivity): number {
  const spans = firstFiles.map(file => {
    const from = fileStartTime(file) + (file.timing?.phases.environment ?? 0);
    const until = fileStartTime(file) + msBeforeTests(file);
    const times = writeTimes.filter(time => time >= from && time <= until).sort((a, b) => a - b);
    const loadedAt = Math.min(times[0] ?? from, from + MAX_TRANSFORMER_LOAD_MS);
    return (times.at(-1) ?? from) - loadedAt;
  });
  const lowerMedianMs = spans.sort((a, b) => a - b)[Math.floor((spans.length - 1) / 2)] ?? 0;
  return lowerMedianMs * firstFiles.length;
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
function laterTransformMs(files: TestFile[], firstFiles: TestFile[], activity: CacheActivity): number {
  const warmUpEnd = Math.max(0, ...firstFiles.map(file => fileStartTime(file) + msBeforeTests(file)));
  const earlyTimes = activity.writeTimes.filter(time => time <= warmUpEnd).sort((a, b) => a - b);
  const usualMs = median(earlyTimes.slice(1).map((time, i) => time - (earlyTimes[i] ?? time))) ?? 0;
  const testFileTimes = files.filter(isUsualFile).flatMap(file => ownTransformMs(file, activity));
  const otherCount = Math.max(0, activity.writeTimes.length - earlyTimes.length - testFileTimes.length);
  // A small project has few gaps to take the median of, so the estimate could exceed all the time that loading took.
  const laterFiles = files.filter(file => !firstFiles.includes(file));
  const loadMs = sumOf(laterFiles, file => msBeforeTests(file) - (file.timing?.phases.environment ?? 0));
  return Math.min(loadMs, sumOf(testFileTimes, Number) + otherCount * usualMs);
}

/** Each project has its own cache and transformer, so a worker warms up once for each. */
function markFirstFiles(projectFiles: TestFile[]): TestFile[] {
  // A worker's files are in the order in which they ran.
  const firstFiles = [...groupBy(projectFiles, file => file.timing?.worker).values()].map(([first]) => first);
  for (const {timing} of firstFiles) {
    if (timing) timing.ranFirstOn = 'coldCache';
  }
  return firstFiles;
}

/** Finds the projects whose transform cache was cold, and marks their files that ran first in a worker. */
export function findColdCache(
  filesByProject: ReadonlyMap<Config.ProjectConfig, TestFile[]>,
  runStart: number,
): ColdCache | undefined {
  let coldCache: ColdCache | undefined;
  for (const [project, files] of filesByProject) {
    const activity = activityIfCold(project, files.length, runStart);
    if (!activity) continue;
    const firstFiles = markFirstFiles(files);
    coldCache ??= {isDisabled: true, earlyMs: 0, laterMs: 0};
    coldCache.isDisabled &&= !project.cache;
    coldCache.earlyMs += Math.round(earlyTransformMs(firstFiles, activity));
    coldCache.laterMs += Math.round(laterTransformMs(files, firstFiles, activity));
  }
  return coldCache;
}
