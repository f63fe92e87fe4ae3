import {describeValue, isRecord} from '../../base/records';
import type {LocationMaps} from '../../coverage/counters';
import {FIELDS, parseAs} from '../../io/json/schema';
import type {FileCoverage} from '../../model/coverage';
import {damagedShardError} from './damagedShardError';
import {unflattenEntry, type FlatEntry} from './flatCounts';
import {expectShardKey} from './readShard';
import type {RepeatedEntries} from './RepeatedEntries';
import type {SharedValues} from './SharedValues';
import type {CoverageAndSources, OpenShard, VersionReader} from './VersionReader';

/** In version 2, location maps and sources are shared values, and each file's hit counts are a flat list. */
export class Version2Reader implements VersionReader {
  readonly #sharedValues: SharedValues;
  readonly #repeatedEntries: RepeatedEntries;

  constructor(sharedValues: SharedValues, repeatedEntries: RepeatedEntries) {
    this.#sharedValues = sharedValues;
    this.#repeatedEntries = repeatedEntries;
  }

  async read(shard: OpenShard): Promise<CoverageAndSources> {
    await this.#readSharedValues(shard);
    const firstEntries = await this.#readCoverage(shard);
    const entries = new Map<string, FileCoverage>();
    for (const flatEntry of firstEntries) {
      const [path, mapsId] = flatEntry;
      // In a damaged file the value can be null, which `Object` turns into an empty object.
      const maps = Object(this.#sharedValues.get(mapsId)) as LocationMaps;
      entries.set(path, unflattenEntry(flatEntry, maps));
    }
    const sources = await this.#readSources(shard);

    const addRepeats = (): void => {
      this.#repeatedEntries.addPending(shard.file);
      for (const flatEntry of firstEntries) {
        const [path] = flatEntry;
        this.#repeatedEntries.registerFirstEntry(flatEntry, entries.get(path) as FileCoverage);
      }
    };
    return {entries, sources, addRepeats};
  }

  async #readSharedValues({json, keys}: OpenShard): Promise<void> {
    await expectShardKey(keys, 'shared');
    for await (const item of json.items()) {
      // Each value is stored as `[id, value]`. The list starts with a null, which is skipped.
      if (Array.isArray(item)) this.#sharedValues.add(item[0], item[1]);
    }
  }

  /**
   * Returns the coverage entries, except those with the same location maps as in an earlier shard. Those repeats are
   * held back in `RepeatedEntries`.
   */
  async #readCoverage({json, keys, placePath}: OpenShard): Promise<FlatEntry[]> {
    await expectShardKey(keys, 'coverage');
    this.#repeatedEntries.startShard();
    const firstEntries: FlatEntry[] = [];
    for await (const item of json.items()) {
      // A `FlatEntry` is `[path, mapsId, all, counts]`.
      if (!Array.isArray(item) || typeof item[0] !== 'string' || !Array.isArray(item[3])) {
        throw damagedShardError(`it has ${describeValue(item)} in place of a file's coverage`);
      }
      const flatEntry = item as FlatEntry;
      flatEntry[0] = placePath(flatEntry[0]);
      const isRepeat = this.#repeatedEntries.holdIfRepeat(flatEntry);
      if (!isRepeat) firstEntries.push(flatEntry);
    }
    return firstEntries;
  }

  async #readSources({json, keys, placePath}: OpenShard): Promise<Map<string, string>> {
    await expectShardKey(keys, 'sources');
    const idsByPath = await json.value();
    if (!isRecord(idsByPath)) {
      throw damagedShardError(`it has ${describeValue(idsByPath)} in place of an object`);
    }
    const sources = new Map<string, string>();
    for (const [path, id] of Object.entries(idsByPath)) {
      const text = parseAs(FIELDS.text, this.#sharedValues.get(id), `sources.${path}`);
      sources.set(placePath(path), text);
    }
    return sources;
  }
}
