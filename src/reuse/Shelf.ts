import {readBriefly} from '../io/readInPieces';
import {join} from '../io/realFs';
import {writeWhole} from '../io/writeWhole';
import type {Checkout} from './Checkout';
import {HASH_LENGTH, shortHash} from './Input';

// Taken before any test can stub it.
const {parse} = JSON;

const AVERAGE_PART_LENGTH = 128;

/** The text of a file whose name ends with the hash of its content. Undefined if it is gone or damaged. */
function readChecked(file: string): string | undefined {
  try {
    const bytes = readBriefly(file);
    return file.slice(-HASH_LENGTH) === shortHash(bytes) ? bytes.toString() : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a part of a list ends at this item. That depends only on the item, so similar lists have equal parts. */
function endsPart(key: string): boolean {
  let sum = 0;
  for (let i = 0; i < key.length; i++) sum = (Math.imul(sum, 31) + key.charCodeAt(i)) | 0;
  return (sum >>> 3) % AVERAGE_PART_LENGTH === 0;
}

/** A list whose parts are on a shelf, apart from its last items. */
export interface ShelvedList<Item> {
  parts: string[];
  rest: Item[];
}

/**
 * A folder of JSON values. Each is in a file that is named by its content and never changed, so runs need no lock, equal
 * values are kept once, and damage shows. A path in the checkout comes back as that in the checkout of the reader.
 */
export class Shelf {
  readonly #folder: string;
  readonly #checkout: Checkout;
  readonly #knownWhole = new Set<string>();

  constructor(folder: string, checkout: Checkout) {
    this.#folder = folder;
    this.#checkout = checkout;
  }

  /** Returns the value's name, which starts with `prefix`. It may throw, as on a full disk. */
  put(value: unknown, prefix = ''): string {
    const text = this.#checkout.portable(value);
    const name = prefix + shortHash(text);
    if (!this.has(name)) this.#write(name, text);
    return name;
  }

  /** False if the value is gone or damaged. */
  has(name: string): boolean {
    if (!this.#knownWhole.has(name) && readChecked(join(this.#folder, name)) === undefined) return false;
    this.#knownWhole.add(name);
    return true;
  }

  /** Takes a value from the shelf in another folder, if that still has it. It may throw. */
  copy(name: string, otherFolder: string): void {
    const text = this.has(name) ? undefined : readChecked(join(otherFolder, name));
    if (text !== undefined) this.#write(name, text);
  }

  /** Undefined if the value is gone or damaged. */
  get<Value>(name: string): Value | undefined {
    const text = readChecked(join(this.#folder, name));
    return text === undefined ? undefined : (parse(this.#checkout.local(text)) as Value);
  }

  putList<Item>(items: readonly Item[], keyOf: (item: Item) => string): ShelvedList<Item> {
    const list: ShelvedList<Item> = {parts: [], rest: []};
    for (const item of items) {
      list.rest.push(item);
      if (endsPart(this.#checkout.portable(keyOf(item)))) list.parts.push(this.put(list.rest.splice(0)));
    }
    return list;
  }

  /** Undefined if a part is lost. */
  getList<Item>({parts, rest}: ShelvedList<Item>): Item[] | undefined {
    const lists = parts.map(name => this.get<Item[]>(name));
    return lists.includes(undefined) ? undefined : [...(lists as Item[][]).flat(), ...rest];
  }

  #write(name: string, text: string): void {
    writeWhole(join(this.#folder, name), text);
    this.#knownWhole.add(name);
  }
}
