import {appendFileSync, cpSync, readFileSync, writeFileSync} from 'node:fs';
import path from 'node:path';
import {jest} from '../support/jestProject.mjs';
import {medians, newFolder} from '../support/measure.mjs';
import {
  assertSameCoverage,
  newRunnerProject,
  readJson,
  runExpecting,
  runPlain,
} from '../support/runnerProject.mjs';
import {ratioRow} from '../support/table.mjs';
import {writeLibrary} from '../workloads/library.mjs';
import {REACT_CONFIG, writeReactApp} from '../workloads/reactApp.mjs';
import {TYPED_CONFIG, writeTypedLibrary} from '../workloads/typedLibrary.mjs';

const ROUNDS = 7;

function recordAll(root) {
  process.env.JEST_DEBRIEF_REUSE = 'false';
  const figures = runExpecting(root, 0);
  delete process.env.JEST_DEBRIEF_REUSE;
  return figures;
}

async function reactRows() {
  const root = newRunnerProject(REACT_CONFIG);
  writeReactApp(root);
  const recorded = () => recordAll(root);
  // Fills the transform caches.
  runPlain(root);
  recorded();
  const {suites} = readJson(root, 'out.json').counts;
  const elsewhere = () => {
    const checkout = path.join(newFolder(), 'checkout');
    cpSync(root, checkout, {recursive: true});
    return runExpecting(checkout, suites, `--cacheDirectory=${newFolder()}`);
  };
  const edit = () => appendFileSync(path.join(root, 'src/Form0.jsx'), '\nForm0.edited = true;');
  const onlyItsTestFile = () => {
    edit();
    return jest(root, 'plain', '--coverage', '--findRelatedTests', 'src/Form0.jsx');
  };
  const oneChanged = () => {
    edit();
    return runExpecting(root, suites - 1);
  };

  const [all, none, moved, related, one, alone] = await medians(
    ROUNDS,
    recorded,
    () => runExpecting(root, suites),
    elsewhere,
    onlyItsTestFile,
    oneChanged,
    () => runPlain(root),
  );
  assertSameCoverage(root);
  const row = (work, {wall_ms}, most) => ratioRow(work, wall_ms, alone.wall_ms, 'ms', most);
  row('The runner on the React app, nothing changed, against Jest alone', none, 0.15);
  row("The same at a new path, with the store but no cache of Jest's", moved, 0.25);
  row('The same, one component changed', one, 0.3);
  row('Jest alone on just the test file of that component', related);
  row('The runner, every file runs and is recorded', all, 1.1);
}

async function typedRow() {
  const root = newRunnerProject(TYPED_CONFIG);
  writeTypedLibrary(root);
  runPlain(root);
  runExpecting(root, 0);
  const {suites} = readJson(root, 'out.json').counts;
  const [none, alone] = await medians(
    ROUNDS,
    () => runExpecting(root, suites),
    () => runPlain(root),
  );
  assertSameCoverage(root);
  ratioRow(
    'The runner under ts-jest with type checks, nothing changed',
    none.wall_ms,
    alone.wall_ms,
    'ms',
    0.15,
  );
}

async function libraryRows() {
  const root = newRunnerProject({});
  writeLibrary(root);
  runPlain(root);
  recordAll(root);
  const {suites} = readJson(root, 'out.json').counts;
  const module = path.join(root, 'src/part0.js');
  const afterEdit = (edit, reusedSuites) => () => {
    writeFileSync(module, edit(readFileSync(module, 'utf8')));
    return runExpecting(root, reusedSuites);
  };
  const [ofFunction, ofComment, alone, all] = await medians(
    ROUNDS,
    afterEdit(source => source.replace('const total', 'quantity++;\n  const total'), 0.9 * suites),
    afterEdit(source => `// Edited.\n${source}`, suites),
    () => {
      const figures = runPlain(root);
      assertSameCoverage(root);
      return figures;
    },
    () => recordAll(root),
  );
  const row = (work, {wall_ms}, most) => ratioRow(work, wall_ms, alone.wall_ms, 'ms', most);
  row(
    'The runner on the library, after an edit to a function that a tenth of the files call',
    ofFunction,
    0.35,
  );
  row('The same after an edit to a comment', ofComment, 0.2);
  row('The same, every file runs and is recorded', all, 1.1);
}

export default async function reuse() {
  await reactRows();
  await typedRow();
  await libraryRows();
}
