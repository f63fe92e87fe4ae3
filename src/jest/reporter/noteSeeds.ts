import type {Config} from '@jest/types';
import type {Run} from '../../model/run';
import {hasFailed} from '../../model/statistics';
import type {TestFile} from '../../model/testFile';
import {sourceReader} from '../../project/readSources';
import {flagValues} from './commandLine';

function mentions(file: TestFile, text: string): boolean {
  const failed = file.tests.filter(test => test.status === 'failed');
  const texts = failed.flatMap(({ancestors, title, errors = []}) => [...ancestors, title, ...errors]);
  return [file.error ?? '', ...texts].some(candidate => candidate.includes(text));
}

/**
 * From version 29.2, Jest gives every run a random seed, and property-test libraries write it into their titles. The
 * rerun command carries the seed for the failing files that show it or ask for it.
 */
export function noteSeeds(run: Run, {seed, randomize, rootDir}: Config.GlobalConfig): void {
  const isInEveryCommand = randomize || flagValues(process.argv, '--seed').length > 0;
  if (seed === undefined || isInEveryCommand) return;
  const sourceOf = sourceReader(run, rootDir);
  for (const file of run.files.filter(hasFailed)) {
    if (mentions(file, String(Math.abs(seed))) || sourceOf(file.path)?.includes('getSeed')) file.seed = seed;
  }
}
