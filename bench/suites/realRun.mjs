import assert from 'node:assert';
import {existsSync, readFileSync} from 'node:fs';
import path from 'node:path';
import {inflateRawSync} from 'node:zlib';
import {inBench, medians, newFolder, node, REPOSITORY, writeFile} from '../support/measure.mjs';
import {ratioRow} from '../support/table.mjs';
import Dice from '../workloads/Dice.cjs';

const ROUNDS = 3;
const FUNCTIONS_PER_MODULE = 10;
const MODULES_PER_TEST_FILE = 40;

const moduleText = index =>
  Array.from(
    {length: FUNCTIONS_PER_MODULE},
    (_, i) =>
      `exports.f${i} = (n, step = ${index}) => {\n  if (n > ${i}) return n + step;\n  const half = n / 2;\n  return half > 1 ? half : n || step;\n};\n`,
  ).join('\n');

/** A fifth of the modules are untested; each test file loads 40 of the others. */
function project(testFiles, modules) {
  const root = newFolder();
  const dice = new Dice(testFiles);
  const tested = (modules * 4) / 5;
  for (let i = 0; i < modules; i++) writeFile(path.join(root, `src/module${i}.js`), moduleText(i));
  for (let file = 0; file < testFiles; file++) {
    const tests = Array.from({length: MODULES_PER_TEST_FILE}, (_, i) => {
      const call = `require('../src/module${(file * 2 + i * 7) % tested}').f${dice.between(0, FUNCTIONS_PER_MODULE - 1)}(${dice.between(0, 20)})`;
      return `test('case ${i}', () => expect(${call}).toBeGreaterThanOrEqual(0));`;
    });
    writeFile(path.join(root, `test/${file}.test.js`), tests.join('\n'));
  }
  const reporters = ['default', [path.join(REPOSITORY, 'dist/index.js'), {thresholds: {global: {lines: 1}}}]];
  writeFile(
    path.join(root, 'jest.config.json'),
    JSON.stringify({
      collectCoverageFrom: ['src/*.js'],
      cacheDirectory: newFolder(),
      watchman: false,
      reporters,
    }),
  );
  return root;
}

function jest(root) {
  const figures = node(
    [
      '--require',
      inBench('support/timeHooks.cjs'),
      path.join(REPOSITORY, 'node_modules/jest/bin/jest.js'),
      '--coverage',
      '--maxWorkers=2',
    ],
    root,
  );
  assert(existsSync(path.join(root, 'report.html')));
  return figures;
}

/** The page's size, and that of its block that says who covers a line. */
function pageSizes(root) {
  const page = readFileSync(path.join(root, 'report.html'), 'utf8');
  const block = id => new RegExp(`id="${id}">(.*?)<`).exec(page)[1];
  // One byte marks the end of the value.
  const indexBytes = inflateRawSync(Buffer.from(block('index'), 'base64'));
  const {coverageByTestFile} = JSON.parse(indexBytes.subarray(0, -1));
  return [page.length / 1000, block(`block-${coverageByTestFile[0]}`).length / 1000];
}

export default async function realRun() {
  const root = project(200, 500);
  // A cold transform cache would lengthen the run, and so flatter our share of it.
  jest(root);
  const [ours] = await medians(ROUNDS, () => jest(root));
  ratioRow(
    'Our hooks in jest --coverage, 200 test files and 500 modules, against its wall time',
    ours.hooks_ms,
    ours.wall_ms,
    'ms',
    0.01,
  );
  const [pageKb, reachKb] = pageSizes(root);
  ratioRow(
    'The same run, who covers a line, against the rest of the page',
    reachKb,
    pageKb - reachKb,
    'KB',
    0.25,
  );
}
