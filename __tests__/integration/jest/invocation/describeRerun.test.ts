import {mkdirSync, symlinkSync} from 'node:fs';
import path from 'node:path';
import {REPOSITORY, writeFiles} from '../../../support/files';
import {longTest, matrix} from '../../../support/longTests';
import {parseXml} from '../../../support/parseXml';
import {run} from '../../../support/processes';
import {createProject} from '../../../support/project';
import {ALL_OUTPUTS} from '../../../support/verdicts';

const TOOLS = path.join(REPOSITORY, 'node_modules/.bin');
const failingIf = condition =>
  `test('fails', () => { if (${condition}) throw new Error('the real cause'); }); test('passes', () => {});`;
const MODE = "process.env.MODE === 'hush-hush'";

function projectWith(source, scripts = {}, files = {}, config = {}) {
  const project = createProject(
    {
      'package.json': {name: 'app', scripts},
      'a.test.js': source,
      'b.test.js': "test('b', () => {});",
      ...files,
    },
    {options: ALL_OUTPUTS, config: {transform: {}, ...config}},
  );
  mkdirSync(path.join(project.dir, 'node_modules/.bin'));
  symlinkSync(path.join(REPOSITORY, 'node_modules/jest'), path.join(project.dir, 'node_modules/jest'));
  symlinkSync('../jest/bin/jest.js', path.join(project.dir, 'node_modules/.bin/jest'));
  const shell = (line, cwd = project.dir) =>
    run('sh', ['-c', line], {cwd, env: {PATH: `${process.env.PATH}:${TOOLS}`}});
  return {...project, shell};
}

const WRAPPER = {'wrap.js': `process.env.MODE = 'hush-hush'; require('jest').run(process.argv.slice(3));`};
const NAMED = '--runTestsByPath a.test.js';

matrix([
  ['npm test', {test: 'MODE=hush-hush jest'}, MODE, `npm test -- ${NAMED}`],
  ['pnpm run unit', {unit: 'MODE=hush-hush jest --roots .'}, MODE, `pnpm run unit ${NAMED}`],
  ['npm test', {test: 'MODE=hush-hush jest && echo done'}, MODE, 'npm test'],
  ['npm test', {test: 'MODE=hush-hush npm run unit --', unit: 'jest'}, MODE, `npm test -- ${NAMED}`],
  ['FILE=./mode.js npm test', {test: 'jest --setupFiles=${FILE:-./mode.js} && echo done'}, MODE, 'npm test'],
  ['node wrap.js test', {}, MODE, `node wrap.js test ${NAMED}`],
  [
    'NODE_OPTIONS=--experimental-vm-modules npx jest',
    {},
    "require('vm').SourceTextModule",
    `node --experimental-vm-modules node_modules/.bin/jest ${NAMED}`,
  ],
  [
    'npx jest --setupFiles ./mode.js --ci --outputFile=hush-hush',
    {},
    MODE,
    `npx jest ${NAMED} --setupFiles ./mode.js --ci`,
  ],
])(
  'after "%s" with the scripts %j, the rerun command reproduces the failure',
  async (line, scripts, condition, expected) => {
    const project = projectWith(failingIf(condition), scripts, {
      ...WRAPPER,
      'mode.js': "process.env.MODE = 'hush-hush';",
    });
    const [, command] = /^Rerun: (.*)$/m.exec((await project.shell(line)).stdout);
    expect(command).toBe(expected);
    expect(project.read('out.md')).toContain(command);
    expect((await project.shell(command)).stdout).toMatch(/Tests Failed: 1.*the real cause/s);
  },
);

test('the seed of --randomize is shown and kept, with all tests of the file', async () => {
  const project = projectWith(failingIf('jest.getSeed() === -42'));
  const {stdout} = await project.jest(['--randomize', '--seed=-42', '--globals={"token":"hush-hush"}']);
  expect(stdout).toContain('Seed: -42');
  expect(stdout).toContain('a.test.js --randomize --seed=-42\nAdd your --globals: such values are not kept.');
  expect(project.json('out.json').seed).toBe(-42);
});

const rerunLineOf = ({stdout}) => /^Rerun: (.*)$/m.exec(stdout)[1];
const testsThatRan = files =>
  files.flatMap(({path, project, tests}) =>
    tests.map(({title, status}) => [project, path, title, status].join(' ')),
  );
const testsOfFailedFiles = project =>
  testsThatRan(project.json('out.json').testFiles.filter(file => file.status === 'failed'));

/** Runs `line` and then its rerun command, and returns that command. It must run the files that failed, once, and no others. */
async function expectExactRerun(project, line) {
  const command = rerunLineOf(await project.shell(line));
  const failed = testsOfFailedFiles(project);
  expect(failed).not.toEqual([]);
  project.write({'out.json': {testFiles: []}});
  expect((await project.shell(command)).status).toBe(1);
  expect(testsThatRan(project.json('out.json').testFiles)).toEqual(failed);
  return command;
}

test('a test that fails only after an earlier one fails again', async () => {
  const source =
    "const seen = []; test('a', () => { seen.push(1); }); test('b', () => expect(seen).toEqual([]));";
  await expectExactRerun(projectWith(source), 'npx jest');
});

matrix(['jest --findRelatedTests a.test.js', 'jest ./a*.js'])(
  'after the script "%s", the file runs once',
  async test => {
    await expectExactRerun(projectWith(failingIf('true'), {test}), 'npm test');
  },
);

test('it needs no cache, and runs no file whose path only contains a failing one', async () => {
  const long = [1, 2, 3, 4].map(i => [`${'long-'.repeat(8)}/[id] (${i}).test.js`, failingIf('true')]);
  const passing = ['data.test.js', 'sub/a.test.js', 'a.test.jsx'].map(name => [name, failingIf('false')]);
  const project = projectWith(
    failingIf('true'),
    {test: 'jest test'},
    Object.fromEntries([...long, ...passing]),
    {cache: false},
  );
  await expectExactRerun(project, 'npm test');
});

longTest('a file of two projects is rerun in the one where it failed', async () => {
  const projects = ['old', 'new'].map(displayName => ({
    displayName,
    transform: {},
    globals: {NAME: displayName},
  }));
  await expectExactRerun(projectWith(failingIf("NAME === 'new'"), {}, {}, {projects}), 'npx jest');
});

longTest('its paths are from the working directory where the root is src', async () => {
  const project = projectWith('', {}, {'src/c.test.js': failingIf('true')}, {rootDir: 'src'});
  const command = rerunLineOf(await project.shell('npx jest'));
  expect(command).toContain('--runTestsByPath src/c.test.js');
  expect((await project.shell(command)).stdout).toContain('Tests Failed: 1');
});

longTest('a title that a library makes from the seed is found again', async () => {
  const project = projectWith(
    "require('./property')('adds');",
    {},
    {
      'property.js': 'module.exports = name => test(`${name} (seed ${jest.getSeed()})`, () => { throw 1; });',
    },
  );
  expect(await expectExactRerun(project, 'npx jest')).toMatch(/ --seed=-?\d+$/);
});

longTest('shards with different seeds get a command each', async () => {
  const source = 'test(`case ${jest.getSeed() % 100000}`, () => { throw 1; });';
  const project = projectWith(source, {}, {'b.test.js': source});
  for (const shard of ['1/2', '2/2']) await project.shell(`npx jest --shard=${shard}`);
  const command = rerunLineOf(await project.debrief(['merge', 'debrief-shards']));
  expect((await project.shell(command)).stdout.match(/Tests Failed: \d/g)).toEqual([
    'Tests Failed: 1',
    'Tests Failed: 1',
  ]);
});

matrix([
  ["Jest's coverageThreshold", {test: 'jest --coverage'}, {coverageThreshold: {global: {lines: 100}}}],
  [
    'our thresholds',
    {test: 'jest'},
    {collectCoverage: true, reporters: [['jest-debrief', {thresholds: {global: {lines: 100}}}]]},
  ],
])('it leaves out %s, which a few files cannot reach', async (_, scripts, config) => {
  const project = projectWith(failingIf('true'), scripts, {}, config);
  const command = rerunLineOf(await project.shell('npm test'));
  project.write({'a.test.js': failingIf('false')});
  const {status, stdout} = await project.shell(command);
  expect([status, stdout]).toEqual([0, expect.not.stringContaining('Lines:')]);
});

matrix([
  ['node wrap.js test --watchAll=false', '--watchAll=false'],
  ['node wrap.js test --watch false', '--watch=false'],
  ['node wrap.js test --no-watch-all', '--no-watch-all'],
  ['CI=true node node_modules/react-scripts/test.js test', '--watchAll=false'],
])('after "%s" it keeps watch mode off', async (line, flag) => {
  const wrapper = "require('jest').run(process.argv.slice(3).filter(arg => !/watch|^false$/.test(arg)));";
  const project = projectWith(
    failingIf('true'),
    {},
    {'wrap.js': wrapper, 'node_modules/react-scripts/test.js': wrapper},
  );
  expect((await expectExactRerun(project, line)).split(' ')).toContain(flag);
});

test('under ng test, which rejects --runTestsByPath, the files are named by patterns', async () => {
  const ng = `if (process.argv.includes('--runTestsByPath')) throw new Error('Unknown argument');
    require('jest').run(process.argv.slice(3).map(arg => arg.replace('--test-path-patterns', '--testPathPatterns')));`;
  const command = await expectExactRerun(
    projectWith(failingIf('true'), {}, {'ng.js': ng}),
    'node ng.js test',
  );
  expect(command).toContain("node ng.js test --test-path-patterns '/a\\.test\\.js$'");
});

longTest('a snapshot that was missing in CI is missing on any machine', async () => {
  await expectExactRerun(
    projectWith("test('fails', () => expect(1).toMatchSnapshot());"),
    'CI=true npx jest',
  );
});

test('a snapshot that does not match comes with the way to update it', async () => {
  const {stdout} = await projectWith("test('fails', () => expect(1).toMatchInlineSnapshot(`2`));").jest();
  expect(stdout).toMatch(/^Rerun: .*\nIf the snapshots should change, add -u.\nResult/m);
});

longTest('a list that is too long gives way to the original command', async () => {
  const folder = `unit/${`${'deep'.repeat(50)}/`.repeat(4)}`;
  const files = Array.from({length: 10}, (_, i) => [`${folder}${i}.test.js`, failingIf('true')]);
  const project = projectWith(failingIf('true'), {}, Object.fromEntries(files));
  expect(await expectExactRerun(project, 'npx jest unit -t fails --ci')).toBe('npx jest unit -t fails --ci');
});

test('started outside the root, paths are from the working directory', async () => {
  const project = projectWith(failingIf('true'));
  const cwd = path.dirname(project.dir);
  writeFiles(cwd, {'package.json': {}});
  const {stdout} = await project.jest(['--config=app/jest.config.json'], {cwd});
  expect(stdout).toMatch(/'fails' app\/a.test.js:1:\d+\n/);
  expect(stdout).toContain('--runTestsByPath app/a.test.js');
  expect(stdout).toContain('Report: app/report.html');
});

test('--testLocationInResults gives lines, and --noStackTrace no frames', async () => {
  const project = projectWith(`\n${failingIf('true')}`);
  const {stdout} = await project.jest(['--testLocationInResults', '--noStackTrace']);
  expect(stdout).toContain("'fails' a.test.js:2:1\n  Error: the real cause\n    > 2 | test('fails'");
  expect(project.json('out.json').testFiles[0].tests).toMatchObject([
    {errors: ['Error: the real cause']},
    {location: {line: 2}},
  ]);
  expect(parseXml(project.read('out.xml')).find(({name}) => name === 'passes').line).toBe('2');
});
