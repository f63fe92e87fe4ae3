import {existsSync, realpathSync} from 'node:fs';
import {isAbsolutePath, normalizePath, pathBelow, resolvePath, withSlash} from '../base/paths';
import {isInside} from '../project/isInside';
import type {ShardHeader} from '../shards/format/schemas';

/** Jest's root need not be the working directory: it may be `src`, or a package of the repository. */
function rootBelow(cwd: string, {rootFromCwd, run: {origin}}: ShardHeader): string | undefined {
  const [inRepository, fromCwd] = [origin.folder, rootFromCwd].map(way =>
    way && !`${cwd}/`.endsWith(`/${withSlash(way)}`) ? resolvePath(cwd, way) : undefined,
  );
  return [inRepository && existsSync(inRepository) ? inRepository : undefined, fromCwd].find(
    root => root && isInside(cwd, root),
  );
}

/** The project's folder on each machine. Plain inputs have absolute paths; these make them one set of files. */
export class Roots {
  /** Where the project is on this machine. */
  readonly local: string;
  /** In order of precedence. */
  readonly #roots: string[];

  constructor(given: readonly string[], recorded: readonly string[], shard?: ShardHeader) {
    const longestFirst = (roots: readonly string[]): string[] =>
      [...roots].sort((a, b) => b.length - a.length);
    const absolute = given.map(root => resolvePath(process.cwd(), root));
    const existing = absolute.filter(root => existsSync(root));
    const cwd = normalizePath(process.cwd());
    this.local = existing[0] ?? (shard && rootBelow(cwd, shard)) ?? cwd;
    const real = existing.map(root => normalizePath(realpathSync(root)));
    this.#roots = [...longestFirst([...absolute, ...real]), ...longestFirst(recorded), this.local, cwd];
  }

  rootOf(path: string): string | undefined {
    const normalized = normalizePath(path);
    return this.#roots.find(root => pathBelow(root, normalized) !== undefined);
  }

  /** Relative to its root; a path under none stays absolute. */
  place(path: string): string {
    const normalized = normalizePath(path);
    const root = isAbsolutePath(normalized) ? this.rootOf(normalized) : undefined;
    return root === undefined ? normalized : (pathBelow(root, normalized) ?? normalized);
  }
}
