import {describeValue} from '../../base/records';
import {damagedShardError} from './damagedShardError';

/**
 * What many shards have in common, such as a source file's text and location maps. Each shard file stores such values
 * once, under `shared`, and refers to them by a hash. Those ids come from an input, so they may be of any type.
 */
export class SharedValues {
  readonly #valuesById = new Map<unknown, unknown>();

  has(id: unknown): boolean {
    return this.#valuesById.has(id);
  }

  /** The first value for an id is kept, so that all shards refer to the same object. */
  add(id: unknown, value: unknown): void {
    if (!this.has(id)) this.#valuesById.set(id, value);
  }

  get(id: unknown): unknown {
    if (!this.has(id)) throw damagedShardError(`it refers to ${describeValue(id)}, which it does not have`);
    return this.#valuesById.get(id);
  }
}
