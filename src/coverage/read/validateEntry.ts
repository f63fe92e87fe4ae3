import {describeValue, isRecord} from '../../base/records';
import type {FileCoverage} from '../../model/coverage';
import {idsOf} from '../idsOf';

interface Leniency {
  /** Maps that have passed before and cannot have changed since. */
  checkedMaps?: WeakSet<object>;
  /** Sets negative counts to 0 in place, and reports each, instead of refusing them. */
  onNegative?(): void;
}

function wrong(field: string, expectation: string, value: unknown): Error {
  return new Error(
    value === undefined
      ? `${field} is missing`
      : `${field} must be ${expectation}, but is ${describeValue(value)}`,
  );
}

function requireRecord(value: unknown, field: string): Record<string, unknown> {
  if (!isRecord(value)) throw wrong(field, 'an object', value);
  return value;
}

const isCount = (value: unknown): boolean => typeof value === 'number' && value >= 0 && value !== Infinity;

function repairCount(value: unknown, field: string, leniency: Leniency): number {
  if (!(typeof value === 'number' && value < 0 && leniency.onNegative)) {
    throw wrong(field, 'a number, 0 or more', value);
  }
  leniency.onNegative();
  return 0;
}

function checkHits(hits: Record<string, unknown>, field: string, leniency: Leniency): void {
  for (const id of idsOf(hits)) {
    if (!isCount(hits[id])) hits[id] = repairCount(hits[id], `${field}[${id}]`, leniency);
  }
}

function checkArms(branches: Record<string, unknown>, field: string, leniency: Leniency): void {
  for (const id of idsOf(branches)) {
    const arms = branches[id];
    if (!Array.isArray(arms)) throw wrong(`${field}[${id}]`, 'an array of counts', arms);
    for (let arm = 0; arm < arms.length; arm++) {
      if (!isCount(arms[arm])) arms[arm] = repairCount(arms[arm], `${field}[${id}][${arm}]`, leniency);
    }
  }
}

const isCoordinate = (value: unknown): boolean =>
  value === undefined || value === null || typeof value === 'number';
const isPosition = (value: unknown): boolean =>
  isRecord(value) && isCoordinate(value.line) && isCoordinate(value.column);
const isLocation = (value: unknown): boolean =>
  isRecord(value) && isPosition(value.start) && isPosition(value.end);
const isAbsentOrLocation = (value: unknown): boolean => value === undefined || isLocation(value);

const MAPS = [
  {counters: 's', name: 'statementMap', needs: 'a start and an end', isValid: isLocation},
  {
    counters: 'f',
    name: 'fnMap',
    needs: 'a loc with a start and an end',
    isValid: (value: unknown) => isRecord(value) && isLocation(value.loc) && isAbsentOrLocation(value.decl),
  },
  {
    counters: 'b',
    name: 'branchMap',
    needs: 'locations, each with a start and an end',
    isValid: (value: unknown) =>
      isRecord(value) &&
      Array.isArray(value.locations) &&
      value.locations.every(isLocation) &&
      isAbsentOrLocation(value.loc),
  },
];

function checkMap(
  entry: Record<string, unknown>,
  {counters, name, needs, isValid}: (typeof MAPS)[number],
  leniency: Leniency,
): void {
  const map = requireRecord(entry[name], name);
  const hits = entry[counters] as Record<string, unknown>;
  const checked = leniency.checkedMaps?.has(map);
  const ids = idsOf(map);
  for (const id of ids) {
    if (!checked && !isValid(map[id])) throw new Error(`${name}[${id}] must have ${needs}`);
    if (!Object.hasOwn(hits, id)) throw new Error(`${name}[${id}] has no count in ${counters}`);
    const arms = hits[id];
    if (Array.isArray(arms) && arms.length !== (map[id] as {locations: unknown[]}).locations.length) {
      throw new Error(`${counters}[${id}] must have one count for each location in ${name}[${id}]`);
    }
  }
  if (Object.values(hits).length !== ids.length) {
    throw new Error(
      `${counters}[${Object.keys(hits).find(id => !Object.hasOwn(map, id))}] has no location in ${name}`,
    );
  }
  leniency.checkedMaps?.add(map);
}

const isPath = (value: unknown): boolean =>
  typeof value === 'string' && value.trim() !== '' && !value.includes('\0');

/** Errors name the file and the field. The maps are optional; one that is present must agree with its counters. */
export function validateEntry(path: string, value: unknown, leniency: Leniency = {}): FileCoverage {
  if (!isPath(path)) throw new Error(`${describeValue(path)} is not a file path`);
  try {
    const entry = requireRecord(value, 'the entry');
    if (entry.path !== undefined && !isPath(entry.path)) throw wrong('path', 'a file path', entry.path);
    checkHits(requireRecord(entry.s, 's'), 's', leniency);
    checkHits(requireRecord(entry.f, 'f'), 'f', leniency);
    checkArms(requireRecord(entry.b, 'b'), 'b', leniency);
    if (entry.bT !== undefined) checkArms(requireRecord(entry.bT, 'bT'), 'bT', leniency);
    for (const map of MAPS) if (entry[map.name] !== undefined) checkMap(entry, map, leniency);
    return entry as unknown as FileCoverage;
  } catch (error) {
    throw new Error(`invalid coverage for ${path}: ${(error as Error).message}`, {cause: error});
  }
}
