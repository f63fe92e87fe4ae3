import {closeSync, fstatSync, openSync} from 'node:fs';
import {readInto} from './readInto';

// Spare capacity lets a slightly larger file fit without a new allocation.
const CAPACITY_FACTOR = 1.1;

/**
 * Reads one file after another into the same memory, because each new large buffer costs a full garbage
 * collection.
 */
export class ReusedBuffer {
  #storage = Buffer.alloc(0);

  /** The next call overwrites the returned bytes. */
  read(file: string): Buffer {
    const descriptor = openSync(file, 'r');
    try {
      const {size} = fstatSync(descriptor);
      if (size > this.#storage.length) this.#storage = Buffer.allocUnsafe(Math.ceil(CAPACITY_FACTOR * size));
      return readInto(this.#storage.subarray(0, size), descriptor);
    } finally {
      closeSync(descriptor);
    }
  }
}
