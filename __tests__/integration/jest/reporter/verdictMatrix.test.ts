import {matrix} from '../../../support/longTests';
import {createPlainProject} from '../../../support/project';
import {ALL_OUTPUT_FLAGS, ALL_OUTPUTS, customRunner, expectVerdict} from '../../../support/verdicts';

const PASSING = "test('passes', () => expect(require('./src/a').one()).toBe(1));";
const BASE = {
  'src/a.js': 'exports.one = () => 1;\nexports.two = () => {\n  return 2;\n};',
  'a.test.js': PASSING,
  'b.test.js': PASSING,
};
const withTest = source => ({files: {'c.test.js': source}});
const withRunner = fields => ({files: customRunner(fields), config: {runner: './runner.js'}});
const FAILED = "{title: 't', ancestorTitles: [], status: 'failed', failureMessages: [null]}";

const WAYS_TO_FAIL = {
  'an assertion': withTest("test('c', () => expect(1).toBe(2));"),
  'a syntax error': withTest('const = 1;'),
  'an afterAll hook': withTest("test('c', () => {}); afterAll(() => { throw new Error('late'); });"),
  'a test that was expected to fail': withTest("test.failing('c', () => {});"),
  'a snapshot': withTest("test('c', () => expect(1).toMatchInlineSnapshot(`2`));"),
  'process.exit(0) in a test': withTest("test('c', () => process.exit(0));"),
  "a runner's loose result": withRunner(`{numFailingTests: 1, testResults: [${FAILED}]}`),
  "a runner's count without a test": withRunner('{numFailingTests: 1}'),
  'a gate': {options: {thresholds: {global: {lines: 100}}}, args: ['--coverage']},
  'a gate without data': {
    options: {thresholds: {global: {lines: 1}}},
    args: ['--coverage'],
    config: {collectCoverageFrom: ['nothing/**']},
  },
  globalTeardown: {
    files: {'down.js': "module.exports = () => { throw new Error('down'); };"},
    config: {globalTeardown: './down.js'},
  },
};

const WAYS_TO_RUN = {
  'in band': (project, args) => project.jest([...args, '--runInBand']),
  'in workers': (project, args) => project.jest([...args, '--maxWorkers=2']),
  'with --bail': (project, args) => project.jest([...args, '--runInBand', '--bail']),
  async 'sharded and merged'(project, args) {
    for (const shard of ['1/2', '2/2']) await project.jest([...args, '--runInBand', `--shard=${shard}`]);
    return project.debrief(['merge', 'debrief-shards', ...ALL_OUTPUT_FLAGS]);
  },
};

const modes = Object.keys(WAYS_TO_RUN);
const pairs = Object.keys(WAYS_TO_FAIL).flatMap(way => modes.map(mode => [way, mode]));

matrix(pairs)('failed by %s, %s: every output and the exit status say so', async (way, mode) => {
  const {files, config, options, args = []} = WAYS_TO_FAIL[way];
  const project = createPlainProject({...BASE, ...files}, {config, options: {...ALL_OUTPUTS, ...options}});
  expectVerdict(project, await WAYS_TO_RUN[mode](project, args), false);
});

matrix(modes)('passed, %s: every output and the exit status say so', async mode => {
  const project = createPlainProject(BASE, {options: {...ALL_OUTPUTS, thresholds: {global: {lines: 50}}}});
  expectVerdict(project, await WAYS_TO_RUN[mode](project, ['--coverage']), true);
});
