// How the history recognises a test file, a test and a run.

import {sumOf} from '../base/numbers';
import {getOrCreate} from '../base/records';
import type {Run} from '../model/run';
import {withoutSeed, type TestCase, type TestFile} from '../model/testFile';

const FNV_OFFSET_BASIS = 0x811c9dc5;
const FNV_PRIME = 0x01000193;
// No UTF-16 code unit has this value. Hashing it after each title keeps ["ab", "c"] apart from ["a", "bc"].
const END_OF_TITLE = 0x10000;

export const fileKey = ({project = '', path}: Pick<TestFile, 'project' | 'path'>): string =>
  `${project}\n${path}`;

/** Adds a title to an FNV-1a hash. */
function extendHash(previousHash: number, title: string): number {
  let hash = previousHash;
  for (let i = 0; i < title.length; i++) hash = Math.imul(hash ^ title.charCodeAt(i), FNV_PRIME);
  return Math.imul(hash ^ END_OF_TITLE, FNV_PRIME);
}

const hashOfTitles = (titles: string[]): number => titles.reduce(extendHash, FNV_OFFSET_BASIS);

/**
 * An id for each test of one file: a hash of its describe titles and its title, which keeps the history file small.
 * Tests with the same hash, whether by equal names or by a collision, are told apart by their order.
 */
export function testIds(tests: readonly TestCase[]): string[] {
  const countByHash = new Map<number, number>();
  // The tests of one describe block share their `ancestors` array, so it is hashed only once.
  const hashByAncestors = new Map<string[], number>();
  return tests.map(({ancestors, title, seedInName}) => {
    const describeHash =
      seedInName === undefined
        ? getOrCreate(hashByAncestors, ancestors, () => hashOfTitles(ancestors))
        : hashOfTitles(ancestors.map(ancestor => withoutSeed(ancestor, seedInName)));
    const hash = extendHash(describeHash, withoutSeed(title, seedInName));
    const earlierCount = countByHash.get(hash) ?? 0;
    countByHash.set(hash, earlierCount + 1);
    // `>>> 0` makes the hash unsigned, and base 36 keeps the id short.
    const id = (hash >>> 0).toString(36);
    return earlierCount > 0 ? `${id}.${earlierCount}` : id;
  });
}

/** The part of a test's id that it shares with the tests of the same name. */
export const nameHashOf = (testId: string): string => testId.split('.', 1)[0] ?? '';

/** The id is the same for every report of one run and every merge of the same shards, so a run is recorded once. */
export function runId({startTime, endTime, files}: Run): string {
  const sumOfFileEndsMs = sumOf(files, file => file.endTime - startTime);
  const figures = [startTime, endTime - startTime, files.length, sumOfFileEndsMs];
  return figures.map(figure => Math.round(figure).toString(36)).join('-');
}

/** The history keeps the end of a run only in its id. */
export const endTimeInRunId = (id: string): number =>
  sumOf(id.split('-').slice(0, 2), figure => parseInt(figure, 36));
