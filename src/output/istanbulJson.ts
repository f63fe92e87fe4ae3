import {resolvePath} from '../base/paths';
import {batched, objectPieces} from '../io/json/jsonPieces';
import {jsonOf} from '../io/json/parseJson';
import type {FileCoverage} from '../model/coverage';
import type {Run} from '../model/run';

/** Pairs the coverage of each source file with its absolute path, because Istanbul's tools expect absolute paths. */
export function absoluteEntries({coverage}: Run, rootDir: string): [string, FileCoverage][] {
  return [...(coverage?.files ?? [])].map(([path, entry]) => [resolvePath(rootDir, path), entry]);
}

function entryJson(entry: FileCoverage, path: string): string {
  // `path` comes first, as in Istanbul's output.
  let json = `{"path":${JSON.stringify(path)}`;
  for (const [name, value] of Object.entries(entry)) {
    if (name !== 'path' && value !== undefined) json += `,${JSON.stringify(name)}:${jsonOf(value)}`;
  }
  return `${json}}`;
}

/** The run's coverage in the format of `coverage-final.json`. */
export function istanbulJson(run: Run, rootDir: string): Iterable<string> {
  return batched(objectPieces(absoluteEntries(run, rootDir), entryJson));
}
