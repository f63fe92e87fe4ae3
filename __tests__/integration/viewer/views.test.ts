import path from 'node:path';
import {inflateRawSync} from 'node:zlib';
import {eventually, expectText, expectTexts, openPage, seriousAxeFindings} from '../../support/browser';
import {createExample} from '../../support/example';
import {temporaryFolder} from '../../support/files';
import {matrix} from '../../support/longTests';

const CI = {
  GITHUB_SHA: '0123456789abcdef',
  GITHUB_REF_NAME: 'spain',
  GITHUB_SERVER_URL: 'https://ci.example',
  GITHUB_REPOSITORY: 'o/r',
  GITHUB_RUN_ID: '7',
  SECRET_TOKEN: 'hunter2',
};
const FAILED = [
  'rounds VAT to the nearest cent',
  'sells to Spain with standard delivery',
  'sells to Spain with express delivery',
];
const TESTS = '.window a.row .label';

const REPORTS = {
  async direct(example) {
    await example.jest(['--coverage', '--config=jest.failing.config.js'], {env: CI});
  },
  async merged(example) {
    for (const shard of ['1/2', '2/2']) {
      await example.jest(['--coverage', '--config=jest.failing.config.js', `--shard=${shard}`], {env: CI});
    }
    // Away from the checkout, so that the page has only what the shard files brought.
    const args = [
      'merge',
      path.join(example.dir, 'debrief-shards'),
      '--html-file',
      path.join(example.dir, 'report.html'),
    ];
    await example.debrief(args, {cwd: temporaryFolder()});
  },
};

matrix(Object.keys(REPORTS), describe)('a %s report', kind => {
  let example, report;
  const open = (hash, options) => openPage(report, hash, options);

  beforeAll(async () => {
    example = createExample();
    await REPORTS[kind](example);
    report = path.join(example.dir, 'report.html');
  });

  describe('overview', () => {
    test('opens on the verdict, the figures, the gates and the first failure', async () => {
      const page = await open();
      await expectText(
        page,
        '.verdict',
        'Failed 3 tests failed, coverage thresholds failed. Tests: 17, Passes: 12, Failures: 3, Skips: 2',
      );
      await expectTexts(page, '.counts .tile', ['Passed 12', 'Failed 3', 'Flaky 1', 'Skips 2']);
      await expectText(page, 'dl.tiles', 'Lines 84.61% 33/39');
      await expectText(page, '[data-section=gates]', 'lines 53.84%, required 80%: cover 4 more lines');
      expect((await page.locator('.failure .message').first().boundingBox()).y).toBeLessThan(
        page.viewportSize().height - 100,
      );
    });

    test('shows the commit, the branch and the CI link, and nothing else of the environment', async () => {
      const page = await open();
      await expectText(page, '.facts', 'spain 0123456 CI run');
      expect(await page.getByRole('link', {name: 'CI run'}).getAttribute('href')).toBe(
        'https://ci.example/o/r/actions/runs/7',
      );

      const blocks = await page.locator('script[type="text/plain"]').allTextContents();
      const everything = [
        example.read('report.html'),
        ...blocks.map(block => inflateRawSync(Buffer.from(block, 'base64'))),
      ].join();
      expect(everything).toContain('No VAT rate for ES');
      expect(everything).not.toMatch(/hunter2|collectCoverageFrom/);
    });

    test('shows identical failures once', async () => {
      const page = await open();
      await expectTexts(
        page,
        '.failure:nth-of-type(1) h3 a',
        FAILED.slice(1).map(title => `checkout › ${title}`),
      );
      await expectTexts(page, '.failure:nth-of-type(1) .message', ['Error: No VAT rate for ES']);
    });
  });

  describe('tests', () => {
    test('are listed by file and describe block, failures first, and fold', async () => {
      const page = await open('view=tests');
      await expectText(
        page,
        '.window .label',
        ['failing/checkout.test.ts', 'checkout', ...FAILED].join('\n'),
      );
      await page.getByRole('button', {name: 'failing/checkout.test.ts'}).click();
      await expectText(
        page,
        '.window .label',
        'failing/checkout.test.ts\nsrc/cart/Cart.test.ts\nCart\nadd\nputs the same product on one line',
      );
    });

    test.each([
      ['SPAIN express', [FAILED[2]]],
      ['checkout › rounds', [FAILED[0]]],
      ['"VAT of DE"', ['adds the VAT of DE']],
      ['status:failed', FAILED],
      ['status:pending', ['keeps its lines between visits']],
      ['status:flaky status:todo', ['keeps its lines between visits', 'gets a quote from the post office']],
      ['status:fail', FAILED],
      ['file:pricing -status:passed', ['ignores a fixed coupon below its minimum']],
      ['status:slow', ['waits for the slowest carrier']],
      ['file:pricing status:skipped', ['ignores a fixed coupon below its minimum']],
      ['error:"no vat rate"', FAILED.slice(1)],
      [
        'covers:src/shipping/quote.ts',
        ['waits for the slowest carrier', 'gets a quote from the post office'],
      ],
      ['covers:salesCsv.ts:12', []],
      ['no such test', []],
    ])('the search %s finds its tests', async (query, titles) => {
      const page = await open();
      await page.locator('input[type="search"]').fill(query);
      await expectText(page, '[role="status"]', `${titles.length} test`);
      await expectTexts(page, TESTS, titles);
    });

    test('a status chip narrows the search', async () => {
      const page = await open('view=tests&q=vat');
      await page.getByRole('link', {name: 'Failed 3'}).click();
      await expectTexts(page, TESTS, [FAILED[0]]);
      expect(await page.locator('input').inputValue()).toBe('status:failed vat');
    });

    test('a failure has its coloured diff, code frame, folded stack and console output', async () => {
      const page = await open('view=tests');
      await expectText(page, '.detail .ansi-green', '- "vatCents": 86,');
      await expectText(page, '.detail .ansi-red', '+ "vatCents": 85,');
      await expectText(page, '.detail .culprit', "> 10 | expect(invoice(cart, 'DE'))");
      await expectTexts(page, '.detail mark', ['toEqual']);
      await expectText(page, '.detail .log', 'log failing/checkout.test.ts:9:13 Subtotal in cents: 450');
      expect(await page.locator('.stack').innerText()).not.toContain('jest-circus');
      await page.getByText(/\d+ library frames/).click();
      await expectText(page, '.stack', 'jest-circus');
    });

    test('the error and the rerun command can be copied', async () => {
      const page = await open('view=tests&q=standard', {permissions: ['clipboard-read', 'clipboard-write']});
      const copied = async (name, text) => {
        await page.getByRole('button', {name}).click();
        await eventually(async () =>
          expect(await page.evaluate('navigator.clipboard.readText()')).toContain(text),
        );
      };
      await copied('Copy as Markdown', `- ❌ \`checkout › ${FAILED[1]}\``);
      expect(await page.evaluate('navigator.clipboard.readText()')).toMatch(
        /No VAT rate.*\n> +\d+ \| .*```sh\nnpx jest/s,
      );
      await copied('Copy error', 'Error: No VAT rate for ES\n    at invoice (src/pricing/invoice.ts:');
      await copied(
        'Copy rerun command',
        'npx jest --runTestsByPath failing/checkout.test.ts --config jest.failing.config.js',
      );
      await copied(
        'Copy command for this test alone',
        `npx jest --runTestsByPath failing/checkout.test.ts '--testNamePattern=^checkout ${FAILED[1]}$' --config jest.failing.config.js`,
      );
    });

    test('a flaky test is marked, and shows its earlier attempt', async () => {
      const page = await open('view=tests&q=post');
      await page.getByRole('link', {name: /post office flaky/}).click();
      await expectText(page, '.detail', 'Ran 2 times Attempt 1 failed Error: No carrier answered');
    });
  });

  test('speed has the slowest tests and files, the histogram and the timeline', async () => {
    const page = await open('view=speed');
    await expectText(page, '.columns .ranking li:first-child', 'waits for the slowest carrier');
    await expectTexts(page, '.histogram .threshold .marker', ['slow: over 500ms']);
    const counts = await page.locator('.histogram .count').allInnerTexts();
    expect(counts.reduce((sum, count) => sum + Number(count), 0)).toBe(15);
    expect(await page.locator('.timeline .span:not(.warm-up)').count()).toBe(4);
    await expectTexts(
      page,
      '.shard > .muted',
      kind === 'merged' ? [1, 2].map(index => expect.stringMatching(`^Shard ${index}/2: \\d`)) : [],
    );
    expect(await page.locator('.file-phases li').count()).toBe(4);

    await expectText(page, '.split-of-time .legend', 'tests');
    await expectText(page, '.timeline .idle', 'idle');
    await page.getByRole('link', {name: 'tests', exact: true}).click();
    await expectText(page, '.file-phases li:first-child', 'quote.test.ts');
    await page.locator('.span[title^="src/shipping"]').click();
    await expectTexts(page, TESTS, ['waits for the slowest carrier', 'gets a quote from the post office']);
  });

  describe('coverage', () => {
    test('the folder tree has four metrics, and sorts, folds and filters', async () => {
      const page = await open('view=coverage');
      await expectText(
        page,
        '.row.leaf',
        'discount.ts statements 100% branches 87.5% functions 100% lines 100%',
      );
      await page.getByRole('button', {name: 'Branches', exact: true}).click();
      await expectTexts(page, '.row.folder .label', ['src/', 'reports/', 'shipping/', 'pricing/', 'cart/']);
      await page.getByRole('button', {name: 'Branches ↑'}).click();
      await expectTexts(page, '.row.folder .label', ['src/', 'cart/', 'pricing/', 'shipping/', 'reports/']);
      await page.getByRole('button', {name: 'pricing/'}).click();
      await expectTexts(page, '.row.leaf .label', ['Cart.ts', 'quote.ts', 'salesCsv.ts']);
      await page.locator('input').fill('pricing inv');
      await expectTexts(page, '.window [role="list"] .label', ['src/pricing/', 'invoice.ts']);
    });

    test('each threshold group has its files and its distance from passing', async () => {
      const page = await open('view=coverage');
      await expectText(page, '.group', 'Lines 53.84% of 80% required cover 4 more lines');
      await expectText(page, '.group', 'Lines 100% of 90% required 10 points to spare');
      await expectTexts(page, '.aside .ranking li', ['src/reports/salesCsv.ts 6']);
      await page.locator('.group', {hasText: 'global'}).getByRole('link', {name: '2 files'}).click();
      await expectTexts(page, '.row.leaf .label', ['salesCsv.ts', 'quote.ts']);
    });

    test('the source is highlighted, with hits, partly taken branches and a jump to the next gap', async () => {
      const page = await open('view=coverage&file=src/pricing/discount.ts');
      await expectText(page, '.t-keyword', 'export');
      expect((await page.locator('.code-line code').allTextContents()).join('\n')).toBe(
        example.read('src/pricing/discount.ts').trimEnd(),
      );
      await page.getByRole('button', {name: 'Next gap'}).click();
      await expectText(page, '.code-line.current', '11 1× 1/2 return qualifies');
      await expectText(page, '.code-line .untaken', '0');
      expect(page.url()).toMatch(/file=src\/pricing\/discount.ts&line=11$/);
    });

    test('a file opens at its first gap, with the test files that come nearest', async () => {
      const page = await open('view=coverage&file=src/pricing/discount.ts');
      await expectText(page, '.line-tests', 'Who covers line 11');
      await expectText(page, '.line-tests', 'Nearest: these ran its function src/pricing/pricing.test.ts');
    });

    test("a failure's frames open the source at their line, and its file lists what it ran", async () => {
      const page = await open('view=tests&q=standard');
      await expectText(page, '.code-frame .t-keyword', 'throw');
      await expectText(page, '.reach', 'src/pricing/invoice.ts');
      await page.locator('.stack a').first().click();
      await expectText(page, '.code-line.current', 'No VAT rate');
      await expectText(page, '.line-tests', 'failing/checkout.test.ts');
      await page.goBack();
      await page.locator('.stack a').last().click();
      await expectText(page, '.crumbs', 'failing/checkout.test.ts');
      await expectText(page, '.code-line.current', 'invoice(');
    });

    test('statements that never ran are marked', async () => {
      const page = await open('view=coverage&file=src/reports/salesCsv.ts&line=12');
      await expectText(page, '.code-line.current.failed', '12 0× return rows.join');
      expect((await page.locator('.current .missed').allTextContents()).join('')).toBe(
        "return rows.join('\\n');",
      );
    });
  });

  test('view, filter and test survive a reload, and Back undoes them one by one', async () => {
    const page = await open();
    await page.locator('input').pressSequentially('spain');
    await page.getByRole('link', {name: FAILED[2]}).click();
    await page.reload();
    await expectText(page, '.detail h2', FAILED[2]);
    await expectTexts(page, TESTS, FAILED.slice(1));

    await page.goBack();
    await expectText(page, '.detail h2', FAILED[1]);
    await page.goBack();
    await expectText(page, '.verdict', 'Failed');
    expect(await page.locator('input').inputValue()).toBe('');
  });

  test.each(['view=nope', 'view=tests&test=99.99', 'view=coverage&file=nope&group=x&sort=y', '%'])(
    'the stale link #%s still opens a view',
    async hash => {
      await eventually(async () =>
        expect(await (await open(hash)).locator('.verdict, .window').count()).toBe(1),
      );
    },
  );

  test('the keyboard alone reaches a test, the next failure and a gap in the source', async () => {
    const page = await open();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key, {delay: 50});
    };
    await press('/', ...'spain', 'ArrowDown', 'End', 'Enter');
    await expectText(page, '.detail h2', FAILED[2]);
    await press('p');
    await expectText(page, '.detail h2', FAILED[1]);
    await expectText(page, ':focus', FAILED[1]);
    await press('j');
    await expectText(page, '.detail h2', FAILED[2]);
    await press('Home', 'ArrowLeft');
    await expectTexts(page, TESTS, []);

    await press('4');
    await page.waitForSelector('.row.leaf');
    await press('/', ...'sales', 'Enter', 'Enter');
    await page.waitForSelector('.code-line');
    await press('ArrowDown');
    await expectTexts(page, ':focus', [
      String(Number(await page.locator('.current .number').innerText()) + 1),
    ]);
    await expectText(page, '.code-line.current', 'function quote');
    await press('n');
    await expectText(page, '.code-line.current', 'field.replaceAll');
    await press('Escape');
    await expectTexts(page, '.row.leaf .label', ['salesCsv.ts']);
  });

  test('the theme follows the system until it is switched', async () => {
    const page = await open('', {colorScheme: 'dark'});
    const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
    const dark = await background();
    await page.getByRole('button', {name: 'Switch between light and dark'}).click();
    expect(await background()).not.toBe(dark);
  });

  matrix([
    ['light', 1280],
    ['dark', 1280],
    ['light', 360],
  ])(
    'in the %s theme at %d px, no view has a serious axe finding or scrolls sideways',
    async (colorScheme, width) => {
      const page = await open('', {colorScheme, viewport: {width, height: 800}});
      const views = {
        'view=overview': '.culprit',
        'view=tests': '.window',
        'view=tests&test=0.0': '.log',
        'view=speed': '.timeline',
        'view=coverage': '.row.leaf',
        'view=coverage&file=src/reports/salesCsv.ts': '.code-line .missed',
        'view=coverage&file=src/pricing/discount.ts': '.code-line .untaken',
      };
      for (const [hash, ready] of Object.entries(views)) {
        await page.evaluate(`location.hash = '${hash}'`);
        await page.waitForSelector(ready);
        expect([hash, await seriousAxeFindings(page)]).toEqual([hash, []]);
        expect([hash, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([hash, width]);
      }
    },
  );

  test('without scripts it has the verdict, failures, slow tests, thresholds and every test', async () => {
    const page = await open('', {javaScriptEnabled: false, waitFor: '#static'});
    for (const text of [
      'Tests: 17, Passes: 12',
      '- "vatCents": 86',
      'Slowest tests (threshold: 500ms)',
      'cover 4 more lines',
      'This is the report without scripts',
    ]) {
      await expectText(page, 'body', text);
    }
    expect(await page.locator('.outline li').count()).toBe(17);
    await page.getByText('src/cart/Cart.test.ts (6 tests').click();
    await expectText(page, '.outline', 'removes a line (Passed');
  });
});
