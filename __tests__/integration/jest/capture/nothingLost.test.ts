import {mkdirSync, readdirSync, utimesSync} from 'node:fs';
import path from 'node:path';
import {longTest, matrix} from '../../../support/longTests';
import {createProject} from '../../../support/project';
import {
  attachedNamesOf,
  fileIn,
  logsOf,
  projectWithSetup,
  SCREENSHOT_ENVIRONMENT,
  SCREENSHOTS,
  SETUP,
} from '../../../support/setupSamples';

const LOGGING = {
  'a.test.js': "test('t', () => console.log('text'));",
  'b.test.js': "test('t', () => console.log('text'));",
};

describe('a replaced console', () => {
  const REPLACEMENTS = {
    copy: 'global.console = {...console, debug: jest.fn()};',
    pick: 'global.console = {log: console.log};',
    node: "global.console = require('console');",
    copyOfNode: "global.console = {...require('console')};",
    methodOfNode: "console.log = require('console').log;",
    quieter: 'console.warn = () => {};',
    own: "global.console = new (require('console').Console)(process.stdout);",
  };
  const project = projectWithSetup(
    {
      'a.test.js': LOGGING['a.test.js'],
      ...Object.fromEntries(Object.entries(REPLACEMENTS).map(([name, code]) => [`${name}.js`, code])),
      'later.js': `beforeEach(() => { ${REPLACEMENTS.node} });`,
    },
    {
      config: {
        projects: [
          ...Object.keys(REPLACEMENTS).map(name => ({
            ...SETUP,
            displayName: name,
            setupFiles: [`./${name}.js`],
          })),
          {displayName: 'later', setupFilesAfterEnv: ['jest-debrief/setup', './later.js']},
        ].map(config => ({...config, transform: {}})),
      },
    },
  );

  matrix(['--verbose=false', '--verbose', '--silent'])('has its logs kept by test under %s', async flag => {
    await project.jest([flag, '--runInBand']);
    const {testFiles, warnings} = project.json('report.json');
    expect(Object.fromEntries(testFiles.map(file => [file.project, logsOf(file)]))).toEqual(
      Object.fromEntries([...Object.keys(REPLACEMENTS), 'later'].map(name => [name, [['t', ['text']]]])),
    );
    expect(warnings).toEqual([]);
  });
});

test('what setupFiles have logged stays with the file', async () => {
  const project = projectWithSetup(
    {...LOGGING, 'early.js': "console.log('early');"},
    {config: {setupFiles: ['./early.js']}},
  );
  await project.jest();
  expect(logsOf(project.json('report.json').testFiles[0])).toEqual([
    ['(file)', ['early']],
    ['t', ['text']],
  ]);
});

test('it works when a file in setupFiles has imported it first', async () => {
  const project = projectWithSetup(
    {...LOGGING, 'early.js': "require('jest-debrief/setup');"},
    {config: {setupFiles: ['./early.js']}},
  );
  await project.jest();
  expect(logsOf(project.json('report.json').testFiles[0])).toEqual([['t', ['text']]]);
});

matrix(['--runInBand', '--maxWorkers=2'])(
  'a custom environment attaches to the test of its event (%s)',
  async flag => {
    const failing = "test('passes', () => {}); test('fails', () => { throw new Error('no'); });";
    const project = projectWithSetup(
      {'a.test.js': failing, 'b.test.js': failing, 'environment.js': SCREENSHOT_ENVIRONMENT},
      {config: {testEnvironment: './environment.js'}},
    );
    await project.jest([flag]);
    expect(project.json('report.json').testFiles.map(attachedNamesOf)).toEqual([SCREENSHOTS, SCREENSHOTS]);
  },
);

test('what an environment attaches before its setup fails is kept, without a warning', async () => {
  const environment = SCREENSHOT_ENVIRONMENT.replace(
    "attach('setup', '');",
    "attach('setup', ''); throw new Error('no browser');",
  );
  const project = projectWithSetup(
    {'a.test.js': LOGGING['a.test.js'], 'environment.js': environment},
    {config: {testEnvironment: './environment.js'}},
  );
  await project.jest();
  const {testFiles, warnings} = project.json('report.json');
  expect([attachedNamesOf(testFiles[0]), warnings]).toEqual([[['(file)', ['setup']]], []]);
});

longTest('a temporary folder that does not exist is no obstacle', async () => {
  const project = projectWithSetup(LOGGING);
  await project.jest(['--maxWorkers=2'], {env: {TMPDIR: path.join(project.dir, 'missing')}});
  expect(logsOf(project.json('report.json').testFiles[0])).toEqual([['t', ['text']]]);
});

test("a killed run's folder is removed after a day, and a running one's is not", async () => {
  const project = projectWithSetup(LOGGING);
  const {cacheDirectory} = project.json('jest.config.json');
  for (const name of ['jest-debrief-killed-1', 'jest-debrief-running-2']) {
    mkdirSync(path.join(cacheDirectory, name), {recursive: true});
  }
  utimesSync(path.join(cacheDirectory, 'jest-debrief-killed-1'), 0, 0);
  await project.jest();
  expect(readdirSync(cacheDirectory).filter(name => name.includes('debrief'))).toEqual([
    'jest-debrief-running-2',
  ]);
});

describe('where it cannot work, the tests pass and the summary says so once', () => {
  matrix([
    [
      'its folder cannot be made',
      "const fs = require('fs'); const {mkdirSync} = fs; fs.mkdirSync = (folder, ...rest) => { if (/jest-debrief-/.test(folder)) throw new Error('EROFS'); return mkdirSync(folder, ...rest); };",
      'cacheDirectory cannot be written to (EROFS)',
    ],
    [
      'its code cannot be loaded',
      "const Module = require('module'); const {_load} = Module; Module._load = (name, ...rest) => { if (/workerHost/.test(name)) throw new Error('no'); return _load(name, ...rest); };",
      'it did not start',
    ],
  ])('%s', async (_, fault, reason) => {
    const project = projectWithSetup({...LOGGING, 'fault.js': fault}, {options: {summary: true}});
    const {status, stdout} = await project.jest(['--runInBand'], {
      env: {NODE_OPTIONS: '--require ./fault.js'},
    });
    expect([status, stdout.match(/^Warning: .*/gm)]).toEqual([0, [expect.stringContaining(reason)]]);
    // Jest's own record of the console still serves.
    expect(logsOf(project.json('report.json').testFiles[0])).toEqual([['(file)', ['text']]]);
  });

  matrix([
    [
      "jest-circus's events cannot be found",
      "delete globalThis[Symbol.for('EVENT_HANDLERS')];",
      [],
      'by file, and not by test',
    ],
    [
      '--silent hides a method that is wrapped',
      'const {warn} = console; console.warn = text => warn(text);',
      ['--silent'],
      'console.warn cannot be recorded',
    ],
  ])('%s', async (_, fault, flags, reason) => {
    const project = projectWithSetup(
      {...LOGGING, 'fault.js': fault},
      {options: {summary: true}, config: {setupFilesAfterEnv: ['./fault.js', 'jest-debrief/setup']}},
    );
    const {status, stdout} = await project.jest(flags);
    expect([status, stdout.match(/^Warning: .*/gm)]).toEqual([0, [expect.stringContaining(reason)]]);
  });

  test('a custom environment attaches, and the setup file is not listed', async () => {
    const project = createProject(
      {...LOGGING, 'environment.js': SCREENSHOT_ENVIRONMENT},
      {config: {testEnvironment: './environment.js'}},
    );
    const {status, stdout} = await project.jest(['--runInBand']);
    expect([status, stdout.match(/^Warning: .*/gm)]).toEqual([
      0,
      [expect.stringContaining('in setupFilesAfterEnv')],
    ]);
  });
});

test('under --silent, logs past the limit are counted, and a later failure still has its own', async () => {
  const project = projectWithSetup(
    {
      'a.test.js': `test('chatty', () => { for (let i = 0; i < 5000; i++) console.log('x'.repeat(50)); });
test('fails', () => { console.log('the cause', {id: 1}); throw new Error('no'); });`,
    },
    {options: {junitFile: 'out.xml'}},
  );
  await project.jest(['--silent']);
  const [chatty, fails] = fileIn(project.json('report.json'), 'a.test.js').tests;
  expect(fails.logs).toEqual([{type: 'log', message: 'the cause { id: 1 }'}]);
  expect(chatty.logs.length).toBeLessThanOrEqual(1000);
  expect(project.read('out.xml')).toContain('4,000 further logs cut');
});

longTest(
  'under --silent, 1 GB of logs fits in a small heap, and each test keeps the start of its own',
  async () => {
    const project = projectWithSetup({
      'a.test.js': `test.each([...Array(200).keys()])('logs %d', n => {
      console.log(Buffer.alloc(5e6, n + ' ').toString());
      expect(n).toBeLessThan(199);
    });`,
    });
    await project.jest(['--silent'], {env: {NODE_OPTIONS: '--max-old-space-size=256'}});
    const {counts, testFiles} = project.json('report.json');
    expect(counts).toMatchObject({passed: 199, failed: 1});
    expect(testFiles[0].tests[199].logs[0].message).toBe('199 '.repeat(750));
  },
);
