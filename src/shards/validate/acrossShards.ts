// What only all the shards together can tell.
import type {ShardHeader} from '../format/schemas';
import type {Shard} from './ExpectedShards';

/** Packages of one repository may each have a src/index.js, so their paths then start from the repository's root. */
export function prefixer(shards: Shard[]): (header: ShardHeader) => string {
  const folders = new Set(shards.flatMap(({header}) => header.run.origin.folder ?? []));
  return header => (folders.size > 1 ? (header.run.origin.folder ?? '') : '');
}

/** A filtered run does not make the merge partial if a whole run of its configuration is there too. */
export function remainingFilter(shards: Shard[]): string | undefined {
  const whole = new Set(shards.flatMap(({header}) => (header.run.filter ? [] : header.configId)));
  return shards.find(({header}) => header.run.filter && !whole.has(header.configId))?.header.run.filter;
}

export function shardsWithoutCoverage(shards: Shard[]): string[] {
  const others = (header: ShardHeader): boolean =>
    shards.some(
      other =>
        other.header.commandId === header.commandId &&
        other.header.configId === header.configId &&
        other.header.coverage === 'present',
    );
  return shards
    .filter(({header}) => header.coverage === 'missing' || (header.coverage === 'off' && others(header)))
    .map(({file}) => `${file} has no coverage.`);
}
