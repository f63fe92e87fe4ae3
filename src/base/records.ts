/**
 * For `satisfies`, on an object that is built field by field from a `Type`. It compiles only if each field of `Type`,
 * optional or not, is a key of the object or is named in `LeftOut`, so that a new field cannot be forgotten.
 */
export type EveryFieldOf<Type, LeftOut extends keyof Type = never> = Record<
  Exclude<keyof Type, LeftOut>,
  unknown
> &
  Record<string, unknown>;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * True for an object literal or parsed JSON. False for a Map, a Promise or another instance, which would look
 * empty.
 */
export function isPlainObject(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === null) return true;
  // Each Jest sandbox has its own `Object.prototype`, so `===` cannot identify it. It has no prototype itself.
  return isRecord(prototype) && Object.getPrototypeOf(prototype) === null;
}

/** Unlike `Array.isArray`, this does not narrow the value's type to `any[]`. */
export const isArray = (value: unknown): boolean => Array.isArray(value);

export function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  convert: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, convert(value, key)]));
}

export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

const MAX_QUOTED_CHARS = 60;

/** A short form of any value, for error messages. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') {
    const shortened = value.length > MAX_QUOTED_CHARS ? `${value.slice(0, MAX_QUOTED_CHARS)}…` : value;
    return JSON.stringify(shortened);
  }
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  if (!isRecord(value)) return String(value);
  return isPlainObject(value) ? 'an object' : `an instance of ${value.constructor.name}`;
}

/**
 * Unlike `structuredClone`, it builds the copy in the caller's realm, where Jest's strict matchers accept it.
 */
export function deepCopy<T>(value: T): T {
  if (Array.isArray(value)) return value.map(deepCopy) as T;
  return isRecord(value) ? (mapValues(value, inner => deepCopy(inner)) as T) : value;
}

/** A Map or a WeakMap. */
interface KeyedValues<Key, Value> {
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
  set(key: Key, value: Value): unknown;
}

/** Returns the map's value for `key`. If there is none yet, it calls `create` and stores the result. */
export function getOrCreate<Key, Value>(
  values: KeyedValues<Key, Value>,
  key: Key,
  create: () => Value,
): Value {
  const known = values.get(key);
  if (known !== undefined || values.has(key)) return known as Value;
  const value = create();
  values.set(key, value);
  return value;
}

/** Wraps a function so that it computes its result only once for each object. */
export function cached<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const results = new WeakMap<Key, Value>();
  return key => getOrCreate(results, key, () => compute(key));
}

/** Each value once, in the order of its first occurrence. */
export const unique = <Value>(values: readonly Value[]): Value[] => [...new Set(values)];
