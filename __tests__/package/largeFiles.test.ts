// Among the package's tests, because each takes half a minute and handles a gigabyte.
import {closeSync, openSync, statSync, writeSync} from 'node:fs';
import path from 'node:path';
import {gzipSync} from 'node:zlib';
import {fileWithHits} from '../support/builders';
import {debriefIn} from '../support/commandLine';
import {temporaryFolder} from '../support/files';
import {debrief} from '../support/processes';
import {parseShard, shardBytes} from '../support/shardFiles';

test('reads and writes files larger than the longest string', async () => {
  const cwd = temporaryFolder();
  const input = openSync(path.join(cwd, 'in.json'), 'w');
  const entry = JSON.stringify({
    ...fileWithHits([1, 0]),
    inputSourceMap: {mappings: 'A'.repeat(8 * 1024 * 1024)},
  });
  for (let i = 0; i < 66; i++) writeSync(input, `${i === 0 ? '{' : ','}"${i}.js":${entry}`);
  writeSync(input, '}');
  closeSync(input);

  expect(
    (await debrief(['merge', 'in.json', '--coverage-file', 'out.json', '--no-html'], {cwd})).status,
  ).toBe(0);
  expect(statSync(path.join(cwd, 'out.json')).size).toBeGreaterThan(2 ** 29);
  expect((await debrief(['merge', 'out.json', '--no-html'], {cwd})).stdout).toContain('Lines: 50% (66/132)');
});

test('a shard file that inflates past the limit is refused', async () => {
  // Gzip members in a row are one stream.
  const spaces = gzipSync(Buffer.alloc(64 * 1024 * 1024, ' '));
  const start = JSON.stringify(parseShard(shardBytes(1, 1))).slice(0, -1);
  const {status, stderr} = await debriefIn(
    {'bomb.debrief': Buffer.concat([gzipSync(start), ...Array(17).fill(spaces), gzipSync('}')])},
    'merge bomb.debrief',
  );
  expect(status).toBe(2);
  expect(stderr).toContain('Cannot read bomb.debrief: it inflates to more than the limit of 1 GiB');
});
