import path from 'node:path';
import {expectText, expectTexts, openPage, seriousAxeFindings} from '../../support/browser';
import {initRepository} from '../../support/git';
import {createProject} from '../../support/project';
import {COVER_SRC, sampleApp} from '../../support/sampleApp';

test('the page can show changed files only, and marks their changed lines', async () => {
  const project = createProject(sampleApp(), {config: COVER_SRC, options: {changedLines: {base: 'main'}}});
  await initRepository(project.dir);
  project.write({
    'src/sign.js': project.read('src/sign.js').replace('a || 1', 'a || 2').replace('n > 0', '0 < n'),
  });
  await project.jest(['--coverage']);
  const page = await openPage(path.join(project.dir, 'report.html'), 'view=coverage');

  await expectText(page, '.aside', '50% (1/2) of the lines changed since main');
  await page.getByRole('link', {name: 'Changed files only'}).click();
  await expectTexts(page, '.row.leaf .label', ['sign.js']);
  await page.getByRole('link', {name: 'src/sign.js:8'}).click();
  await expectText(page, '.code-line.current.failed', 'return a || 2;');
  await expectTexts(page, '.code-line:has(.changed) .number', ['2', '8']);
  expect(await seriousAxeFindings(page)).toEqual([]);
});
