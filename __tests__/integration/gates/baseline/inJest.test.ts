import {readFileSync, rmSync} from 'node:fs';
import path from 'node:path';
import {temporaryFolder} from '../../../support/files';
import {debrief} from '../../../support/processes';
import {createPlainProject} from '../../../support/project';
import {COVER_SRC, sampleApp} from '../../../support/sampleApp';

test('a baseline is created, raised by the printed command, and then holds', async () => {
  const outputs = {jsonFile: 'out.json', junitFile: 'out.xml', markdownFile: 'out.md'};
  const project = createPlainProject(sampleApp(), {
    config: COVER_SRC,
    options: {baselineFile: 'baseline.json', thresholds: {'./src/s*.js': {lines: 1}}, ...outputs},
  });
  const runPrintedCommand = stdout =>
    project.debrief(/npx jest-debrief (ratchet .*)/.exec(stdout)[1].split(' '));

  const missing = await project.jest(['--coverage']);
  expect([missing.status, project.has('baseline.json')]).toEqual([1, false]);
  expect(missing.stdout).toContain('baseline.json does not exist');
  expect((await runPrintedCommand(missing.stdout)).status).toBe(0);
  const created = project.read('baseline.json');
  expect(JSON.parse(created)).toMatchObject({total: {lines: 75}, groups: {'./src/s*.js': {lines: 90}}});

  project.write({'test/more.test.js': "test('more', () => { require('../src/untested').untested(); });"});
  const risen = await project.jest(['--coverage']);
  expect([risen.status, project.read('baseline.json')]).toEqual([0, created]);
  expect(risen.stdout).toContain('lines 91.66% (+16.66)');
  expect((await runPrintedCommand(risen.stdout)).stdout).toContain('Raised baseline.json');

  rmSync(path.join(project.dir, 'test/more.test.js'));
  const fallen = await project.jest(['--coverage']);
  expect(fallen.status).toBe(1);
  expect(project.json('out.json').baseline.changes).toContainEqual({
    group: null,
    metric: 'lines',
    baseline: 91.66,
    actual: 75,
    change: -16.66,
    pass: false,
  });
  for (const output of [fallen.stdout, ...['report.html', ...Object.values(outputs)].map(project.read)]) {
    expect(output).toContain('lines 75% (-16.66, below 91.66%)');
  }

  for (const [argument, flag] of [
    ['--testNamePattern=.', '--testNamePattern'],
    ['--test-path-ignore-patterns=e2e', '--testPathIgnorePatterns'],
  ]) {
    const partial = await project.jest(['--coverage', argument]);
    expect(partial.status).toBe(0);
    expect(partial.stdout).toContain(
      `○ Coverage baseline: Not checked, because ${flag} selected only some tests.`,
    );
  }

  // Shards leave it to the merge, which needs no checkout for it.
  for (const shard of ['1/2', '2/2']) {
    expect((await project.jest(['--coverage', `--shard=${shard}`])).stdout).toContain(
      '○ Coverage baseline: Not checked',
    );
  }
  const merged = await debrief(['merge', path.join(project.dir, 'debrief-shards')], {cwd: temporaryFolder()});
  expect(merged).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('lines 75% (-16.66, below 91.66%)'),
  });
  const elsewhere = temporaryFolder();
  expect(
    (await debrief(['ratchet', path.join(project.dir, 'debrief-shards')], {cwd: elsewhere})).status,
  ).toBe(1);
  expect(readFileSync(path.join(elsewhere, 'baseline.json'), 'utf8')).toBe(project.read('baseline.json'));
  expect((await project.debrief(['ratchet', 'debrief-shards', '--force'])).stdout).toContain(
    'Rewrote baseline.json',
  );
  expect(project.read('baseline.json')).toBe(created);
});
