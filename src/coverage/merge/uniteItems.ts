// Matches the items (statements, functions or branches) of several coverage entries by their locations. An entry is one
// source file's coverage in Istanbul's format. Source maps often lose the column at which an item ends, so items are
// grouped by the rest of their location first.
import {groupBy} from '../../base/records';
import {compareText} from '../../base/text';
import type {Location} from '../../model/coverage';

/** A statement, function or branch of one entry. */
export interface Item<Mapping> {
  /** The position of its entry among those that are being united. */
  entryIndex: number;
  id: string;
  mapping: Mapping;
  locations: Location[];
  /** The type of a branch. Items of different types never match, even at the same location. */
  type?: string;
}

/** Items with exactly the same locations, at most one from each entry. */
interface ExactMatch<Mapping> {
  items: Item<Mapping>[];
  /** One for each location, and null where it is unknown. */
  endColumns: (number | null)[];
  /** An entry can have several items at the same location. Its nth such item matches the nth of another entry. */
  occurrence: number;
}

interface UnitedItem<Mapping> {
  mapping: Mapping;
  members: Item<Mapping>[];
}

const UNKNOWN_COORDINATE = -1;

const coordinateOrNull = (value?: number | null): number | null =>
  typeof value === 'number' && value !== Infinity ? value : null;

/** An item's anchor is all of its coordinates except its end columns. */
const anchorOf = ({locations}: Item<unknown>): number[] =>
  locations.flatMap(({start, end}) => [
    coordinateOrNull(start.line) ?? UNKNOWN_COORDINATE,
    coordinateOrNull(start.column) ?? UNKNOWN_COORDINATE,
    coordinateOrNull(end.line) ?? UNKNOWN_COORDINATE,
  ]);

const endColumnsOf = ({locations}: Item<unknown>): (number | null)[] =>
  locations.map(({end}) => coordinateOrNull(end.column));

/** Groups items that have the same anchor by their end columns. */
function findExactMatches<Mapping>(items: Item<Mapping>[]): ExactMatch<Mapping>[] {
  const occurrences = new Map<string, number>();
  const matches = new Map<string, ExactMatch<Mapping>>();
  for (const item of items) {
    const endColumns = endColumnsOf(item);
    const columnsKey = endColumns.join();
    const occurrenceKey = `${item.entryIndex}@${columnsKey}`;
    const occurrence = occurrences.get(occurrenceKey) ?? 0;
    occurrences.set(occurrenceKey, occurrence + 1);

    const matchKey = `${columnsKey}#${occurrence}`;
    const match = matches.get(matchKey);
    if (match) match.items.push(item);
    else matches.set(matchKey, {items: [item], endColumns, occurrence});
  }
  return [...matches.values()];
}

/** Two groups may be the same code if their known end columns agree and no entry has an item in both. */
function mayBeSameCode(a: ExactMatch<unknown>, b: ExactMatch<unknown>): boolean {
  const endColumnsAgree = a.endColumns.every(
    (column, i) => column === null || b.endColumns[i] === null || column === b.endColumns[i],
  );
  return (
    endColumnsAgree && !a.items.some(item => b.items.some(other => other.entryIndex === item.entryIndex))
  );
}

/**
 * Joins groups whose end column is unknown to groups whose end column is known. It does so only where there is no
 * other candidate, because a wrong guess would give hits to code that never ran.
 */
function joinUnknownEndColumns<Mapping>(matches: ExactMatch<Mapping>[]): Item<Mapping>[][] {
  if (!matches.some(match => match.endColumns.includes(null))) return matches.map(match => match.items);

  const candidatesByMatch = new Map<ExactMatch<Mapping>, ExactMatch<Mapping>[]>();
  for (const sameOccurrence of groupBy(matches, match => match.occurrence).values()) {
    for (const match of sameOccurrence) {
      const candidates = sameOccurrence.filter(other => other === match || mayBeSameCode(match, other));
      candidatesByMatch.set(match, candidates);
    }
  }

  const joined: Item<Mapping>[][] = [];
  for (const [match, candidates] of candidatesByMatch) {
    const isUnambiguous = candidates.every(candidate => {
      const itsCandidates = candidatesByMatch.get(candidate) ?? [];
      return (
        itsCandidates.length === candidates.length && itsCandidates.every(other => candidates.includes(other))
      );
    });
    if (!isUnambiguous) {
      joined.push(match.items);
    } else if (candidates[0] === match) {
      // All of the candidates have this same list, so only the first of them adds it.
      joined.push(candidates.flatMap(candidate => candidate.items));
    }
  }
  return joined;
}

/** Compares two lists by their first difference. A list comes before the longer lists that start with it. */
function compareCoordinates(a: number[], b: number[]): number {
  const index = a.findIndex((value, i) => value !== b[i]);
  if (index === -1) return a.length - b.length;
  // Where `b` has ended, it counts as lower than any coordinate, even an unknown one.
  return (a[index] ?? 0) - (b[index] ?? UNKNOWN_COORDINATE - 1);
}

const countUnknownEndColumns = (item: Item<unknown>): number =>
  endColumnsOf(item).filter(column => column === null).length;

/** Ties are broken by the mapping's JSON, so that the choice does not depend on the order of the inputs. */
function mostPreciseOf<Mapping>(items: Item<Mapping>[]): Item<Mapping> {
  const compare = (a: Item<Mapping>, b: Item<Mapping>): number =>
    countUnknownEndColumns(a) - countUnknownEndColumns(b) ||
    compareText(JSON.stringify(a.mapping), JSON.stringify(b.mapping));
  return items.reduce((best, item) => (compare(item, best) < 0 ? item : best));
}

/** Finds which items of several entries are the same piece of code. The result is in source order. */
export function uniteItems<Mapping>(items: Item<Mapping>[]): UnitedItem<Mapping>[] {
  const itemsByAnchor = groupBy(items, item => `${item.type}:${anchorOf(item).join()}`);
  const groups = [...itemsByAnchor.values()].flatMap(sameAnchor =>
    joinUnknownEndColumns(findExactMatches(sameAnchor)),
  );
  const sortableGroups = groups.map(members => {
    const best = mostPreciseOf(members);
    const endColumns = endColumnsOf(best).map(column => column ?? Number.MAX_SAFE_INTEGER);
    return {best, members, coordinates: [...anchorOf(best), ...endColumns]};
  });
  sortableGroups.sort(
    (a, b) =>
      compareCoordinates(a.coordinates, b.coordinates) || compareText(a.best.type ?? '', b.best.type ?? ''),
  );
  return sortableGroups.map(({best, members}) => ({mapping: best.mapping, members}));
}
