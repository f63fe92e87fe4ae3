// Facts about a merge that can only be worked out from the headers of all its shards together.
import type {ShardHeader} from '../format/schemas';
import type {Shard} from './ExpectedShards';

/**
 * Returns a function that gives the prefix for a shard's paths. Packages of one repository may each have a
 * src/index.js, so if the shards come from several folders, all paths are made relative to the repository's root.
 */
export function createPathPrefixer(shards: Shard[]): (header: ShardHeader) => string {
  // `origin.folder` is the path of the shard's `rootDir` within its git repository.
  const folders = new Set(shards.flatMap(({header}) => header.run.origin.folder ?? []));
  return header => (folders.size > 1 ? (header.run.origin.folder ?? '') : '');
}

/**
 * Returns the test filter that makes the merged run partial, if there is one. A filtered run does not count if the
 * merge also has an unfiltered run of the same configuration.
 */
export function remainingFilter(shards: Shard[]): string | undefined {
  const headers = shards.map(shard => shard.header);
  const unfilteredConfigIds = new Set(
    headers.filter(header => !header.run.filter).map(header => header.configId),
  );
  const partial = headers.find(header => header.run.filter && !unfilteredConfigIds.has(header.configId));
  return partial?.run.filter;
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
