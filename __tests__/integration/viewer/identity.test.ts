import {expectText, expectTexts, eventually, openPage} from '../../support/browser';
import {initRepository} from '../../support/git';
import {longTest} from '../../support/longTests';
import {createPlainProject} from '../../support/project';

const open = (project, hash, options) => openPage(`${project.dir}/report.html`, hash, options);
const fieldOf = (page, name) => new URLSearchParams(new URL(page.url()).hash.slice(1)).get(name);
const IGNORE_OUTPUTS = {'.gitignore': 'node_modules\n*.json\nreport.html\nout.md\ndebrief-shards'};

test('projects without names that share a file are told apart, in links and in the history', async () => {
  const project = createPlainProject(
    {...IGNORE_OUTPUTS, 'a.test.js': "test('t', () => expect(SIDE).not.toBe(process.env.BAD));"},
    {
      options: {jsonFile: 'out.json', historyFile: 'history.json'},
      config: {projects: ['left', 'right'].map(SIDE => ({transform: {}, globals: {SIDE}}))},
    },
  );
  await initRepository(project.dir);
  await project.jest([], {env: {BAD: 'left'}});
  await project.jest([], {env: {BAD: 'right'}});
  const {testFiles, rerun} = project.json('out.json');
  expect(testFiles.map(({project, tests}) => [project, tests[0].change])).toEqual([
    ['unnamed 1', 'fixed'],
    ['unnamed 2', 'newFailure'],
  ]);
  expect(rerun).toMatch(/--runTestsByPath a\.test\.js( --ci)?$/);

  const page = await open(project);
  await page.click('.failure h3 a');
  await expectText(page, '.detail', 'Expected: not "right"');
});

describe('the Tests view', () => {
  const project = createPlainProject({
    'a.test.js': "test('Adds', () => {}); test('adds', () => {}); test.skip('skips', () => {});",
    'b.test.js': "test('subtracts', () => {}); test.skip('skips too', () => {});",
  });
  beforeAll(() => project.jest(['--runInBand']));

  test('names the only test that a search finds in the URL', async () => {
    const page = await open(project, 'view=tests');
    await page.locator('input').pressSequentially('subtracts');
    await eventually(() =>
      expect([fieldOf(page, 'q'), fieldOf(page, 'test')]).toEqual(['subtracts', 'b.test.js › subtracts']),
    );
  });

  test('keeps the chosen file for a chip and a search, and counts only its tests', async () => {
    const page = await open(project, 'view=tests&suite=a.test.js');
    await expectTexts(page, '.chips a', ['All 3', 'Passed 2', 'Skipped 1', 'a.test.js ✕']);
    await page.getByRole('link', {name: 'Skipped 1'}).click();
    await page.fill('input', 'skips');
    await expectText(page, '[role=status]', '1 test in 1 file');
    expect(fieldOf(page, 'suite')).toBe('a.test.js');
  });

  test('says so if the command for one test runs another too', async () => {
    const page = await open(project, 'view=tests&test=a.test.js › adds');
    await expectText(
      page,
      '.detail .actions',
      'Copy command for this test and 1 more that -t cannot tell from it',
    );
  });
});

longTest('a quarantined failure is called so beside the history, and in copied Markdown', async () => {
  const project = createPlainProject(
    {
      ...IGNORE_OUTPUTS,
      'a.test.js': "test('t', () => expect(process.env.BAD).toBeUndefined());",
      'quarantine.json': {version: 1, tests: [{file: 'a.test.js', name: 't', until: '2999-01-01'}]},
    },
    {options: {historyFile: 'history.json', quarantineFile: 'quarantine.json'}},
  );
  const {commit} = await initRepository(project.dir);
  await project.jest();
  project.write({'notes.txt': ''});
  await commit();
  expect((await project.jest([], {env: {BAD: '1'}})).stdout).toContain('1 new failure (quarantined)');
  const page = await open(project, 'view=tests&test=a.test.js › t', {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await page.getByRole('button', {name: 'Copy as Markdown'}).click();
  expect(await page.evaluate('navigator.clipboard.readText()')).toContain('**quarantined** until 2999-01-01');
});

longTest('a run during which a source file is edited has uncommitted edits', async () => {
  const project = createPlainProject(
    {
      ...IGNORE_OUTPUTS,
      'value.js': 'module.exports = 1;',
      'a.test.js': `test('t', async () => {
        await new Promise(done => setTimeout(done, 1000));
        if (process.env.EDIT) require('fs').writeFileSync('value.js', 'module.exports = 2;');
        expect(require('./value')).toBe(1);
      });`,
    },
    {options: {jsonFile: 'out.json', historyFile: 'history.json'}},
  );
  await initRepository(project.dir);
  await project.jest();
  await project.jest([], {env: {EDIT: '1'}});
  expect(project.json('out.json').testFiles[0].tests[0]).toMatchObject({
    status: 'failed',
    history: {unstable: false},
  });
});
