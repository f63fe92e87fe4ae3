import {existsSync} from 'node:fs';
import path from 'node:path';
import {normalizePath, pathBelow, tailsOf, withSlash} from '../base/paths';
import {folderInRepository} from '../project/findRepository';
import {packageName} from '../project/packages';
import type {ShardHeader} from '../shards/format/schemas';
import type {Shard} from '../shards/validate/ExpectedShards';

/** The way from here to a shard's root: it is below this folder, or its package is at the end of the same path. */
function wayToRoot({rootDir, packageName: recordedName, name}: ShardHeader): string | undefined {
  const cwd = normalizePath(process.cwd());
  const below = pathBelow(cwd, withSlash(rootDir));
  if (below !== undefined) return existsSync(rootDir) ? below : undefined;
  // Files of earlier releases have the package's name only at the start of the run's.
  const wanted = recordedName ?? name.split(' ')[0];
  return tailsOf(withSlash(rootDir)).find(tail => packageName(path.join(cwd, tail)) === wanted);
}

/**
 * Shards that ran outside a repository do not know their folder in it. Where they are of packages below this
 * folder, they get it here. Packages that cannot be told apart are refused: their files would merge into one.
 */
export function locateShards(shards: readonly Shard[]): void {
  const lost = shards.filter(({header}) => header.run.origin.folder === undefined);
  const ways = lost.map(({header}) => wayToRoot(header));
  if (ways.every(way => way !== undefined) && ways.some(Boolean)) {
    const here = folderInRepository(process.cwd()) ?? '';
    lost.forEach(({header}, i) => (header.run.origin.folder = here + (ways[i] ?? '')));
    return;
  }
  const named = shards.filter(({header}) => header.packageName !== undefined);
  for (const {file, header} of named.filter(shard => lost.includes(shard))) {
    const other = named.find(shard => shard.header.packageName !== header.packageName);
    if (!other) continue;
    throw new Error(
      `${file} and ${other.file} are of different packages, and the first ran outside a git repository, so their paths cannot be told apart. Merge in the folder that holds both packages.`,
    );
  }
}
