import path from 'node:path';
import {failedTest, fileWithHits, span, testFile} from '../../support/builders';
import {debriefIn} from '../../support/commandLine';
import {REPOSITORY, temporaryFolder, writeFiles} from '../../support/files';
import {matrix} from '../../support/longTests';
import {debrief} from '../../support/processes';
import {shardBytes, withMembers} from '../../support/shardFiles';

const [ONE, TWO, THREE] = [1, 2, 3].map(index => shardBytes(index, 3));
const inFolder = shards =>
  Object.fromEntries(Object.entries(shards).map(([name, bytes]) => [`shards/${name}.debrief`, bytes]));
const merge = (shards, flags = '') =>
  debriefIn(inFolder(shards), `merge shards --json-file out.json ${flags}`);

test('roots on different machines and systems are one project, for plain inputs beside the shards too', async () => {
  const shards = inFolder({1: ONE, 2: TWO, 3: shardBytes(3, 3, {header: {rootDir: 'C:/ci'}})});
  const result = await debriefIn(
    {...shards, 'e2e.json': {'c:\\ci\\src\\a.js': fileWithHits([0, 0, 4])}},
    'merge shards e2e.json --coverage-file out.json',
  );
  expect(result.status).toBe(0);
  expect(Object.entries(result.json('out.json'))).toMatchObject([
    [path.join(result.cwd, 'src/a.js'), {s: {0: 1, 1: 1, 2: 5}}],
  ]);
});

const INVALID = [
  [
    'repeated',
    {1: ONE, 2: TWO, '2-copy': TWO, 3: THREE},
    'shards/2.debrief (shard 2/3) is repeated: shards/2-copy.debrief is the same shard',
    3,
  ],
  [
    'from another commit',
    {1: shardBytes(1, 3, {run: {origin: {commit: 'bbbb'}}}), 2: TWO, 3: THREE},
    'shards/1.debrief (shard 1/3) is from commit bbbb, but shards/2.debrief is from aaaa',
    2,
  ],
  [
    'of another shard count',
    {1: ONE, 2: shardBytes(2, 4), 3: THREE},
    'shards/2.debrief (shard 2/4) has another shard count than shards/1.debrief',
    2,
  ],
  ['truncated', {1: ONE, 2: TWO.subarray(0, -30), 3: THREE}, 'shards/2.debrief: it is truncated', 2],
  ['empty', {1: ONE, 2: '', 3: THREE}, 'shards/2.debrief: it is empty', 2],
  [
    'damaged',
    {1: ONE, 2: Buffer.concat([TWO.subarray(0, -8), Buffer.alloc(8)]), 3: THREE},
    'shards/2.debrief: its compressed data is damaged',
    2,
  ],
  [
    'of a newer format',
    {1: ONE, 2: withMembers(TWO, {version: 3}), 3: THREE},
    'shards/2.debrief: its shard format (version 3) is newer',
    2,
  ],
  ['something else', {1: ONE, 2: '{"name": "app"}', 3: THREE}, 'shards/2.debrief: it is not a shard file', 2],
  [
    'wrong inside',
    {1: ONE, 2: withMembers(TWO, {testFiles: [{path: 7}]}), 3: THREE},
    'shards/2.debrief: testFiles.0.path is wrong',
    2,
  ],
];

matrix(INVALID, describe)('a shard that is %s', (_, shards, message, validShards) => {
  test('is exit 2, naming it, with nothing written', async () => {
    const {status, stderr, has} = await merge(shards, '--allow-missing-shards');
    expect(status).toBe(2);
    expect(stderr).toContain(message);
    expect([has('report.html'), has('out.json')]).toEqual([false, false]);
  });

  test('is left out whole with --skip-invalid, and the report is marked incomplete', async () => {
    const {status, stdout, json} = await merge(shards, '--skip-invalid');
    expect(status).toBe(0);
    expect(stdout).toContain(message);
    expect(json('out.json')).toMatchObject({
      incomplete: true,
      counts: {tests: validShards},
      coverage: {total: {lines: {covered: validShards}}},
    });
  });
});

test('a missing shard is exit 2 unless it is allowed, and then every output says so', async () => {
  for (const flags of ['', '--skip-invalid']) {
    expect(await merge({1: ONE, 3: THREE}, flags)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Missing shard 2/3.'),
    });
  }
  const {status, stdout, read} = await merge(
    {1: ONE, 3: THREE},
    '--allow-missing-shards --junit-file out.xml --markdown-file out.md',
  );
  expect(status).toBe(0);
  for (const output of [stdout, ...['report.html', 'out.json', 'out.xml', 'out.md'].map(read)]) {
    expect(output).toMatch(/incomplete.*Missing shard 2\/3/is);
  }
});

test('shards of two configurations do not fill in for each other', async () => {
  const {status, stderr} = await merge({
    1: shardBytes(1, 2),
    2: shardBytes(2, 2, {header: {configId: 'other', name: 'integration'}}),
  });
  expect(status).toBe(2);
  expect(stderr).toContain('Missing shard 2/2 of app.\nMissing shard 1/2 of integration.');
});

test('a shard that ran without coverage makes the merge incomplete', async () => {
  const {status, stdout} = await merge({
    1: ONE,
    2: TWO,
    3: shardBytes(3, 3, {header: {coverage: 'off'}, coverage: {}}),
  });
  expect(status).toBe(2);
  expect(stdout).toContain('Incomplete: shards/3.debrief has no coverage.');
});

test('whole runs of one configuration merge, with a warning about the overlap, but a copy does not', async () => {
  const [linux, windows] = [1, 2].map(startTime => shardBytes(1, 1, {run: {startTime}}));
  expect((await merge({linux, windows})).stdout).toContain('Warning: 1 test file ran in more than one input');
  expect((await merge({linux, copy: linux})).status).toBe(2);
});

test('the thresholds of separate runs all apply, the stricter where they meet, unless --thresholds replaces them', async () => {
  const run = (index, thresholds) =>
    shardBytes(1, 1, {header: {commandId: `run${index}`, options: {thresholds}}});
  const shards = inFolder({
    1: run(1, {global: {lines: 10, statements: 20}}),
    2: run(2, {global: {lines: 50}}),
  });
  const recorded = await debriefIn(shards, 'merge shards --json-file out.json');
  expect(recorded.status).toBe(1);
  expect(recorded.json('out.json').thresholds.global.checks).toMatchObject({
    lines: {threshold: 50},
    statements: {threshold: 20},
  });
  expect(
    (await debriefIn({...shards, 't.json': {global: {lines: 1}}}, 'merge shards --thresholds t.json')).status,
  ).toBe(0);
});

test('merged V8 branches are exact in their hits, and marked approximate wherever they show', async () => {
  const total = 12;
  const v8Entry = line => ({
    ...fileWithHits([1]),
    all: false,
    branchMap: {0: {type: 'branch', locations: [span(1)]}, 1: {type: 'branch', locations: [span(line)]}},
    b: {0: [1], 1: [line % 2]},
  });
  const header = {options: {thresholds: {global: {branches: 1}}}};
  const shards = Array.from({length: total}, (_, i) =>
    shardBytes(i + 1, total, {header, coverage: {'a.js': v8Entry(i + 2)}}),
  );
  const {stdout, read, json} = await merge(
    {...shards},
    '--markdown-file out.md --coverage-file coverage.json',
  );

  expect(Object.values(Object.values(json('coverage.json'))[0].b).flat()).toEqual([
    total,
    ...shards.map((_, i) => i % 2),
  ]);
  expect(stdout).toContain('Branches: 53.84% (7/13) (approximate)');
  expect(stdout).toContain('branches 53.84% (approximate), required 1%');
  for (const file of ['out.md', 'report.html']) expect(read(file)).toContain('Branches (approximate)');
});

test('shard files of format version 1 open whole', async () => {
  const {status, json, read} = await debriefIn(
    {},
    `merge ${path.join(REPOSITORY, '__tests__/fixtures/shard-v1')} --json-file out.json --junit-file out.xml`,
  );
  expect(status).toBe(1);
  expect(json('out.json')).toMatchObject({
    title: 'Example shop',
    commit: '0123456789abcdef',
    counts: {suites: 4, tests: 17, passed: 12, failed: 3, skipped: 1, pending: 1, flaky: 1},
    coverage: {total: {statements: {covered: 37, total: 43}, branches: {covered: 21, total: 25}}},
    thresholds: {global: {checks: {lines: {threshold: 80, actual: 53.84}}}},
  });
  expect(read('out.xml')).toContain('Subtotal in cents: 450');
  expect(read('report.html')).toContain('(`No VAT rate for ${country}`);');
});

matrix([
  ['babel', {covered: 21, total: 25}],
  ['v8', {covered: 29, total: 32}],
])('shard files of format version 2 open whole (%s)', async (provider, branches) => {
  const {json, read} = await debriefIn(
    {},
    `merge ${path.join(REPOSITORY, '__tests__/fixtures/shard-v2', provider)} --json-file out.json`,
  );
  const {counts, coverage, time, testFiles} = json('out.json');
  expect(counts).toMatchObject({suites: 4, tests: 17, passed: 12, failed: 3, flaky: 1});
  expect(coverage).toMatchObject({approximateBranches: false, total: {branches}});
  expect(time.phases.load).toBeGreaterThan(900);
  expect(testFiles.at(-1).tests[0]).toMatchObject({
    logs: [{type: 'log'}],
    attachments: [{name: 'quote.json', bytes: 29}],
  });
  expect(read('report.html')).toContain('No VAT rate for ${country}');
});

test('the runs of a matrix are told apart by title, but a title may also vary by shard', async () => {
  const titled = (index, title) => shardBytes(index, 2, {header: {options: {title}}});
  expect(
    (
      await merge({
        a: titled(1, 'Node 20'),
        b: titled(2, 'Node 20'),
        c: titled(1, 'Node 22'),
        d: titled(2, 'Node 22'),
      })
    ).status,
  ).toBe(0);
  expect(
    (await merge({a: titled(1, 'Node 20'), b: titled(2, 'Node 20'), c: titled(1, 'Node 22')})).stderr,
  ).toContain('Missing shard 2/2 of Node 22');
  expect((await merge({a: titled(1, 'Part 1'), b: titled(2, 'Part 2')})).status).toBe(0);
});

test('the runs of a matrix are told apart by their settings, but those may also vary by shard', async () => {
  const set = (index, settingsId) => shardBytes(index, 2, {header: {settingsId}});
  const three = {a: set(1, 'pg'), b: set(2, 'pg'), c: set(1, 'sqlite')};
  expect((await merge({...three, d: set(2, 'sqlite')})).json('out.json').counts.tests).toBe(4);
  expect((await merge(three)).stderr).toContain('Missing shard 2/2');
  expect((await merge({a: set(1, 'port 1'), b: set(2, 'port 2')})).status).toBe(0);
});

test('a shard is repeated if it ran once with tests and once without', async () => {
  const empty = shardBytes(3, 3, {header: {configId: undefined}, testFiles: []});
  expect(await merge({ONE, TWO, THREE, empty})).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('(shard 3/3) is repeated'),
  });
});

test('filtered runs make a merge partial, unless a whole run is among them or --whole is given', async () => {
  const run = (commandId, filter) => shardBytes(1, 1, {header: {commandId}, run: {filter}});
  const [unit, e2e, all] = [run('unit', 'a path filter'), run('e2e', 'a path filter'), run('all')];
  expect((await merge({unit, e2e})).json('out.json')).toMatchObject({
    filter: 'a path filter',
    warnings: expect.arrayContaining([expect.stringContaining('--whole')]),
  });
  expect((await merge({unit, e2e}, '--whole')).json('out.json').filter).toBeNull();
  expect((await merge({unit, all})).json('out.json').filter).toBeNull();
});

test('the baselines of several packages are not held against their sum', async () => {
  const ofPackage = folder =>
    shardBytes(1, 1, {
      header: {commandId: folder, options: {baselineFile: 'base.json'}},
      run: {origin: {commit: 'aaaa', folder}},
    });
  expect(await merge({a: ofPackage('a/'), b: ofPackage('b/')})).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('a/base.json does not exist'),
  });
});

test('plain coverage from this machine joins shards whose root is below the working directory', async () => {
  const cwd = temporaryFolder({'1.debrief': shardBytes(1, 1, {header: {rootFromCwd: 'app'}})});
  writeFiles(cwd, {'e2e.json': {[path.join(cwd, 'app/src/a.js')]: fileWithHits([0, 1, 0])}});
  expect((await debrief(['merge', '1.debrief', 'e2e.json'], {cwd})).stdout).toContain('Lines: 66.66% (2/3)');
});

test('shards of different commits with the same tree merge', async () => {
  const shard = index => shardBytes(index, 2, {run: {origin: {commit: `commit${index}`, tree: 'tree'}}});
  expect(
    (await debriefIn({'1.debrief': shard(1), '2.debrief': shard(2)}, 'merge 1.debrief 2.debrief')).status,
  ).toBe(0);
});

test("packages' failures have frames from the repository's root, and each its own rerun command", async () => {
  const testFiles = [testFile('a.test.js', [failedTest('t', 'Error: no\n    at f (a.test.js:2:1)')])];
  const shard = name =>
    shardBytes(1, 1, {testFiles, header: {commandId: name}, run: {origin: {folder: `${name}/`}}});
  const {stdout} = await debriefIn(
    {'a.debrief': shard('a'), 'b.debrief': shard('b')},
    'merge a.debrief b.debrief',
  );
  expect(stdout).toContain("'t' b/a.test.js:2:1");
  expect(stdout).toMatch(/Rerun: \(cd a && npx jest --runTestsByPath a.test.js\); \(cd b && /);
});

test("a merge of packages checks each one's baseline", async () => {
  const shard = (name, lines) => {
    const baseline = {total: {statements: 0, branches: 0, functions: 0, lines}, groups: {}};
    return shardBytes(1, 1, {
      header: {commandId: name, baseline, options: {baselineFile: 'base.json'}},
      run: {origin: {folder: `${name}/`}},
    });
  };
  const {status, stdout} = await debriefIn(
    {'a.debrief': shard('a', 30), 'b.debrief': shard('b', 40)},
    'merge a.debrief b.debrief',
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(/✖ b\/ total: .*below 40%.*\n.*✔ a\/ total: /);
});
