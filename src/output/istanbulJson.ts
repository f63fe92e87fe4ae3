import {resolvePath} from '../base/paths';
import {batched, objectPieces} from '../io/json/jsonPieces';
import type {FileCoverage} from '../model/coverage';
import type {Run} from '../model/run';

/** Pairs the coverage of each source file with its absolute path, because Istanbul's tools expect absolute paths. */
export function absoluteEntries({coverage}: Run, rootDir: string): [string, FileCoverage][] {
  return [...(coverage?.files ?? [])].map(([path, entry]) => [resolvePath(rootDir, path), entry]);
}

/** The run's coverage in the format of `coverage-final.json`. */
export function istanbulJson(run: Run, rootDir: string): Iterable<string> {
  // The first `{path}` makes `path` the first key, as in Istanbul's output. The second overrides `entry.path`.
  const entryJson = (entry: FileCoverage, path: string): string =>
    JSON.stringify(Object.assign({path}, entry, {path}));
  return batched(objectPieces(absoluteEntries(run, rootDir), entryJson));
}
