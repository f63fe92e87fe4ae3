import {array} from 'valibot';
import type {GenericSchema} from 'valibot';
import {normalizePath} from '../../base/paths';
import type {EntryReader} from '../../coverage/read/EntryReader';
import type {JsonReader} from '../../io/json/JsonReader';
import {readJsonFile} from '../../io/json/readJsonFile';
import {ReusedBuffer} from '../../io/ReusedBuffer';
import {parseAs} from '../../io/json/schema';
import {addProfile, isPackage, type ImportProfile} from '../../model/imports';
import type {Input} from '../../model/input';
import {unpackRecords} from '../../model/coverageByTestFile';
import type {Run} from '../../model/run';
import type {TestFile} from '../../model/testFile';
import {placeOpenHandles, placeTestFile} from '../placeInRepository';
import type {ShardPlan} from '../plan';
import {COVERAGE_BY_TEST_FILE_KEY} from './constants';
import {inflateNewMembers} from './gzipMembers';
import {expectShardKey, readShardStart, type ShardVersion} from './readShard';
import {RepeatedEntries} from './RepeatedEntries';
import {
  shardAttachment,
  shardPlan,
  shardCoverageRecords,
  shardModuleCost,
  shardTestFile,
  shardV8Script,
} from './schemas';
import {SharedValues} from './SharedValues';
import {Version1Reader} from './Version1Reader';
import {Version2Reader} from './Version2Reader';
import type {OpenShard, VersionReader} from './VersionReader';

export interface ShardInput extends Input {
  run: Run;
  plan?: ShardPlan;
  /**
   * `coverage` leaves out repeats, which are coverage entries with the same location maps as in an earlier shard. This
   * function adds them to `ShardReader.repeatedEntries`. Call it once the shard has been accepted, and before the next
   * shard is read.
   */
  addRepeats: () => void;
}

/** The values that follow `sources` in a shard file, by their stored key. They have not been validated yet. */
type OptionalMembers = Map<string, unknown>;

async function readTestFiles({json, keys}: OpenShard, pathPrefix: string): Promise<TestFile[]> {
  await expectShardKey(keys, 'testFiles');
  const testFiles: TestFile[] = [];
  for await (const item of json.items()) {
    const testFile = parseAs(shardTestFile, item, `testFiles.${testFiles.length}`);
    testFiles.push(placeTestFile(testFile, pathPrefix));
  }
  return testFiles;
}

/** Any key is accepted, because a later release may add members without changing the format's version. */
async function readOptionalMembers({json, keys}: OpenShard): Promise<OptionalMembers> {
  const members: OptionalMembers = new Map();
  for await (const key of keys) {
    if (await json.nextIs('array')) {
      // A list is read item by item, because `JsonReader` limits the size of a single value.
      const items: unknown[] = [];
      for await (const item of json.items()) items.push(item);
      members.set(key, items);
    } else {
      members.set(key, await json.value());
    }
  }
  return members;
}

function parseOptionalList<Item>(
  members: OptionalMembers,
  key: string,
  itemSchema: GenericSchema<unknown, Item>,
): Item[] | undefined {
  return members.has(key) ? parseAs(array(itemSchema), members.get(key), key) : undefined;
}

function attachmentsOf(members: OptionalMembers): Run['attachments'] {
  const attachments = parseOptionalList(members, 'attachments', shardAttachment);
  if (!attachments) return undefined;
  return new Map(attachments.map(({id, base64}) => [id, Buffer.from(base64, 'base64')]));
}

function coverageByTestFileOf(
  members: OptionalMembers,
  testFiles: TestFile[],
  {placePath}: OpenShard,
): Run['coverageByTestFile'] {
  const sourceFiles = parseOptionalList(members, COVERAGE_BY_TEST_FILE_KEY, shardCoverageRecords);
  if (!sourceFiles) return undefined;
  const recordsBySource = new Map(
    sourceFiles.map(({path, records}) => [placePath(path), unpackRecords(records, testFiles)]),
  );
  return {recordsBySource};
}

function importsOf(members: OptionalMembers, {placePath}: OpenShard): Run['imports'] {
  const costs = parseOptionalList(members, 'imports', shardModuleCost);
  if (!costs) return undefined;
  const profile: ImportProfile = new Map();
  addProfile(profile, new Map(costs), path => (isPackage(path) ? path : placePath(path)));
  return profile;
}

/** Reads the shard files of one merge. A value that is in several of them is inflated, parsed and kept only once. */
export class ShardReader {
  readonly repeatedEntries = new RepeatedEntries();
  readonly #sharedValues = new SharedValues();
  readonly #buffer = new ReusedBuffer();
  readonly #entryReader: EntryReader;
  readonly #versionReaders: Record<ShardVersion, VersionReader>;

  constructor(entryReader: EntryReader, hasSource: (path: string) => boolean) {
    this.#entryReader = entryReader;
    this.#versionReaders = {
      1: new Version1Reader(entryReader, hasSource),
      2: new Version2Reader(this.#sharedValues, this.repeatedEntries),
    };
  }

  /** `pathPrefix` goes in front of every path. It is empty unless the merge has several packages of a repository. */
  read(file: string, pathPrefix: string): Promise<ShardInput> {
    const chunks = inflateNewMembers(file, this.#buffer, id => this.#sharedValues.has(id));
    return readJsonFile(file, json => this.#readDocument(json, file, pathPrefix), {chunks});
  }

  async #readDocument(json: JsonReader, file: string, pathPrefix: string): Promise<ShardInput> {
    const placePath = (path: string): string => (pathPrefix ? normalizePath(pathPrefix + path) : path);
    const shard: OpenShard = {file, json, keys: json.keys(), placePath};
    const start = await readShardStart(json, shard.keys);
    if (!start) throw new Error('it is not a shard file');
    const {header, version} = start;

    const testFiles = await readTestFiles(shard, pathPrefix);
    const {entries, sources, addRepeats} = await this.#versionReaders[version].read(shard);
    const optionalMembers = await readOptionalMembers(shard);

    const run: Run = {
      ...header.run,
      files: testFiles,
      sources,
      attachments: attachmentsOf(optionalMembers),
      coverageByTestFile: coverageByTestFileOf(optionalMembers, testFiles, shard),
      imports: importsOf(optionalMembers, shard),
      unmeasuredPaths: header.run.unmeasuredPaths?.map(placePath),
      obsoleteSnapshotFiles: header.run.obsoleteSnapshotFiles.map(placePath),
      openHandles: header.run.openHandles && placeOpenHandles(header.run.openHandles, pathPrefix),
      quarantineEntries: header.run.quarantineEntries?.map(entry => ({
        ...entry,
        file: placePath(entry.file),
      })),
    };
    const v8Scripts = this.#v8ScriptsOf(optionalMembers, shard);
    const validated = await this.#entryReader.finish(entries, file);
    return {
      run,
      coverage: header.coverage === 'present' ? validated.entries : undefined,
      warnings: validated.warnings,
      addRepeats,
      v8Scripts,
      plan: this.#planOf(optionalMembers),
    };
  }

  #v8ScriptsOf(members: OptionalMembers, {placePath}: OpenShard): Input['v8Scripts'] {
    const scripts = parseOptionalList(members, 'v8Scripts', shardV8Script);
    if (!scripts) return undefined;
    return new Map(
      scripts.map(({path, code: codeId, ranges}) => [
        placePath(path),
        {code: this.#sharedValues.get(codeId), ranges},
      ]),
    );
  }

  #planOf(members: OptionalMembers): ShardPlan | undefined {
    if (!members.has('plan')) return undefined;
    const planId = members.get('plan');
    return parseAs(shardPlan, this.#sharedValues.get(planId), 'plan');
  }
}
