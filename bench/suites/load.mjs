// Inputs that are far larger than usual. What they cost must be bounded, or grow no faster than they do.
import assert from 'node:assert';
import {execFileSync} from 'node:child_process';
import {appendFileSync, readFileSync, renameSync} from 'node:fs';
import path from 'node:path';
import {COMMAND, medians, newFolder, node, REPOSITORY, writeFile} from '../support/measure.mjs';
import {limitRow, ratioRow} from '../support/table.mjs';

const JEST = path.join(REPOSITORY, 'node_modules/jest/bin/jest.js');
const OURS = path.join(REPOSITORY, 'dist/index.js');
const SETUP = {setupFilesAfterEnv: [path.join(REPOSITORY, 'dist/setup.js')]};
const ROUNDS = 5;

const times = (count, make) => Array.from({length: count}, (_, i) => make(i));
const count = number => number.toLocaleString('en');

function project(files, config = {}, options = {}) {
  const root = newFolder();
  const reporters = ['default', [OURS, options]];
  const jestConfig = {transform: {}, cacheDirectory: newFolder(), watchman: false, reporters, ...config};
  for (const [name, text] of Object.entries({...files, 'jest.config.json': JSON.stringify(jestConfig)})) {
    writeFile(path.join(root, name), text);
  }
  return root;
}

const readJson = (root, file) => JSON.parse(readFileSync(path.join(root, file), 'utf8'));

/** The peak memory of Jest's main process, with the reporter and without it. */
async function peakMemoryRow(work, root, flags, status) {
  const [ours, plain] = await medians(
    ROUNDS,
    () => node([JEST, ...flags], root, status),
    () => node([JEST, ...flags, '--reporters=default'], root, status),
  );
  ratioRow(`${work}: peak memory, against Jest alone`, ours.peak_mb, plain.peak_mb, 'MB', 1.3);
}

async function logs() {
  const longLogs =
    "test.each([...Array(200).keys()])('logs %d', n => console.log(String(n % 10).repeat(5e6)));";
  const root = project({'a.test.js': longLogs}, SETUP);
  await peakMemoryRow('200 logs of 5 MB under --silent', root, ['--silent'], 0);

  const wideObject = `const object = Object.fromEntries(Array.from({length: 1e5}, (_, i) => ['key' + i, {i}]));
    test('logs', () => console.log(object));`;
  const wide = project({'a.test.js': wideObject}, SETUP, {jsonFile: 'out.json'});
  const [{ms}] = await medians(ROUNDS, () => {
    node([JEST, '--silent'], wide);
    return {ms: readJson(wide, 'out.json').testFiles[0].tests[0].durationMs};
  });
  limitRow('A test that logs an object of 100,000 keys under --silent', ms, 'ms', 100);
}

async function failures() {
  // With more than 20 test files, Jest would print every failure again, and take minutes over it.
  const testFile = `test.each([...Array(200).keys()])('fails %d', n => expect(__filename + n + 'x y '.repeat(5000)).toBe(1));`;
  const root = project(Object.fromEntries(times(15, i => [`${i}.test.js`, testFile])));
  await peakMemoryRow('3,000 failures of 20 KB', root, ['--runInBand'], 1);
}

const statements = (size, indent) =>
  `exports.fee = n => {\n${times(size, i => `${indent}n += ${i};\n`).join('')}  return n;\n};\n`;

/** Each has files to commit, and a change. The test expects 1 from `fee.js`, which every change breaks. */
const CHANGES = [
  {
    work: size => `a staged file of ${size / 1e6} MB that no test loads`,
    size: 5.9e6,
    change: (root, size) => writeFile(path.join(root, 'bundle.js'), 'run(1234);\n'.repeat(size / 11)),
  },
  {
    work: size => `${count(size)} moved and edited files that the test loads`,
    size: 1000,
    files: size => [
      ...times(size, i => [`old/${i}.js`, `exports.text = '${i}';\n${`// Line of ${i}.\n`.repeat(20)}`]),
      ['load.js', `for (let i = 0; i < ${size}; i++) require('./new/' + i);`],
    ],
    change(root, size) {
      renameSync(path.join(root, 'old'), path.join(root, 'new'));
      for (let i = 0; i < size; i++) appendFileSync(path.join(root, `new/${i}.js`), 'exports.edit = 1;\n');
    },
  },
  {
    work: size => `a re-indented function of ${count(size)} statements`,
    size: 2000,
    files: size => [['fee.js', statements(size, '  ')]],
    change: (root, size) => writeFile(path.join(root, 'fee.js'), statements(size, '    ')),
  },
];

/** Runs the failing test once. Returns a function that has the command find the suspects of that run. */
function suspectsAfter({files = () => [], change}, size) {
  const test = "require('./load'); test('t', () => expect(require('./fee').fee(1)).toBe(1));";
  const root = project(
    {
      'fee.js': 'exports.fee = n => n;\n',
      'load.js': '',
      'a.test.js': test,
      ...Object.fromEntries(files(size)),
    },
    {coverageReporters: ['none']},
    {shardDir: newFolder()},
  );
  const git = (...args) =>
    execFileSync(
      'git',
      ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com', '-c', 'gc.auto=0', ...args],
      {cwd: root},
    );
  git('init', '--quiet');
  git('add', '--all');
  git('commit', '--quiet', '--message=Start');
  writeFile(path.join(root, 'fee.js'), 'exports.fee = n => n + 1;\n');
  change(root, size);
  git('add', '--all');
  node([JEST, '--coverage'], root, 1);
  const {shardDir} = readJson(root, 'jest.config.json').reporters[1][1];
  return () => {
    const figures = node([COMMAND, 'merge', shardDir, '--json-file=out.json'], root, 1);
    assert.equal(readJson(root, 'out.json').suspects[0].path, 'fee.js');
    return figures;
  };
}

async function suspects() {
  for (const input of CHANGES) {
    const {work, size} = input;
    const [large, small] = await medians(ROUNDS, suspectsAfter(input, 10 * size), suspectsAfter(input, size));
    ratioRow(
      `A report with suspects, and ${work(10 * size)}, against a tenth`,
      large.wall_ms,
      small.wall_ms,
      'ms',
      10,
    );
    limitRow('The same, peak memory', large.peak_mb, 'MB', 250);
  }
}

export default async function load() {
  await logs();
  await suspects();
  await failures();
}
