// A range of runs, which between them have every section of the summary.
import {readFileSync} from 'node:fs';
import path from 'node:path';
import {emptyRun} from '../../src/model/run';
import {withDefaults} from '../../src/options/table';
import {publishRun} from '../../src/pipeline/publishRun';
import {parseDiff} from '../../src/project/changes/parseDiff';
import {Git} from '../../src/project/Git';
import {failedTest, fileCovered, fileWithHits, testCase, testFile} from './builders';
import {temporaryFolder} from './files';

const START = Date.parse('2025-03-01T10:00:00Z');
const many = (count, make) => Array.from({length: count}, (_, i) => make(i));
const SOURCE = many(30, i => `code(${i + 1});`).join('\n');

const mismatch = (file, line, received = 'false') =>
  `Error: expect(received).toBe(expected) // Object.is equality\n\nExpected: true\nReceived: ${received}\n    at Object.<anonymous> (${file}:${line}:1)\n    at run (node_modules/jest-circus/build/index.js:1:1)`;
const noRate = (file, line, country) =>
  `Error: No rate for ${country}\n    at rate (src/vat.js:3:1)\n    at Object.<anonymous> (${file}:${line}:1)`;

const timed = (startMs, environment, load, tests) => ({
  timing: {
    start: START + startMs,
    phases: {environment, setup: 0, load, hooks: 0, tests, other: 0, handover: 10},
  },
});

const coverageOf = (...files) => ({files: new Map(files.map(file => [file.path, file]))});

function greenRun() {
  const files = [
    testFile(
      'src/cart.test.js',
      [
        testCase('adds', {ancestors: ['cart'], durationMs: 1400}),
        testCase('pays', {ancestors: ['cart']}),
        testCase('refunds', {ancestors: ['cart']}),
        testCase('later', {status: 'pending', durationMs: null}),
      ],
      timed(100, 300, 6000, 1500),
    ),
    testFile('src/vat.test.js', [testCase('rounds', {durationMs: 700})], timed(8000, 100, 900, 700)),
  ];
  return {
    endTime: START + 10_000,
    files,
    coverage: coverageOf(
      fileWithHits([1, 1, 1, 1], 'src/vat.js'),
      fileCovered(1100, 1200, 'app/(shop)/page.js'),
    ),
    origin: {commit: 'a1b2c3d4e5'.repeat(4), branch: 'main', clean: true},
  };
}

function redRun() {
  const run = greenRun();
  const [cart, vat] = run.files;
  const logs = [{type: 'log', message: 'Subtotal: 450'}];
  cart.tests.splice(
    1,
    2,
    failedTest('pays', noRate(cart.path, 5, 'ES'), {ancestors: ['cart'], logs}),
    failedTest('refunds', noRate(cart.path, 9, 'PT'), {ancestors: ['cart']}),
  );
  vat.tests.push(failedTest('is exact', mismatch(vat.path, 12)));
  const ranVat = [{files: [cart], called: true, lines: [1, 2, 3]}];
  return {
    ...run,
    coverage: coverageOf(
      fileWithHits([1, 1, 1, 0], 'src/vat.js'),
      fileCovered(1000, 1200, 'app/(shop)/page.js'),
    ),
    coverageByTestFile: {recordsBySource: new Map([['src/vat.js', ranVat]])},
    origin: {commit: 'f6e7d8c9b0'.repeat(4), parents: ['a1b2c3d4e5'.repeat(4)], branch: 'main', clean: true},
  };
}

const VAT_DIFF =
  '--- a/src/vat.js\n+++ b/src/vat.js\n@@ -2,1 +2,1 @@\n-old(2);\n+code(2);\n@@ -4,1 +4,1 @@\n-old(4);\n+code(4);\n';

const importCost = (selfMs, importer) => ({
  selfMs,
  totalMs: selfMs,
  transformMs: 0,
  testFiles: 2,
  importers: new Map([[importer, {path: importer, specifier: 'x', count: 2, ms: selfMs}]]),
});

const shard = (label, wallMs) => ({label, isShard: true, wallMs, workers: 1, startMs: 100, finishMs: 100});

/** Each sample has the runs to report in turn, of which the last one counts, and their options. */
export const SAMPLE_RUNS = {
  'a green run': () => ({
    runs: [{...greenRun(), imports: new Map([['node_modules/big', importCost(4000, 'src/vat.js')]])}],
    options: {thresholds: {global: {lines: 80}}},
  }),
  'a red run after a green one': () => ({
    runs: [{...greenRun(), startTime: START - 60_000}, redRun()],
    options: {
      historyFile: 'history.json',
      thresholds: {'app/**/*.js': {lines: 90}},
      changedLines: {base: 'main'},
      diff: parseDiff(VAT_DIFF),
    },
  }),
  'a red run without coverage': () => ({
    runs: [{files: [testFile('src/vat.test.js', [failedTest('is exact', mismatch('src/vat.test.js', 12))])]}],
    options: {thresholds: {global: {lines: 80}}},
  }),
  'suites that fail to run': () => ({
    runs: [
      {
        files: many(3, i => testFile(`src/f${i}.test.js`, [], {error: "Cannot find module './gone'"})),
        errors: ['Error: the teardown failed\n    at stop (teardown.js:2:1)'],
      },
    ],
  }),
  'flaky tests, obsolete snapshots and warnings': () => ({
    runs: [
      {
        files: [
          testFile(
            'src/cart.test.js',
            [testCase('pays', {ancestors: ['cart'], attempts: 2, retryErrors: ['Error: too early']})],
            {obsoleteSnapshots: ['cart renders 1'], project: 'web'},
          ),
        ],
        obsoleteSnapshotFiles: ['src/__snapshots__/gone.test.js.snap'],
        warnings: ['Logs may be missing.'],
        seed: 42,
      },
    ],
    options: {failOnFlaky: true},
  }),
  'a filtered run': () => ({
    runs: [{...greenRun(), filter: '--changedSince'}],
    options: {thresholds: {'./src/': {lines: 80}, './lib/': {lines: 80}}},
  }),
  'an incomplete merge': () => ({
    runs: [
      {...greenRun(), parts: [shard('1/3', 9000), shard('2/3', 3000)], incomplete: ['Missing shard 3/3.']},
    ],
  }),
  'a run without tests': () => ({runs: [{}]}),
  'failures in 30 files': () => ({
    runs: [
      {
        files: many(30, i => {
          const file = `src/f${String(i).padStart(2, '0')}.test.js`;
          return testFile(file, [failedTest('t', i < 27 ? mismatch(file, 9, i) : noRate(file, 1, 'ES'))]);
        }),
      },
    ],
  }),
};

/** Reports a sample through the real pipeline. Returns what was printed, and the folder of the files. */
export async function publishSample({runs, options = {}, cwd: folder = ''}) {
  const rootDir = temporaryFolder({'src/vat.js': SOURCE});
  const warnings = [];
  let printed;
  for (const fields of runs) {
    const run = {...emptyRun(START), endTime: START + 1000, ...fields};
    for (const file of run.files) run.sources.set(file.path, SOURCE);
    printed = [];
    const terminal = {
      colour: false,
      print: text => printed.push(text),
      warn: message => warnings.push(message),
    };
    // The summary's paths start from the working directory.
    const cwd = jest.spyOn(process, 'cwd').mockReturnValue(path.join(rootDir, folder));
    await publishRun({run, rootDir, git: new Git(rootDir)}, withDefaults({markdownFile: 'out.md'}, options), {
      terminal,
      outputDir: rootDir,
      extraOutputs: [],
    });
    cwd.mockRestore();
  }
  expect(warnings).toEqual([]);
  const read = name => readFileSync(path.join(rootDir, name), 'utf8');
  return {printed: printed.join('\n'), read, rootDir};
}
