import {readFileSync} from 'node:fs';
import {createServer} from 'node:http';
import path from 'node:path';
import {expectText, expectTexts, openPage} from '../../support/browser';
import {matrix} from '../../support/longTests';
import {createPlainProject, createProject} from '../../support/project';
import {COVER_SRC, sampleApp} from '../../support/sampleApp';

const reportOf = project => path.join(project.dir, 'report.html');

describe('markup in every text field', () => {
  const MARKUP = '</script><!--<img src=x onerror=alert(1)>';
  const IN_PATH = '<img src=x onerror=alert(1)>';
  let project;

  beforeAll(async () => {
    const text = JSON.stringify(MARKUP);
    project = createProject(
      {
        [`${IN_PATH}.js`]: `exports.f = () => ${text};`,
        [`${IN_PATH}.test.js`]: `require('./${IN_PATH}');
          jest.retryTimes(1, {logErrorsBeforeRetry: true});
          describe(${text}, () => test(${text}, () => { console.warn(${text}); throw new Error(${text}); }));
          test.failing('known bug', () => { throw new Error('still'); });`,
        'snap.test.js': "test('passes', () => {});",
        'broken.test.js': `throw new Error(${text});`,
        '__snapshots__/snap.test.js.snap': `// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n\nexports[\`${MARKUP} 1\`] = \`1\`;\n`,
      },
      {
        options: {title: MARKUP, thresholds: {[MARKUP]: {lines: 1}}},
        config: {projects: [{displayName: MARKUP}, {displayName: 'plain', testMatch: ['**/snap.test.js']}]},
      },
    );
    await project.jest(['--coverage'], {
      env: {FORCE_COLOR: '1', BRANCH_NAME: MARKUP, GIT_COMMIT: MARKUP, BUILD_URL: 'javascript:alert(1)'},
    });
  });

  matrix([
    [
      'view=overview',
      [
        'h1',
        '.facts',
        '[data-section=gates]',
        '[data-section=obsoleteSnapshots]',
        '.failure h3',
        '.message',
        '.culprit',
      ],
    ],
    [
      'view=tests&test=0.0',
      ['.row.file', '.row.describe', 'a.row', '.detail h2', '.retry', '.log', 'select'],
    ],
    ['view=tests&test=1', ['.detail .message']],
    ['view=tests&test=2', ['.detail .note']],
    ['view=speed', ['.ranking']],
    ['view=coverage', ['.group']],
    [`view=coverage&file=${encodeURIComponent(IN_PATH)}.js`, ['.code-line']],
  ])('stays text in #%s', async (hash, selectors) => {
    const page = await openPage(reportOf(project), hash);
    for (const selector of selectors) await expectText(page, selector, MARKUP);
    expect(await page.locator('img, a[href^="javascript"]').count()).toBe(0);
    expect(await page.title()).toBe(MARKUP);
  });

  test('expected failures, obsolete snapshots and broken suites are marked, and projects filter', async () => {
    const page = await openPage(reportOf(project), 'view=tests');
    for (const badge of ['expected to fail', 'obsolete snapshots', 'failed to run']) {
      await expectText(page, '.row .badge', badge);
    }
    await page.getByLabel('Project').selectOption('plain');
    await expectTexts(page, '.row.file .label', ['snap.test.js']);
  });

  test('a search can leave out a suite that failed to run', async () => {
    const page = await openPage(reportOf(project), 'view=tests&q=file:broken');
    await expectText(page, '.row .badge', 'failed to run');
    await page.locator('input[type="search"]').fill('file:broken -status:failed');
    await expectTexts(page, '.row.file .label', []);
  });
});

describe('a run without sources', () => {
  let project;
  beforeAll(async () => {
    const noisy = "test('logs', () => { console.log('x'.repeat(150_000)); });";
    project = createProject(
      {...sampleApp(), 'noisy.test.js': noisy},
      {config: COVER_SRC, options: {includeSource: false}},
    );
    await project.jest(['--coverage']);
  });

  test('has line ranges in their place', async () => {
    const page = await openPage(reportOf(project), 'view=coverage&file=src/untested.js');
    await expectTexts(page, '.ranges .link-list', ['Uncovered lines 2-4', 'Lines with branches not taken 2']);
    await page.getByLabel('Who covers line').fill('3');
    await expectText(page, '.line-tests', 'Who covers line 3');
  });

  test('states where console output was cut', async () => {
    await expectText(
      await openPage(reportOf(project), 'view=tests&test=0'),
      '.detail',
      'Not all output fitted: 50,000 characters cut.',
    );
  });

  test.each([
    ["Jenkins' default", "sandbox allow-same-origin; default-src 'none'; img-src 'self'; style-src 'self'"],
    ['one that blocks only styles', "style-src 'none'"],
  ])('is readable under a content policy: %s', async (_, policy) => {
    const server = createServer((request, response) => {
      response
        .writeHead(200, {'Content-Type': 'text/html', 'Content-Security-Policy': policy})
        .end(readFileSync(reportOf(project)));
    });
    await new Promise(resolve => server.listen(0, '127.0.0.1', resolve));
    try {
      const url = `http://127.0.0.1:${server.address().port}/`;
      const page = await openPage(url, '', {
        waitFor: '#static',
        expectedErrors: /Content Security Policy|sandboxed/,
      });
      await expectText(page, '#static', 'Passed Tests: 6, Passes: 4, Failures: 0, Skips: 2');
      await expectText(page, 'table', 'src/untested.js 0% (0/2)');
    } finally {
      server.close().closeAllConnections();
    }
  });

  test('falls back to the plain report if its data is damaged', async () => {
    project.write({'damaged.html': project.read('report.html').replace(/(id="index">).{8}/, '$1////////')});
    const page = await openPage(path.join(project.dir, 'damaged.html'), '', {
      waitFor: '#static',
      expectedErrors: /could not start/,
    });
    await expectText(page, '#static', 'Tests: 6');
  });
});

test('a run without tests or coverage says so in each view', async () => {
  const project = createProject({});
  await project.jest(['--passWithNoTests']);
  for (const [view, text] of Object.entries({
    overview: 'Tests: 0',
    tests: 'No tests ran.',
    speed: 'No tests ran.',
    coverage: 'This run has no coverage',
  })) {
    await expectText(await openPage(reportOf(project), `view=${view}`), 'main', text);
  }
});

describe('failures and gaps that look alike', () => {
  let project;
  beforeAll(async () => {
    project = createProject({
      'a.js':
        'exports.f = function (b) {\n  if (b) b++;\n};\nexports.g = function () {\n  return 1;\n};\nexports.h = function () {\n  return 2;\n};\n',
      'a.test.js':
        "test('one', () => expect(false).toBe(true));\ntest('two', () => expect(!require('./a').f(1) && false).toBe(true));",
      'long.test.js': "test('long', () => expect([...Array(200).keys()]).toEqual([]));",
    });
    await project.jest(['--coverage']);
  });

  test('the same message from two places has two code frames, and a long one is cut but keeps its own', async () => {
    const page = await openPage(reportOf(project));
    await expectTexts(page, '.code-frame figcaption', [
      'a.test.js:1:33',
      'a.test.js:2:57',
      'long.test.js:1:51',
    ]);
    await expectText(page, '.failure:last-of-type .message', 'more lines cut');
    await page.getByRole('link', {name: 'long'}).first().click();
    await expectText(page, '.detail .message', '+ 199,');
  });

  test('the source says which arm was missed, and each function that never ran is a gap', async () => {
    const page = await openPage(reportOf(project), 'view=coverage&file=a.js');
    await expectTexts(page, '.arm-note', ['never false']);
    await expectText(page, '.toolbar', '1 of 5 gaps');
    expect((await page.locator('[data-row="3"] .missed').allTextContents()).join('')).toBe('function () ');
  });
});

test('a long list that no other view has opens whole', async () => {
  const snapshots = Array.from({length: 120}, (_, i) => `exports[\`old ${i + 1}\`] = \`1\`;`);
  const project = createPlainProject({
    'a.test.js': "test('t', () => {});",
    '__snapshots__/a.test.js.snap': `// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n\n${snapshots.join('\n')}`,
  });
  await project.jest();
  const page = await openPage(path.join(project.dir, 'report.html'));
  await page.getByText('115 more').first().click();
  await expectText(page, '#app [data-section=obsoleteSnapshots]', 'old 120');
});
