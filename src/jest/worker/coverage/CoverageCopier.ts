import {isRecord, mapValues, getOrCreate} from '../../../base/records';
import type {CoverageMapData, FileCoverage} from '../../../model/coverage';
import {entryIdentityOf} from '../../../coverage/entryIdentityOf';
import {replaceCoverageCopy} from '../../internals/runtime';
import type {RunningFile} from '../RunningFile';

/**
 * A deep copy that uses no method of the sandbox's arrays. Such a method would create its result in the sandbox, and
 * that would keep the sandbox in memory.
 */
function copyOut<T>(value: T): T {
  if (Array.isArray(value)) return [...(value as unknown[])].map(copyOut) as T;
  if (!isRecord(value)) return value;
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(value)) copy[key] = copyOut(value[key]);
  return copy as T;
}

/**
 * Takes the place of Jest's copy of a sandbox's coverage, which spends nearly all of its time on locations that
 * it has copied for earlier test files. Each coverage entry is complete, but those of one source file share their
 * location maps.
 */
export class CoverageCopier {
  readonly #firstCopies = new Map<string, FileCoverage>();

  /** Undefined unless every entry is as Istanbul's instrumenter makes them. */
  copy(coverage: CoverageMapData | undefined): CoverageMapData | undefined {
    if (!isRecord(coverage)) return undefined;
    const identities = mapValues(coverage, entryIdentityOf);
    if (Object.values(identities).includes(undefined)) return undefined;
    return mapValues(coverage, (entry, path) => ({
      ...getOrCreate(this.#firstCopies, identities[path] as string, () => copyOut(entry)),
      s: {...entry.s},
      f: {...entry.f},
      b: copyOut(entry.b),
    }));
  }
}

// A copier serves one run only, because at its end Istanbul's reports may write into the location maps.
let current: {runId: string; copier: CoverageCopier} | undefined;

export function copyCoverageFaster({runtime, settings: {runId}}: RunningFile): void {
  if (current?.runId !== runId) current = {runId, copier: new CoverageCopier()};
  const {copier} = current;
  // Jest still decides when to copy, so no hit is missed, however late it comes.
  replaceCoverageCopy(runtime, coverage => copier.copy(coverage as CoverageMapData | undefined));
}
