import {statSync} from 'node:fs';
import path from 'node:path';
import {eventually, expectText, expectTexts, openPage} from '../../support/browser';
import {generatedRun} from '../../support/generatedRun';
import {longTest} from '../../support/longTests';

const generatedReport = async workload => path.join(await generatedRun(workload), 'report.html');
const elementCount = page => page.locator('#app *').count();

test.each([
  [1, 145_000],
  [25_000, 1_200_000],
])('a report of %d tests has at most %d bytes', async (tests, bytes) => {
  expect(statSync(await generatedReport({tests})).size).toBeLessThanOrEqual(bytes);
});

test('without scripts, 2,000 tests are all listed', async () => {
  const page = await openPage(await generatedReport({tests: 2000}), '', {
    javaScriptEnabled: false,
    waitFor: '#static',
  });
  expect(await page.locator('.outline li').count()).toBe(2000);
});

describe('100,000 tests, 20,000 failures and 3,000 covered files', () => {
  let report;
  beforeAll(async () => {
    report = await generatedReport({tests: 100_000, failEvery: 5, coveredFiles: 3000});
  });

  test('any test can be found, and only the rows in view exist', async () => {
    const page = await openPage(report);
    await expectText(page, 'main', 'more failures. Show all failures');
    await page.locator('input').fill('#99999');
    await expectText(page, '.detail', 'Expected: "');
    await expectTexts(page, '[role="status"]', ['1 test in 1 file']);

    await page.locator('input').fill('status:failed');
    await expectTexts(page, '[role="status"]', ['20,000 tests in 2,000 files']);
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('End');
    // The last file by name is area9/module969.test.ts.
    await expectText(page, ':focus', '#48499');
    expect(await elementCount(page)).toBeLessThan(1000);
  });

  longTest('Back returns to where the reader was', async () => {
    const page = await openPage(report, 'view=coverage');
    await page.getByRole('button', {name: 'area1/'}).click();
    await page.locator('.row.leaf').first().focus();
    await page.keyboard.press('PageDown');
    await page.keyboard.press('PageDown');
    await page.waitForFunction("document.activeElement.closest('[data-row]').dataset.row > 25");
    const rowsInView = await page.locator('.window .label').allInnerTexts();
    await page.keyboard.press('Enter');
    await page.waitForSelector('.code-line');
    await page.goBack();
    await expectTexts(page, '.window .label', rowsInView);

    await page.keyboard.press('1');
    const lastFailure = page.locator('.failure h3 a').last();
    await page.locator('.failure:nth-of-type(20) .message').scrollIntoViewIfNeeded();
    await lastFailure.click();
    await page.waitForSelector('.detail');
    await page.goBack();
    await eventually(async () => expect((await lastFailure.boundingBox()).y).toBeLessThan(720));
  });

  test('a link to a test scrolls to it', async () => {
    const page = await openPage(report, 'view=tests&test=1500.7');
    await page.waitForSelector('.row[aria-current="true"]');
    expect((await page.locator('.row[aria-current="true"]').boundingBox()).y).toBeLessThan(720);
  });

  test('any covered file can be found and opened', async () => {
    const page = await openPage(report, 'view=coverage&q=module');
    await expectText(page, '.toolbar', '3,000 files');
    expect(await elementCount(page)).toBeLessThan(2000);
    await page.locator('input').fill('module2999');
    await page.locator('.row.leaf', {hasText: 'module2999.ts'}).click();
    await expectText(page, '.code-line', 'const value0 = input.items');
  });

  test('without scripts, each file has a row, and the page says what it left out', async () => {
    const page = await openPage(report, '', {javaScriptEnabled: false, waitFor: '#static'});
    expect(await page.locator('.outline li').count()).toBe(2000);
    for (const text of ['more failures', 'the 100,000 single tests', '2,800 better covered files']) {
      await expectText(page, '.left-out', text);
    }
  });
});
