import type {Config} from '@jest/types';
import type {Run} from '../../model/run';
import {hasFailed, seedPattern, type TestFile} from '../../model/testFile';
import {sourceReader} from '../../project/readSources';
import {testLabel} from '../../wording/format';
import {flagValues} from './commandLine';

/** Nearly every random seed is above this. */
const MIN_UNMISTAKABLE_SEED = 100_000;

function mayDependOnSeed(file: TestFile, seed: number, source: string): boolean {
  const failed = file.tests.filter(test => test.status === 'failed');
  const titles = failed.flatMap(({ancestors, title}) => [...ancestors, title]).join('\n');
  const errors = [file.error, ...failed.flatMap(test => test.errors)];
  const showsSeed = errors.some(error => error?.includes(String(Math.abs(seed))));
  const hasComputedNumber = titles.match(/\d{2,}/g)?.some(number => !source.includes(number)) ?? false;
  return source.includes('getSeed') || hasComputedNumber || showsSeed;
}

/**
 * From version 29.2, Jest gives every run a random seed, and property-test libraries write it into their titles. The
 * rerun command carries the seed for a failing file that calls `getSeed`, shows the seed in an error, or has a number
 * in a title that its source does not have.
 */
export function noteSeeds(run: Run, {seed, randomize, rootDir}: Config.GlobalConfig): void {
  const isInEveryCommand = randomize || flagValues(process.argv, '--seed').length > 0;
  if (seed === undefined || isInEveryCommand) return;
  const sourceOf = sourceReader(run, rootDir);
  for (const file of run.files.filter(hasFailed)) {
    if (mayDependOnSeed(file, seed, sourceOf(file.path) ?? '')) file.seed = seed;
  }
}

/**
 * Marks the tests whose names hold the run's seed, so that the history and a merge know them again under another seed.
 * A seed that the user chose, such as 1, may be in a name by chance. A short seed therefore counts only in a name that
 * has the word "seed", or in a file that calls `getSeed` and does not spell the number out.
 */
export function noteSeedsInNames(run: Run, {seed, rootDir}: Config.GlobalConfig): void {
  if (seed === undefined) return;
  const digits = String(seed);
  const holdsSeed = (text: string): boolean => text.includes(digits) && seedPattern(seed).test(text);
  const sourceOf = sourceReader(run, rootDir);
  for (const file of run.files) {
    const tests = file.tests.filter(({title, ancestors}) => holdsSeed(title) || ancestors.some(holdsSeed));
    if (tests.length === 0) continue;
    const source = sourceOf(file.path) ?? '';
    const isCertain =
      Math.abs(seed) >= MIN_UNMISTAKABLE_SEED || (source.includes('getSeed') && !holdsSeed(source));
    for (const test of tests) {
      if (isCertain || /seed/i.test(testLabel(test))) test.seedInName = seed;
    }
  }
}
