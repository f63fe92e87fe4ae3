import {readFileSync} from 'node:fs';
import path from 'node:path';
import {fileCovered} from '../../support/builders';
import {debriefIn} from '../../support/commandLine';
import {REPOSITORY} from '../../support/files';
import {matrix} from '../../support/longTests';
import {FAILED_RUN, shardBytes} from '../../support/shardFiles';

// It records src/a.js at 50%, the rest at 80%, and the total at 65%.
const VERSION_1 = readFileSync(path.join(REPOSITORY, '__tests__/fixtures/baseline-v1.json'), 'utf8');

const coverage = (a, b) => ({'src/a.js': fileCovered(a * 10, 1000), 'src/b.js': fileCovered(b * 10, 1000)});
const withBaseline = (command, [a, b], flags = '') =>
  debriefIn(
    {'c.json': coverage(a, b), 'base.json': VERSION_1},
    `${command} c.json --baseline-file base.json ${flags}`,
  );
const linesOf = ({total, groups}) => [total.lines, groups['./src/a.js'].lines, groups.global.lines];

describe('ratchet', () => {
  test('creates a sorted file with the total and each group', async () => {
    const files = {'c.json': coverage(50, 80), 't.json': {global: {lines: 1}, './src/a.js': {lines: 1}}};
    const {status, stdout, read} = await debriefIn(
      files,
      'ratchet c.json --thresholds t.json --baseline-file config/base.json',
    );
    expect(status).toBe(0);
    expect(stdout).toContain('Created config/base.json');
    expect(read('config/base.json')).toBe(VERSION_1);
  });

  test.each([
    ['raises what has risen', [60, 80], '', 0, [70, 60, 80]],
    ['keeps what has fallen within the tolerance', [49.9, 80], '', 0, [65, 50, 80]],
    ['never lowers', [70, 70], '', 1, [70, 70, 80]],
    ['lowers with --force', [40, 70], '--force', 0, [55, 40, 70]],
  ])('%s', async (_, now, flags, exitStatus, lines) => {
    const {status, json} = await withBaseline('ratchet', now, flags);
    expect([status, linesOf(json('base.json'))]).toEqual([exitStatus, lines]);
  });

  test.each([
    ['failed', FAILED_RUN, 1, 'A failed run cannot set the baseline: 1 test failed'],
    [
      'partial',
      shardBytes(1, 1, {run: {filter: '--changedSince'}}),
      2,
      '--changedSince selected only some tests',
    ],
    [
      'interrupted',
      shardBytes(1, 1, {run: {incomplete: ['It was interrupted.']}}),
      2,
      'the run is incomplete',
    ],
    ['one shard of two', shardBytes(1, 2), 2, 'Missing shard 2/2'],
    ['without coverage', shardBytes(1, 1, {header: {coverage: 'off'}}), 2, 'No input has coverage'],
  ])('refuses a run that is %s, even with --force', async (_, shard, exitStatus, message) => {
    const {status, stderr, has} = await debriefIn(
      {'1.debrief': shard},
      'ratchet 1.debrief --baseline-file base.json --force',
    );
    expect([status, has('base.json')]).toEqual([exitStatus, false]);
    expect(stderr).toContain(message);
    expect(stderr).not.toContain('--allow-missing-shards');
  });

  test('in a coverage folder, reads the record that tells whether the tests passed', async () => {
    const files = {
      'coverage/last-run.debrief': FAILED_RUN,
      'coverage/coverage-final.json': coverage(50, 80),
    };
    const {status, has} = await debriefIn(files, 'ratchet coverage --baseline-file base.json');
    expect([status, has('base.json')]).toEqual([1, false]);
  });

  test.each([
    ['package.json', 'it is not a baseline file'],
    ['../outside.json', 'No input names a baseline file in this project'],
    ['index.js', 'No input names a baseline file in this project'],
  ])('does not write to %s because an input names it', async (baselineFile, message) => {
    const files = {
      '1.debrief': shardBytes(1, 1, {header: {options: {baselineFile}}}),
      'package.json': {version: '1.0.0'},
    };
    expect(await debriefIn(files, 'ratchet 1.debrief --force')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe('the baseline gate', () => {
  matrix([
    [
      [50, 80],
      '',
      0,
      '✔ total: statements 65% (±0); branches 100% (±0); functions 100% (±0); lines 65% (±0)',
    ],
    [[50, 79.9], '', 0, '✔ global: statements 79.9% (-0.1)'],
    [[50, 79.8], '', 1, '✖ global: statements 79.8% (-0.2, below 80%)'],
    [[50, 79.8], '--baseline-tolerance 0.5', 0, '✔ global: statements 79.8% (-0.2)'],
    [[40, 100], '', 1, '✖ ./src/a.js: statements 40% (-10, below 50%)'],
    [[51, 80], '', 0, 'Lock the gain in: npx jest-debrief ratchet c.json --baseline-file base.json'],
  ])('at %j %s exits %d: %s', async (now, flags, exitStatus, text) => {
    const {status, stdout, read} = await withBaseline('check', now, flags);
    expect(stdout).toContain(text);
    expect(stdout.includes('Lock the gain in')).toBe(text.includes('Lock the gain in'));
    expect([status, read('base.json')]).toEqual([exitStatus, VERSION_1]);
  });

  test.each([
    [VERSION_1.replace('"version": 1', '"version": 2'), 'its baseline format (version 2) is newer'],
    [VERSION_1.replace('"lines": 50', '"lines": "50"'), 'groups["./src/a.js"].lines must be a percentage'],
    [VERSION_1.replace('  "total"', '<<<<<<< HEAD\n  "total"'), 'it is not valid JSON'],
  ])('refuses a file that is wrong (%#)', async (content, message) => {
    const result = await debriefIn(
      {'c.json': coverage(1, 1), 'base.json': content},
      'check c.json --baseline-file base.json',
    );
    expect(result).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`Cannot read base.json: ${message}`),
    });
  });

  test('is not checked in an incomplete merge', async () => {
    const result = await debriefIn(
      {'1.debrief': shardBytes(1, 2), 'base.json': VERSION_1},
      'merge 1.debrief --baseline-file base.json --allow-missing-shards',
    );
    expect(result).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('○ Coverage baseline: Not checked, because the run is incomplete.'),
    });
    expect(result.stdout).toMatch(/^Result: PASSED.*, but incomplete$/m);
  });
});
