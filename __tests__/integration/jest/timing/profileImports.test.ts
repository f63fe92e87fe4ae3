import path from 'node:path';
import {expectText, openPage, seriousAxeFindings} from '../../../support/browser';
import {longTest} from '../../../support/longTests';
import {createPlainProject} from '../../../support/project';

const WAIT_MS = 100;
const FILES = {
  'node_modules/@big/ui/package.json': {name: '@big/ui'},
  'node_modules/@big/ui/index.js': "require('./theme');",
  'node_modules/@big/ui/theme.js': `for (const end = performance.now() + ${WAIT_MS}; performance.now() < end; );`,
  'src/index.js': "const name = './button';\nrequire('./small');\nrequire('./button');",
  'src/button.js': "require('@big/ui');",
  'src/small.js': '',
  'a.test.js': "require('./src'); test('t', () => {});",
  'b.test.js': "test('t', () => void require('./src'));",
  'c.test.js': "jest.mock('./src/small'); require('@big/ui'); test('t', () => {});",
};
const OPTIONS = {profileImports: true, jsonFile: 'out.json'};
const WITH_SETUP = {setupFilesAfterEnv: ['jest-debrief/setup']};

function expectProfile({imports}) {
  const byPath = Object.fromEntries(imports.map(entry => [entry.path, entry]));
  expect(Object.fromEntries(imports.map(({path, testFiles}) => [path, testFiles]))).toEqual({
    'node_modules/@big/ui': 3,
    'src/index.js': 2,
    'src/button.js': 2,
    'src/small.js': 2,
  });
  const {selfMs, totalMs, transformMs} = byPath['node_modules/@big/ui'];
  expect(selfMs).toBeGreaterThanOrEqual(3 * WAIT_MS);
  expect(totalMs).toBeCloseTo(selfMs, 0);
  expect(transformMs).toBeLessThanOrEqual(selfMs - 3 * WAIT_MS + 1);
  expect(byPath['src/index.js'].totalMs - byPath['src/index.js'].selfMs).toBeGreaterThanOrEqual(2 * WAIT_MS);
}

test('each module is timed, a package as one, with the imports that lead to it; and shards add up', async () => {
  const project = createPlainProject(FILES, {options: OPTIONS, config: WITH_SETUP});
  const {stdout} = await project.jest(['--maxWorkers=2']);
  expectProfile(project.json('out.json'));
  expect(stdout).toMatch(
    /Slowest Imports:\n- node_modules\/@big\/ui: \S+ in 3 test files, from src\/button.js:1\n/,
  );

  const page = await openPage(path.join(project.dir, 'report.html'), 'view=speed');
  const FIRST_ROW = '.imports tbody tr:first-child';
  await expectText(page, FIRST_ROW, 'node_modules/@big/ui a.test.js:1 → src/index.js:3 → src/button.js:1');
  await page.click('.imports button:has-text("Own time")');
  await expectText(page, '.imports th[aria-sort]', 'Own time');
  expect(await seriousAxeFindings(page)).toEqual([]);

  for (const shard of [1, 2]) await project.jest([`--shard=${shard}/2`, '--runInBand']);
  await project.debrief(['merge', 'debrief-shards', '--json-file=merged.json']);
  expectProfile(project.json('merged.json'));
});

longTest('the run says what cannot be timed, and without the option there is no profile', async () => {
  const project = createPlainProject(
    {'a.test.mjs': "import './lib.mjs'; test('t', () => {});", 'lib.mjs': ''},
    {options: OPTIONS, config: {testMatch: ['**/*.test.mjs']}},
  );
  const run = async () => {
    await project.jest([], {env: {NODE_OPTIONS: '--experimental-vm-modules'}});
    return project.json('out.json');
  };
  expect((await run()).warnings).toEqual([
    expect.stringContaining("profileImports needs 'jest-debrief/setup'"),
  ]);
  project.configure(OPTIONS, {transform: {}, testMatch: ['**/*.test.mjs'], ...WITH_SETUP});
  expect(await run()).toMatchObject({
    success: true,
    warnings: [expect.stringContaining('cannot time native ES modules')],
  });
  project.configure({jsonFile: 'out.json'}, {transform: {}, testMatch: ['**/*.test.mjs'], ...WITH_SETUP});
  expect(await run()).toMatchObject({imports: null, warnings: [], testFiles: [{heapBytes: null}]});
});

test('a long chain of imports has at most 50 of our frames, and the run names that limit', async () => {
  const chain = Array.from({length: 600}, (_, i) => [`${i}.js`, `module.exports = require('./${i + 1}');`]);
  const project = createPlainProject(
    {
      ...Object.fromEntries(chain),
      '600.js': `Error.stackTraceLimit = Infinity;
        module.exports = new Error().stack.split('\\n').filter(frame => frame.includes('workerHost')).length;
        Error.stackTraceLimit = 100;`,
      'after.js': '',
      'a.test.js':
        "const frames = require('./0'); require('./after'); test('t', () => expect(frames).toBe(50));",
    },
    {options: OPTIONS, config: WITH_SETUP},
  );
  const {status} = await project.jest();
  const {imports, warnings} = project.json('out.json');
  expect([status, warnings]).toEqual([0, [expect.stringContaining('50 levels deep')]]);
  expect(imports.map(({path}) => path)).toContain('after.js');
});

test('a file that loads before the setup file is named as untimed, with a remedy that works', async () => {
  const project = createPlainProject(
    {'polyfill.js': '', 'a.test.js': "test('t', () => console.log('kept'));"},
    {options: OPTIONS, config: {...WITH_SETUP, setupFiles: ['./polyfill.js']}},
  );
  await project.jest();
  expect(project.json('out.json').warnings).toEqual([
    expect.stringMatching(/did not time .*: polyfill.js. .*first in setupFiles/),
  ]);
  project.configure(OPTIONS, {
    transform: {},
    ...WITH_SETUP,
    setupFiles: ['jest-debrief/setup', './polyfill.js'],
  });
  await project.jest();
  const {success, warnings, imports} = project.json('out.json');
  expect([success, warnings, imports.map(({path}) => path)]).toEqual([true, [], ['polyfill.js']]);
});
