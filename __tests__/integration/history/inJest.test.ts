import path from 'node:path';
import {expectText, expectTexts, openPage, seriousAxeFindings} from '../../support/browser';
import {initRepository} from '../../support/git';
import {createPlainProject} from '../../support/project';
import {ALL_OUTPUTS} from '../../support/verdicts';

const tests = failing => ({
  'a.test.js':
    ['old', 'recent', 'mended', 'moody']
      .map(name => `test('${name}', () => { if (${failing[name]}) throw new Error('${name}'); });`)
      .join('\n') + "test('uses', () => void require('./lib'));",
});

test('three runs tell new, old, fixed and unstable apart in every output', async () => {
  const moody = 'process.env.MOOD';
  const project = createPlainProject(
    {...tests({old: true, mended: true, moody}), 'lib.js': 'exports.a = 1;', '.gitignore': 'node_modules'},
    {options: {...ALL_OUTPUTS, historyFile: 'history.json'}},
  );
  const {git} = await initRepository(project.dir);
  const commit = (await git('rev-parse', 'HEAD')).slice(0, 7);
  expect((await project.jest(['--coverage'], {env: {MOOD: 'bad'}})).stdout).not.toMatch(
    /\(new\)|History|Since/,
  );
  await project.jest(['--coverage']);
  project.write({...tests({old: true, recent: true, moody}), 'lib.js': 'exports.a = () => 1;'});
  const {stdout} = await project.jest(['--coverage'], {env: {MOOD: 'bad'}});

  const NOTES = ['new', 'unstable: failed 2 of 3 runs', `failing since ${commit}, 3 runs`];
  expect(stdout.match(/(?<=^✖ .* \().*(?=\)$)/gm)).toEqual(NOTES);
  expect(
    project
      .read('out.md')
      .replaceAll('`', '')
      .match(/(?<=\(\*\*).*(?=\*\*\))/g),
  ).toEqual(NOTES);
  expect(stdout).toContain(`Since the last whole run (${commit}): statements -50, functions -100`);
  expect(project.json('out.json').testFiles[0].tests.map(test => test.change)).toEqual([
    'stillFailing',
    'newFailure',
    'fixed',
    'newFailure',
    null,
  ]);
  expect(project.read('history.json')).not.toMatch(/Error|exports/);

  const page = await openPage(path.join(project.dir, 'report.html'));
  await expectTexts(page, '.failure .past', NOTES);
  await expectText(page, '.trends', 'Failures 3 2 to 3 in 3 runs');
  expect(await seriousAxeFindings(page)).toEqual([]);
  await expectText(page, '.verdict', '1 new failure, 1 still failing, 1 fixed, 1 unstable.');
  await page.keyboard.press('2');
  await expectText(page, '.chips', 'New 1 Still failing 1 Fixed 1 Unstable 1');
  await page.click('a.chip:has-text("Fixed")');
  await expectTexts(page, 'a.row .label', ['mended']);
  await page.click('a.row');
  await expectText(page, '.detail', 'Last 3 runs: failed 2, passed 1');
  expect(await seriousAxeFindings(page)).toEqual([]);
});

test('a shard only reads the history; the merge records one run, and enforces failOnFlaky too', async () => {
  const project = createPlainProject(
    {'a.test.js': "jest.retryTimes(1); let n = 0; test('lucky', () => expect(n++).toBe(1));"},
    {options: {historyFile: 'history.json', failOnFlaky: true}},
  );
  expect((await project.jest(['--shard=1/1'])).status).toBe(1);
  expect(project.has('history.json')).toBe(false);
  const merge = ['merge', 'debrief-shards', '--history-file=history.json'];
  expect(await project.debrief(merge)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('1 test passed only on a retry'),
  });
  expect((await project.debrief([...merge, '--no-fail-on-flaky'])).status).toBe(0);
  expect(project.json('history.json').runs).toHaveLength(1);
});
