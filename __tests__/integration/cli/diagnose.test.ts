import {readdirSync, symlinkSync} from 'node:fs';
import path from 'node:path';
import {expectEachVerdict} from '../../support/diagnoseSamples';
import {temporaryFolder} from '../../support/files';
import {longTest, matrix} from '../../support/longTests';
import {COMMAND, run, start, waitUntil} from '../../support/processes';
import {createPlainProject, JEST} from '../../support/project';

const WITH_JEST = ['--command', `node ${JEST}`];

test('gives each kind of test its verdict, a command that reproduces it, and an entry that works', async () => {
  const {project, result} = await expectEachVerdict(JEST, {runner: 'jest-debrief/runner'});
  expect(result.stdout).toContain('random\n  It failed 1 of 3 equal runs of the whole file.\n');
  expect(result.stdout).toContain('It passed 3 runs alone, and failed 3 runs after only that test.');
  expect(result.stderr).toContain('Run 1: all tests in cart.test.js');

  const entry = JSON.parse(/^ +(\{"file".*)/m.exec(result.stdout)[1]);
  expect(entry).toMatchObject({file: 'cart.test.js', name: 'cart (a+b) races'});
  project.write({'quarantine.json': {version: 1, tests: [entry]}});
  project.configure({quarantineFile: 'quarantine.json'}, {transform: {}});
  const [command] = result.stdout.match(/(?<=Reproduce: ).*/g);
  const {output} = await run('sh', ['-c', command], {cwd: project.dir});
  expect(output).toContain('Tests:       1 failed, 4 skipped, 1 passed, 6 total');
});

longTest('takes the seed of a shuffled run', async () => {
  const project = createPlainProject({
    'a.test.js': `let isDirty = false;
      test('is clean', () => expect(isDirty).toBe(false));
      test('pollutes', () => { isDirty = true; });`,
  });
  const {stdout} = await project.debrief([
    'diagnose',
    'a.test.js',
    '-t',
    'clean',
    '--runs=2',
    '--seed',
    '-2',
    ...WITH_JEST,
  ]);
  expect(stdout).toContain("passes alone, and fails after 'pollutes'");
  expect(stdout).toContain("-t '^(pollutes|is clean)$' --randomize --seed=-2");
});

longTest('points to --command if a file does not load under plain npx jest', async () => {
  const project = createPlainProject({'a.test.js': "if (!process.env.FROM_SCRIPT) throw new Error('no');"});
  symlinkSync(path.join(JEST, '../..'), `${project.dir}/node_modules/jest`, 'junction');
  const {stdout} = await project.debrief(['diagnose', 'a.test.js', '--runs=2']);
  expect(stdout).toMatch(/failed outside its tests.*NODE_OPTIONS, add --command "npm test"/s);
});

test('says how many runs passed, and how many failed outside the tests', async () => {
  const project = createPlainProject({
    'a.test.js': `test('x', () => {});`,
    'b.test.js': 'throw new Error("no");',
  });
  const [passing, broken] = await Promise.all(
    ['a.test.js', 'b.test.js'].map(file => project.debrief(['diagnose', file, '--runs=2', ...WITH_JEST])),
  );
  expect(passing).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('1 test in a.test.js passed 2 runs'),
  });
  expect(broken).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('failed outside its tests in 2 of 2 runs'),
  });
});

matrix([
  [['missing.test.js'], 'missing.test.js is not a file'],
  [['a.test.js'], 'Jest is not installed in this folder'],
  [['a.test.js', '--runs=1'], 'It must be a whole number from 2'],
  [['a.test.js', '-t', '(', ...WITH_JEST], '-t must be a regular expression'],
  [['a.test.js', '-t', 'other', ...WITH_JEST], 'No test of a.test.js ran whose name matches other'],
  [['package.json', ...WITH_JEST], 'No tests found'],
  [
    ['a.test.js', '--command', `node ${JEST} --reporters=./reporter.js`],
    'reporter.js would overwrite its report',
  ],
])('refuses %j', async (args, message) => {
  const project = createPlainProject({
    'a.test.js': `test('x', () => {});`,
    'reporter.js': 'module.exports = class {};',
  });
  expect(await project.debrief(['diagnose', ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test('Ctrl-C stops Jest, and leaves nothing behind', async () => {
  const project = createPlainProject({
    'a.test.js': `test('x', () => { require('fs').writeFileSync('pid', String(process.pid)); return new Promise(() => {}); }, 1e6);`,
  });
  const TMPDIR = temporaryFolder();
  const args = [COMMAND, 'diagnose', 'a.test.js', '--json-file=out.json', ...WITH_JEST];
  const {child, done} = start(process.execPath, args, {cwd: project.dir, env: {TMPDIR}});
  await waitUntil(() => project.has('pid') && project.read('pid'));
  child.kill('SIGINT');
  expect(await done).toMatchObject({status: 130, stderr: expect.stringContaining('Stopped after 0 runs')});
  const {stdout: state} = await run('ps', ['-o', 'stat=', '-p', project.read('pid')]);
  expect(state).toMatch(/^(Z.*\n)?$/);
  expect([
    readdirSync(TMPDIR).filter(name => name.startsWith('jest-debrief')),
    project.has('out.json'),
  ]).toEqual([[], false]);
});
