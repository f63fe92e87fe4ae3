import path from 'node:path';
import {sumOf} from '../../src/base/numbers';
import {REPOSITORY, writeFiles} from '../support/files';
import {expectSummaryLast, manyFilesWithFailure, runWithOneStream} from '../support/lastWords';
import {runOrThrow} from '../support/processes';
import {createProject, expectCoverageOfJest} from '../support/project';
import {COVER_SRC, sampleApp} from '../support/sampleApp';

describe.each([25, 26, 27, 28, 29, 30])('Jest %d', major => {
  const home = path.join(REPOSITORY, `node_modules/.cache/jest-debrief/jest-${major}`);
  const jestBin = path.join(home, 'node_modules/jest/bin/jest.js');
  const projectWith = (files, config, options) =>
    createProject(files, {jestBin, options, config: {testEnvironment: 'node', ...config}});

  beforeAll(async () => {
    writeFiles(home, {'package.json': {private: true, dependencies: {jest: `^${major}`}}});
    await runOrThrow('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund'], {cwd: home});
    expect((await projectWith({}).jest(['--version'])).stdout).toMatch(new RegExp(`^${major}\\.`));
  });

  test.each([
    ['babel', '--runInBand'],
    ['babel', '--maxWorkers=2'],
    ['v8', '--maxWorkers=2'],
  ])(
    "coverage equals Jest's, and a missed threshold fails the run (%s provider, %s)",
    async (coverageProvider, workers) => {
      const project = projectWith(
        sampleApp(),
        {...COVER_SRC, coverageProvider},
        {thresholds: {global: {lines: 100}}},
      );
      const {status, stdout} = await project.jest(['--coverage', workers]);

      expect(status).toBe(1);
      expect(stdout).toContain(
        'Total Tests: 5\nTests Passed: 3\nTests Failed: 0\nTests Skipped: 1\nTests Pending: 1',
      );
      expect(stdout).toMatch(/Result: FAILED in \S+ coverage thresholds failed/);
      expectCoverageOfJest(project, stdout);
    },
  );

  test.each([
    ['global with no file left', {'./src/': {lines: 1}, global: {lines: 100}}],
    ['a folder that is only the start of a name', {'./src/s/': {lines: 1}}],
  ])('reads coverageThreshold as this version does: %s', async (_, coverageThreshold) => {
    const {status, stdout} = await projectWith(sampleApp(), {...COVER_SRC, coverageThreshold}).jest([
      '--coverage',
    ]);
    const summary = stdout.split('Test Report Summary')[1];
    expect(summary).toContain(`Jest's coverageThreshold: ${status === 0 ? 'Passed' : 'Failed'}`);
    // These lines appear only when Jest has overruled our own reading.
    expect(summary).not.toMatch(/Jest: |Jest passed it/);
  });

  test('shard files merge into the whole run', async () => {
    const project = projectWith(sampleApp(), COVER_SRC, {shardDir: 'shards'});
    // --shard came with Jest 28.
    for (const part of major >= 28 ? ['--shard=1/2', '--shard=2/2'] : ['tive.test', 'stack.test']) {
      await project.jest(['--coverage', part]);
    }
    await project.jest(['--coverage', '--reporters=default']);
    const {status, stdout} = await project.debrief(['merge', 'shards']);

    expect(status).toBe(0);
    expect(stdout).toContain('Total Tests: 5');
    expectCoverageOfJest(project, stdout);
  });

  if (major >= 28) {
    test('the sequencer reads the history that the environment names, and its shards add up', async () => {
      const project = projectWith(sampleApp(), {testSequencer: 'jest-debrief/sequencer'});
      const env = {JEST_DEBRIEF_HISTORY_FILE: 'history.json'};
      await project.jest([], {env});
      for (const shard of ['1/2', '2/2']) {
        expect(await project.jest([`--shard=${shard}`], {env})).toMatchObject({
          status: 0,
          stderr: expect.not.stringContaining('not balanced'),
        });
      }
      expect((await project.debrief(['merge', 'debrief-shards'])).stdout).toContain('Total Tests: 5');
    });
  }

  test('the phases are those that this version tells apart, and add up to the run', async () => {
    const project = projectWith(sampleApp(), COVER_SRC, {jsonFile: 'out.json'});
    await project.jest(['--coverage', '--runInBand']);
    const {phases, wallMs} = project.json('out.json').time;
    expect(Object.keys(phases).filter(phase => phases[phase] === null)).toEqual(
      major >= 30 ? ['hooks'] : major === 29 ? ['setup', 'hooks'] : ['setup', 'load', 'hooks', 'other'],
    );
    const share = sumOf(Object.values(phases), Number) / wallMs;
    expect([share >= 0.95, share <= 1]).toEqual([true, true]);
  });

  test.each([
    [['default', 'jest-debrief'], ['--coverage']],
    [['jest-debrief', 'default'], ['--bail']],
    [['default', 'jest-debrief'], ['--forceExit']],
    [['jest-debrief'], []],
  ])('the summary is the last thing printed with the reporters %j and %j', async (reporters, flags) => {
    const project = projectWith(manyFilesWithFailure(), {reporters, transform: {}});
    expectSummaryLast(await runWithOneStream(project, [jestBin, '--runInBand', ...flags]));
  });

  // Earlier versions do not run jest-circus by default, which alone has retries.
  if (major >= 27) {
    test('a flaky test keeps the error of its first attempt', async () => {
      const flaky =
        "let n = 0; jest.retryTimes(1); test('t', () => { if (!n++) throw new Error('first'); });";
      const project = projectWith({'a.test.js': flaky}, {}, {jsonFile: 'out.json'});
      await project.jest();
      expect(project.json('out.json').testFiles[0].tests).toMatchObject([
        {flaky: true, retryErrors: [expect.stringContaining('Error: first')]},
      ]);
    });
  }

  test("a green run with the brief summary prints three lines, and not Jest's coverage table", async () => {
    const config = {
      ...COVER_SRC,
      coverageReporters: undefined,
      reporters: [['jest-debrief', {summary: 'brief'}]],
    };
    const {output} = await projectWith(sampleApp(), config).jest(['--coverage']);
    expect(output).toMatch(/^Coverage: .*\nResult: PASSED .*\nReport: report.html\n$/);
  });

  test('the rerun command runs the failing file alone', async () => {
    const failing = "test('fails', () => { throw new Error('no'); }); test('passes', () => {});";
    const project = projectWith(
      {'a.test.js': failing, 'data.test.js': "test('fails', () => {});"},
      {cache: false},
    );
    const [, args] = /^Rerun: npx jest (.*)$/m.exec((await project.jest()).stdout);
    const {stdout} = await project.jest(args.replaceAll("'", '').split(' '));
    expect(stdout).toContain('Total Test Suites: 1\nTotal Tests: 2\nTests Passed: 1\nTests Failed: 1');
  });

  test("an ES module in node_modules is one cause, with Jest's remedy", async () => {
    const project = projectWith({
      'node_modules/modern/index.js': 'export default 1;',
      'a.test.js': "require('modern');",
      'b.test.js': "\nrequire('modern');",
    });
    const {stdout} = await project.jest();
    expect(stdout).toMatch(/2 failures with the same error.*node_modules\/modern\/index.js/s);
    expect(stdout.match(/"transformIgnorePatterns"/g)).toHaveLength(1);
  });

  test('reports failures, and takes --reporter-html-file', async () => {
    const project = projectWith({
      'a.test.js': "describe('sum', () => { test('adds', () => expect(1 + 1).toBe(3)); });",
      'syntax.test.js': 'const = 1;',
    });
    const {status, stdout} = await project.jest(['--reporter-html-file=out.html']);

    expect(status).toBe(1);
    expect(stdout).toMatch(/✖ 'sum' - 'adds' a.test.js:1:\d+/);
    expect(stdout).toMatch(/Suite failed to run: syntax.test.js.*\n.*Unexpected token/);
    expect(project.read('out.html')).toContain('Tests: 1, Passes: 0, Failures: 1, Skips: 0');
  });
});
