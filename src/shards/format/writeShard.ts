// Writes the current version of the shard format, which `constants.ts` describes.
import {createHash} from 'node:crypto';
import {locationMapsOf} from '../../coverage/counters';
import {arrayPieces, batched} from '../../io/json/jsonPieces';
import {packRecords, testFilePositions} from '../../model/coverageByTestFile';
import type {Run} from '../../model/run';
import type {ShardPlan} from '../plan';
import {portableHash} from '../portable';
import {COVERAGE_BY_TEST_FILE_KEY, SHARD_EXTENSION, SHARD_FORMAT, SHARD_VERSION} from './constants';
import {flattenCounts} from './flatCounts';
import {gzipMember, ID_CHARS} from './gzipMembers';
import type {ShardHeader} from './schemas';

const MIN_WRITE_BYTES = 1024 * 1024;

/** What goes into a shard file besides the run. */
interface ShardExtras {
  header: Omit<ShardHeader, 'run'>;
  plan?: ShardPlan;
}

/** The ids by which the rest of the file refers to the values in `shared`. */
interface SharedIds {
  mapsIdByPath: Map<string, string>;
  sourceIdByPath: Map<string, string>;
  /** In each script, `code` is an id. */
  v8Scripts: {path: string; code: string; ranges: unknown}[];
  planId?: string;
}

/** Compresses text that is not shared with other shards, so its gzip members need no id. */
function* unsharedMembers(pieces: Iterable<string>): Generator<Buffer> {
  for (const text of batched(pieces)) yield gzipMember(text);
}

/** An empty list is left out of the file. */
function* optionalListMembers(key: string, items: unknown[]): Generator<Buffer> {
  if (items.length === 0) return;
  yield* unsharedMembers([`,\n"${key}":`, ...arrayPieces(items, item => JSON.stringify(item))]);
}

function storedHeader(header: ShardExtras['header'], run: Run): object {
  const storedMembers = Object.entries(header).map(([key, value]): [string, unknown] => [
    key === 'invocationId' ? 'rerunId' : key,
    value,
  ]);
  const storedRun = {
    ...run,
    // `JSON.stringify` leaves these out. All but `coverageFault` have their own place in the file.
    files: undefined,
    coverage: undefined,
    sources: undefined,
    attachments: undefined,
    coverageByTestFile: undefined,
    imports: undefined,
    coverageFault: undefined,
    // Release 0.2.0 reads this version of the format too, and requires `remembersFailures`.
    rerun: {...run.rerun, shell: undefined, remembersFailures: false},
  };
  return {...Object.fromEntries(storedMembers), run: storedRun};
}

/** Yields the `shared` list without its closing bracket, and returns the ids of the values in it. */
function* sharedValueMembers({coverage, sources}: Run, plan?: ShardPlan): Generator<Buffer, SharedIds> {
  const writtenIds = new Set<string>();
  function* share(value: unknown): Generator<Buffer, string> {
    const json = JSON.stringify(value);
    const id = createHash('sha256').update(json).digest('base64url').slice(0, ID_CHARS);
    if (!writtenIds.has(id)) yield gzipMember(`,\n["${id}",${json}]`, id);
    writtenIds.add(id);
    return id;
  }

  // The list starts with null, so that every value has a comma before it. The JSON then stays valid whichever values
  // a reader skips.
  yield gzipMember(',\n"shared":[null');
  const ids: SharedIds = {mapsIdByPath: new Map(), sourceIdByPath: new Map(), v8Scripts: []};
  for (const [path, entry] of coverage?.files ?? []) {
    const mapsId = yield* share(locationMapsOf(entry));
    ids.mapsIdByPath.set(path, mapsId);
  }
  for (const [path, text] of sources) {
    const sourceId = yield* share(text);
    ids.sourceIdByPath.set(path, sourceId);
  }
  for (const [path, {code, ranges}] of coverage?.v8Scripts ?? []) {
    const codeId = yield* share(code);
    ids.v8Scripts.push({path, code: codeId, ranges});
  }
  if (plan) ids.planId = yield* share(plan);
  return ids;
}

function storedAttachments({attachments}: Run): unknown[] {
  return [...(attachments ?? [])].map(([id, body]) => ({id, base64: Buffer.from(body).toString('base64')}));
}

function storedCoverageByTestFile({files, coverageByTestFile}: Run): unknown[] {
  const positions = testFilePositions(files);
  return [...(coverageByTestFile?.recordsBySource ?? [])].map(([path, records]) => ({
    path,
    traces: packRecords(records, positions),
  }));
}

function storedImports({imports}: Run): unknown[] {
  return [...(imports ?? [])].map(([path, cost]) => [path, {...cost, importers: [...cost.importers]}]);
}

function* shardMembers(run: Run, {header, plan}: ShardExtras): Generator<Buffer> {
  const headerJson = JSON.stringify(storedHeader(header, run));
  yield gzipMember(
    `{"format":"${SHARD_FORMAT}","version":${SHARD_VERSION},\n"header":${headerJson},\n"testFiles":`,
  );
  yield* unsharedMembers(arrayPieces(run.files, testFile => JSON.stringify(testFile)));

  const {mapsIdByPath, sourceIdByPath, v8Scripts, planId} = yield* sharedValueMembers(run, plan);

  yield gzipMember('],\n"coverage":');
  const coveragePieces = arrayPieces(run.coverage?.files ?? [], ([path, entry]) =>
    JSON.stringify([path, mapsIdByPath.get(path), entry.all, flattenCounts(entry)]),
  );
  yield* unsharedMembers(coveragePieces);

  const sourcesJson = JSON.stringify(Object.fromEntries(sourceIdByPath));
  const planMember = planId === undefined ? '' : `,"plan":"${planId}"`;
  yield gzipMember(`,\n"sources":${sourcesJson}${planMember}`);

  yield* optionalListMembers('v8Scripts', v8Scripts);
  yield* optionalListMembers('attachments', storedAttachments(run));
  yield* optionalListMembers(COVERAGE_BY_TEST_FILE_KEY, storedCoverageByTestFile(run));
  yield* optionalListMembers('imports', storedImports(run));
  yield gzipMember('}\n');
}

/** Yields the bytes of a shard file. Its many small gzip members are joined, so that there are few writes. */
export function* shardFile(run: Run, extras: ShardExtras): Generator<Buffer> {
  let batch: Buffer[] = [];
  let batchBytes = 0;
  for (const member of shardMembers(run, extras)) {
    batch.push(member);
    batchBytes += member.length;
    if (batchBytes >= MIN_WRITE_BYTES) {
      yield Buffer.concat(batch);
      batch = [];
      batchBytes = 0;
    }
  }
  yield Buffer.concat(batch);
}

/**
 * The name depends on the command and the configuration, so only another run of the same shard overwrites the file. A
 * retry runs only what the one before it left failing, so each retry keeps a file of its own.
 */
export function shardFileName(
  header: Omit<ShardHeader, 'run'>,
  isSharded: boolean,
  {startTime}: Run,
): string {
  const {commandId, retryOf, configId, settingsId, options, index, total, rootDir} = header;
  const stem = isSharded ? `shard-${index}-of-${total}` : 'run';
  const retrySuffix = retryOf ? `_retry_${startTime}` : '';
  const hash = portableHash([retryOf ?? commandId, configId, settingsId, options.title], rootDir);
  return `${stem}-${hash}${retrySuffix}${SHARD_EXTENSION}`;
}
