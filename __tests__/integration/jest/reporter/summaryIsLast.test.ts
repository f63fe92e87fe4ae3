import path from 'node:path';
import {pathToFileURL} from 'node:url';
import {REPOSITORY} from '../../../support/files';
import {expectSummaryLast, manyFilesWithFailure, runWithOneStream} from '../../../support/lastWords';
import {longTest, matrix} from '../../../support/longTests';
import {run, waitUntil} from '../../../support/processes';
import {createPlainProject, JEST} from '../../../support/project';
import {ALL_OUTPUTS, expectVerdict} from '../../../support/verdicts';

const FAILING = {'a.test.js': "test('fails', () => expect(1).toBe(2));"};
const PASSING = {'a.test.js': "test('passes', () => {});"};
const requireFromRepository = name =>
  `require(${JSON.stringify(path.join(REPOSITORY, 'node_modules', name))})`;

test('it comes after Jest has repeated the failures', async () => {
  const result = await runWithOneStream(createPlainProject(manyFilesWithFailure()), [JEST, '--runInBand']);
  expect(result.stdout).toContain('Summary of all failing tests');
  expectSummaryLast(result);
});

matrix([
  [['--bail'], 'Ran all test suites'],
  [['--forceExit'], 'Force exiting Jest'],
  [['--json', '--outputFile=jest.json'], 'Test results written to'],
  [['--globalTeardown=./teardown.js'], 'Stopping the database'],
])('under %j it comes after "%s"', async (flags, notice) => {
  const project = createPlainProject({
    ...FAILING,
    'teardown.js':
      "module.exports = () => new Promise(resolve => setTimeout(resolve, 1500)).then(() => console.log('Stopping the database'));",
  });
  const result = await runWithOneStream(project, [JEST, ...flags]);
  expect(result.stdout).toContain(notice);
  expectSummaryLast(result);
});

longTest('a long summary gets through a pipe that is read slowly, though Jest forces the exit', async () => {
  const tests = Array.from(
    {length: 3000},
    (_, i) => `test('${'slow '.repeat(20)}${i}', () => new Promise(resolve => setTimeout(resolve, 1)));`,
  );
  const project = createPlainProject(
    {'a.test.js': tests.join('\n')},
    {config: {reporters: [['jest-debrief', {slowThreshold: 0, slowCount: 3000}]]}},
  );
  const slowReader = '(until [ -f report.html ]; do sleep 0.1; done; sleep 1; cat)';
  const {stdout} = await run('sh', ['-c', `"$0" "$1" --forceExit | ${slowReader}`, process.execPath, JEST], {
    cwd: project.dir,
  });
  expect(stdout.length).toBeGreaterThan(200_000);
  expect(stdout).toMatch(/Report: report.html\n$/);
});

matrix([
  ["Jest's command", [JEST]],
  ['runCLI', ['caller.js']],
])(
  "under %s, it and the annotations follow all of Jest's output in a pipe that is read slowly",
  async (_, args) => {
    const project = createPlainProject(
      {
        'a.test.js':
          "test.each([...Array(100).keys()])('fails %d', () => { throw new Error('x'.repeat(10000)); });",
        'caller.js': `${requireFromRepository('@jest/core')}.runCLI({}, ['.']);`,
      },
      {options: {githubAnnotations: true}},
    );
    const slowReader = '(until [ -f report.html ]; do sleep 0.1; done; sleep 1; cat)';
    const {stdout} = await run('sh', ['-c', `"$@" 2>&1 | ${slowReader}`, 'sh', process.execPath, ...args], {
      cwd: project.dir,
    });
    const [ofJest, ours] = stdout.split(/(?=^::error )/m);
    expect(ofJest.match(/^ {4}x{10000}$/gm)).toHaveLength(100);
    expect(ofJest).toContain('Ran all test suites');
    expect(ours).toMatch(/^::error .*\n-+ Test Report Summary[^]*\nReport: report.html\n$/);
  },
);

describe('a signal during globalTeardown', () => {
  const waitForEver = "new Promise(() => { console.log('Stopping'); setInterval(() => {}, 1000); })";
  async function stopWith(signal, files, beforeWaiting = '') {
    const project = createPlainProject(
      {...files, 'hang.js': `module.exports = () => { ${beforeWaiting}; return ${waitForEver}; };`},
      {config: {reporters: [['jest-debrief', ALL_OUTPUTS]], globalTeardown: './hang.js'}},
    );
    const {child, seen, done} = project.start();
    await waitUntil(() => seen.stdout.includes('Stopping'));
    child.kill(signal);
    const result = await done;
    expectVerdict(project, result, false);
    expect(result.stdout.match(/^Result: /gm)).toHaveLength(1);
    return result;
  }

  test('lets the failure reach the log, and still ends the process', async () => {
    const {signal, stdout} = await stopWith('SIGTERM', FAILING);
    expect([signal, stdout]).toEqual([
      'SIGTERM',
      expect.stringMatching(/Received: 1.*Report: report.html\n$/s),
    ]);
  });

  test('fails a run whose tests had passed', async () => {
    const {signal, stdout} = await stopWith('SIGHUP', PASSING);
    expect([signal, stdout]).toEqual(['SIGHUP', expect.stringContaining('Jest was sent SIGHUP')]);
  });

  test('does not fail a run whose teardown handles it, and then ends normally', async () => {
    const teardown = `module.exports = () => new Promise(resolve => {
      const timer = setInterval(() => {}, 1000);
      process.on('SIGINT', () => { clearInterval(timer); resolve(); });
      process.kill(process.pid, 'SIGINT');
    });`;
    const project = createPlainProject({...PASSING, 'teardown.js': teardown}, {options: ALL_OUTPUTS});
    expectVerdict(project, await project.jest(['--globalTeardown=./teardown.js']), true);
  });

  test("reaches the user's own listener, which does not see ours", async () => {
    const listener = "process.on('SIGTERM', () => process.exit(40 + process.listenerCount('SIGTERM')))";
    expect((await stopWith('SIGTERM', FAILING, listener)).status).toBe(41);
  });
});

test('a slow globalTeardown that throws leaves one verdict in each output', async () => {
  const project = createPlainProject(
    {
      ...PASSING,
      'step.md': 'Before',
      // Each of our waits ends at once, as if the teardown had outlasted it.
      'fastClock.js':
        'const {setTimeout: wait} = global; global.setTimeout = (f, ms, ...rest) => wait(f, ms / 100, ...rest);',
      'teardown.js': `module.exports = async () => {
        require('fs').appendFileSync('step.md', 'After');
        await require('timers/promises').setTimeout(500);
        throw new Error('no');
      };`,
    },
    {options: {...ALL_OUTPUTS, githubSummary: true, githubAnnotations: true}},
  );
  const env = {GITHUB_STEP_SUMMARY: 'step.md', NODE_OPTIONS: '--require ./fastClock.js'};
  const result = await project.jest(['--globalTeardown=./teardown.js', '--testTimeout=1000000'], {env});
  expectVerdict(project, result, false);
  expect(result.stdout.match(/^(Result: \w+|::error)/gm)).toEqual(['::error', 'Result: FAILED']);
  expect(project.read('step.md').match(/^(Before.*|## .*)/gm)).toEqual([
    'BeforeAfter',
    '## ❌ Jest Report: failed',
  ]);
});

matrix([
  [
    'an open handle',
    {
      'a.test.js': "test('fails', () => { require('net').createServer().listen(0, '127.0.0.1'); throw 1; });",
    },
    [],
  ],
  ['a globalTeardown that hangs under --bail', FAILING, ['--bail', '--globalTeardown=./hang.js']],
])('it is not lost when %s keeps the process alive', async (_, files, flags) => {
  const hang = 'module.exports = () => new Promise(() => setInterval(() => {}, 1000));';
  const {child, seen, done} = createPlainProject({...files, 'hang.js': hang}).start(flags);
  try {
    await waitUntil(() => seen.stdout.includes('Report: report.html'));
  } finally {
    child.kill();
  }
  expect((await done).stdout.match(/Result: FAILED/g)).toHaveLength(1);
});

test('a run that fails after its summary was printed says so', async () => {
  const project = createPlainProject({
    ...PASSING,
    'later.js':
      "module.exports = () => void setInterval(() => require('fs').existsSync('seen') && process.exit(1), 20);",
  });
  const {seen, done} = project.start(['--globalTeardown=./later.js']);
  await waitUntil(() => seen.stdout.includes('Result: PASSED'));
  project.write({seen: ''});
  const {status, stdout} = await done;
  expect([status, stdout.match(/Result: \w+( after all)?/g)]).toEqual([
    1,
    ['Result: PASSED', 'Result: FAILED after all'],
  ]);
});

test('an error that crashes the process is in the summary', async () => {
  const project = createPlainProject(
    {
      ...PASSING,
      'crash.js':
        "module.exports = class { onTestStart() { return new Promise(() => setTimeout(() => { throw new Error('out of order'); })); } };",
    },
    {config: {reporters: ['jest-debrief', './crash.js']}},
  );
  expect((await project.jest()).stdout).toMatch(
    /before the run had finished.*Error: out of order\n +at .*crash.js:1/s,
  );
});

test('under runCLI it is printed before the caller goes on', async () => {
  const project = createPlainProject({
    ...FAILING,
    'caller.js': `${requireFromRepository('@jest/core')}.runCLI({}, ['.']).then(() => console.log('Going on'));`,
  });
  const {stdout} = await runWithOneStream(project, ['caller.js']);
  expect(stdout).toMatch(/Ran all test suites.*Test Report Summary.*Report: report.html\nGoing on\n$/s);
});

test("runCLI in an ES module is not taken for Jest's command", async () => {
  const jest = pathToFileURL(path.join(REPOSITORY, 'node_modules/jest/build/index.mjs'));
  const project = createPlainProject(
    {
      ...PASSING,
      'caller.mjs': `import {runCLI} from '${jest}'; await runCLI({}, ['.']); console.log('Going on'); process.exit(3);`,
    },
    {options: {jsonFile: 'out.json'}},
  );
  const {status, stdout} = await runWithOneStream(project, ['caller.mjs']);
  expect(stdout).toMatch(/Result: PASSED.*\nReport: report.html\nGoing on\n$/);
  expect([status, project.json('out.json').success]).toEqual([3, true]);
});

test('a reporter that drives the hooks has the summary when onRunComplete returns', async () => {
  const project = createPlainProject(
    {
      ...FAILING,
      'wrapper.js': `module.exports = class {
        constructor(...args) { this.inner = new (require('jest-debrief'))(...args); }
        onRunStart(...args) { this.inner.onRunStart(...args); }
        onTestResult(...args) { this.inner.onTestResult(...args); }
        async onRunComplete(...args) { await this.inner.onRunComplete(...args); console.log('Going on'); }
      };`,
    },
    {config: {reporters: ['<rootDir>/wrapper.js']}},
  );
  expect((await project.jest()).stdout).toMatch(/Report: report.html\nGoing on\n$/);
});

test('a run in which no test ran says so everywhere, and exits as Jest does', async () => {
  const project = createPlainProject(PASSING, {options: {markdownFile: 'out.md', jsonFile: 'out.json'}});
  const {status, stdout} = await project.jest(['-t', 'nothing']);
  expect([status, project.json('out.json').success]).toEqual([0, true]);
  expect(stdout).toMatch(
    /Result: NO TESTS RAN in \S+: 1 test skipped or pending; the run was partial: --testNamePattern/,
  );
  expect(project.read('out.md')).toMatch(/^## ➖ Jest Report: no tests ran/);
  expect(project.read('report.html')).toMatch(
    /<section class="verdict skipped".*? No tests ran \(partial run\)<\/h2>/,
  );
});
