import {getOrCreate} from '../../base/records';
import type {FileCoverage, Location} from '../../model/coverage';
import type {LineRange} from '../../model/lineRanges';
import {armsOf, sharedStartsOf, startKeyOf, statementStartLines, type Arm} from '../../model/outline';
import type {RunCoverage} from '../../model/run';
import type {CounterId} from '../counterIdsOf';
import type {FindOriginalStart} from './originalStartFinder';

/** The arms that may have a line of their own. Only the source's lines tell, if the code is generated. */
export function armsWithOwnLines(file: FileCoverage): Arm[] {
  const statementLines = file.inputSourceMap ? undefined : statementStartLines(file);
  return armsOf(file).filter(
    ({location: {start, end}}) => start.line !== end.line || !statementLines?.has(start.line),
  );
}

/** The items of an instrumented module, that is, its statements, functions and arms. */
export interface ModuleItems extends Pick<FileCoverage, 'statementMap' | 'fnMap' | 'branchMap'> {
  path: string;
  statementIds: CounterId[];
  functionIds: CounterId[];
  arms: Arm[];
}

/** Where statements or arms start, in the form of a `CoverageRecord`. */
export interface ItemStarts {
  lines: number[];
  starts: [line: number, column: number][];
}

/**
 * The places of a module's items in one source file, in the order of `ModuleItems`. The arrays have holes for the items
 * that are not in this source file, or need no entry.
 */
export interface ItemLines {
  statements: ItemStarts;
  functions: LineRange[];
  arms: ItemStarts;
}

/** What one source file has, by `startKeyOf`, and the places found so far. */
interface SourceIndex {
  statements: Set<string>;
  functions: Map<string, Location>;
  statementLines: Set<unknown>;
  sharedStarts: Set<string>;
  found: ItemLines;
}

const indexOf = (entry: Partial<FileCoverage> = {}): SourceIndex => ({
  statements: new Set(Object.values(entry.statementMap ?? {}).map(({start}) => startKeyOf(start))),
  functions: new Map(Object.values(entry.fnMap ?? {}).map(({loc}) => [startKeyOf(loc.start), loc])),
  statementLines: statementStartLines(entry),
  sharedStarts: sharedStartsOf(entry),
  found: {statements: {lines: [], starts: []}, functions: [], arms: {lines: [], starts: []}},
});

/**
 * Finds the source lines of a module's items, by the root-relative path of each source file. A module with a source
 * map comes with `findOriginalStart`. Istanbul's remapping drops some items of such a module, so an item counts only
 * if `finalCoverage` has it.
 */
export function itemLinesBySource(
  module: ModuleItems,
  findOriginalStart: FindOriginalStart | undefined,
  toRootRelative: (path: string) => string,
  finalCoverage: RunCoverage['files'],
): Map<string, ItemLines> {
  const {path, statementIds, functionIds, arms, statementMap = {}, fnMap = {}} = module;
  const indexes = new Map<string, SourceIndex>();
  const indexAt = (sourcePath: string): SourceIndex =>
    getOrCreate(indexes, sourcePath, () =>
      indexOf(findOriginalStart ? finalCoverage.get(toRootRelative(sourcePath)) : module),
    );
  // Even a module without items has been loaded.
  indexAt(path);
  const locate = (location?: Location) => {
    const start = findOriginalStart ? findOriginalStart(location) : location && {path, ...location.start};
    return start?.line
      ? {index: indexAt(start.path), key: startKeyOf(start), line: start.line, column: start.column ?? 0}
      : undefined;
  };

  statementIds.forEach((id, i) => {
    const place = locate(statementMap[id]);
    if (!place?.index.statements.has(place.key)) return;
    const {index, key, line, column} = place;
    index.found.statements.lines[i] = line;
    if (index.sharedStarts.has(key)) index.found.statements.starts[i] = [line, column];
  });
  functionIds.forEach((id, i) => {
    const place = locate(fnMap[id]?.loc);
    const body = place?.index.functions.get(place.key);
    if (place && body) place.index.found.functions[i] = [place.line, body.end.line ?? place.line];
  });
  arms.forEach(({location}, i) => {
    const place = locate(location);
    if (!place) return;
    const {index, key, line, column} = place;
    if (!index.statementLines.has(line)) index.found.arms.lines[i] = line;
    if (index.sharedStarts.has(key)) index.found.arms.starts[i] = [line, column];
  });
  return new Map([...indexes].map(([sourcePath, {found}]) => [toRootRelative(sourcePath), found]));
}
