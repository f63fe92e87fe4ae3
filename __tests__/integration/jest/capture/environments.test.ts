import {symlinkSync, unlinkSync} from 'node:fs';
import path from 'node:path';
import {REPOSITORY} from '../../../support/files';
import {attachedNamesOf, logsOf, projectWithSetup, SETUP} from '../../../support/setupSamples';

const SAMPLE = `const {jest: jestObject, test} = require('@jest/globals');
const {attach} = require('jest-debrief/setup');
const use = () => { console.log('logged'); attach('data', {path: __filename}); };`;

const CONFIGS = {
  automock: {automock: true},
  'injectGlobals: false': {injectGlobals: false},
  'resets before each test': {resetMocks: true, restoreMocks: true, resetModules: true},
  'fake timers': {fakeTimers: {enableGlobally: true}},
  "a mocked 'module'": {setupFiles: ['./mockModule.js']},
  'a mocked fs': {setupFiles: ['./mockFs.js']},
};

describe('the setup file', () => {
  let run, report;

  beforeAll(async () => {
    const project = projectWithSetup(
      {
        'a.test.js': `${SAMPLE} test('t', use);`,
        'mockModule.js': "jest.mock('module', () => ({}));",
        'mockFs.js': "jest.mock('fs');",
      },
      {
        config: {
          projects: Object.entries(CONFIGS).map(([displayName, config]) => ({
            ...SETUP,
            displayName,
            ...config,
          })),
        },
      },
    );
    run = await project.jest(['--detectOpenHandles']);
    report = project.json('report.json');
  });

  test.each(Object.keys(CONFIGS))('works with %s', name => {
    const file = report.testFiles.find(file => file.project === name);
    expect(logsOf(file)).toEqual([['t', ['logged']]]);
    expect(file.tests[0].attachments).toEqual([
      {name: 'data', contentType: 'application/octet-stream', bytes: expect.any(Number)},
    ]);
  });

  test('leaves no handle open', () => {
    expect(run.output).not.toContain('open handle');
    expect(run.status).toBe(0);
  });
});

test('works when a test leaves stubs on the real fs', async () => {
  const project = projectWithSetup({
    'a.test.js': `${SAMPLE} test('t', () => {
  for (const name of ['existsSync', 'statSync', 'readSync', 'writeSync']) require('fs')[name] = () => false;
  use();
});`,
  });
  await project.jest();
  const [file] = project.json('report.json').testFiles;

  expect(logsOf(file)).toEqual([['t', ['logged']]]);
  expect(file.tests[0].attachments[0].bytes).toBe(project.read('a.test.js').length);
});

test('does not keep a sandbox alive, in band or with fastCoverage', async () => {
  const project = projectWithSetup(
    {
      'sum.js': 'module.exports = a => a || 1;',
      'a.test.js': `${SAMPLE} test('t', () => { use(); require('./sum')(); });`,
    },
    {options: {fastCoverage: true}},
  );
  // The instrumented copy of the package leaks by itself, through its counters.
  const link = path.join(project.dir, 'node_modules/jest-debrief');
  unlinkSync(link);
  symlinkSync(REPOSITORY, link, 'junction');
  const {status} = await project.jest(['--detectLeaks', '--coverage', '--verbose=false']);

  expect(status).toBe(0);
  expect(attachedNamesOf(project.json('report.json').testFiles[0])).toEqual([['t', ['data']]]);
});

test('does nothing without the reporter, even in a Jest that a reported test starts', async () => {
  const jestBin = JSON.stringify(path.join(REPOSITORY, 'node_modules/jest/bin/jest.js'));
  const project = projectWithSetup({
    'outer.test.js': `test('starts Jest', () => {
  require('child_process').execFileSync(process.execPath, [${jestBin}, 'inner', '--reporters=default', '--silent']);
}, 100000);`,
    'inner.test.js': `${SAMPLE} test('t', () => {
  use();
  // With the reporter, a silent console would format this.
  console.log({get [Symbol.toStringTag]() { require('fs').writeFileSync('formatted', ''); }});
});`,
  });
  const {status} = await project.jest(['outer']);

  expect(status).toBe(0);
  expect(project.has('formatted')).toBe(false);
});

test('works where a test imports it, though the configuration does not list it', async () => {
  const project = projectWithSetup(
    {'a.test.js': `${SAMPLE} test('t', use);`},
    {config: {setupFilesAfterEnv: []}},
  );
  await project.jest();
  const {warnings, testFiles} = project.json('report.json');

  expect(warnings).toEqual([]);
  expect(logsOf(testFiles[0])).toEqual([['t', ['logged']]]);
});

test('says so under a runner that has no sandbox', async () => {
  const project = projectWithSetup(
    {
      'a.test.js': '',
      'runner.js': `module.exports = class {
  async runTests([test], watcher, onStart, onResult) {
    await onStart(test);
    require('jest-debrief/setup').attach('lost', 'text');
    const testResults = [{title: 't', ancestorTitles: [], status: 'passed', failureMessages: []}];
    const counts = {numPassingTests: 1, numFailingTests: 0, numPendingTests: 0};
    await onResult(test, {...counts, testResults, testFilePath: test.path, perfStats: {}, snapshot: {}});
  }
};`,
    },
    {config: {runner: './runner.js'}},
  );
  await project.jest();

  expect(project.json('report.json').warnings).toEqual([expect.stringContaining('could not keep logs')]);
});
