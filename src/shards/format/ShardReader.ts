import {array} from 'valibot';
import type {GenericSchema} from 'valibot';
import {normalizePath} from '../../base/paths';
import {describeValue, isRecord} from '../../base/records';
import type {EntryReader} from '../../coverage/read/EntryReader';
import type {JsonReader} from '../../io/json/JsonReader';
import {readJsonFile} from '../../io/json/readJsonFile';
import {ReusedBuffer} from '../../io/ReusedBuffer';
import {FIELDS, parseAs} from '../../io/json/schema';
import type {FileCoverage} from '../../model/coverage';
import type {Input} from '../../model/input';
import {unpackRecords} from '../../model/coverageByTestFile';
import type {Run} from '../../model/run';
import type {TestFile} from '../../model/testFile';
import type {Maps} from './flatCounts';
import {inflateUnknown} from './gzipMembers';
import {placeTestFile} from '../placeInRepository';
import type {Plan} from '../plan';
import {member, readStart} from './readShard';
import {RepeatedEntries, toEntry, type FlatEntry} from './RepeatedEntries';
import {shardAttachment, shardPlan, shardCoverageRecords, shardTestFile, shardV8Script} from './schemas';

export interface ShardInput extends Input {
  run: Run;
  plan?: Plan;
  /** Call it once the shard is admitted. What it adds comes from `ShardReader.repeated`. */
  addRepeats: () => void;
}

const damaged = (cause: string): Error => new Error(`it is a damaged shard file: ${cause}`);

/** Reads the shard files of one merge. What several of them share is inflated, parsed and kept once. */
export class ShardReader {
  readonly #shared = new Map<unknown, unknown>();
  readonly repeated = new RepeatedEntries();
  readonly #buffer = new ReusedBuffer();
  readonly #entryReader: EntryReader;
  readonly #hasSource: (path: string) => boolean;

  constructor(entryReader: EntryReader, hasSource: (path: string) => boolean) {
    this.#entryReader = entryReader;
    this.#hasSource = hasSource;
  }

  /** `prefix` goes in front of every path, where runs have different roots in one repository. */
  read(file: string, prefix: string): Promise<ShardInput> {
    const chunks = inflateUnknown(file, this.#buffer, id => this.#shared.has(id));
    return readJsonFile(file, json => this.#readDocument(json, file, prefix), {chunks});
  }

  async #readDocument(json: JsonReader, file: string, prefix: string): Promise<ShardInput> {
    const place = (path: string): string => (prefix ? normalizePath(prefix + path) : path);
    const keys = json.keys();
    const {header, version} = (await readStart(json, keys)) ?? {};
    if (!header) throw new Error('it is not a shard file');
    const isInline = version === 1;

    const files: TestFile[] = [];
    await member(keys, 'testFiles');
    for await (const item of json.items()) {
      files.push(placeTestFile(parseAs(shardTestFile, item, `testFiles.${files.length}`), prefix));
    }

    if (!isInline) {
      await member(keys, 'shared');
      for await (const item of json.items()) {
        if (Array.isArray(item) && !this.#shared.has(item[0])) this.#shared.set(item[0], item[1]);
      }
    }

    const values = new Map<string, unknown>();
    await member(keys, 'coverage');
    const firsts = isInline ? [] : await this.#readFlatEntries(json, place);
    for (const flat of firsts) values.set(flat[0], toEntry(flat, Object(this.#valueOf(flat[1])) as Maps));
    if (isInline) {
      for await (const path of json.keys()) {
        values.set(place(path), await this.#entryReader.read(json, place(path)));
      }
    }

    await member(keys, 'sources');
    const sources = isInline
      ? await this.#readInlineSources(json, place)
      : new Map(
          this.#entriesOf(await json.value()).map(([path, text]) => [
            place(path),
            parseAs(FIELDS.text, text, `sources.${path}`),
          ]),
        );

    // A later release of the same version may add members, which are passed over.
    const optional = new Map<string, unknown>();
    for await (const key of keys) {
      const items: unknown[] = [];
      const isList = await json.nextIs('array');
      if (isList) for await (const item of json.items()) items.push(item);
      optional.set(key, isList ? items : await json.value());
    }
    const listOf = <Item>(name: string, schema: GenericSchema<unknown, Item>): Item[] | undefined =>
      optional.has(name) ? parseAs(array(schema), optional.get(name), name) : undefined;
    const bodies = listOf('attachments', shardAttachment);
    const reach = listOf('reach', shardCoverageRecords);
    const scripts = listOf('v8Scripts', shardV8Script);

    const {entries, warnings} = await this.#entryReader.finish(values, file);
    return {
      run: {
        ...header.run,
        files,
        sources,
        attachments: bodies && new Map(bodies.map(({id, base64}) => [id, Buffer.from(base64, 'base64')])),
        coverageByTestFile: reach && {
          recordsBySource: new Map(
            reach.map(({path, traces}) => [place(path), unpackRecords(traces, files)]),
          ),
        },
        obsoleteSnapshotFiles: header.run.obsoleteSnapshotFiles.map(place),
      },
      coverage: header.coverage === 'present' ? entries : undefined,
      warnings,
      addRepeats: () => {
        if (!isInline) this.repeated.addHeld();
        for (const flat of firsts) this.repeated.learn(flat, values.get(flat[0]) as FileCoverage);
      },
      v8Scripts:
        scripts &&
        new Map(scripts.map(({path, code, ranges}) => [place(path), {code: this.#valueOf(code), ranges}])),
      plan: optional.has('plan')
        ? parseAs(shardPlan, this.#valueOf(optional.get('plan')), 'plan')
        : undefined,
    };
  }

  async #readInlineSources(json: JsonReader, place: (path: string) => string): Promise<Map<string, string>> {
    const sources = new Map<string, string>();
    for await (const path of json.keys()) {
      const text = this.#hasSource(place(path)) ? await json.skip() : await json.value();
      if (typeof text === 'string') sources.set(place(path), text);
    }
    return sources;
  }

  #valueOf(id: unknown): unknown {
    if (!this.#shared.has(id)) throw damaged(`it refers to ${describeValue(id)}, which it does not have`);
    return this.#shared.get(id);
  }

  /** An object of ids, with each replaced by its value. */
  #entriesOf(ids: unknown): [string, unknown][] {
    if (!isRecord(ids)) throw damaged(`it has ${describeValue(ids)} in place of an object`);
    return Object.entries(ids).map(([key, id]) => [key, this.#valueOf(id)]);
  }

  async #readFlatEntries(json: JsonReader, place: (path: string) => string): Promise<FlatEntry[]> {
    const firsts: FlatEntry[] = [];
    this.repeated.startShard();
    for await (const item of json.items()) {
      if (!Array.isArray(item) || typeof item[0] !== 'string' || !Array.isArray(item[3])) {
        throw damaged(`it has ${describeValue(item)} in place of a file's coverage`);
      }
      const flat = item as FlatEntry;
      flat[0] = place(flat[0]);
      if (!this.repeated.hold(flat)) firsts.push(flat);
    }
    return firsts;
  }
}
