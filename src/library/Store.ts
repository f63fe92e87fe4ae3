import {describeValue} from '../base/records';
import type {Variant} from '../coverage/merge/variants';
import {DiskStore} from './DiskStore';

/** Where a `Collector` keeps its coverage. Get one from `Store.create`. The format of the values is internal. */
export interface Store {
  keys(): string[];
  get(key: string): Variant[] | undefined;
  set(key: string, variants: Variant[]): void;
  dispose(): void;
}

export type StoreType = 'memory' | 'tmp' | 'fslookup';

export interface StoreOptions {
  /** The folder of an `fslookup` store, which `dispose` does not delete. */
  dir?: string;
}

function memoryStore(): Store {
  const values = new Map<string, Variant[]>();
  return {
    keys: () => [...values.keys()],
    get: key => values.get(key),
    set: (key, variants) => {
      values.set(key, variants);
    },
    dispose: () => values.clear(),
  };
}

export const Store = {
  create(type: StoreType, {dir}: StoreOptions = {}): Store {
    if (type === 'memory') return memoryStore();
    if (type === 'tmp') return new DiskStore();
    if (type === 'fslookup') return new DiskStore(dir);
    throw new Error(`The store type must be "memory", "tmp" or "fslookup", but is ${describeValue(type)}.`);
  },
};
