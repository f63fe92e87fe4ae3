import {readdirSync} from 'node:fs';
import path from 'node:path';
import {gzipSync} from 'node:zlib';
import {EntryReader} from '../../../../src/coverage/read/EntryReader';
import {ID_CHARS} from '../../../../src/shards/format/gzipMembers';
import {ShardReader} from '../../../../src/shards/format/ShardReader';
import {fileWithHits} from '../../../support/builders';
import {debriefIn} from '../../../support/commandLine';
import {temporaryFolder} from '../../../support/files';
import {parseShard, shardBytes, version1ShardBytes} from '../../../support/shardFiles';

const bytesOf = index =>
  shardBytes(index, 2, {
    coverage: {'src/a.js': fileWithHits([0, index, 0])},
    sources: {'src/a.js': 'the source'},
  });

async function readAll(...contents) {
  const folder = temporaryFolder({...contents});
  const reader = new ShardReader(new EntryReader(), () => false);
  const inputs = [];
  for (const name of readdirSync(folder)) {
    inputs.push({...(await reader.read(path.join(folder, name), '')), addRepeats: undefined});
  }
  return inputs;
}

test('what an earlier shard had is not inflated again', async () => {
  const second = bytesOf(2);
  const sharedAt = second.indexOf(parseShard(second).sources['src/a.js'], 0, 'latin1') + ID_CHARS;
  second.fill(0xff, sharedAt, sharedAt + 8);
  await expect(readAll(second)).rejects.toThrow('its compressed data is damaged');
  const inputs = await readAll(bytesOf(1), second);
  expect(inputs[1].run.sources.get('src/a.js')).toBe('the source');
  expect(inputs[1].coverage[0][1].statementMap).toBe(inputs[0].coverage[0][1].statementMap);
});

test('a file that was gzipped anew reads the same', async () => {
  expect(await readAll(gzipSync(JSON.stringify(parseShard(bytesOf(1)))))).toEqual(await readAll(bytesOf(1)));
});

test('a file that is cut anywhere is refused', async () => {
  const bytes = bytesOf(1);
  for (let length = 0; length < bytes.length; length += 23) {
    await expect(readAll(bytes.subarray(0, length))).rejects.toThrow(
      /^Cannot read \S+: it is (truncated|empty)/,
    );
  }
});

test('versions 1 and 2 merge together', async () => {
  const {stdout} = await debriefIn(
    {'1.debrief': version1ShardBytes(1, 2), '2.debrief': bytesOf(2)},
    'merge 1.debrief 2.debrief',
  );
  expect(stdout).toContain('Lines: 66.66% (2/3)');
});

test('entries with the maps of an earlier shard are added up, but only those of shards that are admitted', async () => {
  const files = {'in/1.debrief': bytesOf(1), 'in/2.debrief': bytesOf(2), 'in/3.debrief': bytesOf(2)};
  const {json} = await debriefIn(files, 'merge in --skip-invalid --coverage-file out.json');
  expect(Object.values(json('out.json'))).toMatchObject([{s: {0: 0, 1: 3, 2: 0}}]);
});

test('counts that do not fit their maps are refused, also in a repeat', async () => {
  const shard = parseShard(bytesOf(2));
  shard.coverage[0][3].pop();
  expect(
    (
      await debriefIn(
        {'1.debrief': bytesOf(1), '2.debrief': gzipSync(JSON.stringify(shard))},
        'merge 1.debrief 2.debrief',
      )
    ).stderr,
  ).toContain('the counts of src/a.js do not fit its maps');
});

test('a warning about different code names the shard whose repeated entry had hits', async () => {
  const hitsByShard = [
    [0, 0],
    [0, 0],
    [1, 0],
    [1, 0, 0],
  ];
  const files = Object.fromEntries(
    hitsByShard.map((hits, i) => [
      `${i + 1}.debrief`,
      shardBytes(i + 1, 4, {coverage: {'src/a.js': fileWithHits(hits)}}),
    ]),
  );
  const {stdout, stderr} = await debriefIn(files, 'merge .');
  expect(stdout + stderr).toMatch(
    /different statements, functions or branches in \S*3.debrief and \S*4.debrief/,
  );
});
