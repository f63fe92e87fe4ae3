import {createHash} from 'node:crypto';
import {arrayPieces, batched} from '../../io/json/jsonPieces';
import {packRecords, positionsOf} from '../../model/coverageByTestFile';
import type {Run} from '../../model/run';
import {flatten} from './flatCounts';
import {SHARD_EXTENSION, SHARD_FORMAT, SHARD_VERSION} from './constants';
import {gzipMember, ID_CHARS} from './gzipMembers';
import type {Plan} from '../plan';
import {portableHash} from '../portable';
import type {ShardHeader} from './schemas';

const WRITE_BYTES = 1024 * 1024;

/** What goes into a shard file beside the run. */
interface ShardExtras {
  header: Omit<ShardHeader, 'run'>;
  plan?: Plan;
}

function* ownMembers(pieces: Iterable<string>): Generator<Buffer> {
  for (const text of batched(pieces)) yield gzipMember(text);
}

function* shardMembers(
  {files, coverage, sources, attachments: bodies, coverageByTestFile: ownReach, ...rest}: Run,
  {header, plan}: ShardExtras,
): Generator<Buffer> {
  // Release 0.2.0 reads this version of the format too, and requires `remembersFailures`.
  const run = {...rest, coverageFault: undefined, rerun: {...rest.rerun, remembersFailures: false}};
  const start = `{"format":"${SHARD_FORMAT}","version":${SHARD_VERSION},\n"header":${JSON.stringify({...header, run})},\n"testFiles":`;
  yield gzipMember(start);
  yield* ownMembers(arrayPieces(files, file => JSON.stringify(file)));

  // The list starts with a value of its own, so that any of the others can be left out with its comma.
  yield gzipMember(',\n"shared":[null');
  const written = new Set<string>();
  function* share(value: unknown): Generator<Buffer, string> {
    const json = JSON.stringify(value);
    const id = createHash('sha256').update(json).digest('base64url').slice(0, ID_CHARS);
    if (!written.has(id)) yield gzipMember(`,\n["${id}",${json}]`, id);
    written.add(id);
    return id;
  }
  const [mapsIds, sourceIds] = [new Map<string, string>(), new Map<string, string>()];
  for (const [path, {statementMap, fnMap, branchMap}] of coverage?.files ?? []) {
    mapsIds.set(path, yield* share({statementMap, fnMap, branchMap}));
  }
  for (const [path, text] of sources) sourceIds.set(path, yield* share(text));
  const v8Scripts = [];
  for (const [path, {code, ranges}] of coverage?.v8Scripts ?? []) {
    v8Scripts.push({path, code: yield* share(code), ranges});
  }
  const optional = {plan: plan && (yield* share(plan))};

  yield gzipMember('],\n"coverage":');
  yield* ownMembers(
    arrayPieces(coverage?.files ?? [], ([path, entry]) =>
      JSON.stringify([path, mapsIds.get(path), entry.all, flatten(entry)]),
    ),
  );
  yield gzipMember(
    `,\n${JSON.stringify({sources: Object.fromEntries(sourceIds), ...optional}).slice(1, -1)}`,
  );
  const attachments = [...(bodies ?? [])].map(([id, body]) => ({
    id,
    base64: Buffer.from(body).toString('base64'),
  }));
  const positions = positionsOf(files);
  const reach = [...(ownReach?.recordsBySource ?? [])].map(([path, traces]) => ({
    path,
    traces: packRecords(traces, positions),
  }));
  for (const [name, items] of Object.entries({v8Scripts, attachments, reach})) {
    if (items.length > 0) {
      yield* ownMembers([`,\n"${name}":`, ...arrayPieces<unknown>(items, item => JSON.stringify(item))]);
    }
  }
  yield gzipMember('}\n');
}

export function* shardFile(run: Run, extras: ShardExtras): Generator<Buffer> {
  let [batch, bytes]: [Buffer[], number] = [[], 0];
  for (const member of shardMembers(run, extras)) {
    batch.push(member);
    if ((bytes += member.length) < WRITE_BYTES) continue;
    yield Buffer.concat(batch);
    [batch, bytes] = [[], 0];
  }
  yield Buffer.concat(batch);
}

/** Only a rerun of the same shard of the same configuration has this name too. */
export function shardFileName(header: Omit<ShardHeader, 'run'>, isSharded: boolean): string {
  const {commandId, configId, settingsId, options, index, total, rootDir} = header;
  const id = portableHash([commandId, configId, settingsId, options.title], rootDir);
  return `${isSharded ? `shard-${index}-of-${total}` : 'run'}-${id}${SHARD_EXTENSION}`;
}
