import type {Config} from '@jest/types';
import type {Run} from '../../model/run';
import {hasFailed} from '../../model/statistics';
import type {TestFile} from '../../model/testFile';
import {sourceReader} from '../../project/readSources';
import {flagValues} from './commandLine';

function mayDependOnSeed(file: TestFile, seed: number, source: string): boolean {
  const failed = file.tests.filter(test => test.status === 'failed');
  const titles = failed.flatMap(({ancestors, title}) => [...ancestors, title]).join('\n');
  const errors = [file.error, ...failed.flatMap(test => test.errors)].join('\n');
  const hasComputedNumber = titles.match(/\d{2,}/g)?.some(number => !source.includes(number)) ?? false;
  return source.includes('getSeed') || hasComputedNumber || errors.includes(String(Math.abs(seed)));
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
