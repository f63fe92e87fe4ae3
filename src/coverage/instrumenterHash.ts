import {createHash} from 'node:crypto';
import {mapValues} from '../base/records';
import type {FileCoverage} from '../model/coverage';

/** The `hash` that Istanbul's instrumenter gives an entry. It covers the file's absolute path and its maps. */
export function instrumenterHashOf(entry: FileCoverage): string {
  const asInstrumented = {
    ...entry,
    s: mapValues(entry.statementMap ?? {}, () => 0),
    f: mapValues(entry.fnMap ?? {}, () => 0),
    b: mapValues(entry.branchMap ?? {}, ({locations}) => locations.map(() => 0)),
    hash: undefined,
  };
  return createHash('sha1').update(JSON.stringify(asInstrumented)).digest('hex');
}
