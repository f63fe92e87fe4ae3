import {spawnSync} from 'node:child_process';
import {createExample} from '../support/example';
import {installedIn} from '../support/installedIn';
import {runOrThrow} from '../support/processes';

// Playwright drives only its own build of Firefox.
const installed = installedIn('firefox', {'puppeteer-core': '^24'});

/** Each view is opened with a key or a click, and something in it is read. */
const VISIT = `const {launch} = require(process.argv[1]);
(async () => {
  const browser = await launch({browser: 'firefox', executablePath: process.argv[2], defaultViewport: {width: 1280, height: 720}});
  const page = await browser.newPage();
  const seen = [];
  page.on('pageerror', error => seen.push('Error: ' + error.message));
  const read = async selector => seen.push(await (await page.waitForSelector(selector)).evaluate(found => found.innerText));
  const click = async selector => (await page.waitForSelector(selector)).click();
  await page.goto(require('url').pathToFileURL('report.html').href);
  await read('#app .verdict');
  await click('.failure h3 a');
  await read('.detail .culprit');
  await page.keyboard.press('3');
  await read('.columns .ranking li');
  await page.keyboard.press('4');
  await click('.row.leaf[href$="salesCsv.ts"]');
  await read('.code-line.current');
  await read('.line-tests');
  await browser.close();
  console.log(JSON.stringify(seen));
})();`;

async function obtainFirefox() {
  const find = () =>
    spawnSync('sh', ['-c', 'command -v firefox-esr || command -v firefox'], {encoding: 'utf8'}).stdout.trim();
  if (!process.env.FIREFOX_PATH && !find()) {
    await runOrThrow('sh', [
      '-c',
      'apt-get update -qq && apt-get install -qq --no-install-recommends firefox-esr fonts-dejavu-core',
    ]);
  }
  return process.env.FIREFOX_PATH ?? find();
}

test('each view works in Firefox', async () => {
  const example = createExample();
  await example.jest(['--coverage', '--config=jest.failing.config.js']);
  const args = ['-e', VISIT, installed('puppeteer-core'), await obtainFirefox()];
  const {stdout} = await runOrThrow(process.execPath, args, {cwd: example.dir});
  expect(JSON.parse(stdout)).toEqual(
    [
      '3 tests failed',
      'No VAT rate',
      'waits for the slowest carrier',
      'function',
      'No test file is known to load this file',
    ].map(text => expect.stringContaining(text)),
  );
});
