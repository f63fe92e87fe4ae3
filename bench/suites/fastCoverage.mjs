import assert from 'node:assert';
import {readFileSync} from 'node:fs';
import path from 'node:path';
import {jest, newProject} from '../support/jestProject.mjs';
import {inBench, medians, newFolder, writeFile} from '../support/measure.mjs';
import {limitRow, ratioRow} from '../support/table.mjs';
import {writeLibrary} from '../workloads/library.mjs';
import {REACT_CONFIG, writeReactApp} from '../workloads/reactApp.mjs';

const ROUNDS = 5;
const BUSY_ROUNDS = 9;
const SMALL_FILES = 80;
const SETUP = {setupFilesAfterEnv: ['jest-debrief/setup']};

/** `most` is the highest ratio that meets the target, if there is one. */
const COVERAGE_RUNS = [
  {work: 'a library, in band', write: writeLibrary, flag: '--runInBand', most: 0.7},
  {work: 'a library, two workers', write: writeLibrary, flag: '--maxWorkers=2', most: 1},
  {
    work: 'React under jsdom, two workers',
    write: writeReactApp,
    config: REACT_CONFIG,
    flag: '--maxWorkers=2',
  },
];

async function coverageRow({work, write, config, flag, most}) {
  const root = newProject({
    plain: {...config, coverageDirectory: 'plain'},
    fast: {
      ...config,
      ...SETUP,
      coverageDirectory: 'fast',
      reporters: ['default', ['jest-debrief', {fastCoverage: true}]],
    },
  });
  write(root);
  const coverageOf = name => JSON.parse(readFileSync(path.join(root, name, 'coverage-final.json'), 'utf8'));
  const contenders = ['fast', 'plain'].map(name => () => jest(root, name, '--coverage', flag));
  // Fills the transform cache.
  for (const run of contenders) run();

  const [fast, plain] = await medians(ROUNDS, ...contenders);
  assert.deepStrictEqual(coverageOf('fast'), coverageOf('plain'));
  ratioRow(
    `jest --coverage with fastCoverage and our report, ${work}, against Jest alone`,
    fast.wall_ms,
    plain.wall_ms,
    'ms',
    most,
  );
}

/** The same files take turns in two projects of one run, so that a busy moment costs both alike. */
function setupCostRow() {
  const cacheDirectory = newFolder();
  const root = newProject({
    both: {
      projects: [
        {cacheDirectory, displayName: 'with', ...SETUP},
        {cacheDirectory, displayName: 'without'},
      ],
      reporters: ['jest-debrief', inBench('support/timeProjects.cjs')],
      testSequencer: inBench('support/alternateProjects.cjs'),
    },
  });
  const tests =
    "test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])('%d', async n => { if (n === 1) console.log(n); });";
  for (let i = 0; i < SMALL_FILES; i++) writeFile(path.join(root, `${i}.test.js`), tests);
  const {with_ms, without_ms} = jest(root, 'both', '--runInBand');
  limitRow('The setup file, for each test file of 10 tests and one log', with_ms - without_ms, 'ms', 5);
}

const WITH_REPORTER = {reporters: ['default', 'jest-debrief']};

const BUSY_TESTS = [
  {
    work: 'A run that logs 300,000 lines under --silent, with the setup file and our report, against Jest alone',
    body: "for (let i = 0; i < 300000; i++) console.log('line', i);",
    against: {},
    most: 1.5,
  },
  {
    work: 'A run that awaits 3 million promises, with the setup file, against the same without it',
    body: 'for (let i = 0; i < 3e6; i++) await Promise.resolve(i);',
    against: WITH_REPORTER,
    most: 1.1,
  },
];

async function busyTestRows() {
  for (const {work, body, against, most} of BUSY_TESTS) {
    const root = newProject({ours: {...SETUP, ...WITH_REPORTER}, against});
    writeFile(path.join(root, 'busy.test.js'), `test('busy', async () => { ${body} }, 600000);`);
    const contenders = ['ours', 'against'].map(config => () => jest(root, config, '--silent'));
    // Fills the transform cache.
    for (const run of contenders) run();
    const [ours, other] = await medians(BUSY_ROUNDS, ...contenders);
    ratioRow(work, ours.wall_ms, other.wall_ms, 'ms', most);
  }
}

async function profileImportsRow() {
  const root = newProject({
    on: {...SETUP, reporters: ['default', ['jest-debrief', {profileImports: true}]]},
    off: {...SETUP, ...WITH_REPORTER},
  });
  writeLibrary(root);
  const contenders = ['on', 'off'].map(config => () => jest(root, config, '--runInBand'));
  // Fills the transform cache.
  for (const run of contenders) run();
  const [on, off] = await medians(BUSY_ROUNDS, ...contenders);
  ratioRow(
    'A run with profileImports, 40 test files, against the same without it',
    on.wall_ms,
    off.wall_ms,
    'ms',
    1.1,
  );
}

export default async function fastCoverage() {
  for (const run of COVERAGE_RUNS) await coverageRow(run);
  setupCostRow();
  await busyTestRows();
  await profileImportsRow();
}
