import {resolvePath} from '../base/paths';
import {batched, objectPieces} from '../io/json/jsonPieces';
import type {FileCoverage} from '../model/coverage';
import type {Run} from '../model/run';

/** Istanbul's tools expect absolute paths. */
export function absoluteEntries({coverage}: Run, rootDir: string): [string, FileCoverage][] {
  return [...(coverage?.files ?? [])].map(([path, entry]) => [resolvePath(rootDir, path), entry]);
}

/** The run's coverage in the format of `coverage-final.json`. */
export function istanbulJson(run: Run, rootDir: string): Iterable<string> {
  return batched(
    objectPieces(absoluteEntries(run, rootDir), (entry, path) =>
      JSON.stringify(Object.assign({path}, entry, {path})),
    ),
  );
}
