import type {EntryReader} from '../../coverage/read/EntryReader';
import {expectShardKey} from './readShard';
import type {CoverageAndSources, OpenShard, VersionReader} from './VersionReader';

/** In version 1, each shard file has its coverage in Istanbul's format and the full text of its sources. */
export class Version1Reader implements VersionReader {
  readonly #entryReader: EntryReader;
  readonly #hasSource: (path: string) => boolean;

  /** `hasSource` tells whether the merge already has a source file's text, which is then not parsed again. */
  constructor(entryReader: EntryReader, hasSource: (path: string) => boolean) {
    this.#entryReader = entryReader;
    this.#hasSource = hasSource;
  }

  async read({json, keys, placePath}: OpenShard): Promise<CoverageAndSources> {
    await expectShardKey(keys, 'coverage');
    const entries = new Map<string, unknown>();
    for await (const storedPath of json.keys()) {
      const path = placePath(storedPath);
      entries.set(path, await this.#entryReader.read(json, path));
    }

    await expectShardKey(keys, 'sources');
    const sources = new Map<string, string>();
    for await (const storedPath of json.keys()) {
      const path = placePath(storedPath);
      if (this.#hasSource(path)) {
        await json.skip();
        continue;
      }
      const text = await json.value();
      if (typeof text === 'string') sources.set(path, text);
    }

    // The location maps have no ids in this version, so no coverage is held back for `RepeatedEntries`.
    return {entries, sources, addRepeats: () => {}};
  }
}
