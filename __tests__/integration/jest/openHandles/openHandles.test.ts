import {expectExactlyTheLeaks, leakingProject} from '../../../support/leakSamples';
import {longTest, matrix} from '../../../support/longTests';
import {waitUntil} from '../../../support/processes';
import {createPlainProject} from '../../../support/project';
import {BY_NAME} from '../../../support/runnerProject';
import {ALL_OUTPUT_FLAGS, ALL_OUTPUTS, expectVerdict} from '../../../support/verdicts';

const SETUP = {setupFilesAfterEnv: ['jest-debrief/setup']};
const POLLS = "test('polls', () => { setInterval(() => {}, 1000); });";

matrix(['--runInBand', '--maxWorkers=2'])('under %s, names each leak and nothing else', async flag => {
  const project = leakingProject();
  const {status, stdout} = await project.jest([flag, '--forceExit']);
  expectExactlyTheLeaks(project);
  expect(status).toBe(0);
  expect(stdout).toContain(
    "- chain.test.js 'suite' - 'leaks': a timeout of 30ms that is set again, at app.js:4 (2 like this, in 2 test files)\n",
  );
});

longTest('the summary comes while Jest does not exit, and nothing is closed', async () => {
  const project = createPlainProject({'a.test.js': POLLS}, {config: SETUP, options: {summary: 'brief'}});
  const {child, seen, done} = project.start();
  await waitUntil(() => seen.stdout.includes('Result: PASSED') && seen.stderr.includes('Jest did not exit'));
  expect(seen.stdout).toContain("Open Handles:\n- a.test.js 'polls': an interval of 1s, at a.test.js:1\n");
  expect(child.exitCode).toBe(null);
  child.kill('SIGKILL');
  await done;
});

test('under --forceExit, a callback that fails while we wait does not fail the run', async () => {
  const late =
    "test('t', () => { setTimeout(() => { console.log('late'); throw new Error('late'); }, 900); });";
  const project = createPlainProject({'a.test.js': late}, {config: SETUP, options: ALL_OUTPUTS});
  expectVerdict(project, await project.jest(['--forceExit']), true);
  expect(project.json('out.json').openHandles).toEqual([]);
});

matrix([['--no-cache'], ['--workerIdleMemoryLimit=10MB']])(
  'under %s, a loop counts although Jest stops the worker before its timer fires',
  async flag => {
    const loops = "test('polls', () => { const poll = () => setTimeout(poll, 1000); poll(); });";
    const project = createPlainProject(
      {'a.test.js': loops, 'b.test.js': loops},
      {config: SETUP, options: {...ALL_OUTPUTS, failOnOpenHandles: true}},
    );
    expectVerdict(project, await project.jest([flag, '--maxWorkers=2']), false);
    expect(
      project
        .json('out.json')
        .openHandles.map(({file}) => file)
        .sort(),
    ).toEqual(['a.test.js', 'b.test.js']);
  },
);

test('failOnOpenHandles fails a shard with a leak, and the merge', async () => {
  const project = createPlainProject(
    {'a.test.js': POLLS, 'b.test.js': "test('t', () => {});"},
    {config: SETUP, options: {failOnOpenHandles: true}},
  );
  const shards = await Promise.all([1, 2].map(i => project.jest([`--shard=${i}/2`, '--forceExit'])));
  expect(shards.map(({status}) => status).sort()).toEqual([0, 1]);
  const merge = await project.debrief(['merge', 'debrief-shards', ...ALL_OUTPUT_FLAGS]);
  expectVerdict(project, merge, false);
  expect(merge.stdout).toContain("- a.test.js 'polls': an interval of 1s, at a.test.js:1\n");
  expect(merge.stdout).toContain('1 handle was left open, and failOnOpenHandles is on');
});

test('without the setup file nothing has looked, and failOnOpenHandles does not pass', async () => {
  const project = createPlainProject(
    {'a.test.js': "test('t', () => {});"},
    {options: {...ALL_OUTPUTS, failOnOpenHandles: true}},
  );
  const result = await project.jest();
  expectVerdict(project, result, false);
  expect(result.stdout).toContain('Only 0 of 1 test file could be checked');
  expect(project.json('out.json').openHandles).toBe(null);
});

test('without the setup file, it shows what Jest has found under --detectOpenHandles', async () => {
  const project = createPlainProject(
    {'a.test.js': POLLS},
    {options: {...ALL_OUTPUTS, historyFile: 'history.json'}},
  );
  const result = await project.jest(['--detectOpenHandles', '--forceExit']);
  expectVerdict(project, result, true);
  expect(result.stdout.match(/^(- a.test.js.*|Result: \w+)/gm)).toEqual([
    '- a.test.js: a timer, at a.test.js:1',
    'Result: PASSED',
  ]);
  expect(project.json('out.json').openHandles).toEqual([
    {
      file: 'a.test.js',
      test: null,
      kind: 'timer',
      description: 'a timer',
      location: {path: 'a.test.js', line: 1},
    },
  ]);
  expect(project.json('history.json').runs).toHaveLength(1);
});

matrix([
  [
    'a server that listens after a look-up',
    "require('net').createServer().listen(0, 'localhost');",
    /^a server/,
    't',
  ],
  [
    'a timeout that another one sets',
    'setTimeout(() => setTimeout(() => {}, 60000), 100);',
    /^a timeout of 60s$/,
    't',
  ],
  [
    'a loop of promises',
    "const timers = require('timers/promises'); (async () => { for (;;) await timers.setTimeout(100); })();",
    /set again$/,
    't',
  ],
  [
    'an interval after a read',
    "require('fs').readFile(__filename, () => setInterval(() => {}, 50));",
    /^an interval/,
    't',
  ],
  [
    'a server that listens in the next tick',
    "require('http').createServer().listen(0, '127.0.0.1');",
    /^a server/,
    't',
  ],
])('names what is opened just after the end of its file: %s', async (_, body, description, test) => {
  const project = createPlainProject(
    {'a.test.js': `test('t', () => { ${body} });`},
    {config: SETUP, options: ALL_OUTPUTS},
  );
  await project.jest(['--forceExit']);
  expect(project.json('out.json').openHandles).toMatchObject([
    {file: 'a.test.js', description: expect.stringMatching(description), test},
  ]);
});

test('does not blame a file for what an earlier one opens meanwhile', async () => {
  const project = createPlainProject(
    {
      // Jest runs the longer file first.
      'a.test.js': `const fs = require('fs'), net = require('net');
        test('t', () => { const id = setInterval(() => {
          if (fs.existsSync('started')) { clearInterval(id); fs.watch('.'); net.createServer().listen(0); fs.unlinkSync('started'); }
        }, 10); });`,
      'b.test.js': `const fs = require('fs');
        test('innocent', async () => { fs.writeFileSync('started', ''); while (fs.existsSync('started')) await new Promise(done => setTimeout(done, 5)); });`,
    },
    {config: SETUP, options: ALL_OUTPUTS},
  );
  expect((await project.jest(['--runInBand', '--forceExit'])).status).toBe(0);
  expect(project.json('out.json').openHandles.filter(({file}) => file === 'b.test.js')).toEqual([]);
});

test('names a process that a killed child has started, which keeps Jest alive', async () => {
  const project = createPlainProject(
    {
      'server.js': "console.log('ready'); setTimeout(() => {}, 6000);",
      'a.test.js': `test('t', async () => {
        const child = require('child_process').exec('node server.js && echo stopped');
        await require('events').once(child.stdout, 'data');
        child.kill();
      });`,
    },
    {config: SETUP, options: ALL_OUTPUTS},
  );
  await project.jest(['--forceExit']);
  expect(project.json('out.json').openHandles).toMatchObject([
    {kind: 'process', description: expect.stringContaining('has outlived its parent'), location: {line: 2}},
  ]);
});

test('does not blame the test that first used a connection, for what a later one opens in its callback', async () => {
  const project = createPlainProject(
    {
      'a.test.js': `let channel;
        const query = callback => {
          channel ??= new (require('worker_threads').MessageChannel)();
          channel.port1.once('message', callback);
          channel.port2.postMessage('');
        };
        test('innocent', done => query(() => done()));
        test('guilty', done => query(() => { setInterval(() => {}, 5000); done(); }));`,
    },
    {config: SETUP, options: ALL_OUTPUTS},
  );
  await project.jest(['--forceExit']);
  expect(project.json('out.json').openHandles).toMatchObject([{test: null, location: {line: 8}}]);
});

const leakingFilesOf = async (files, config) => {
  const project = createPlainProject(
    {...BY_NAME.files, ...files},
    {config: {...SETUP, ...BY_NAME.config, ...config}, options: {jsonFile: 'out.json'}},
  );
  await project.jest(['--runInBand', '--forceExit']);
  return project.json('out.json').openHandles.map(({file}) => file);
};
const TAKES_TIME = "test('t', () => new Promise(resolve => setTimeout(resolve, 400)));";

longTest('finds the timer of an earlier setup file, from the second file on or with the remedy', async () => {
  const files = {
    'early.js': 'setInterval(() => {}, 5000);',
    'a.test.js': TAKES_TIME,
    'b.test.js': TAKES_TIME,
  };
  expect(await leakingFilesOf(files, {setupFiles: ['./early.js']})).toEqual(['b.test.js']);
  expect(await leakingFilesOf(files, {setupFiles: ['jest-debrief/setup', './early.js']})).toEqual([
    'a.test.js',
    'b.test.js',
  ]);
});

longTest('a loop on timers/promises stays with its file while others run', async () => {
  const loop = "test('t', () => { (async () => { for (;;) await timers.setTimeout(200); })(); });";
  const others = Object.fromEntries([...'bcde'].map(name => [`${name}.test.js`, TAKES_TIME]));
  expect(
    await leakingFilesOf({'a.test.js': `const timers = require('timers/promises');\n${loop}`, ...others}),
  ).toEqual(['a.test.js']);
});
