// A user follows each link of a failed run's page, and must arrive at the answer.
import {readFileSync} from 'node:fs';
import {createServer} from 'node:http';
import path from 'node:path';
import {
  eventually,
  expectText,
  expectTexts,
  openPage,
  PLAIN_HOST,
  seriousAxeFindings,
} from '../../support/browser';
import {initRepository} from '../../support/git';
import {createPlainProject} from '../../support/project';

const FOLDER = 'src/features/checkout/payment/providers/international';
const FEES = `const RATES = {
  de: 19,
  fr: 20,
};
function fee(
  cents = 1,
) {
  cents += 0;
  return cents > 5
    ? RATES.de
    : RATES.fr;
}
function guard(n) {
  if (n === 1) {
    return 'one';
  }
  if (n === 2) {
    return 'two';
  }
}
module.exports = {fee, guard};
`;
const usingFees = body => `const {fee, guard} = require('./fees'); ${body}`;
const UNCOVERED = Array.from({length: 14}, (_, i) => [`${FOLDER}/provider${i}.js`, 'exports.f = () => 1;']);
const PHONE = {viewport: {width: 390, height: 800}};
const TESTS = '.window a.row .label';

let project, report;
const open = (hash, options) => openPage(report, hash, options);

beforeAll(async () => {
  project = createPlainProject(
    {
      '.gitignore': 'node_modules\ncoverage\nreport.html\n*.json',
      'fees.js': FEES,
      'boot.js': 'exports.ready = true;\n',
      'a.test.js': usingFees("test('large', () => expect(fee(9)).toBe(19));"),
      'data.test.js': usingFees("test('small', () => void (fee(), guard(3)));"),
      'boot.test.js': "require('./boot'); test('boots', () => {});",
      [`${FOLDER}/waitsForTheBank.test.js`]: `test('is late', done => { setTimeout(() => done(new Error('no answer ${'x'.repeat(400)}'))); });`,
      ...Object.fromEntries(UNCOVERED),
    },
    {
      options: {
        profileImports: true,
        thresholds: {'src/**/*.js': {functions: 50}},
        changedLines: {base: 'nowhere', threshold: 1},
      },
      config: {collectCoverageFrom: ['*.js', 'src/**/*.js'], setupFilesAfterEnv: ['jest-debrief/setup']},
    },
  );
  await initRepository(project.dir);
  project.write({
    'fees.js': FEES.replace('de: 19', 'de: 91').replace('  cents += 0;\n', ''),
    'boot.js': "exports.ready = true;\nJSON.parse('{');\n",
  });
  // The gate's base would also be that of the suspects.
  await project.jest(['--coverage', '--maxWorkers=2'], {env: {JEST_DEBRIEF_HTML_FILE: 'unchecked.json'}});
  project.write({'unchecked.html': project.read('unchecked.json')});
  project.configure({profileImports: true, thresholds: {'src/**/*.js': {functions: 50}}});
  await project.jest(['--coverage', '--maxWorkers=2']);
  report = path.join(project.dir, 'report.html');
});

test.each([
  [
    'fees.js:2',
    'statement that starts on line 1. 1 failing test file ran the statement a.test.js 1 passing test file ran the statement data.test.js',
  ],
  [
    'fees.js:5-11',
    'deleted above this line, in the function that starts on line 5. 1 failing test file ran the function a.test.js',
  ],
  ['boot.js:2', '1 failing test file ran it boot.test.js'],
])('the suspect %s leads to its failing tests', async (suspect, answer) => {
  const page = await open();
  await page.getByRole('link', {name: suspect, exact: true}).first().click();
  await expectText(page, '.line-tests', answer);
  expect(await page.locator('.code-line.current:is(.deleted-above, :has(.changed))').count()).toBe(1);
});

test.each([
  ['covers:fees.js:6', ['large', 'small']],
  ['covers:fees.js:9', ['large']],
  ['./fees.js:10', ['small']],
  ['error:timeout', []],
  ['error:"no answer"', ['is late']],
])('the search %s', async (q, titles) => {
  const page = await open(new URLSearchParams({view: 'tests', q}));
  await expectText(page, '[role=status]', `${titles.length} test`);
  await expectTexts(page, TESTS, titles);
});

test('each press of n goes on to the next gap', async () => {
  const page = await open('view=coverage&file=fees.js');
  for (const line of [13, 14, 16, 17, 13]) {
    await expectTexts(page, '.current .number', [String(line)]);
    await page.keyboard.press('n');
  }
});

test("the keyboard reaches a timeline's bar, which lists only its file, and Back restores the focus", async () => {
  const page = await open('view=speed');
  await page.locator('.lane a').first().focus();
  await eventually(async () => {
    if (!(await page.locator(':focus[title^="a.test.js"]').count())) await page.keyboard.press('ArrowRight');
    expect(await page.locator(':focus').getAttribute('title')).toMatch(/^a.test.js/);
  });
  await page.keyboard.press('Enter');
  await expectTexts(page, TESTS, ['large']);
  await expectText(page, '.window :focus', 'a.test.js');
  await page.goBack();
  await page.waitForSelector('.span[title^="a.test.js"]:focus');
});

test('a cut list opens, and is as it was after Back', async () => {
  const page = await open('view=coverage', {viewport: {width: 1280, height: 500}});
  await page.locator('.group').getByRole('button', {name: 'Show 6 more'}).click();
  await page.locator('.check a').last().click();
  await expectText(page, '.crumbs', 'provider9.js');
  await page.keyboard.press('Escape');
  await expectText(page, '.check :focus', 'provider9.js');
  expect(await page.locator('.aside').evaluate(aside => aside.scrollTop)).toBeGreaterThan(0);
});

test('the coverage has a flat list, and says what could not be checked', async () => {
  const page = await openPage(path.join(project.dir, 'unchecked.html'), 'view=coverage&sort=-functions');
  await expectText(page, '.aside', 'nowhere');
  await page.getByRole('link', {name: 'Flat list'}).click();
  await expectText(page, '.row.leaf .label', `fees.js\n${FOLDER}/provider0.js`);
});

test.each([
  ['view=tests&test=a.test.js+›+renamed', 'This run has no test a.test.js › renamed'],
  ['view=tests&suite=gone.test.js', 'That test file is not in this run'],
  ['view=coverage&file=gone.js', 'This report has no coverage of gone.js'],
])('the link #%s says what is missing', async (hash, message) => {
  await expectText(await open(hash), 'main', message);
});

test('on a phone, names and times are in view, and the focus follows a test and comes back', async () => {
  const page = await open('view=speed', PHONE);
  await page.waitForSelector('.imports');
  const isInView = element =>
    element.getBoundingClientRect().right <= 390 && element.scrollWidth <= element.clientWidth + 1;
  for (const element of await page.locator('.file-phases .label, .imports td').all()) {
    expect([await element.innerText(), await element.evaluate(isInView)]).toEqual([expect.anything(), true]);
  }
  expect(await seriousAxeFindings(page)).toEqual([]);

  await page.keyboard.press('2');
  await page.getByRole('link', {name: 'large'}).press('Enter');
  await page.waitForSelector('.detail:focus');
  await page.keyboard.press('Escape');
  await expectText(page, '.row:focus', 'large');
});

test('without scripts, the page fits a phone', async () => {
  const page = await open('', {...PHONE, javaScriptEnabled: false, waitFor: '#static'});
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
});

test('copying works over plain HTTP, where there is no clipboard API', async () => {
  const server = createServer((_, response) =>
    response.writeHead(200, {'Content-Type': 'text/html'}).end(readFileSync(report)),
  );
  await new Promise(resolve => server.listen(0, '127.0.0.1', resolve));
  try {
    const page = await openPage(`http://${PLAIN_HOST}:${server.address().port}/`, 'view=tests&q=large');
    expect(await page.evaluate('navigator.clipboard')).toBeUndefined();
    await page.getByRole('button', {name: 'Copy rerun command'}).click();
    await page.locator('input').fill('');
    await page.keyboard.press('Control+V');
    expect(await page.locator('input').inputValue()).toContain('--runTestsByPath a.test.js');
  } finally {
    server.close().closeAllConnections();
  }
});
