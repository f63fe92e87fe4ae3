import {readdirSync, readFileSync, rmSync} from 'node:fs';
import path from 'node:path';
import {inFolder, shellCommand, withVariable} from '../../src/wording/commands';
import {writeFiles} from '../support/files';
import {run} from '../support/processes';
import {cmd, installForWindows} from '../support/windows';

let dir;
beforeAll(() => {
  dir = installForWindows();
});

const inProject = (line, env) => cmd(line, dir, env);
const json = file => JSON.parse(readFileSync(path.join(dir, file), 'utf8'));
const write = files =>
  writeFiles(
    dir,
    Object.fromEntries(Object.entries(files).map(([file, text]) => [file, text.replaceAll('\n', '\r\n')])),
  );
const printedAfter = (label, {output}) => new RegExp(`${label}: (.*)`).exec(output)?.[1] ?? output;

const mathWith = sum =>
  `exports.add = (a, b) => {\n  return ${sum};\n};\nexports.negate = a => {\n  return -a;\n};\n`;
const SOURCES = {
  'src/math.js': mathWith('a + b'),
  'src/untested.js': 'exports.never = () => 1;\n',
  'test/add & more.test.js':
    "test('adds 100% (1 | 2)', () => {\n  console.log('adding');\n  expect(require('../src/math').add(1, 2)).toBe(3);\n});\n",
  'test/negate.test.js': `const fs = require('fs');
test('negates', () => {
  const folder = fs.mkdtempSync(require('os').tmpdir() + '/scratch');
  fs.writeFileSync(folder + '/file', process.env.Mode ?? '');
  fs.rmSync(folder, {recursive: true});
  expect(require('../src/math').negate(Number(fs.readFileSync('data.txt')))).toBe(-1);
});\n`,
  'data.txt': '1\n',
};

/** Starts again with only the installed packages. */
function startProject(options = {}, config = {}, files = {}) {
  for (const name of readdirSync(dir).filter(each => !/^(node_modules|package\.json)$/.test(each))) {
    rmSync(path.join(dir, name), {recursive: true});
  }
  const all = {
    reporters: [['jest-debrief', {jsonFile: 'out.json', ...options}]],
    cacheDirectory:
      '<rootDir>/../cache of ' + expect.getState().currentTestName.replace(/\W/g, '').slice(0, 20),
    collectCoverageFrom: ['src/*.js'],
    coverageReporters: ['json', 'json-summary'],
    ...config,
  };
  write({...SOURCES, ...files, 'jest.config.json': JSON.stringify(all)});
}

test('a command keeps its words, its folder and its variable', () => {
  const words = [
    'plain',
    'a b',
    '',
    "it's",
    '^(a|b)$',
    'say "hi" & go',
    '100%',
    '%OS%',
    'C:\\my app\\',
    'a\\"b',
    '<é>!',
  ];
  startProject(
    {},
    {},
    {'my src/print.js': 'console.log(JSON.stringify([process.env.ZONE, ...process.argv.slice(2)]));'},
  );
  const print = shellCommand(['node', 'print.js', ...words], 'cmd');
  const {output} = inProject(
    `${inFolder('my src', withVariable('ZONE=a b', print, 'cmd'), 'cmd')} & node "my src/print.js"`,
  );
  expect(
    output
      .trim()
      .split('\n')
      .map(line => JSON.parse(line)),
  ).toEqual([['a b', ...words], [null]]);
});

test("a run has Jest's coverage, places its failure, and prints a command that reruns it", () => {
  startProject({junitFile: 'junit.xml', markdownFile: 'summary.md', historyFile: 'history.json'});
  expect(inProject('npx jest --coverage')).toMatchObject({
    status: 0,
    output: expect.stringContaining('Result: PASSED'),
  });
  const {total} = json('coverage/coverage-summary.json');
  expect(json('out.json').coverage.total.lines).toMatchObject({
    covered: total.lines.covered,
    total: total.lines.total,
  });

  write({'src/math.js': mathWith('a - b')});
  const failed = inProject('npx jest --coverage');
  expect(failed).toMatchObject({
    status: 1,
    output: expect.stringContaining('test/add & more.test.js:3:44 (new)'),
  });
  expect(readFileSync(path.join(dir, 'report.html'), 'utf8').includes('verdict failed')).toBe(true);
  expect(inProject(printedAfter('Rerun', failed)).status).toBe(1);
  expect(json('out.json').testFiles.map(file => file.path)).toEqual(['test/add & more.test.js']);
});

test('gates fail the run', () => {
  const diff = '--- a/src/untested.js\n+++ b/src/untested.js\n@@ -0,0 +1 @@\n+exports.never = () => 1;\n';
  startProject({thresholds: {'./src/untested.js': {lines: 50}}}, {}, {'change.diff': diff});
  expect(inProject('npx jest --coverage')).toMatchObject({
    status: 1,
    output: expect.stringContaining('src/untested.js: lines 0%'),
  });
  expect(
    inProject('npx jest-debrief check coverage\\coverage-final.json --diff-file change.diff'),
  ).toMatchObject({
    status: 1,
    output: expect.stringContaining('0% (0/1)'),
  });
});

test('the setup file keeps logs by test, and finds an open handle', () => {
  const leak = "test('leaks', () => {\n  setInterval(() => {}, 5000);\n});\n";
  startProject(
    {fastCoverage: true},
    {setupFilesAfterEnv: ['jest-debrief/setup']},
    {'test/leak.test.js': leak},
  );
  expect(inProject('npx jest --coverage --forceExit').output).toContain(
    'an interval of 5s, at test/leak.test.js:2',
  );
  expect(json('out.json').testFiles[0].tests[0].logs).toMatchObject([{message: 'adding'}]);
});

test.each(['--runInBand', '--maxWorkers=2 --workerIdleMemoryLimit=2GB'])(
  'the runner reuses what a change cannot affect, with %s',
  mode => {
    startProject(
      {reuseDir: 'store'},
      {runner: 'jest-debrief/runner', setupFilesAfterEnv: ['jest-debrief/setup']},
    );
    const reasonsAfter = (files, env) => {
      write(files);
      inProject(`npx jest --coverage ${mode}`, env);
      return json('out.json').testFiles.map(file =>
        file.reused ? 'reused' : `${file.status}: ${file.whyRan}`,
      );
    };
    reasonsAfter({});
    expect(reasonsAfter({})).toEqual(['reused', 'reused']);
    expect(reasonsAfter({}, {MODE: 'other'})).toEqual(['reused', 'passed: the variable MODE changed']);
    expect(reasonsAfter({'src/math.js': `// Note.\n${mathWith('b + a')}`})).toEqual([
      'passed: `add` in src/math.js changed',
      'reused',
    ]);
    const coverage = json('coverage/coverage-final.json');
    inProject('npx jest --coverage --runner=jest-runner');
    expect(coverage).toEqual(json('coverage/coverage-final.json'));
    expect(reasonsAfter({'data.txt': '2\n'})).toEqual(['reused', 'failed: data.txt changed']);
  },
);

test("a shard from Windows and one from this machine's own system merge into a whole run, on either", async () => {
  startProject();
  const natively = (...args) => run(process.execPath, args, {cwd: dir});
  inProject('npx jest --coverage');
  const {counts, coverage} = json('out.json');
  inProject('npx jest --coverage --shard=1/2');
  await natively('node_modules/jest/bin/jest.js', '--coverage', '--shard=2/2');
  const args = ['merge', 'debrief-shards', '--json-file=merged.json'];
  for (const merge of [
    () => inProject(`npx jest-debrief ${args.join(' ')}`),
    () => natively('node_modules/jest-debrief/dist/bin.js', ...args),
  ]) {
    expect(await merge()).toMatchObject({status: 0});
    expect(json('merged.json')).toMatchObject({counts, coverage});
    rmSync(path.join(dir, 'merged.json'));
  }
});

test.each([
  [
    'an earlier test',
    "let n = 0;\ntest('adds \"1\" & 100%', () => { n++; });\ntest('is empty', () => expect(n).toBe(0));\n",
    'fails after',
  ],
  [
    'the time zone',
    "test('is early', () => expect(new Date(0).getTimezoneOffset()).not.toBe(660));\n",
    'depends on the time zone',
  ],
])('diagnose finds %s, and its command reproduces the failure', (_, source, verdict) => {
  startProject({}, {}, {'test/my flaky.test.js': source});
  const result = inProject('npx jest-debrief diagnose "test\\my flaky.test.js" --runs 2');
  expect(result).toMatchObject({status: 1, output: expect.stringContaining(verdict)});
  expect(inProject(printedAfter('Reproduce', result)).output).toContain('Tests Failed: 1');
});
