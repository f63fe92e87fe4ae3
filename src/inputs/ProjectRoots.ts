import {existsSync, realpathSync} from 'node:fs';
import {isAbsolutePath, normalizePath, pathBelow, resolvePath, withTrailingSlash} from '../base/paths';
import {isInside} from '../project/isInside';
import type {ShardHeader} from '../shards/format/schemas';

/** Returns undefined if there is no folder, or if the path of the working directory already ends in it. */
function resolveSubfolder(cwd: string, folder: string | undefined): string | undefined {
  if (!folder || `${cwd}/`.endsWith(`/${withTrailingSlash(folder)}`)) return undefined;
  return resolvePath(cwd, folder);
}

/** Finds a shard's root below the working directory. Jest's `rootDir` may be `src`, or a package of the repository. */
function rootBelow(cwd: string, header: ShardHeader): string | undefined {
  // `origin.folder` leads to the root from the top of the repository, and `rootFromCwd` from where Jest was started.
  const byRepository = resolveSubfolder(cwd, header.run.origin.folder);
  if (byRepository && existsSync(byRepository) && isInside(cwd, byRepository)) return byRepository;
  const byJestCwd = resolveSubfolder(cwd, header.rootFromCwd);
  return byJestCwd && isInside(cwd, byJestCwd) ? byJestCwd : undefined;
}

const longestFirst = (roots: readonly string[]): string[] => [...roots].sort((a, b) => b.length - a.length);

/**
 * The project's root folder on each machine that wrote an input. Inputs other than shard files have absolute paths,
 * and making those relative to their root gives a file the same path in every input.
 */
export class ProjectRoots {
  /** Where the project is on this machine. */
  readonly localRoot: string;
  /** The first of these that contains a path is that path's root. */
  readonly #roots: string[];

  /** `flagRoots` come from `--root` and `shardRoots` from the shards' headers. `shard` helps to find the local root, which is otherwise `defaultRoot`. */
  constructor(
    flagRoots: readonly string[],
    shardRoots: readonly string[],
    {shard, defaultRoot}: {shard?: ShardHeader; defaultRoot?: string} = {},
  ) {
    const absoluteRoots = flagRoots.map(root => resolvePath(process.cwd(), root));
    const existingRoots = absoluteRoots.filter(root => existsSync(root));
    const cwd = normalizePath(process.cwd());
    this.localRoot =
      existingRoots[0] ?? (shard && rootBelow(cwd, shard)) ?? normalizePath(defaultRoot ?? cwd);
    const realRoots = existingRoots.map(root => normalizePath(realpathSync(root)));
    this.#roots = [
      ...longestFirst([...absoluteRoots, ...realRoots]),
      ...longestFirst(shardRoots),
      this.localRoot,
      cwd,
    ];
  }

  rootOf(path: string): string | undefined {
    const normalized = normalizePath(path);
    return this.#roots.find(root => pathBelow(root, normalized) !== undefined);
  }

  /** Makes a path relative to its root. A path that is under none of the roots stays absolute. */
  toRootRelative(path: string): string {
    const normalized = normalizePath(path);
    const root = isAbsolutePath(normalized) ? this.rootOf(normalized) : undefined;
    return root === undefined ? normalized : (pathBelow(root, normalized) ?? normalized);
  }
}
