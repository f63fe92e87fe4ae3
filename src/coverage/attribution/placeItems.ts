import {remember} from '../../base/records';
import type {FileCoverage, Location} from '../../model/coverage';
import type {LineRange} from '../../model/lineRanges';
import type {RunCoverage} from '../../model/run';
import type {Start} from './startFinder';

/** By an item's position in its module. They have holes for the items that are not in this source file. */
export interface ItemLines {
  statements: number[];
  functions: LineRange[];
}

interface Items extends Pick<FileCoverage, 'statementMap' | 'fnMap'> {
  path: string;
  statements: (number | string)[];
  functions: (number | string)[];
}

const keyOf = ({line, column}: Location['start']): string => `${line}:${column}`;
const rangeOf = (location?: Location): LineRange => [
  location?.start.line ?? 0,
  location?.end.line ?? location?.start.line ?? 0,
];

/**
 * The lines of an instrumented module's statements and functions, by root-relative source file. With a source map,
 * `findStart` leads to the source, where an item counts only if the `final` coverage has kept it.
 */
export function placeItems(
  {path, statements, functions, statementMap = {}, fnMap = {}}: Items,
  findStart: ((location: Location) => Start | undefined) | undefined,
  place: (path: string) => string,
  final: RunCoverage['files'],
): Map<string, ItemLines> {
  if (!findStart) {
    const lines = {
      statements: statements.map(id => statementMap[id]?.start.line ?? 0),
      functions: functions.map(id => rangeOf(fnMap[id]?.loc)),
    };
    return new Map([[place(path), lines]]);
  }
  const places = new Map<string, ItemLines>();
  const sources = new Map<
    string,
    {lines: ItemLines; statements: Map<string, Location>; functions: Map<string, Location>}
  >();
  const byStart = (locations: Location[]): Map<string, Location> =>
    new Map(locations.map(location => [keyOf(location.start), location]));
  const sourceOf = (absolute: string) =>
    remember(sources, absolute, () => {
      const entry = final.get(place(absolute));
      return {
        lines: remember(places, place(absolute), () => ({statements: [], functions: []})),
        statements: byStart(Object.values(entry?.statementMap ?? {})),
        functions: byStart(Object.values(entry?.fnMap ?? {}).map(({loc}) => loc)),
      };
    });
  const visit = (
    kind: keyof ItemLines,
    generated: Location | undefined,
    keep: (lines: ItemLines, location: Location) => void,
  ): void => {
    const start = generated && findStart(generated);
    const location = start && sourceOf(start.path)[kind].get(keyOf(start));
    if (start && location) keep(sourceOf(start.path).lines, location);
  };
  statements.forEach((id, i) =>
    visit('statements', statementMap[id], (lines, {start}) => (lines.statements[i] = start.line ?? 0)),
  );
  functions.forEach((id, i) =>
    visit('functions', fnMap[id]?.loc, (lines, location) => (lines.functions[i] = rangeOf(location))),
  );
  return places;
}
