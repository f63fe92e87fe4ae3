import {rmSync} from 'node:fs';
import path from 'node:path';
import {expectText, expectTexts, openPage} from '../../../support/browser';
import {createProject} from '../../../support/project';

// Like a real transformer, this one is slow to start.
const TRANSFORMER = `let hasStarted = false;
exports.process = code => {
  if (!hasStarted) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500);
  hasStarted = true;
  return {code};
};`;

test('a cold cache is named and no file is blamed; a warm one, also after an edit, is not', async () => {
  const tests = Object.fromEntries(['a', 'b', 'c'].map(name => [`${name}.test.js`, "test('t', () => {});"]));
  const project = createProject(
    {...tests, 'transformer.js': TRANSFORMER},
    {
      options: {jsonFile: 'out.json'},
      config: {transform: {'test.js$': './transformer.js'}},
    },
  );
  const run = async (...args) => {
    await project.jest(['--runInBand', '--logHeapUsage', ...args]);
    const {hints, testFiles} = project.json('out.json');
    return {
      hints: hints.join(),
      testFiles,
      warmUps: testFiles.map(({warmUpMs}) => warmUpMs).sort((a, b) => b - a),
    };
  };

  const cold = await run();
  expect(cold.hints).toMatch(/^Jest's transform cache was cold.*cacheDirectory/);
  expect(cold.warmUps).toEqual([expect.any(Number), 0, 0]);
  expect(cold.warmUps[0]).toBeGreaterThan(1000);
  expect(cold.testFiles.every(({heapBytes}) => heapBytes > 1e6)).toBe(true);
  const page = await openPage(path.join(project.dir, 'report.html'), 'view=speed');
  await expectTexts(page, '.span.warm-up', ['worker warm-up']);
  await expectText(page, '.ranking', 'Largest heap after a file');

  project.write({'a.test.js': "test('edited', () => {});"});
  expect(await run()).toMatchObject({hints: expect.not.stringContaining('cache'), warmUps: [0, 0, 0]});
  expect((await run('--no-cache')).hints).toContain('Remove --no-cache');

  rmSync(project.json('jest.config.json').cacheDirectory, {recursive: true});
  await run('--shard=1/1');
  expect((await project.debrief(['merge', 'debrief-shards'])).stdout).toMatch(
    /worker warm-up.*cache was cold/s,
  );
});
