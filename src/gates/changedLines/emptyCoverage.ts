import {mapValues} from '../../base/records';
import type {FileCoverage, Location} from '../../model/coverage';
import {changedCode, isFiller} from '../../project/changes/changedCode';
import type {FileChanges} from '../../project/changes/changes';
import {statementLocationsIn} from './sourceStatements';

/** Stands in for that of a file which no test runs. If its statements cannot be found, each changed line of code is one. */
export function emptyCoverageOf(path: string, added: FileChanges, source?: string): FileCoverage {
  const ofEachLine = (): Location[] =>
    [...changedCode(added, path, source)].flatMap(([line, text]) =>
      isFiller(text) ? [] : {start: {line, column: 0}, end: {line, column: null}},
    );
  const locations = (source !== undefined && statementLocationsIn(source, path)) || ofEachLine();
  const statementMap = Object.fromEntries(locations.entries());
  return {statementMap, s: mapValues(statementMap, () => 0), f: {}, b: {}};
}
