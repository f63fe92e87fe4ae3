import {existsSync} from 'node:fs';
import path from 'node:path';
import {normalizePath, pathBelow, pathSuffixes, withTrailingSlash} from '../base/paths';
import {folderInRepository} from '../project/findRepository';
import {packageName} from '../project/packages';
import type {ShardHeader} from '../shards/format/schemas';
import type {Shard} from '../shards/validate/ExpectedShards';

/**
 * The relative path from the working directory to a shard's root. Either the recorded root is itself below the working
 * directory, or some tail of its path leads from there to a package of the shard's name.
 */
function relativePathToRoot({rootDir, packageName: recordedName, name}: ShardHeader): string | undefined {
  const cwd = normalizePath(process.cwd());
  const belowCwd = pathBelow(cwd, withTrailingSlash(rootDir));
  if (belowCwd !== undefined) return existsSync(rootDir) ? belowCwd : undefined;
  // Shard files of earlier releases have no `packageName`. There, the name of the run starts with the package's name.
  const expectedName = recordedName ?? name.split(' ')[0];
  return pathSuffixes(withTrailingSlash(rootDir)).find(
    tail => packageName(path.join(cwd, tail)) === expectedName,
  );
}

/** Without their folders, files that have the same relative path in two packages would be merged as one file. */
function refuseMixedPackages(shards: readonly Shard[], shardsWithoutFolder: readonly Shard[]): void {
  const namedShards = shards.filter(({header}) => header.packageName !== undefined);
  for (const {file, header} of namedShards.filter(shard => shardsWithoutFolder.includes(shard))) {
    const other = namedShards.find(shard => shard.header.packageName !== header.packageName);
    if (!other) continue;
    throw new Error(
      `${file} and ${other.file} are of different packages, and the first ran outside a git repository, so their paths cannot be told apart. Merge in the folder that holds both packages.`,
    );
  }
}

/**
 * A shard that ran outside a git repository has no `origin.folder`, which is its package's folder in the repository. If
 * the packages of all such shards are found below the working directory, this sets the folder in their headers.
 * Otherwise it throws if they are of different packages.
 */
export function locateShards(shards: readonly Shard[]): void {
  const shardsWithoutFolder = shards.filter(({header}) => header.run.origin.folder === undefined);
  const rootPaths = shardsWithoutFolder.map(({header}) => relativePathToRoot(header));
  const areAllFound = rootPaths.every(rootPath => rootPath !== undefined);
  const isAnyInSubfolder = rootPaths.some(Boolean);
  if (!areAllFound || !isAnyInSubfolder) {
    refuseMixedPackages(shards, shardsWithoutFolder);
    return;
  }
  const cwdInRepository = folderInRepository(process.cwd()) ?? '';
  shardsWithoutFolder.forEach(({header}, i) => {
    header.run.origin.folder = cwdInRepository + (rootPaths[i] ?? '');
  });
}
