import {longTest, matrix} from '../../../support/longTests';
import {waitUntil} from '../../../support/processes';
import {BY_NAME, IN_WORKERS, NO_CODE_CACHE, projectOf, testFileOf} from '../../../support/runnerProject';

const marking = (name, work) =>
  testFileOf(`fs.appendFileSync('log', '+${name} '); ${work} fs.appendFileSync('log', '-${name} ');`);
const serial = name =>
  `/*\n@serial\n*/\n${marking(name, 'await new Promise(done => setTimeout(done, 200));')}`;
/** It ends only once the other has started, so it needs a second worker. */
const waitingFor = (name, other) =>
  marking(
    name,
    `while (!fs.readFileSync('log', 'utf8').includes('+${other}')) await new Promise(done => setTimeout(done, 10));`,
  );

const FILES = {
  'a.test.js': serial('a'),
  'b.test.js': serial('b'),
  'c.test.js': waitingFor('c', 'd'),
  'd.test.js': waitingFor('d', 'c'),
};
const projectWith = ({config, files, ...more} = {}) =>
  projectOf(
    {},
    {files: {...FILES, ...files}, mode: IN_WORKERS, config: {testTimeout: 60_000, ...config}, ...more},
  );
const APART = /^\+[cd] \+[cd] -[cd] -[cd] (\+([ab]) -\2 ){2}$/;

const inProject = (displayName, testRegex) => ({
  displayName,
  testRegex,
  runner: 'jest-debrief/runner',
  transform: {},
});

matrix([
  ['the runner', {}, []],
  ['reuse: false', {options: {reuse: false}}, []],
  [
    'projects',
    {config: {projects: [inProject('one', '[ac].test'), inProject('two', '[bd].test')]}},
    ['--testTimeout=60000'],
  ],
  ['a shard', {}, ['--shard=1/1']],
  ['no reporter', {}, ['--reporters=default']],
])(
  'with %s, a file marked @serial overlaps no other, and the rest use every worker',
  async (_, settings, args) => {
    const project = projectWith(settings);
    expect((await project.jest([...IN_WORKERS, ...args], {env: NO_CODE_CACHE})).status).toBe(0);
    expect(project.read('log')).toMatch(APART);
  },
);

longTest('it does in watch mode too', async () => {
  const project = projectWith({config: {watchPathIgnorePatterns: ['out.json']}});
  const {child, seen, done} = project.start(['--watchAll', '--maxWorkers=2'], {env: NO_CODE_CACHE});
  await waitUntil(() => seen.output.includes('Result: '));
  child.kill('SIGINT');
  await done;
  expect(project.read('log')).toMatch(APART);
});

longTest('it does not start after --bail has ended the run, and is reused like any other', async () => {
  const project = projectOf(
    {b: 'throw new Error();'},
    {files: {'a.test.js': `/** @serial */ ${testFileOf('')}`}, mode: IN_WORKERS},
  );
  expect(Object.keys(await project.run(['--bail']))).toEqual(['b']);
  await project.run();
  expect((await project.run()).a).toBe('reused');
});

longTest('a file that failed after it is tried after it again', async () => {
  const project = projectOf(
    {b: "expect(require('os').stub).toBeUndefined();"},
    {
      ...BY_NAME,
      files: {...BY_NAME.files, 'a.test.js': `/** @serial */ ${testFileOf("require('os').stub = true;")}`},
    },
  );
  await project.run(['--runInBand']);
  expect(project.last.status).toBe(1);
  await project.run(IN_WORKERS);
  expect(project.last.status).toBe(1);
});
