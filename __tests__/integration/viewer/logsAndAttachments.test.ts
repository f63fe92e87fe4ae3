import {readFileSync} from 'node:fs';
import path from 'node:path';
import {expectText, expectTexts, openPage, seriousAxeFindings} from '../../support/browser';
import {parseXml} from '../../support/parseXml';
import {createPlainProject} from '../../support/project';

const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==';
const TESTS = `const {attach} = require('jest-debrief/setup');
test('passes', () => console.log('of the other test'));
test('fails', () => {
  for (let i = 1; i <= 7; i++) console.log('step ' + i);
  attach('pixel', Buffer.from('${PIXEL}', 'base64'));
  attach('state', '{"a":1}', 'application/json');
  attach('evil', '<svg onload="console.error(1)"><script>console.error(1)</script></svg>', 'image/svg+xml');
  attach('data.bin', Buffer.from([0, 1, 2]));
  throw new Error('no');
});`;

test("a failure's own logs and attachments reach the terminal, JUnit and the page, through a shard file", async () => {
  const project = createPlainProject(
    {'a.test.js': TESTS},
    {config: {setupFilesAfterEnv: ['jest-debrief/setup']}},
  );
  await project.jest(['--shard=1/1']);
  const {stdout} = await project.debrief(['merge', 'debrief-shards', '--junit-file=out.xml']);
  expect(stdout).toMatch(/Its logs \(5 of 7 lines, from the last entries\):\n +console.log: step 3\n/);
  expect(parseXml(project.read('out.xml')).filter(({tag}) => tag === 'system-out')).toMatchObject([
    {parent: 'passes', text: 'console.log: of the other test'},
    {parent: 'fails', text: expect.stringContaining('step 1')},
  ]);

  const page = await openPage(path.join(project.dir, 'report.html'), 'view=tests');
  await expectTexts(page, '.attachment pre', ['{ "a": 1 }', expect.stringContaining('<script>')]);
  await expectText(page, '.detail', 'step 1');
  expect(await page.locator('.detail').innerText()).not.toContain('of the other test');
  expect(await page.locator('.attachment img').evaluate(image => image.naturalWidth)).toBe(1);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', {name: 'Download'}).last().click(),
  ]);
  expect([...readFileSync(await download.path())]).toEqual([0, 1, 2]);
  expect(await seriousAxeFindings(page)).toEqual([]);
});

test('a picture has its attempt, extension and full size, and a shared callback logs to the running test too', async () => {
  const tests = `const {attach} = require('jest-debrief/setup');
    jest.retryTimes(1);
    let send;
    test('connects', () => { new Promise(resolve => (send = resolve)).then(console.log); });
    test('sends', async () => {
      attach('login.page', Buffer.from('${PIXEL}', 'base64'));
      await send('on the wire');
      throw new Error('no');
    });`;
  const project = createPlainProject(
    {'a.test.js': tests},
    {config: {setupFilesAfterEnv: ['jest-debrief/setup']}},
  );
  await project.jest();
  const page = await openPage(path.join(project.dir, 'report.html'), 'view=tests');
  await expectTexts(page, '.attachment .badge', ['attempt 1', 'attempt 2']);
  await expectText(page, '.log:not(.attachment)', 'attempt 1 log');
  await expectText(page, '.log', "in a callback that began in 'connects' on the wire");
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', {name: 'Download'}).first().click(),
  ]);
  expect(download.suggestedFilename()).toBe('login.page.png');
  await page.locator('.picture').first().press('Enter');
  expect(
    await page
      .locator('.picture img')
      .first()
      .evaluate(image => getComputedStyle(image).maxWidth),
  ).toBe('none');
});
