import {fileWithHits} from '../../support/builders';
import {debriefIn} from '../../support/commandLine';
import {matrix} from '../../support/longTests';

const THRESHOLDS = {'t.json': {global: {lines: 1}}};
const summary = (file, covered) => ({
  total: {lines: {total: 4, covered}},
  [file]: {lines: {total: 4, covered}},
});

test("of c8's folder, the raw files are passed over", async () => {
  const files = {
    'coverage/coverage-final.json': {'a.js': fileWithHits([1, 0])},
    'coverage/tmp/coverage-1-2-0.json': {result: []},
  };
  expect(await debriefIn(files, 'merge coverage')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Lines: 50% (1/2)'),
  });
  expect((await debriefIn(files, 'merge coverage/tmp/coverage-1-2-0.json')).stderr).toContain(
    "it is V8's raw coverage",
  );
});

test('summaries of different packages are added up', async () => {
  const files = {
    'coverage/a/coverage-summary.json': summary('a/x.js', 1),
    'coverage/b/coverage-summary.json': summary('b/x.js', 4),
    'coverage/c/coverage-summary.json': summary('c/x.js', 0),
    'coverage/c/coverage-final.json': {'c/x.js': fileWithHits([1, 0])},
  };
  expect((await debriefIn({...files, ...THRESHOLDS}, 'check coverage --thresholds t.json')).stdout).toContain(
    'Lines: 60% (6/10)',
  );
});

test('two summaries of one file are refused', async () => {
  expect(
    await debriefIn(
      {'a.json': summary('x.js', 1), 'b.json': summary('x.js', 2), ...THRESHOLDS},
      'check a.json b.json --thresholds t.json',
    ),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('x.js is in both a.json and b.json'),
  });
});

matrix(['.nyc_output', '.nyc_output/**/*.json', '.nyc_output/*'])(
  "nyc's working files are passed over in %s",
  async input => {
    const files = {
      '.nyc_output/1.json': {'a.js': fileWithHits([1, 0])},
      '.nyc_output/processinfo/1.json': {parent: null, pid: 1},
      '.nyc_output/processinfo/index.json': {processes: {}},
    };
    expect(await debriefIn(files, `merge ${input}`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Lines: 50% (1/2)'),
    });
  },
);

test('of several folders of shard files further down, none is chosen', async () => {
  const files = {'a/debrief-shards/1.debrief': '', 'packages/b/debrief-shards/1.debrief': ''};
  expect(await debriefIn(files, 'merge debrief-shards/')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(
      'there are shard files in a/debrief-shards and packages/b/debrief-shards',
    ),
  });
});
