import {htmlErrors} from '../../support/htmlErrors';
import {createPlainProject} from '../../support/project';
import {COVER_SRC, sampleApp} from '../../support/sampleApp';

const PASS = "it('should pass', () => { expect(true).toBe(true); });";
const FAIL = "it('should fail', () => { expect(false).toBe(true); });";
const suite = (...tests) => ({'a.test.js': `describe('My Suite', () => { ${tests.join('\n')} });`});

test('one passing test', async () => {
  const project = createPlainProject(suite(PASS));
  await project.jest();
  const page = project.read('report.html');

  expect(page).toMatch(/^<!DOCTYPE html>.*<title>Jest Report<\/title>.*<h1>Jest Report<\/h1>/s);
  expect(page).toContain('Tests: 1, Passes: 1, Failures: 0, Skips: 0');
  expect(page).toMatch(
    /<details open><summary>My Suite<\/summary><ul><li class="passed">should pass \(Passed, \d+\.\d\ds\)/,
  );
});

test('one passing and one failing test', async () => {
  const project = createPlainProject(suite(PASS, FAIL));
  await project.jest();
  const page = project.read('report.html');

  expect(page).toContain('Tests: 2, Passes: 1, Failures: 1, Skips: 0');
  expect(page).toMatch(/should fail \(Failed, \d+\.\d\ds\) - Error: expect\(received\)\.toBe\(expected\)/);
  expect(page).toContain('Received: false');
});

test('no tests', async () => {
  const project = createPlainProject({});
  expect((await project.jest(['--passWithNoTests'])).status).toBe(0);
  expect(project.read('report.html')).toContain('Tests: 0, Passes: 0, Failures: 0, Skips: 0');
});

test('--reporter-html-file overrides htmlFile, whose folders are created', async () => {
  const project = createPlainProject(suite(PASS), {options: {htmlFile: '<rootDir>/a/b/option.html'}});
  await project.jest(['--reporter-html-file=out/flag.html']);
  expect([project.has('out/flag.html'), project.has('a/b/option.html')]).toEqual([true, false]);

  expect((await project.jest()).stdout).toContain('Report: a/b/option.html');
  expect([project.has('a/b/option.html'), project.has('report.html')]).toEqual([true, false]);
});

test('htmlFile: false and summary: false leave no trace', async () => {
  const project = createPlainProject(suite(PASS), {options: {htmlFile: false, summary: false}});
  expect(await project.jest()).toMatchObject({status: 0, stdout: ''});
  expect(project.has('report.html')).toBe(false);
});

test.each([
  ['is a folder', 'src', 'it is a folder'],
  ['cannot be created', 'a.test.js/report.html', 'EEXIST'],
])('when the path %s, the run says so and still passes', async (_, htmlFile, cause) => {
  const project = createPlainProject({...suite(PASS), 'src/keep.txt': ''}, {options: {htmlFile}});
  const {status, stdout, stderr} = await project.jest();

  expect(status).toBe(0);
  expect(stderr).toContain(`Could not write ${project.dir}/${htmlFile}: ${cause}`);
  expect(stdout).not.toContain('Report: ');
});

test('the page is valid HTML, and markup and control characters stay text', async () => {
  const hostile = '</script><!--<img src=x>\u0000\u0007\u001b[2J';
  const project = createPlainProject(
    {
      ...sampleApp(),
      '<b>.test.js': `const text = ${JSON.stringify(hostile)};
        describe(text, () => test(text, async () => { await new Promise(r => setTimeout(r, 20)); throw new Error(text); }));`,
    },
    {config: COVER_SRC, options: {title: hostile, slowThreshold: 1, thresholds: {global: {lines: 100}}}},
  );
  const {stdout} = await project.jest(['--coverage']);
  const page = project.read('report.html');

  expect(await htmlErrors(page)).toEqual([]);
  expect(page).not.toMatch(/<img src=x|<b>\.test/);
  expect(page).toContain('&lt;/script>&lt;!--&lt;img src=x>\\x00\\x07\\x1b[2J');
  expect(stdout).toContain('Error: </script><!--<img src=x>\\x00\\x07\\x1b[2J');
  expect(stdout + page.split('<script type=')[0]).not.toMatch(/(?![\n\t])\p{Cc}/u);
});
