// Plants one-line faults in a copy of this repository, and runs its quick tests. Each fault is then hidden among other
// changed lines, several times over, and `jest-debrief merge` is asked for the suspects.
import {spawnSync} from 'node:child_process';
import {cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync} from 'node:fs';
import path from 'node:path';
import quickConfig from '../../jest.quick.config.js';
import {COMMAND, newFolder, node, REPOSITORY} from '../support/measure.mjs';
import {shareRow} from '../support/table.mjs';

const [FAULTS, TRIALS_PER_FAULT, CHANGED_LINES] = [40, 5, 10];
const JEST = path.join(REPOSITORY, 'node_modules/jest/bin/jest.js');
/** A fault that makes a test loop for ever gives no report, so it is passed over. */
const JEST_TIMEOUT_MS = 90_000;
const MUTATIONS = [
  [' === ', ' !== '],
  [' !== ', ' === '],
  [' && ', ' || '],
  [' || ', ' && '],
  [' + ', ' - '],
  [' - ', ' + '],
  [' < ', ' >= '],
  [' > ', ' <= '],
  ['if (!', 'if ('],
];

function seededPicker(seed) {
  let state = seed;
  return items => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return items[Math.floor((state / 2 ** 32) * items.length)];
  };
}

function copyProject() {
  const dir = newFolder();
  for (const name of ['src', '__tests__', 'docs', 'package.json']) {
    cpSync(path.join(REPOSITORY, name), path.join(dir, name), {recursive: true});
  }
  symlinkSync(path.join(REPOSITORY, 'node_modules'), path.join(dir, 'node_modules'));
  const config = {
    transform: quickConfig.transform,
    moduleNameMapper: quickConfig.moduleNameMapper,
    cacheDirectory: newFolder(),
    coveragePathIgnorePatterns: ['/node_modules/', '/__tests__/'],
    coverageReporters: ['json'],
    // The shard files of the runs without the fault would hold other sources, so the merge reads them from disk.
    reporters: [[REPOSITORY, {htmlFile: false, summary: false, includeSource: false}]],
    testTimeout: JEST_TIMEOUT_MS,
  };
  writeFileSync(path.join(dir, 'jest.config.json'), JSON.stringify(config));
  return dir;
}

/** Runs some test files. Returns whether a test failed, and the run's shard file if it came to an end. */
function runTests(dir, testFiles) {
  const shardDir = newFolder();
  const {status} = spawnSync(
    process.execPath,
    [JEST, '--coverage', '--runInBand', '--runTestsByPath', ...testFiles],
    {
      cwd: dir,
      env: {...process.env, JEST_DEBRIEF_SHARD_DIR: shardDir},
      stdio: 'ignore',
      timeout: JEST_TIMEOUT_MS,
      killSignal: 'SIGKILL',
    },
  );
  const [name] = readdirSync(shardDir);
  return {failed: status !== 0, shardFile: name && path.join(shardDir, name)};
}

/** Runs each test file alone. Returns their shard files, and each line that ran with the test files that ran it. */
function runWithoutFault(dir) {
  const testFiles = readdirSync(path.join(dir, '__tests__/unit'), {recursive: true})
    .filter(file => file.endsWith('.test.ts'))
    .map(file => `__tests__/unit/${file}`)
    .sort();
  const shardFiles = new Map();
  const lines = new Map();
  for (const testFile of testFiles) {
    const {failed, shardFile} = runTests(dir, [testFile]);
    if (failed) throw new Error(`${testFile} fails without a fault`);
    shardFiles.set(testFile, shardFile);
    const coverage = JSON.parse(readFileSync(path.join(dir, 'coverage/coverage-final.json'), 'utf8'));
    for (const [absolutePath, {statementMap, s}] of Object.entries(coverage)) {
      const file = path.relative(dir, absolutePath);
      const texts = readFileSync(absolutePath, 'utf8').split('\n');
      for (const [id, {start}] of Object.entries(statementMap)) {
        if (s[id] === 0) continue;
        const key = `${file}:${start.line}`;
        if (!lines.has(key)) {
          lines.set(key, {file, line: start.line, text: texts[start.line - 1], testFiles: new Set()});
        }
        lines.get(key).testFiles.add(testFile);
      }
    }
  }
  return {shardFiles, lines: [...lines.values()]};
}

/** Calls `work` with the faulty line, while its file has the fault. */
function withFault(dir, target, [from, to], work) {
  const file = path.join(dir, target.file);
  const source = readFileSync(file, 'utf8');
  const text = target.text.replace(from, to);
  writeFileSync(
    file,
    source
      .split('\n')
      .with(target.line - 1, text)
      .join('\n'),
  );
  work({...target, text});
  writeFileSync(file, source);
}

/** Returns the shard files of a run of all tests with the fault, or undefined if no test notices it. */
function runWithFault(dir, {testFiles}, cleanShardFiles) {
  // A test file that does not run the line gives the same result as without the fault, so it need not run again.
  const {failed, shardFile} = runTests(dir, [...testFiles]);
  if (!failed || !shardFile) return undefined;
  return [shardFile, ...[...cleanShardFiles].flatMap(([name, shard]) => (testFiles.has(name) ? [] : shard))];
}

function diffOf(changes) {
  const files = [...new Set(changes.map(({file}) => file))];
  const patches = files.map(file => {
    const hunks = changes
      .filter(change => change.file === file)
      .sort((a, b) => a.line - b.line)
      .map(({line, text}) => `@@ -${line} +${line} @@\n-before();\n+${text}\n`);
    return `--- a/${file}\n+++ b/${file}\n${hunks.join('')}`;
  });
  return patches.join('');
}

/** The fault's place among the suspects, from 1. It is 0 if the fault is not among them. */
function placeOfFault(dir, shardFiles, fault, otherChanges) {
  writeFileSync(path.join(dir, 'change.diff'), diffOf([fault, ...otherChanges]));
  node(
    [COMMAND, 'merge', ...shardFiles, '--whole', '--diff-file=change.diff', '--json-file=out.json'],
    dir,
    1,
  );
  const {suspects} = JSON.parse(readFileSync(path.join(dir, 'out.json'), 'utf8'));
  const isFault = ({path: file, lines: [first, last]}) =>
    file === fault.file && first <= fault.line && fault.line <= last;
  return suspects.findIndex(isFault) + 1;
}

export default function suspects() {
  const pick = seededPicker(1);
  const dir = copyProject();
  const {shardFiles, lines} = runWithoutFault(dir);
  const mutationsOf = ({text}) => MUTATIONS.filter(([from]) => text.includes(from));
  let targets = lines.filter(line => mutationsOf(line).length > 0);

  const places = [];
  while (places.length < FAULTS * TRIALS_PER_FAULT) {
    const target = pick(targets);
    targets = targets.filter(other => other !== target);
    withFault(dir, target, pick(mutationsOf(target)), fault => {
      const faultyRun = runWithFault(dir, fault, shardFiles);
      for (let trial = 0; faultyRun && trial < TRIALS_PER_FAULT; trial++) {
        const changes = new Set([target]);
        while (changes.size < CHANGED_LINES) changes.add(pick(lines));
        changes.delete(target);
        places.push(placeOfFault(dir, faultyRun, fault, [...changes]));
      }
    });
  }
  const shareWithin = count => places.filter(place => place >= 1 && place <= count).length / places.length;
  shareRow(
    `Suspects: a fault among ${CHANGED_LINES} changed lines comes first, ${places.length} trials`,
    shareWithin(1),
    0.7,
  );
  shareRow('The same, it is among the first three', shareWithin(3), 0.95);
}
