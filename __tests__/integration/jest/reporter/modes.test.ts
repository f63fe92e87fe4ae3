import {longTest, matrix} from '../../../support/longTests';
import {waitUntil} from '../../../support/processes';
import {createPlainProject} from '../../../support/project';
import {COVER_SRC, sampleApp} from '../../../support/sampleApp';
import {SETUP} from '../../../support/setupSamples';

const PASSING = {'a.test.js': "test('passes', () => {});"};

test('a wrong option stops Jest before any test runs', async () => {
  const files = {'a.test.js': "require('fs').writeFileSync(__dirname + '/ran', '');"};
  const project = createPlainProject(files, {options: {slowThreshold: '500'}});
  const {status, stderr} = await project.jest();

  expect(status).toBe(1);
  expect(stderr).toContain('option slowThreshold must be a number of milliseconds, 0 or more, but is "500"');
  expect(project.has('ran')).toBe(false);
});

test('an unknown option is a warning that names the nearest one', async () => {
  const {status, stderr} = await createPlainProject(PASSING, {options: {slowTreshold: 5}}).jest();
  expect(status).toBe(0);
  expect(stderr).toContain('Unknown option "slowTreshold". Did you mean "slowThreshold"?');
});

test('under --forceExit the report is complete', async () => {
  const project = createPlainProject(
    {...sampleApp(), 'open.test.js': "test('leaves a timer', () => { setInterval(() => {}, 1000); });"},
    {config: COVER_SRC},
  );
  const {status, stdout} = await project.jest(['--forceExit', '--coverage']);

  expect(status).toBe(0);
  expect(stdout).toContain('Report: report.html');
  expect(project.read('report.html')).toMatch(/Coverage by file.*<\/html>\n$/s);
});

matrix([[[]], [['--coverage']]])(
  '--bail with workers gives one summary and one report, marked as partial %j',
  async args => {
    const failing = ms =>
      `test('fails', async () => { await new Promise(r => setTimeout(r, ${ms})); throw new Error('no'); }, 99999);`;
    // Jest starts with the largest files: two that fail together.
    const files = {
      'a.test.js': failing(1) + ' '.repeat(99),
      'b.test.js': failing(1) + ' '.repeat(99),
      'c.test.js': failing(60_000),
      'd.test.js': failing(60_000),
    };
    const project = createPlainProject({...files, 'src/a.js': 'exports.a = 1;'}, {config: COVER_SRC});
    const {child, done} = project.start(['--bail', '--maxWorkers=2', ...args]);
    // Jest leaves its busy workers behind, and they hold the pipes open.
    child.on('exit', () => setTimeout(() => child.stdio.forEach(stream => stream.destroy()), 500));
    const {status, stdout} = await done;

    expect(status).toBe(1);
    expect(stdout.match(/Test Report Summary/g)).toHaveLength(1);
    expect(stdout).toMatch(/Partial run: --bail stopped it after [12] of 4 test files/);
    expect(project.read('report.html')).toContain('This report is incomplete');
  },
);

longTest(
  'under --watchAll each run starts clean, has the brief summary, and an output that Jest watches triggers no rerun',
  async () => {
    const project = createPlainProject(
      {'a.test.js': "test('fails', () => { throw new Error('no'); });"},
      {options: {jsonFile: 'results.json'}},
    );
    const {child, seen, done} = project.start(['--watchAll', '--coverage']);
    const summaries = () => seen.stdout.match(/^Result: .*/gm);
    const idleAfter = async runs => {
      await waitUntil(() => seen.stderr.split('Ran all test suites').length > runs);
      await new Promise(resolve => setTimeout(resolve, 3000));
    };
    try {
      await idleAfter(1);
      expect(summaries()).toHaveLength(1);
      expect(seen.stdout.trimEnd().endsWith('Report: report.html')).toBe(true);
      project.write(PASSING);
      await idleAfter(2);
      expect(summaries()).toHaveLength(2);
      expect(summaries()[1]).toContain('(1 passed, in 1 test file)');
      expect(seen.stdout).not.toContain('Test Report Summary');
    } finally {
      child.kill();
      await done;
    }
  },
);

describe("without Jest's default reporter", () => {
  const onTerminal = {NODE_OPTIONS: '--require ./terminal.js'};
  const project = () =>
    createPlainProject(
      {...PASSING, 'terminal.js': 'process.stderr.isTTY = true;'},
      {config: {reporters: ['jest-debrief']}},
    );

  test('a terminal shows a progress line, which is erased at the end', async () => {
    const {stderr} = await project().jest([], {env: onTerminal});
    expect(stderr).toContain('\r\x1b[K0/1 files, 0 passed, 0 failed  a.test.js');
    expect(stderr.endsWith('1/1 files, 1 passed, 0 failed  a.test.js\r\x1b[K')).toBe(true);
  });

  test('a log names each file as it fails, with the console output of its failing tests', async () => {
    const failing = createPlainProject(
      {
        'a.test.js': `console.log('loading');
          test('passes', () => console.log('from the passing test'));
          test('fails', () => { console.warn('from the failing test\\n::error::no'); throw new Error('no'); });`,
        'broken.test.js': 'throw new Error("broken");',
        'passing.test.js': PASSING['a.test.js'],
      },
      {config: {reporters: ['jest-debrief'], setupFilesAfterEnv: ['jest-debrief/setup']}},
    );
    expect((await failing.jest(['--runInBand'])).stderr).toBe(`\
FAIL a.test.js (1 test failed)
  Console output of the file:
    console.log: loading
  Console output of 'fails':
    console.warn: from the failing test
    \\x3a:error::no
FAIL broken.test.js (failed to run)
`);
    expect((await failing.jest(['a.test', '--silent'])).stderr).toBe('FAIL a.test.js (1 test failed)\n');
  });

  describe('each log is printed at most once', () => {
    const logging = createPlainProject({
      'a.test.js': `test('passes', () => console.log('of the pass'));
        test('fails', () => { console.log('of the failure'); throw new Error('no'); });
        test('spies', () => {
          const write = jest.spyOn(process.stdout, 'write').mockReturnValue(true);
          console.log('for the spy');
          const texts = write.mock.calls.join();
          write.mockRestore();
          expect(texts.includes('for the spy')).toBe(!SILENT);
        });`,
    });
    const projectWith = silent => ({silent, globals: {SILENT: !!silent}, transform: {}, ...SETUP});

    matrix([
      ['one test file', [], projectWith(), {failure: 1, pass: 0}],
      ['--verbose', ['--verbose'], projectWith(), {failure: 1, pass: 1}],
      ["a project's own silent", [], {projects: [projectWith(true)]}, {failure: 1, pass: 0}],
    ])('%s', async (name, flags, config, counts) => {
      logging.configure({}, {...config, reporters: [['jest-debrief', {includeSource: false}]]});
      const {output, stderr} = await logging.jest(flags);
      const countOf = text => output.split(text).length - 1;
      expect({failure: countOf('of the failure'), pass: countOf('of the pass')}).toEqual(counts);
      expect(stderr.includes('Console output')).toBe(name === 'one test file');
      expect(output).toContain('Tests Passed: 2');
    });

    matrix([
      ['fails to load', "console.log('the' + ' clue'); throw new Error('at load');"],
      ['ends the process', "test('t', () => { console.log('the' + ' clue'); process.exit(2); });"],
    ])('the log of a single file that %s is not lost', async (_, source) => {
      const project = createPlainProject({'a.test.js': source}, {config: {reporters: ['jest-debrief']}});
      expect((await project.jest()).output.match(/the clue/g)).toHaveLength(1);
    });
  });

  longTest('a log gets a progress line while a test runs, which the test cannot see', async () => {
    const waiting = createPlainProject(
      {
        'a.test.js': `test('waits', async () => {
          const write = jest.spyOn(process.stderr, 'write');
          while (!require('fs').existsSync('seen')) await new Promise(resolve => setTimeout(resolve, 20));
          expect(write).not.toHaveBeenCalled();
        }, 100000);`,
        'fastClock.js': 'const {uptime} = process; process.uptime = () => uptime() * 20;',
      },
      {config: {reporters: ['jest-debrief']}},
    );
    const {seen, done} = waiting.start([], {env: {NODE_OPTIONS: '--require ./fastClock.js'}});
    await waitUntil(() => seen.stderr.split('Progress').length > 2);
    waiting.write({seen: ''});
    expect(await done).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^Progress after [\d.]+s: 0\/1 files, 0 passed, 0 failed\n/),
    });
  });

  matrix([
    ['a pipe', {}],
    ["CI's terminal", {...onTerminal, CI: 'true'}],
  ])('%s gets nothing from a short run that passes', async (_, env) => {
    const {stderr, stdout} = await project().jest([], {env});
    expect(stderr).toBe('');
    expect(stdout).toContain('Result: PASSED');
  });
});

test('githubSummary appends to the step summary, and is quiet outside GitHub', async () => {
  const project = createPlainProject({...PASSING, 'summary.md': 'Earlier'}, {options: {githubSummary: true}});
  expect((await project.jest()).output).not.toMatch(/GitHub|jest-debrief:/);
  await project.jest([], {env: {GITHUB_STEP_SUMMARY: `${project.dir}/summary.md`}});
  expect(project.read('summary.md')).toMatch(/^Earlier\n\n## ✅ Jest Report: passed/);
});
