import type {BranchMapping, FileCoverage, FunctionMapping, Location} from '../../model/coverage';
import {combine} from '../counters';
import type {MergeStrategy} from '../counters';
import {sameLayout} from './sameItems';
import {uniteItems} from './uniteItems';
import type {Item} from './uniteItems';

/** The statements, the functions or the branches of one entry. */
interface Part<Mapping, Hits> {
  map?: Record<string, Mapping>;
  hits: Record<string, Hits>;
}

interface Kind<Mapping, Hits> {
  place(mapping: Mapping): Pick<Item<Mapping>, 'locations' | 'type'>;
  combine(a: Hits, b: Hits): Hits;
}

function uniteParts<Mapping, Hits extends number | number[]>(
  parts: Part<Mapping, Hits>[],
  kind: Kind<Mapping, Hits>,
): Part<Mapping, Hits> & {agree: boolean} {
  const hits = new Map<string, Hits>();
  const add = (id: string, value?: Hits): void => {
    const earlier = hits.get(id);
    if (value !== undefined) hits.set(id, earlier === undefined ? value : kind.combine(earlier, value));
  };

  // Often only one kind of item differs: V8 has the same lines in every run.
  const sharedMap = parts[0]?.map;
  if (sharedMap && parts.every(part => part.map === sharedMap)) {
    for (const part of parts) for (const id in part.hits) add(id, part.hits[id]);
    return {map: sharedMap, hits: Object.fromEntries(hits), agree: true};
  }

  const items = parts.flatMap(({map = {}}, entry) =>
    Object.entries(map).map(([id, mapping]) => ({entry, id, mapping, ...kind.place(mapping)})),
  );
  const mapped = parts.filter(part => part.map);
  const united = uniteItems(items);
  const agreeByLocation = united.every(({members}) => members.length === mapped.length);
  // Where the entries number their items alike, the ids stay, and counters without maps still fit them.
  const keepIds =
    agreeByLocation && united.every(({members}) => members.every(({id}) => id === members[0]?.id));
  const map = united.map(({mapping, members}, index) => {
    const id = keepIds ? (members[0]?.id ?? '') : String(index);
    for (const member of members) add(id, parts[member.entry]?.hits[member.id]);
    return [id, mapping] as const;
  });

  const unmapped = parts.filter(part => !part.map);
  const layout = Object.fromEntries(hits);
  // Counters without locations can only be placed by id: under other ids, they would be guesses.
  const usable =
    mapped.length === 0 ? unmapped : unmapped.filter(part => keepIds && sameLayout(part.hits, layout));
  for (const part of usable) for (const [id, value] of Object.entries(part.hits)) add(id, value);

  const result = Object.fromEntries(hits);
  const agree =
    agreeByLocation &&
    usable.length === unmapped.length &&
    usable.every(part => sameLayout(part.hits, result));
  return {map: mapped.length > 0 ? Object.fromEntries(map) : undefined, hits: result, agree};
}

/** Converted V8 coverage lists only the blocks that a run saw, so its maps differ between runs by nature. */
export function isFromV8(file: FileCoverage): boolean {
  for (const id in file.branchMap) return file.branchMap[id]?.type === 'branch';
  return file.all === false;
}

/**
 * Merges entries whose maps differ. Each item keeps the hits recorded at its own location and no others:
 * Istanbul also adds those of the enclosing item, which marks code as run that never was.
 */
export function uniteEntries(
  entries: FileCoverage[],
  strategy: MergeStrategy,
): {file: FileCoverage; compatible: boolean} {
  const combineHits = (a: number, b: number): number => combine(strategy, a, b);
  const statements = uniteParts<Location, number>(
    entries.map(entry => ({map: entry.statementMap, hits: entry.s})),
    {place: location => ({locations: [location]}), combine: combineHits},
  );
  const functions = uniteParts<FunctionMapping, number>(
    entries.map(entry => ({map: entry.fnMap, hits: entry.f})),
    {place: ({loc}) => ({locations: [loc]}), combine: combineHits},
  );
  const branches = uniteParts<BranchMapping, number[]>(
    entries.map(entry => ({map: entry.branchMap, hits: entry.b})),
    {
      place: ({locations, type}) => ({locations, type}),
      combine: (a, b) =>
        Array.from({length: Math.max(a.length, b.length)}, (_, arm) => combineHits(a[arm] ?? 0, b[arm] ?? 0)),
    },
  );

  const path = entries.flatMap(entry => entry.path ?? []).sort()[0];
  const file: FileCoverage = {
    ...(path !== undefined && {path}),
    ...(statements.map && {statementMap: statements.map}),
    ...(functions.map && {fnMap: functions.map}),
    ...(branches.map && {branchMap: branches.map}),
    ...(entries.every(entry => entry.all === false) && {all: false}),
    s: statements.hits,
    f: functions.hits,
    b: branches.hits,
  };
  return {
    file,
    compatible: statements.agree && ((functions.agree && branches.agree) || entries.every(isFromV8)),
  };
}
