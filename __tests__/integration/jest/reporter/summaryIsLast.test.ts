import path from 'node:path';
import {REPOSITORY} from '../../../support/files';
import {expectSummaryLast, manyFilesWithFailure, runWithOneStream} from '../../../support/lastWords';
import {run, waitUntil} from '../../../support/processes';
import {createPlainProject, JEST} from '../../../support/project';

const FAILING = {'a.test.js': "test('fails', () => expect(1).toBe(2));"};
const PASSING = {'a.test.js': "test('passes', () => {});"};
const requireFromRepository = name =>
  `require(${JSON.stringify(path.join(REPOSITORY, 'node_modules', name))})`;

test('it comes after Jest has repeated the failures', async () => {
  const result = await runWithOneStream(createPlainProject(manyFilesWithFailure()), [JEST, '--runInBand']);
  expect(result.stdout).toContain('Summary of all failing tests');
  expectSummaryLast(result);
});

test.each([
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

test('a long summary gets through a pipe that is read slowly, though Jest forces the exit', async () => {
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

test.each([
  [
    'an open handle',
    {'a.test.js': "test('fails', () => { require('net').createServer().listen(0, '127.0.0.1'); throw 1; });"},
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
    /Result: NO TESTS RAN in \S+: 1 test skipped or pending \(--testNamePattern was given\)/,
  );
  expect(project.read('out.md')).toMatch(/^## ➖ Jest Report: no tests ran/);
  expect(project.read('report.html')).toMatch(/<section class="verdict no-tests".*? No tests ran<\/h2>/);
});
