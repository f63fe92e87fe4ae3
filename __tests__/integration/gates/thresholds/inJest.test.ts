import path from 'node:path';
import {initRepository} from '../../../support/git';
import {matrix} from '../../../support/longTests';
import {createPlainProject} from '../../../support/project';

const moduleWith = (covered, uncovered) =>
  `exports.f = () => {\n${'void 0;\n'.repeat(uncovered)}};\n${'void 0;\n'.repeat(covered - 1)}`;

// a.js is at 100% and b.js at 60%; together they are at 80%.
const FILES = {
  'src/a.js': moduleWith(10, 0),
  'src/b.js': moduleWith(6, 4),
  'a.test.js': "test('a', () => { require('./src/a'); });",
  'b.test.js': "test('b', () => { require('./src/b'); });",
};

const runWith = (thresholds, args = ['--coverage'], config) =>
  createPlainProject(FILES, {options: {thresholds}, config}).jest(args);

test('a missed threshold fails the run, and says what global covers', async () => {
  const {status, stdout} = await runWith({'./src/a.js': {lines: 100}, global: {lines: 75}});

  expect(status).toBe(1);
  expect(stdout).toContain('Lines: 80% (16/20)');
  expect(stdout).toContain(
    '✖ global (covers only the 1 remaining file that no other rule claims): lines 60%, required 75%: cover 2 more lines',
  );
  expect(stdout).toMatch(/Result: FAILED in .*: coverage thresholds failed/);
});

matrix([{}, {collectCoverageFrom: ['src/**']}])(
  'a rule on a file that --findRelatedTests did not reach is not run (%j)',
  async config => {
    const {status, stdout} = await runWith(
      {'./src/b.js': {lines: 100}},
      ['--coverage', '--findRelatedTests', 'src/a.js'],
      config,
    );
    expect(status).toBe(0);
    expect(stdout).toContain('○ ./src/b.js: not run (--findRelatedTests selected only some tests)');
  },
);

test('a rule on a file that --changedSince did not reach is not run', async () => {
  const project = createPlainProject(FILES, {
    options: {thresholds: {'./src/b.js': {lines: 100}}},
    config: {collectCoverageFrom: ['src/**']},
  });
  await initRepository(project.dir);
  project.write({'src/a.js': moduleWith(11, 0)});
  const {status, stdout} = await project.jest(['--coverage', '--changedSince=main']);
  expect(status).toBe(0);
  expect(stdout).toContain('○ ./src/b.js: not run (--changedSince selected only some tests)');
});

test('no covered file is not a pass', async () => {
  const {status, stdout} = await runWith({global: {lines: 1}}, ['--coverage'], {
    collectCoverageFrom: ['lib/**'],
  });
  expect(status).toBe(1);
  expect(stdout).toContain('No file was covered, and no data is not a pass');
});

test('with coverage off, one line says that the thresholds were not checked', async () => {
  const {status, stdout} = await runWith({global: {lines: 100}}, []);
  expect(status).toBe(0);
  expect(stdout.match(/.*thresholds.*/g)).toEqual([
    '○ Coverage thresholds: Not checked, because coverage is off. Run with --coverage.',
  ]);
});

test("a fault in one of Jest's coverage formats does not cost the gate its figures", async () => {
  const {status, stdout} = await runWith({global: {lines: 1}}, ['--coverage'], {
    coverageReporters: ['no-such-format'],
  });
  expect(status).toBe(0);
  expect(stdout).toContain('✔ global: lines 80%, required 1%');
});

test('without a summary, a failed gate still says why', async () => {
  const project = createPlainProject(FILES, {options: {summary: false, thresholds: {global: {lines: 90}}}});
  const {status, stderr} = await project.jest(['--coverage']);
  expect(status).toBe(1);
  expect(stderr).toContain(
    'jest-debrief: coverage thresholds: global: lines 80%, required 90%: cover 2 more lines',
  );
});

describe("Jest's own coverageThreshold", () => {
  const config = coverageThreshold => ({collectCoverageFrom: ['src/**'], coverageThreshold});

  matrix([
    [
      'global thresholds that are met',
      {global: {statements: 80, lines: 78, branches: 75, functions: 0}},
      0,
      '✔ global: statements 80%, required 80%',
    ],
    [
      'a module without coverage',
      {'./src/uncoveredModule.js': {statements: 100}},
      1,
      '✖ ./src/uncoveredModule.js: statements 0%, required 100%',
    ],
    [
      'global with no file left',
      {'./src/': {lines: 1}, global: {lines: 90}},
      1,
      '✖ global: lines 80%, required 90%',
    ],
  ])('is shown with its verdict: %s', async (name, thresholds, exitStatus, line) => {
    const files = name.includes('without') ? {...FILES, 'src/uncoveredModule.js': 'exports.x = 1;'} : FILES;
    const {status, stdout} = await createPlainProject(files, {config: config(thresholds)}).jest([
      '--coverage',
    ]);
    expect(status).toBe(exitStatus);
    expect(stdout).toContain(line);
    expect(stdout).toContain(exitStatus === 0 ? 'Result: PASSED' : 'Result: FAILED');
  });

  test('has its keys resolved against the working directory, while ours follow the root', async () => {
    const thresholds = {'./src/a.js': {lines: 100}};
    const project = createPlainProject(FILES, {config: config(thresholds), options: {thresholds}});
    const {status, stdout} = await project.jest(['--coverage'], {cwd: path.join(project.dir, 'src')});
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /Coverage thresholds: Passed\n.*\nJest's coverageThreshold: Failed\n.*matches no covered file/,
    );
  });

  test('follows Jest where its globs trip over brackets in the root', async () => {
    const project = createPlainProject(FILES, {name: '[app]', config: config({'./src/*.js': {lines: 1}})});
    const {status, stdout} = await project.jest(['--coverage']);
    expect(status).toBe(1);
    expect(stdout).toContain('✖ Jest: Coverage data for ./src/*.js was not found.');
    expect(stdout).toContain('Result: FAILED');
  });
});
