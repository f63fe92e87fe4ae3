import {describeValue, isPlainObject, isRecord} from '../base/records';

/** Returns the plain data, which Istanbul's `FileCoverage` and `CoverageMap` classes keep in `data`. */
export function unwrap<T extends object>(value: T | {data: T}): T {
  const isWrapper = 'data' in value && 'toJSON' in value && typeof value.toJSON === 'function';
  return isWrapper ? value.data : (value as T);
}

/** Lists each file's path and coverage, from a plain coverage object or from Istanbul's `CoverageMap`. */
export function coverageEntriesOf<Entry>(
  coverage: Record<string, Entry> | {data: Record<string, Entry>},
): [string, Entry][] {
  const plain = isRecord(coverage) ? unwrap<Record<string, Entry>>(coverage) : coverage;
  if (!isPlainObject(plain)) {
    throw new Error(`coverage must be an object of entries by file, but is ${describeValue(coverage)}`);
  }
  // This is faster than Object.entries on an object with thousands of keys.
  return Object.keys(plain).map(path => [path, plain[path] as Entry]);
}
