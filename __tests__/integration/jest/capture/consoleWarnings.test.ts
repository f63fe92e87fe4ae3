import {expectText, openPage} from '../../../support/browser';
import {longTest, matrix} from '../../../support/longTests';
import {createProject} from '../../../support/project';

const LIBRARY = "exports.warn = text => console.error(text, 'x'.repeat(300));";
const APP = `const library = require('library');

exports.update = name => library.warn('An update to ' + name + ' was not wrapped in act(...).\\n');
exports.old = id => console.warn('Request %d is deprecated', id);`;
const testFile = count => `const app = require('./app');
  test('quiet', () => console.log('no warning'));
  test('updates', () => { for (let i = 0; i < ${count}; i++) app.update(i % 2 ? 'Cart' : 'Menu'); });
  test('requests', () => { for (let i = 0; i < 3; i++) app.old(i); console.warn('once'); });`;

const warningProject = (...setupFiles) =>
  createProject(
    {
      'node_modules/library/index.js': LIBRARY,
      'app.js': APP,
      'wrap.js': 'const {error} = console; console.error = (...args) => error.apply(console, args);',
      'a.test.js': testFile(1000),
      'b.test.js': testFile(2),
    },
    {options: {jsonFile: 'out.json'}, config: {setupFilesAfterEnv: [...setupFiles, './wrap.js']}},
  );

const EXPECTED = [
  {
    message: 'An update to … was not wrapped in act(...).',
    count: 1002,
    testFiles: 2,
    location: {path: 'app.js', line: 3},
    loggedAt: 'library/index.js:1',
  },
  {
    message: 'Request … is deprecated',
    count: 6,
    testFiles: 2,
    location: {path: 'app.js', line: 4},
    loggedAt: null,
  },
  {message: 'once', count: 1, testFiles: 1, location: {path: 'a.test.js', line: 4}, loggedAt: null},
  {message: 'once', count: 1, testFiles: 1, location: {path: 'b.test.js', line: 4}, loggedAt: null},
];

matrix([
  ['without the setup file', [], []],
  ['with the setup file, under --silent', ['jest-debrief/setup'], ['--silent']],
])('%s, warnings are counted by cause past the limit on logs', async (_, setupFiles, args) => {
  const project = warningProject(...setupFiles);
  const {stdout} = await project.jest(['--runInBand', ...args]);
  expect(project.json('out.json').consoleWarnings).toEqual(EXPECTED);
  expect(stdout).toContain(`- Repeated Warnings --------------------
- An update to … was not wrapped in act(...).: 1,002 times, in 2 test files, by library, at app.js:3
- Request … is deprecated: 6 times, in 2 test files, at app.js:4
---`);
});

longTest('they survive a merge, and the page leads from each to its tests', async () => {
  const project = warningProject('jest-debrief/setup');
  await Promise.all([1, 2].map(i => project.jest([`--shard=${i}/2`])));
  await project.debrief(['merge', 'debrief-shards', '--json-file=out.json']);
  expect(project.json('out.json').consoleWarnings).toEqual(EXPECTED);

  const page = await openPage(`${project.dir}/report.html`);
  const section = page.locator('[data-section=consoleWarnings]');
  await expectText(page, '[data-section=consoleWarnings]', 'once: 1 time');
  await section.locator('summary').first().click();
  await section.getByRole('link', {name: 'updates'}).first().click();
  await expectText(page, '.detail h2', 'updates');
});

test("a package's warning is one cause with its places, Node's warnings count, and each test is linked", async () => {
  const lines = Array.from(
    {length: 12},
    (_, i) => `test('uses ${i}', () => require('library').warn('Old'));`,
  );
  const project = createProject(
    {
      'node_modules/library/index.js': LIBRARY,
      'node_modules/wrapper/index.js':
        'const {warn} = console; console.warn = (...args) => warn.apply(console, args);',
      'c.test.js':
        "require('wrapper'); for (let i = 0; i < 6; i++) console.warn('Mine'); test('t', () => {});",
      'a.test.js': lines.join('\n'),
      'b.test.js':
        "test.each([0, 0, 1])('row', row => { for (let i = 0; i < 5 * row; i++) process.emitWarning('Leak'); return new Promise(setImmediate); });",
    },
    {options: {jsonFile: 'out.json'}, config: {setupFilesAfterEnv: ['jest-debrief/setup']}},
  );
  const {stdout} = await project.jest(['--runInBand']);
  expect(stdout).toContain('12 times, in 1 test file, by library, at a.test.js:1 and 11 other lines');
  expect(stdout).toContain('- Warning: Leak: 5 times, in 1 test file, at b.test.js:1');

  expect(stdout).toContain('- Mine: 6 times, in 1 test file, at c.test.js:1');
  expect(project.json('out.json').consoleWarnings).toHaveLength(3);

  const page = await openPage(`${project.dir}/report.html`);
  const links = await page
    .locator('[data-section=consoleWarnings] a[href*="test="]')
    .evaluateAll(all => all.map(link => new URLSearchParams(link.hash).get('test')));
  expect(links).toHaveLength(13);
  expect(links.at(-1)).toBe('b.test.js › row #3');
});

test("a warning in a setup file's hook is the user's, and not that of the package that calls it", async () => {
  const project = createProject(
    {
      'own.js': "beforeEach(() => console.warn('no key'));",
      'a.test.js': "test.each([1, 2, 3, 4, 5])('%i', () => {});",
    },
    {options: {jsonFile: 'out.json'}, config: {setupFilesAfterEnv: ['./own.js']}},
  );
  await project.jest();
  expect(project.json('out.json').consoleWarnings).toMatchObject([{count: 5, loggedAt: null}]);
});
