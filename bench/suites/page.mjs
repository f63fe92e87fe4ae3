import path from 'node:path';
import {pathToFileURL} from 'node:url';
import {chromium} from 'playwright-core';
import {obtainChromium} from '../../scripts/obtainChromium.mjs';
import {inBench, medians, newFolder, node, REPOSITORY} from '../support/measure.mjs';
import {OURS, PEER, replay} from '../support/reporters.mjs';
import {limitRow, ratioRow} from '../support/table.mjs';

const NO_BACKGROUND_TRAFFIC = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];

const ROUNDS = 3;

function reportUrl(workload) {
  const folder = newFolder();
  replay(workload, folder);
  return pathToFileURL(path.join(folder, 'report.html')).href;
}

/** Checked on every frame: Playwright's own waits poll ever more slowly. */
const untilShown = (page, selector, text) =>
  page.waitForFunction(
    ([selector, text]) =>
      [...document.querySelectorAll(selector)].some(element => element.textContent.includes(text)),
    [selector, text],
    {timeout: 300_000},
  );

const search = (text, hash = '') => ({
  hash,
  async act(page) {
    await untilShown(page, 'input[type="search"]', '');
    await page.fill('input[type="search"]', text);
    await untilShown(page, 'a.row', text);
  },
});

export default async function page() {
  const browser = await chromium.launch({executablePath: obtainChromium(), args: NO_BACKGROUND_TRAFFIC});
  const visit =
    (url, {hash = '', act}) =>
    async () => {
      const context = await browser.newContext({offline: true});
      const tab = await context.newPage();
      const started = performance.now();
      await tab.goto(url + hash, {timeout: 300_000});
      await act(tab);
      const ms = performance.now() - started;
      await context.close();
      return {ms};
    };

  try {
    const [ours, peer, failures, files] = await medians(
      ROUNDS,
      visit(reportUrl({...OURS, tests: 100_000}), search('#87654')),
      visit(reportUrl({...PEER, tests: 100_000}), {act: tab => untilShown(tab, 'td', '.test.ts')}),
      visit(reportUrl({...OURS, tests: 100_000, failEvery: 5}), search('#87654')),
      visit(
        reportUrl({...OURS, tests: 100_000, coveredFiles: 10_000}),
        search('module8765.ts', '#view=coverage'),
      ),
    );
    ratioRow(
      'Open the page and find one of 100,000 tests, against opening that of jest-html-reporters',
      ours.ms,
      peer.ms,
      'ms',
      0.1,
    );
    ratioRow('The same with 20,000 failures, against the same opening', failures.ms, peer.ms, 'ms', 0.2);
    ratioRow(
      'The same, finding one of 10,000 covered files, against the same opening',
      files.ms,
      peer.ms,
      'ms',
      0.2,
    );

    const reach = loaded => {
      const folder = newFolder();
      const figures = node([inBench('workloads/replayReach.cjs'), REPOSITORY, 2000, 5000, loaded], folder);
      return {...figures, url: pathToFileURL(path.join(folder, 'report.html')).href};
    };
    const [without, linked] = [reach(0), reach(500)];
    const [opened] = await medians(
      ROUNDS,
      visit(linked.url, {
        hash: '#view=coverage&file=src/area1/module1.ts',
        act: tab => untilShown(tab, '.line-tests a', '.test.ts'),
      }),
    );
    limitRow(
      'Who covers a line, 2,000 test files that each load 500 of 5,000 modules: memory added',
      linked.peak_mb - without.peak_mb,
      'MB',
      300,
    );
    limitRow("The same, opening the page at a line's test files", opened.ms, 'ms', 3000);
  } finally {
    await browser.close();
  }
}
