import {describeValue} from '../../base/records';
import {damagedShardError} from './damagedShardError';

/** The values from the `shared` lists of all shard files read so far. The id of a value is a hash of its JSON. */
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
