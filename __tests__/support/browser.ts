import {readFileSync} from 'node:fs';
import {pathToFileURL} from 'node:url';
import {chromium} from 'playwright-core';
import {adoptCounters} from './counters';

const DISABLED_FEATURES = [
  // Each window would render its address bar as two more pages, and each navigation would build a new frame.
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,RenderDocument,SpareRendererForSitePerProcess',
  // This list replaces Playwright's, so it repeats that one.
  'AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,HttpsFirstBalancedModeAutoEnable',
  'LensOverlay,MediaRouter,PaintHolding,SuppressFullscreenFromUnfocusedView,ThirdPartyStoragePartitioning',
  'AvoidCorsURLLoaderRestartOnRedirect,OptimizationHints,NetworkTimeServiceQuerying,AimEnabled,PreconnectToSearch',
];
/** A name for this machine that, unlike localhost, gives a page no secure context. */
export const PLAIN_HOST = 'artifacts.test';
const FLAGS = [
  ...[`--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1`, '--no-proxy-server'],
  // Nothing here needs a network.
  ...['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'],
  // Drawing the browser's own toolbar, through an emulated GPU, is of no use to a test.
  ...['--kiosk', '--disable-gpu', '--disable-software-rasterizer'],
  `--disable-features=${DISABLED_FEATURES}`,
];
const VIEWPORT = {width: 1280, height: 720};

let browser;
const opened = [];
// Starting a tab takes longer than most tests, so those with the same context options share one.
const idleTabs = new Map();

beforeAll(async () => {
  browser = await chromium.launch({executablePath: process.env.CHROMIUM_PATH, args: FLAGS});
});
afterAll(() => browser.close());

// Whatever a test does, the page must log no error and request nothing but itself.
afterEach(async () => {
  const problems = [];
  for (const {page, seen, scripted, idle} of opened.splice(0)) {
    if (scripted) {
      adoptCounters(JSON.parse(await page.evaluate('JSON.stringify(globalThis.__debriefCounters__ ?? {})')));
    }
    problems.push(...seen);
    await page.removeAllListeners();
    await page.evaluate('localStorage.clear()');
    idle.push(page);
  }
  expect(problems).toEqual([]);
});

/** `expectedErrors` matches console errors that the test provokes. The rest are Playwright's context options. */
export async function openPage(
  fileOrUrl,
  hash = '',
  {expectedErrors, waitFor = '#app', colorScheme = 'light', viewport = VIEWPORT, ...contextOptions} = {},
) {
  const kind = JSON.stringify(contextOptions);
  if (!idleTabs.has(kind)) idleTabs.set(kind, []);
  const idle = idleTabs.get(kind);
  const page = idle.pop() ?? (await (await browser.newContext({viewport, ...contextOptions})).newPage());
  await page.emulateMedia({colorScheme});
  await page.setViewportSize(viewport);

  let url = fileOrUrl.startsWith('http') ? fileOrUrl : pathToFileURL(fileOrUrl).href;
  // A tab that is already there would only change its hash, and keep the last test's state.
  if (page.url().split('#')[0] === url) url += '?again';
  const seen = [];
  page.setDefaultTimeout(30_000);
  page.on('pageerror', error => seen.push(error.message));
  page.on(
    'console',
    message =>
      message.type() === 'error' && !expectedErrors?.test(message.text()) && seen.push(message.text()),
  );
  page.on(
    'request',
    request =>
      request.url().split('#')[0] !== url &&
      !/^(data|blob):/.test(request.url()) &&
      seen.push(`requested ${request.url()}`),
  );
  opened.push({page, seen, idle, scripted: contextOptions.javaScriptEnabled !== false});
  await page.goto(`${url}#${hash}`);
  await page.waitForSelector(waitFor);
  return page;
}

/** Retries until the page shows what is expected, then asserts it. */
export async function eventually(check) {
  for (
    const deadline = Date.now() + 20_000;
    Date.now() < deadline;
    await new Promise(resolve => setTimeout(resolve, 25))
  ) {
    try {
      return await check();
    } catch {
      // Not yet. The last try, below, reports what was wrong.
    }
  }
  return check();
}

const textsOf = async (page, selector) =>
  (await page.locator(selector).allInnerTexts()).map(text => text.replace(/\s+/g, ' ').trim());

export const expectTexts = (page, selector, texts) =>
  eventually(async () => expect(await textsOf(page, selector)).toEqual(texts));

export const expectText = (page, selector, text) =>
  eventually(async () => expect((await textsOf(page, selector)).join('\n')).toContain(text));

export async function seriousAxeFindings(page) {
  if (!(await page.evaluate('globalThis.axe !== undefined'))) {
    await page.evaluate(readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8'));
  }
  const {violations} = await page.evaluate("axe.run({resultTypes: ['violations']})");
  return violations
    .filter(({impact}) => impact === 'serious' || impact === 'critical')
    .flatMap(({id, nodes}) => nodes.map(node => `${id}: ${node.target} ${node.failureSummary}`));
}
