import {readdirSync, readFileSync} from 'node:fs';
import path from 'node:path';
import {buildSync} from 'esbuild';
import {sumOf} from '../../../../src/base/numbers';
import {testCase, testFile} from '../../../support/builders';
import {debriefIn} from '../../../support/commandLine';
import {REPOSITORY, temporaryFolder} from '../../../support/files';
import {longTest, matrix} from '../../../support/longTests';
import {start, waitUntil} from '../../../support/processes';
import {createPlainProject} from '../../../support/project';
import {environmentWith} from '../../../support/runnerProject';
import {parseShard, shardBytes} from '../../../support/shardFiles';
import {ALL_OUTPUTS} from '../../../support/verdicts';

// The arithmetic of phases and hints has unit tests. These runs show that Jest's real figures reach it, and assert
// only lower bounds, so a busy machine changes nothing.
const pause = ms => `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${ms});`;
const wait = ms => `new Promise(resolve => setTimeout(resolve, ${ms}))`;
const sum = phases => sumOf(Object.values(phases), Number);

test('in band, the phases account for the run, and are in every output and in shard files', async () => {
  const project = createPlainProject(
    {
      'setup.js': pause(30),
      'slow-import.js': pause(1200),
      'a.test.js': `require('./slow-import'); test('a', () => ${wait(40)}); afterAll(() => ${wait(50)});`,
      'concurrent.test.js': `test.concurrent.each([1, 2, 3, 4])('%d', () => ${wait(60)}); afterAll(() => ${wait(40)});`,
      'retried.test.js': `jest.retryTimes(1); let n = 0; test('r', () => { ${pause(30)} expect(n++).toBe(1); });`,
      'fake.test.js': "jest.useFakeTimers({now: 0}); test('f', () => { jest.advanceTimersByTime(1e9); });",
      'broken.test.js': 'const = 1;',
    },
    {options: {...ALL_OUTPUTS, shardDir: 'shards'}, config: {setupFilesAfterEnv: ['./setup.js']}},
  );
  const {stdout} = await project.jest(['--coverage', '--runInBand']);
  const {time, testFiles} = project.json('out.json');
  const phasesOf = name => testFiles.find(file => file.path === `${name}.test.js`).phases;

  expect(time.workers).toBe(1);
  expect(sum(time.phases)).toBeLessThanOrEqual(time.wallMs);
  expect(sum(time.phases)).toBeGreaterThanOrEqual(0.95 * time.wallMs);
  expect(testFiles.flatMap(({phases}) => Object.values(phases)).filter(ms => ms < 0)).toEqual([]);
  for (const [name, phase, leastMs] of [
    ['a', 'setup', 30],
    ['a', 'load', 1200],
    ['a', 'tests', 40],
    ['a', 'other', 50],
    ['concurrent', 'other', 40],
    ['retried', 'tests', 60],
  ]) {
    expect([name, phase, phasesOf(name)[phase] >= leastMs - 5]).toEqual([name, phase, true]);
  }
  expect(phasesOf('broken')).toMatchObject({environment: null, tests: null});
  // The run has failed, so the terminal leaves the time out.
  expect(stdout).not.toMatch(/Time Spent|Slowest Files/);
  expect(project.read('out.md')).toMatch(/Time Spent: [\w +-]+ \d+%/);
  expect(project.read('report.html')).toContain('Where the time went');

  await project.debrief(['merge', 'shards', '--json-file=merged.json']);
  expect(project.json('merged.json').time).toEqual(time);
});

test('a real run records what the hints need, and gives a hint', async () => {
  const project = createPlainProject(
    {
      'like-jsdom.js': `module.exports = class extends require(${JSON.stringify(require.resolve('jest-environment-node'))}).default {
        constructor(...args) { super(...args); ${pause(50)} }
      };`,
      'setup.js': pause(30),
      'used.js': 'exports.f = () => 1;',
      'unused.js': 'exports.f = () => 1;',
      'index.js': "exports.used = require('./used'); exports.unused = require('./unused');",
      'node.test.js': "/** @jest-environment node */\ntest('a', () => void require('./index').used.f());",
      // Jest's copy reads every member of the counters. This one is as slow to read as a large project's maps.
      'dom.test.js': `require('./used'); test('a', () => {
        const [entry] = Object.values(__coverage__);
        entry.statementMap = new Proxy(entry.statementMap, {ownKeys(target) { ${pause(1100)} return Reflect.ownKeys(target); }});
      });`,
    },
    {
      options: {jsonFile: 'out.json', shardDir: 'shards'},
      config: {testEnvironment: './like-jsdom.js', setupFiles: ['./setup.js']},
    },
  );
  expect((await project.jest(['--coverage', '--runInBand'])).status).toBe(0);
  const folder = path.join(project.dir, 'shards');
  const {testFiles} = parseShard(readFileSync(path.join(folder, readdirSync(folder)[0])));
  const timingOf = name => testFiles.find(file => file.path === `${name}.test.js`).timing;

  expect(timingOf('dom').phases.environment).toBeGreaterThanOrEqual(45);
  expect(timingOf('dom').phases.setup).toBeGreaterThanOrEqual(25);
  expect(timingOf('node').modules).toEqual({loaded: 2, called: 1});
  expect(project.json('out.json').hints.join('\n')).toContain('set fastCoverage: true');
});

test('beforeAll and afterAll are a phase with the setup file, and named beside loading without it', async () => {
  const wait = ms => `() => new Promise(done => setTimeout(done, ${ms}))`;
  const files = {'a.test.js': `beforeAll(${wait(2000)}); afterAll(${wait(300)}); test('a', () => {});`};
  const [measured, unmeasured] = await Promise.all(
    [['jest-debrief/setup'], []].map(async setupFilesAfterEnv => {
      const project = createPlainProject(files, {
        options: {jsonFile: 'out.json'},
        config: {setupFilesAfterEnv},
      });
      const {stdout} = await project.jest();
      return {stdout, ...project.json('out.json')};
    }),
  );
  expect(measured.time.phases.hooks).toBeGreaterThan(2250);
  expect(measured.stdout).toContain('beforeAll and afterAll');
  expect(measured.hints.join()).not.toContain('import');
  expect(unmeasured.time.phases.hooks).toBeNull();
  expect(unmeasured.stdout).toContain('loading modules + beforeAll');
  expect(unmeasured.hints.join()).not.toContain('profileImports');
});

test('a run in workers records how many there were', async () => {
  const files = {'a.test.js': "test('a', () => {});", 'b.test.js': "test('b', () => {});"};
  const project = createPlainProject(files, {options: {jsonFile: 'out.json'}});
  await project.jest(['--maxWorkers=2']);
  expect(project.json('out.json').time.workers).toBe(2);
});

test('a merge has a hint about uneven shards, and none about even ones', async () => {
  const shard = (index, ...durations) =>
    shardBytes(index, 2, {
      run: {endTime: 1000 + sumOf(durations, Number)},
      testFiles: durations.map((ms, i) =>
        testFile(`${index}-${i}.js`, [testCase('t')], {
          startTime: 1000 + i * ms,
          endTime: 1000 + (i + 1) * ms,
        }),
      ),
    });
  const merge = async (...shards) =>
    (
      await debriefIn(
        {...Object.fromEntries(shards.map((bytes, i) => [`in/${i}.debrief`, bytes]))},
        'merge in',
      )
    ).stdout;
  expect(await merge(shard(1, 5000, 5000), shard(2, 1000, 1000))).toMatch(
    /Shard Times: Shard 1\/2 10.0s, Shard 2\/2 2.00s\nHint: .* save up to 4.00s/,
  );
  expect(await merge(shard(1, 3000, 3000), shard(2, 3000, 3000))).not.toContain('Hint');
});

matrix([
  ['in band', true, "require('fs').readSync(0, Buffer.alloc(1))"],
  ['in a worker', false, 'process.stdin.resume()'],
])(
  'a file that hangs %s is named once with its test, and the watch keeps no process alive',
  async (_, mayBeInBand, wait) => {
    const outfile = path.join(temporaryFolder(), 'watch.js');
    buildSync({
      entryPoints: [path.join(REPOSITORY, 'src/jest/timing/HangWatch.ts')],
      outfile,
      bundle: true,
      platform: 'node',
    });
    const script = `const watch = new (require(${JSON.stringify(outfile)}).HangWatch)(300);
    const start = label => watch.start(label, Date.now(), {mayBeInBand: ${mayBeInBand}});
    start('quick.test.js').end(1);
    const stuck = start('stuck.test.js');
    ['done', 'spins', 'concurrent'].forEach(stuck.startTest); stuck.endTest('done');
    setTimeout(() => ${wait}, 50);`;
    const {child, seen, done} = start('sh', ['-c', 'cat | "$@"', 'sh', process.execPath, '-e', script]);
    await waitUntil(() => seen.stderr.includes('stuck'));
    child.stdin.end('x');
    expect(await done).toMatchObject({
      status: 0,
      stderr: "jest-debrief: Still waiting for stuck.test.js after 300ms, in the test 'spins'.\n",
    });
  },
);

matrix([
  ['in band', ['--runInBand'], true],
  ['with workers', ['--maxWorkers=2'], false],
  ['with workers and a serial runner', ['--maxWorkers=2', '--runner=./serialRunner.js'], true],
])('a thread watches for hangs only if a test can block the main thread: %s', async (_, args, hasThread) => {
  const jestRunner = JSON.stringify(require.resolve('jest-runner'));
  const project = createPlainProject({
    'logThreads.js': "process.on('worker', () => console.error('A thread has started'));",
    'serialRunner.js': `module.exports = class extends require(${jestRunner}).default { isSerial = true; };`,
    'a.test.js': `test('a', () => ${wait(10)});`,
    'b.test.js': `test('b', () => ${wait(10)});`,
  });

  const {status, stderr} = await project.jest(args, {env: {NODE_OPTIONS: '--require ./logThreads.js'}});

  expect(status).toBe(0);
  expect(stderr.includes('A thread has started')).toBe(hasThread);
});

longTest("with the setup file, a slow teardown is the test environment's time", async () => {
  const project = createPlainProject(
    {
      'a.test.js': "test('a', () => {});",
      'environment.js': environmentWith('', `async teardown() { await ${wait(500)}; }`),
    },
    {
      options: {jsonFile: 'out.json'},
      config: {testEnvironment: './environment.js', setupFilesAfterEnv: ['jest-debrief/setup']},
    },
  );
  await project.jest();
  expect(project.json('out.json').time.phases.environment).toBeGreaterThanOrEqual(495);
});

longTest('a file whose worker dies has no phases', async () => {
  const project = createPlainProject(
    {
      'a.test.js': "test('t', () => void process.kill(process.pid, 'SIGKILL'));",
      'b.test.js': "test('t', () => {});",
    },
    {options: {jsonFile: 'out.json'}},
  );
  await project.jest(['--maxWorkers=2']);
  expect(project.json('out.json').testFiles.map(({phases}) => phases.load === null)).toEqual([true, false]);
});
