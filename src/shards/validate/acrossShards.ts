// Facts about a merge that can only be worked out from the headers of all its shards together.
import {normalizePath} from '../../base/paths';
import {groupBy, unique} from '../../base/records';
import {compareText} from '../../base/text';
import type {MergedPackage} from '../../model/packageSources';
import type {ShardHeader} from '../format/schemas';
import type {Shard} from './ExpectedShards';

/**
 * Returns a function that gives the prefix for a shard's paths. Packages of one repository may each have a src/index.js, so in a
 * merge of packages all paths are made relative to the repository's root. That holds for a single package too, if others may join
 * it and the merge runs outside it. `mergeFolder` is the working directory, from the repository's root.
 */
export function createPathPrefixer(
  shards: Shard[],
  {mergeFolder, mayBeJoined}: {mergeFolder: string; mayBeJoined: boolean},
): (header: ShardHeader) => string {
  // `origin.folder` is the path of the shard's `rootDir` within its git repository.
  const folders = unique(shards.flatMap(({header}) => header.run.origin.folder ?? []));
  const isOfPackages = folders.length > 1 || (mayBeJoined && !mergeFolder.startsWith(folders[0] ?? ''));
  return header => (isOfPackages ? (header.run.origin.folder ?? '') : '');
}

/** A package with several runs is older if any of them is. */
export function packagesOf(shards: Shard[]): MergedPackage[] {
  const folderOf = ({header}: Shard): string =>
    header.sources?.folder ?? normalizePath(header.run.origin.folder ?? '');
  return [...groupBy(shards, folderOf)]
    .map(([folder, own]) => ({
      folder,
      hasSources: own.every(({header}) => header.sources),
      olderCommit: own.find(shard => shard.olderCommit !== undefined)?.olderCommit,
    }))
    .sort((a, b) => compareText(a.folder, b.folder));
}

/** The shards that a filter makes partial. One does not count if the merge also has an unfiltered run of the same tests. */
export function partialShards(shards: Shard[]): Shard[] {
  const keyOf = ({header}: Shard): string => `${header.configId} ${header.run.origin.folder}`;
  const unfiltered = new Set(shards.filter(({header}) => !header.run.filter).map(keyOf));
  return shards.filter(shard => shard.header.run.filter && !unfiltered.has(keyOf(shard)));
}

/**
 * Returns a message for each shard that has no coverage, if Jest was asked for coverage or other shards of the same run
 * have it.
 */
export function missingCoverageMessages(shards: Shard[]): string[] {
  const runHasCoverage = ({commandId, configId}: ShardHeader): boolean =>
    shards.some(
      ({header}) =>
        header.commandId === commandId && header.configId === configId && header.coverage === 'present',
    );
  return shards
    .filter(
      ({header}) => header.coverage === 'missing' || (header.coverage === 'off' && runHasCoverage(header)),
    )
    .map(({file}) => `${file} has no coverage.`);
}
