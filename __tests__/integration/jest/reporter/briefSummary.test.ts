import {initRepository} from '../../../support/git';
import {createPlainProject} from '../../../support/project';

const FILES = {
  '.gitignore': 'node_modules\ncoverage\n*.json\n*.html\nshards',
  'fee.js': 'exports.fee = n => {\n  return n + 1;\n};\n',
  'a.test.js':
    "test('adds', () => {\n  console.log('the' + ' log');\n  expect(require('./fee').fee(1)).toBe(2);\n});\n",
  'b.test.js': "test('logs', () => console.log('noise')); test.skip('later', () => {});",
};
const OPTIONS = {summary: 'brief', jsonFile: 'out.json', thresholds: {global: {lines: 100}}};

const briefProject = (options = {}) =>
  createPlainProject(FILES, {
    config: {reporters: [['jest-debrief', {...OPTIONS, ...options}]], coverageReporters: undefined},
  });
const linesOf = ({output}) =>
  output
    .trimEnd()
    .replace(/ in [\d.]+m?s/, '')
    .split('\n');

test("a green run prints its coverage, result and report, and still writes Jest's coverage files", async () => {
  const project = briefProject();
  expect(linesOf(await project.jest(['--coverage']))).toEqual([
    'Coverage: statements 100%, branches 100%, functions 100%, lines 100%',
    'Result: PASSED (2 passed, 1 skipped, in 2 test files)',
    'Report: report.html',
  ]);
  expect([project.has('coverage/lcov.info'), project.has('out.json')]).toEqual([true, true]);
  expect((await project.jest(['--coverage', '--coverageReporters=text'])).stdout).toContain('% Stmts');
});

test('a green run says what it did not check or run', async () => {
  expect(linesOf(await briefProject().jest(['b.test']))).toEqual([
    'Not checked: Coverage thresholds',
    'Result: PASSED, but partial: a path filter selected only some tests (1 passed, 1 skipped, in 1 test file)',
    'Report: report.html',
  ]);
});

test('a red run has the failure with its log, the suspect with its code, and the rerun command', async () => {
  const project = briefProject();
  await initRepository(project.dir);
  project.write({'fee.js': FILES['fee.js'].replace('+', '-')});
  const result = await project.jest(['--coverage']);
  expect(linesOf(result).length).toBeLessThanOrEqual(30);
  expect(result.output.match(/the log|noise/g)).toEqual(['the log']);
  expect(result.stdout).toMatch(
    /Received: 0.*the log.*fee.js:2: .*\n {4}- return n \+ 1;\n {4}\+ return n - 1;\nRerun: .*\nResult: FAILED/s,
  );
});

test('the environment and the command can choose it, and a shard says that it is one', async () => {
  const project = briefProject({summary: true, shardDir: 'shards', thresholds: undefined});
  for (const shard of ['1/2', '2/2']) {
    const {stdout} = await project.jest([`--shard=${shard}`], {env: {JEST_DEBRIEF_SUMMARY: 'brief'}});
    expect(stdout).toMatch(new RegExp(`^Result: PASSED .*, but partial: this is only shard ${shard}`));
  }
  expect(linesOf(await project.debrief(['merge', '--summary=brief', 'shards']))).toEqual([
    'Result: PASSED (2 passed, 1 skipped, in 2 test files)',
    'Report: report.html',
  ]);
});
