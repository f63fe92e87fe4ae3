import {describeValue} from '../../base/records';
import type {JsonReader} from '../../io/json/JsonReader';
import {readJsonFile} from '../../io/json/readJsonFile';
import {parseAs} from '../../io/json/schema';
import type {TestFile} from '../../model/testFile';
import {SHARD_EXTENSION, SHARD_FORMAT, SHARD_VERSION} from './constants';
import {shardHeader, type ShardHeader} from './schemas';

export async function member(keys: AsyncGenerator<string>, name: string): Promise<void> {
  if ((await keys.next()).value !== name) {
    throw new Error(`it is a damaged shard file: "${name}" is not where it belongs`);
  }
}

export async function readStart(
  json: JsonReader,
  keys: AsyncGenerator<string>,
): Promise<{header: ShardHeader; version: number} | undefined> {
  if ((await keys.next()).value !== 'format' || (await json.value()) !== SHARD_FORMAT) return undefined;
  await member(keys, 'version');
  const version = await json.value();
  if (typeof version === 'number' && version > SHARD_VERSION) {
    throw new Error(
      `its shard format (version ${version}) is newer than this release reads (${SHARD_VERSION}). Update jest-debrief`,
    );
  }
  if (version !== 1 && version !== SHARD_VERSION) {
    throw new Error(`${describeValue(version)} is not a version of the shard format`);
  }
  await member(keys, 'header');
  return {version, header: parseAs(shardHeader, await json.value(), 'header')};
}

/** Reads only the start of the file. Undefined for an input that is not a shard file. */
export function readShardHeader(file: string): Promise<ShardHeader | undefined> {
  const read = async (json: JsonReader): Promise<ShardHeader | undefined> => {
    const header = (await readStart(json, json.keys()))?.header;
    if (!header && file.endsWith(SHARD_EXTENSION)) throw new Error('it is not a shard file');
    return header;
  };
  return readJsonFile(file, read, {startOnly: true});
}

export function readTestPaths(file: string): Promise<string[]> {
  const read = async (json: JsonReader): Promise<string[]> => {
    const [keys, paths] = [json.keys(), [] as string[]];
    await readStart(json, keys);
    await member(keys, 'testFiles');
    for await (const item of json.items()) paths.push((item as TestFile).path);
    return paths;
  };
  return readJsonFile(file, read, {startOnly: true});
}
