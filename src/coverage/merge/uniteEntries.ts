import type {BranchMapping, FileCoverage, FunctionMapping, Location} from '../../model/coverage';
import {combineHitCounts} from '../counters';
import type {MergeStrategy} from '../counters';
import {sameLayout} from './sameItems';
import {uniteItems} from './uniteItems';
import type {Item} from './uniteItems';

/**
 * One kind of item (statements, functions or branches) in one file's coverage entry: a location map and its counters,
 * such as `fnMap` and `f`.
 */
interface ItemTable<Mapping, Hits> {
  map?: Record<string, Mapping>;
  hits: Record<string, Hits>;
}

interface UnitedTable<Mapping, Hits> extends ItemTable<Mapping, Hits> {
  /** True when every entry had every item. */
  entriesAgree: boolean;
}

/** What differs between the handling of statements, functions and branches. */
interface ItemKind<Mapping, Hits> {
  locate(mapping: Mapping): Pick<Item<Mapping>, 'locations' | 'type'>;
  combine(a: Hits, b: Hits): Hits;
}

function uniteTables<Mapping, Hits extends number | number[]>(
  tables: ItemTable<Mapping, Hits>[],
  kind: ItemKind<Mapping, Hits>,
): UnitedTable<Mapping, Hits> {
  const hitsById = new Map<string, Hits>();
  const addHits = (id: string, hits?: Hits): void => {
    if (hits === undefined) return;
    const earlierHits = hitsById.get(id);
    hitsById.set(id, earlierHits === undefined ? hits : kind.combine(earlierHits, hits));
  };

  // Fast path: entries often differ in only one kind of item. For example, the V8 coverage provider gives the same
  // statements in every run.
  const sharedMap = tables[0]?.map;
  if (sharedMap && tables.every(table => table.map === sharedMap)) {
    for (const table of tables) {
      for (const id in table.hits) addHits(id, table.hits[id]);
    }
    return {map: sharedMap, hits: Object.fromEntries(hitsById), entriesAgree: true};
  }

  const items = tables.flatMap(({map = {}}, entryIndex) =>
    Object.entries(map).map(([id, mapping]) => ({entryIndex, id, mapping, ...kind.locate(mapping)})),
  );
  const tablesWithMap = tables.filter(table => table.map);
  const unitedItems = uniteItems(items);
  const locationsAgree = unitedItems.every(({members}) => members.length === tablesWithMap.length);
  // If all entries number their items alike, the ids are kept, so that counters without a location map still fit them.
  const keepsIds =
    locationsAgree && unitedItems.every(({members}) => members.every(({id}) => id === members[0]?.id));
  const mappings = unitedItems.map(({mapping, members}, index) => {
    const id = keepsIds ? (members[0]?.id ?? '') : String(index);
    for (const member of members) addHits(id, tables[member.entryIndex]?.hits[member.id]);
    return [id, mapping] as const;
  });

  // Counters without a location map can only be matched by id. They are left out if their ids differ from the united
  // ids, because their hits could go to the wrong code.
  const tablesWithoutMap = tables.filter(table => !table.map);
  const locatedHits = Object.fromEntries(hitsById);
  const tablesMatchedById =
    tablesWithMap.length === 0
      ? tablesWithoutMap
      : tablesWithoutMap.filter(table => keepsIds && sameLayout(table.hits, locatedHits));
  for (const table of tablesMatchedById) {
    for (const [id, hits] of Object.entries(table.hits)) addHits(id, hits);
  }

  const unitedHits = Object.fromEntries(hitsById);
  const entriesAgree =
    locationsAgree &&
    tablesMatchedById.length === tablesWithoutMap.length &&
    tablesMatchedById.every(table => sameLayout(table.hits, unitedHits));
  const unitedMap = tablesWithMap.length > 0 ? Object.fromEntries(mappings) : undefined;
  return {map: unitedMap, hits: unitedHits, entriesAgree};
}

/**
 * Whether the entry was converted from V8's coverage. The converter gives every branch the type `branch`, so the first
 * one decides. An entry without branches is recognised by the converter's `all: false`.
 */
export function isFromV8(entry: FileCoverage): boolean {
  // Ids nearly always start at 0, which saves listing all branches.
  const firstBranch = entry.branchMap?.[0] ?? Object.values(entry.branchMap ?? {})[0];
  return firstBranch ? firstBranch.type === 'branch' : entry.all === false;
}

/**
 * Merges entries whose location maps differ, by matching the locations of their items. Each item gets only the hits
 * that were recorded at its own location. Istanbul's merge also adds those of the enclosing item, and so can show code
 * as covered that never ran. `compatible` is false when the entries do not seem to describe the same code.
 */
export function uniteEntries(
  entries: FileCoverage[],
  strategy: MergeStrategy,
): {file: FileCoverage; compatible: boolean} {
  const combineHits = (a: number, b: number): number => combineHitCounts(strategy, a, b);
  const combineArms = (a: number[], b: number[]): number[] =>
    Array.from({length: Math.max(a.length, b.length)}, (_, arm) => combineHits(a[arm] ?? 0, b[arm] ?? 0));
  const statements = uniteTables<Location, number>(
    entries.map(entry => ({map: entry.statementMap, hits: entry.s})),
    {locate: location => ({locations: [location]}), combine: combineHits},
  );
  const functions = uniteTables<FunctionMapping, number>(
    entries.map(entry => ({map: entry.fnMap, hits: entry.f})),
    {locate: ({loc}) => ({locations: [loc]}), combine: combineHits},
  );
  const branches = uniteTables<BranchMapping, number[]>(
    entries.map(entry => ({map: entry.branchMap, hits: entry.b})),
    {locate: ({locations, type}) => ({locations, type}), combine: combineArms},
  );

  // The paths are sorted so that the choice does not depend on the order of the inputs.
  const [path] = entries.flatMap(entry => entry.path ?? []).sort();
  const file: FileCoverage = {
    ...(path !== undefined && {path}),
    ...(statements.map && {statementMap: statements.map}),
    ...(functions.map && {fnMap: functions.map}),
    ...(branches.map && {branchMap: branches.map}),
    // `all: false` is kept, because `isFromV8` needs it to recognise an entry without branches.
    ...(entries.every(entry => entry.all === false) && {all: false}),
    s: statements.hits,
    f: functions.hits,
    b: branches.hits,
  };
  // V8 lists only the functions and blocks that a run came across, so these differ even between runs of the same code.
  const restIsCompatible = (functions.entriesAgree && branches.entriesAgree) || entries.every(isFromV8);
  return {file, compatible: statements.entriesAgree && restIsCompatible};
}
