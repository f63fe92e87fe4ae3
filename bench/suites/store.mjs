import {appendFileSync, copyFileSync, readdirSync, statSync} from 'node:fs';
import path from 'node:path';
import {newProject} from '../support/jestProject.mjs';
import {medians, writeFile} from '../support/measure.mjs';
import {newRunnerProject, readJson, runExpecting, RUNNER} from '../support/runnerProject.mjs';
import {ratioRow} from '../support/table.mjs';
import {REACT_CONFIG, writeReactApp} from '../workloads/reactApp.mjs';

const ROUNDS = 5;
const COMMITS = 200;
const FORMS = 100;
const MANY_FILES = 5000;
const RESULTS_PER_FILE = 10;

const filesIn = folder =>
  readdirSync(folder, {recursive: true, withFileTypes: true})
    .filter(entry => entry.isFile())
    .map(entry => path.join(entry.parentPath, entry.name));

/** Each commit edits another component. */
function sizeRow() {
  const root = newRunnerProject(REACT_CONFIG);
  writeReactApp(root);
  const kilobytes = () =>
    filesIn(path.join(root, 'store')).reduce((sum, file) => sum + statSync(file).size, 0) / 1000;
  runExpecting(root, 0);
  const {suites} = readJson(root, 'out.json').counts;
  const sizes = [kilobytes()];
  for (let commit = 0; commit < COMMITS; commit++) {
    const form = (commit * 37) % FORMS;
    appendFileSync(path.join(root, `src/Form${form}.jsx`), `\nForm${form}.edited = true;`);
    runExpecting(root, suites - 1);
    sizes.push(kilobytes());
  }
  ratioRow(
    `The store after ${COMMITS} commits of the React app, against one run`,
    sizes.at(-1),
    sizes[0],
    'KB',
    3,
  );
  ratioRow('The same at its largest', Math.max(...sizes), sizes[0], 'KB', 3);
}

/** Ten real runs would take an hour, and pruning would leave fewer. So each entry gets copies with earlier times in their names. */
function addEarlierEntries(store) {
  for (const file of filesIn(path.join(store, 'jest-debrief-reuse/runs'))) {
    for (let age = 1; age < RESULTS_PER_FILE; age++) {
      const name = path
        .basename(file)
        .replace(/\d{14}/, time => String(time - age).padStart(time.length, '0'));
      copyFileSync(file, path.join(file, '..', name));
    }
  }
}

async function manyFilesRow() {
  const [many, tenth] = await medians(
    ROUNDS,
    ...[MANY_FILES, MANY_FILES / 10].map(count => {
      const root = newProject({
        ours: {
          ...RUNNER,
          transform: {},
          reporters: [['jest-debrief', {jsonFile: 'out.json', reuseDir: 'store'}]],
        },
      });
      for (let i = 0; i < 100; i++) writeFile(path.join(root, `src/${i}.js`), `exports.f = () => ${i};`);
      for (let i = 0; i < count; i++) {
        writeFile(
          path.join(root, `${i}.test.js`),
          `test('t', () => expect(require('./src/${i % 100}').f()).toBe(${i % 100}));`,
        );
      }
      runExpecting(root, 0);
      addEarlierEntries(path.join(root, 'store'));
      return () => runExpecting(root, count);
    }),
  );
  ratioRow(
    'The runner on 5,000 unchanged test files, against a tenth of them',
    many.wall_ms,
    tenth.wall_ms,
    'ms',
    10,
  );
}

export default async function store() {
  sizeRow();
  await manyFilesRow();
}
