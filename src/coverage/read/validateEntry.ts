import {describeValue, isRecord} from '../../base/records';
import type {FileCoverage} from '../../model/coverage';
import {counterIdsOf, type CounterId} from '../counterIdsOf';

interface ValidationOptions {
  /** The location maps that were valid before and cannot have changed since, with their ids. They are not checked again. */
  checkedMaps?: WeakMap<object, CounterId[]>;
  /** With this callback, a negative count is not an error: it is set to 0 in place, and the callback is called. */
  onNegative?(): void;
}

function fieldError(field: string, expectation: string, value: unknown): Error {
  if (value === undefined) return new Error(`${field} is missing`);
  return new Error(`${field} must be ${expectation}, but is ${describeValue(value)}`);
}

function requireRecord(value: unknown, field: string): Record<string, unknown> {
  if (!isRecord(value)) throw fieldError(field, 'an object', value);
  return value;
}

const isCount = (value: unknown): boolean => typeof value === 'number' && value >= 0 && value !== Infinity;

/** Returns the count to use in place of an invalid one, or throws if it may not be repaired. */
function repairCount(value: unknown, field: string, options: ValidationOptions): number {
  const isNegative = typeof value === 'number' && value < 0;
  if (!isNegative || !options.onNegative) {
    throw fieldError(field, 'a number, 0 or more', value);
  }
  options.onNegative();
  return 0;
}

/** Returns how many ids have a count. */
function checkHits(hits: Record<string, unknown>, field: string, options: ValidationOptions): number {
  const ids = counterIdsOf(hits);
  for (const id of ids) {
    if (!isCount(hits[id])) hits[id] = repairCount(hits[id], `${field}[${id}]`, options);
  }
  return ids.length;
}

/** Returns how many ids have a list of counts. */
function checkBranchHits(
  branches: Record<string, unknown>,
  field: string,
  options: ValidationOptions,
): number {
  const ids = counterIdsOf(branches);
  for (const id of ids) {
    const arms = branches[id];
    if (!Array.isArray(arms)) throw fieldError(`${field}[${id}]`, 'an array of counts', arms);
    for (let arm = 0; arm < arms.length; arm++) {
      if (!isCount(arms[arm])) arms[arm] = repairCount(arms[arm], `${field}[${id}][${arm}]`, options);
    }
  }
  return ids.length;
}

const isCoordinate = (value: unknown): boolean =>
  value === undefined || value === null || typeof value === 'number';
const isPosition = (value: unknown): boolean =>
  isRecord(value) && isCoordinate(value.line) && isCoordinate(value.column);
const isLocation = (value: unknown): boolean =>
  isRecord(value) && isPosition(value.start) && isPosition(value.end);
const isAbsentOrLocation = (value: unknown): boolean => value === undefined || isLocation(value);

const isFunctionMapping = (value: unknown): boolean =>
  isRecord(value) && isLocation(value.loc) && isAbsentOrLocation(value.decl);
const isBranchMapping = (value: unknown): boolean =>
  isRecord(value) &&
  Array.isArray(value.locations) &&
  value.locations.every(isLocation) &&
  isAbsentOrLocation(value.loc);

interface LocationMapRule {
  name: string;
  /** The member of a file's coverage that has the counts for this location map. */
  counters: 's' | 'f' | 'b';
  /** What each value in the location map must have, in the words of the error message. */
  needs: string;
  isValid: (item: unknown) => boolean;
}

const LOCATION_MAP_RULES: LocationMapRule[] = [
  {name: 'statementMap', counters: 's', needs: 'a start and an end', isValid: isLocation},
  {name: 'fnMap', counters: 'f', needs: 'a loc with a start and an end', isValid: isFunctionMapping},
  {
    name: 'branchMap',
    counters: 'b',
    needs: 'locations, each with a start and an end',
    isValid: isBranchMapping,
  },
];

function checkLocationMap(
  entry: Record<string, unknown>,
  {counters, name, needs, isValid}: LocationMapRule,
  idCount: number,
  options: ValidationOptions,
): void {
  const map = requireRecord(entry[name], name);
  const hits = entry[counters] as Record<string, unknown>;
  const checkedIds = options.checkedMaps?.get(map);
  const ids = checkedIds ?? counterIdsOf(map);
  for (const id of ids) {
    if (!checkedIds && !isValid(map[id])) throw new Error(`${name}[${id}] must have ${needs}`);
    // The counts were checked before, so any other value means that this id has no count.
    const count = hits[id];
    if (typeof count === 'number') continue;
    if (!Array.isArray(count)) throw new Error(`${name}[${id}] has no count in ${counters}`);
    if (count.length !== (map[id] as {locations: unknown[]}).locations.length) {
      throw new Error(`${counters}[${id}] must have one count for each location in ${name}[${id}]`);
    }
  }
  if (idCount !== ids.length) {
    const extraId = Object.keys(hits).find(id => !Object.hasOwn(map, id));
    throw new Error(`${counters}[${extraId}] has no location in ${name}`);
  }
  if (!checkedIds) options.checkedMaps?.set(map, ids);
}

const isPath = (value: unknown): boolean =>
  typeof value === 'string' && value.trim() !== '' && !value.includes('\0');

/**
 * Checks that a value is one file's coverage in Istanbul's format, and throws an error that names the file and the
 * field if it is not. The location maps are optional, but one that is present must agree with its counters.
 */
export function validateEntry(path: string, value: unknown, options: ValidationOptions = {}): FileCoverage {
  if (!isPath(path)) throw new Error(`${describeValue(path)} is not a file path`);
  try {
    const entry = requireRecord(value, 'the entry');
    if (entry.path !== undefined && !isPath(entry.path)) throw fieldError('path', 'a file path', entry.path);
    const idCounts = {
      s: checkHits(requireRecord(entry.s, 's'), 's', options),
      f: checkHits(requireRecord(entry.f, 'f'), 'f', options),
      b: checkBranchHits(requireRecord(entry.b, 'b'), 'b', options),
    };
    // `bT` counts how often each arm of a logical expression was truthy.
    if (entry.bT !== undefined) checkBranchHits(requireRecord(entry.bT, 'bT'), 'bT', options);
    for (const rule of LOCATION_MAP_RULES) {
      if (entry[rule.name] !== undefined) {
        checkLocationMap(entry, rule, idCounts[rule.counters], options);
      }
    }
    return entry as unknown as FileCoverage;
  } catch (error) {
    throw new Error(`invalid coverage for ${path}: ${(error as Error).message}`, {cause: error});
  }
}
