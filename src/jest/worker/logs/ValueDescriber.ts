// Node's `inspect` cannot be told to stop: it formats every key of every object that it reaches. This describes a value
// in much the same form, but with limits. It calls no getter, `toString` or trap of a proxy, because plain Jest never
// looks at what is logged under --silent. It does not read an error's stack either: V8 builds that on the first reading,
// from the message of that moment.
import util from 'node:util';
import {formatCount} from '../../../base/text';
import {MAX_READ_CHARS_PER_LOG} from '../../protocol/limits';

// Taken before any test can stub them.
const {inspect} = util;
const types = {...util.types};

// The first three are Node's own limits.
const MAX_DEPTH = 2;
const MAX_ITEMS_PER_OBJECT = 100;
const MAX_LINE_CHARS = 72;
const MAX_VALUES = 1000;
const MAX_NESTED_STRING_CHARS = 10_000;
const MAX_NAME_CHARS = 200;
const MAX_PROTOTYPES = 20;
const MAX_BIGINT = 10n ** 1000n;
const MAX_KEYS_LISTED_AGAIN = 1000;

// The built-in `flags` would ask the object for each of these, and so call the getters of a subclass.
const REGEXP_FLAGS = {global: 'g', ignoreCase: 'i', multiline: 'm', dotAll: 's', unicode: 'u', sticky: 'y'};

/**
 * JavaScript can list an object's keys only all at once. An object that turns out to have very many is remembered, and
 * is not listed again.
 */
const wideObjects = new WeakSet<object>();

interface Items {
  shown: string[];
  total: number;
}

/** Reads an own or inherited property, unless a getter or a proxy would have to give it. */
function dataProperty(object: object, key: string): unknown {
  let owner: object | null = object;
  for (let step = 0; owner && !types.isProxy(owner) && step < MAX_PROTOTYPES; step++) {
    const property = Object.getOwnPropertyDescriptor(owner, key);
    if (property) return property.value;
    owner = Reflect.getPrototypeOf(owner);
  }
  return undefined;
}

function nameOf(owner: unknown): string {
  const name = typeof owner === 'function' ? dataProperty(owner, 'name') : undefined;
  return typeof name === 'string' && name.length <= MAX_NAME_CHARS ? name : '';
}

/** Calls a built-in method or getter on an object, whatever the object's own class has put in its place. */
function callBuiltIn<Result>(prototype: object, name: string, object: object): Result {
  const {get, value} = Object.getOwnPropertyDescriptor(prototype, name) as Record<string, () => Result>;
  return (get ?? value)?.call(object) as Result;
}

/** Describes the arguments of one console call. */
export class ValueDescriber {
  #charsLeft: number;
  #readableChars = MAX_READ_CHARS_PER_LOG;
  #valuesLeft = MAX_VALUES;
  #hasListedWideObject = false;

  constructor(maxChars: number) {
    this.#charsLeft = maxChars;
  }

  get isFull(): boolean {
    return this.#charsLeft <= 0 || this.#valuesLeft <= 0;
  }

  /** As much of a string as there is room for. Reading any part of a string makes V8 build all of it. */
  startOf(text: string, maxChars = Infinity): string {
    this.#valuesLeft--;
    if (text.length > this.#readableChars) return '';
    this.#readableChars -= text.length;
    const start = text.slice(0, Math.max(0, Math.min(maxChars, this.#charsLeft)));
    this.#charsLeft -= start.length;
    return start;
  }

  describe(value: unknown, depth = 0): string {
    if (typeof value === 'string') return this.#cut(value, MAX_NESTED_STRING_CHARS, inspect);
    if (typeof value === 'symbol') return `Symbol(${this.#cut(value.description ?? '', MAX_NAME_CHARS)})`;
    this.#valuesLeft--;
    if (typeof value === 'bigint' && (value > MAX_BIGINT || value < -MAX_BIGINT)) return '[BigInt]';
    if (Object(value) !== value) return inspect(value);
    return this.#describeObject(value as object, depth);
  }

  #cut(text: string, maxChars: number, quote = (start: string) => start): string {
    const start = this.startOf(text, maxChars);
    const charsCut = text.length - start.length;
    return quote(start) + (charsCut > 0 ? `... ${formatCount(charsCut)} more characters` : '');
  }

  #describeObject(object: object, depth: number): string {
    if (types.isProxy(object)) return '[Proxy]';
    if (typeof object === 'function') return `[Function: ${nameOf(object) || 'anonymous'}]`;
    if (types.isDate(object)) {
      return inspect(new Date(callBuiltIn<number>(Date.prototype, 'getTime', object)));
    }
    if (types.isRegExp(object)) {
      const source = this.#cut(callBuiltIn(RegExp.prototype, 'source', object), MAX_NAME_CHARS);
      const flags = Object.entries(REGEXP_FLAGS).filter(([name]) =>
        callBuiltIn(RegExp.prototype, name, object),
      );
      return `/${source}/${flags.map(([, letter]) => letter).join('')}`;
    }
    const className = nameOf(dataProperty(object, 'constructor')) || 'Object';
    const items = depth > MAX_DEPTH ? undefined : this.#itemsOf(object, depth + 1);
    if (!items) return `[${className}]`;

    const isList = Array.isArray(object) || types.isTypedArray(object);
    const body = enclose(items, isList ? '[' : '{', isList ? ']' : '}');
    if (types.isNativeError(object)) {
      const message = dataProperty(object, 'message');
      const hasMessage = typeof message === 'string' && message !== '';
      const heading = hasMessage ? `${className}: ${this.#cut(message, MAX_NESTED_STRING_CHARS)}` : className;
      return items.total > 0 ? `${heading} ${body}` : heading;
    }
    return className === 'Object' || className === 'Array' ? body : `${className} ${body}`;
  }

  /** Undefined for an object whose content cannot be read within the limits. */
  #itemsOf(object: object, depth: number): Items | undefined {
    if (Array.isArray(object) || types.isTypedArray(object)) {
      const length = Array.isArray(object)
        ? object.length
        : callBuiltIn<number>(Reflect.getPrototypeOf(Uint8Array.prototype) ?? {}, 'length', object);
      const indexes = Array.from({length: Math.min(length, MAX_ITEMS_PER_OBJECT)}, (_, i) => String(i));
      return this.#take(indexes, length, index => this.#describeProperty(object, index, depth));
    }
    if (types.isMap(object) || types.isSet(object)) {
      const isMap = types.isMap(object);
      const prototype = isMap ? Map.prototype : Set.prototype;
      const entries = callBuiltIn<Iterable<unknown[]>>(prototype, 'entries', object);
      return this.#take(entries, callBuiltIn(prototype, 'size', object), entry =>
        (isMap ? entry : entry.slice(1)).map(part => this.describe(part, depth)).join(' => '),
      );
    }
    if (types.isPromise(object) || types.isBoxedPrimitive(object) || types.isAnyArrayBuffer(object)) {
      return undefined;
    }
    const keys = this.#keysOf(object);
    if (!keys) return undefined;
    return this.#take(keys, keys.length, key => {
      const isPlainName = key.length <= MAX_NAME_CHARS && /^[a-z_$][\w$]*$/i.test(key);
      const name = this.#cut(key, MAX_NAME_CHARS, isPlainName ? undefined : inspect);
      return `${name}: ${this.#describeProperty(object, key, depth)}`;
    });
  }

  #keysOf(object: object): string[] | undefined {
    if (this.#hasListedWideObject || wideObjects.has(object)) return undefined;
    const keys = Object.keys(object);
    if (keys.length > MAX_KEYS_LISTED_AGAIN) {
      wideObjects.add(object);
      this.#hasListedWideObject = true;
    }
    const hasHiddenCause = types.isNativeError(object) && Object.hasOwn(object, 'cause');
    return hasHiddenCause && !keys.includes('cause') ? [...keys, 'cause'] : keys;
  }

  #describeProperty(object: object, key: string, depth: number): string {
    const property = Object.getOwnPropertyDescriptor(object, key);
    if (!property) return '<empty>';
    return 'value' in property ? this.describe(property.value, depth) : '[Getter]';
  }

  #take<Item>(items: Iterable<Item>, total: number, describe: (item: Item) => string): Items {
    const shown: string[] = [];
    for (const item of items) {
      if (shown.length === MAX_ITEMS_PER_OBJECT || this.isFull) break;
      shown.push(describe(item));
    }
    return {shown, total};
  }
}

function enclose({shown, total}: Items, open: string, close: string): string {
  if (total === 0) return open + close;
  const texts = shown.length < total ? [...shown, `... ${formatCount(total - shown.length)} more`] : shown;
  const line = texts.join(', ');
  const fitsOneLine = line.length <= MAX_LINE_CHARS && !line.includes('\n');
  if (fitsOneLine) return `${open} ${line} ${close}`;
  return `${open}\n  ${texts.join(',\n').replaceAll('\n', '\n  ')}\n${close}`;
}
