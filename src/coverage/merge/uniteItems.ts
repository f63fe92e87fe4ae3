import {groupBy} from '../../base/records';
import {compareText} from '../../base/text';
import type {Location} from '../../model/coverage';

/** A statement, function or branch of one entry. */
export interface Item<Mapping> {
  /** Which of the entries being united it belongs to. */
  entry: number;
  id: string;
  mapping: Mapping;
  locations: Location[];
  /** Items of different types are never the same, wherever they are. */
  type?: string;
}

/** Items with exactly the same locations, at most one from each entry. */
interface Twins<Mapping> {
  items: Item<Mapping>[];
  endColumns: (number | null)[];
  /** Tells apart the items that one entry has at the same place. */
  occurrence: number;
}

const known = (value?: number | null): number | null =>
  typeof value === 'number' && value !== Infinity ? value : null;

const anchorOf = ({locations}: Item<unknown>): number[] =>
  locations.flatMap(({start, end}) => [
    known(start.line) ?? -1,
    known(start.column) ?? -1,
    known(end.line) ?? -1,
  ]);

const endColumnsOf = ({locations}: Item<unknown>): (number | null)[] =>
  locations.map(({end}) => known(end.column));

function findTwins<Mapping>(items: Item<Mapping>[]): Twins<Mapping>[] {
  const occurrences = new Map<string, number>();
  const twins = new Map<string, Twins<Mapping>>();
  for (const item of items) {
    const endColumns = endColumnsOf(item);
    const place = endColumns.join();
    const occurrence = occurrences.get(`${item.entry}@${place}`) ?? 0;
    occurrences.set(`${item.entry}@${place}`, occurrence + 1);
    const found = twins.get(`${place}#${occurrence}`);
    if (found) found.items.push(item);
    else twins.set(`${place}#${occurrence}`, {items: [item], endColumns, occurrence});
  }
  return [...twins.values()];
}

function mayBeSame(a: Twins<unknown>, b: Twins<unknown>): boolean {
  return (
    a.occurrence === b.occurrence &&
    a.endColumns.every(
      (column, i) => column === null || b.endColumns[i] === null || column === b.endColumns[i],
    ) &&
    !a.items.some(item => b.items.some(other => other.entry === item.entry))
  );
}

/** An unknown end column matches a known one, but only where there is no other candidate: a guess could invent a hit. */
function joinOpenEnds<Mapping>(all: Twins<Mapping>[]): Item<Mapping>[][] {
  if (!all.some(twins => twins.endColumns.includes(null))) return all.map(twins => twins.items);
  const candidates = new Map<Twins<Mapping>, Twins<Mapping>[]>();
  for (const peers of groupBy(all, twins => twins.occurrence).values()) {
    for (const twins of peers) {
      candidates.set(
        twins,
        peers.filter(other => other === twins || mayBeSame(twins, other)),
      );
    }
  }
  const joined: Item<Mapping>[][] = [];
  for (const [twins, partners] of candidates) {
    const unanimous = partners.every(partner => {
      const theirs = candidates.get(partner) ?? [];
      return theirs.length === partners.length && theirs.every(other => partners.includes(other));
    });
    if (!unanimous) joined.push(twins.items);
    else if (partners[0] === twins) joined.push(partners.flatMap(partner => partner.items));
  }
  return joined;
}

function compareNumbers(a: number[], b: number[]): number {
  const at = a.findIndex((value, i) => value !== b[i]);
  return at === -1 ? a.length - b.length : (a[at] ?? 0) - (b[at] ?? -2);
}

/** The most precise mapping; among equals, one that does not depend on the inputs' order. */
function bestOf<Mapping>(items: Item<Mapping>[]): Item<Mapping> {
  const unknowns = (item: Item<Mapping>): number =>
    endColumnsOf(item).filter(column => column === null).length;
  return items.reduce((best, item) =>
    (unknowns(item) - unknowns(best) ||
      compareText(JSON.stringify(item.mapping), JSON.stringify(best.mapping))) < 0
      ? item
      : best,
  );
}

interface UnitedItem<Mapping> {
  mapping: Mapping;
  members: Item<Mapping>[];
}

/** Finds which items of several entries are the same piece of code. The result is in source order. */
export function uniteItems<Mapping>(items: Item<Mapping>[]): UnitedItem<Mapping>[] {
  const places = groupBy(items, item => `${item.type}:${anchorOf(item).join()}`);
  return [...places.values()]
    .flatMap(place => joinOpenEnds(findTwins(place)))
    .map(members => {
      const best = bestOf(members);
      const order = [
        ...anchorOf(best),
        ...endColumnsOf(best).map(column => column ?? Number.MAX_SAFE_INTEGER),
      ];
      return {best, members, order};
    })
    .sort((a, b) => compareNumbers(a.order, b.order) || compareText(a.best.type ?? '', b.best.type ?? ''))
    .map(({best, members}) => ({mapping: best.mapping, members}));
}
