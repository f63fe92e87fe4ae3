// Reads the start of a shard file, which is the same in every version of the format.
import {describeValue} from '../../base/records';
import type {JsonReader} from '../../io/json/JsonReader';
import {readJsonFile} from '../../io/json/readJsonFile';
import {parseAs} from '../../io/json/schema';
import type {TestFile} from '../../model/testFile';
import {SHARD_EXTENSION, SHARD_FORMAT, SHARD_VERSION} from './constants';
import {damagedShardError} from './damagedShardError';
import {shardHeader, type ShardHeader} from './schemas';

export type ShardVersion = 1 | typeof SHARD_VERSION;

/** Moves on to the document's next key, which must be `name`. The caller then reads its value. */
export async function expectShardKey(keys: AsyncGenerator<string>, name: string): Promise<void> {
  const next = await keys.next();
  if (next.value !== name) throw damagedShardError(`"${name}" is not where it belongs`);
}

/** Reads up to the end of the header. Returns undefined if the document is not a shard file. */
export async function readShardStart(
  json: JsonReader,
  keys: AsyncGenerator<string>,
): Promise<{header: ShardHeader; version: ShardVersion} | undefined> {
  const firstKey = await keys.next();
  if (firstKey.value !== 'format') return undefined;
  const format = await json.value();
  if (format !== SHARD_FORMAT) return undefined;

  await expectShardKey(keys, 'version');
  const version = await json.value();
  if (typeof version === 'number' && version > SHARD_VERSION) {
    throw new Error(
      `its shard format (version ${version}) is newer than this release reads (${SHARD_VERSION}). Update jest-debrief`,
    );
  }
  if (version !== 1 && version !== SHARD_VERSION) {
    throw new Error(`${describeValue(version)} is not a version of the shard format`);
  }

  await expectShardKey(keys, 'header');
  return {version, header: parseAs(shardHeader, await json.value(), 'header')};
}

/** Returns undefined for an input of another kind, unless its extension says that it should be a shard file. */
export function readShardHeader(file: string): Promise<ShardHeader | undefined> {
  const read = async (json: JsonReader): Promise<ShardHeader | undefined> => {
    const start = await readShardStart(json, json.keys());
    if (!start && file.endsWith(SHARD_EXTENSION)) throw new Error('it is not a shard file');
    return start?.header;
  };
  return readJsonFile(file, read, {startOnly: true});
}

export function readTestPaths(file: string): Promise<string[]> {
  const read = async (json: JsonReader): Promise<string[]> => {
    const keys = json.keys();
    await readShardStart(json, keys);
    await expectShardKey(keys, 'testFiles');
    const paths: string[] = [];
    for await (const testFile of json.items()) paths.push((testFile as TestFile).path);
    return paths;
  };
  return readJsonFile(file, read, {startOnly: true});
}
