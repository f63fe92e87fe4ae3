// Applies a seeded series of changes to a project. After each, a run with the runner must equal one of plain Jest, and must
// have reused the files that passed before and that the change cannot affect.
import {rmSync} from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import {SEEDED} from './builders';
import {createProject} from './project';

const FS = "const fs = require('fs');";
const testOf = (start, body) => `${start}\ntest('t', async () => { ${body} });\nexport {};\n`;
const TESTS = {
  math: testOf("import {add} from './src/math';", 'expect(add(1, 2)).toBe(3);'),
  lazy: testOf('', "jest.resetModules(); expect(require('./src/util').unit).toBe(1); jest.resetModules();"),
  data: testOf('', "expect(require('./src/rates.json').vat).toBe(20);"),
  fixture: testOf(
    FS,
    "expect(await fs.promises.readFile(__dirname + '/fixtures/a.txt', 'utf8')).toMatch(/good/);",
  ),
  listing: testOf(FS, "expect(fs.readdirSync(__dirname + '/fixtures')).not.toContain('bad.txt');"),
  absent: testOf(FS, "expect(fs.existsSync(__dirname + '/maintenance')).toBe(false);"),
  snapshot: testOf('', "expect('good').toMatchSnapshot();"),
  mocked: testOf("jest.mock('./src/db');", "expect(require('./src/db').load()).not.toBe('bad');"),
  optional: testOf(
    '',
    "let value; try { value = require('./src/extra').value; } catch {} expect(value).not.toBe('bad');",
  ),
  package: testOf('', "expect(require('greet')).toMatch(/good/);"),
  variable: testOf('', "expect(process.env['MO' + 'DE'] + process.env.GITHUB_SHA).not.toMatch(/bad/);"),
  dom: `/** @jest-environment jsdom */\n${testOf("import {add} from './src/math';", "document.title = String(add(1, 2)); expect(document.title).toBe('3');")}`,
};
const ALL = 'all';

const snapshotOf = (value, note = '') =>
  `// Jest Snapshot v1, HEADER\n${note}\nexports[\`t 1\`] = \`"${value}"\`;\n`;
const unitOf = (value, note = '') => `export const unit = ${value};${note}\n`;

/** Each knob has the test files that it affects, and its states, of which the first is the start. Null stands for no file. */
const KNOBS = {
  'src/math.ts': [
    ['math', 'dom'],
    ...['a + b * unit', 'b * unit + a', 'a - b * unit'].map(
      sum => `import {unit} from './util';\nexport const add = (a: number, b: number) => ${sum};\n`,
    ),
  ],
  'src/util/index.ts': [['math', 'dom', 'lazy'], unitOf(1), unitOf(1, ' // One.'), unitOf(2)],
  'src/util.ts': [['math', 'dom', 'lazy'], null, unitOf(1), unitOf(3)],
  'src/rates.json': [['data'], '{"vat": 20}', '{"vat": 20, "low": 7}', '{"vat": 2}'],
  'fixtures/a.txt': [['fixture'], 'good', 'good too', 'bad'],
  'fixtures/bad.txt': [['listing'], null, ''],
  maintenance: [['absent'], null, ''],
  '__snapshots__/snapshot.test.ts.snap': [
    ['snapshot'],
    snapshotOf('good'),
    snapshotOf('good', '// Note.'),
    snapshotOf('bad'),
  ],
  'src/db.ts': [
    ['mocked'],
    'export const load = () => 1;',
    'export const load = () => 2;',
    'export const other = 1;',
  ],
  'src/__mocks__/db.ts': [
    ['mocked'],
    null,
    "export const load = () => 'good';",
    "export const load = () => 'bad';",
  ],
  'src/extra.ts': [['optional'], null, "export const value = 'good';", "export const value = 'bad';"],
  'node_modules/greet/a.js': [
    ['package'],
    "module.exports = 'good';",
    "module.exports = 'good 2';",
    "module.exports = 'bad';",
  ],
  'node_modules/greet/package.json': [['package'], '{"main": "a.js"}', '{"main": "b.js"}'],
  '__mocks__/greet.js': [['package'], null, "module.exports = 'good';", "module.exports = 'bad';"],
  'setup.js': [ALL, '', '// Set up.', "throw new Error('bad');"],
  'src/unrelated.ts': [[], null, 'export const a = 1;', 'export const a = 2;'],
  'added.test.ts': [['added'], null, testOf('', ''), testOf('', 'throw 1;')],
  'renamed.test.ts': [['renamed'], testOf('', ''), null],
  $MODE: [ALL, 'good', 'other', 'bad'],
  $GITHUB_SHA: [['variable'], 'good', 'other', 'bad'],
  $GITHUB_RUN_ID: [[], '1', '2'],
  globals: [ALL, {}, {flag: 1}],
};

/** `config` is Jest's, and `snapshotLink` is what that version of Jest writes at the top of a snapshot file. */
export async function checkReuse({
  config,
  jestBin,
  args = [],
  shards = [[]],
  steps,
  seed = 0,
  files,
  snapshotLink,
}) {
  const testFiles = Object.entries(TESTS).map(([name, source]) => [`${name}.test.ts`, source]);
  const project = createProject(
    {...Object.fromEntries(testFiles), 'node_modules/greet/b.js': "module.exports = 'bad';", ...files},
    {jestBin},
  );
  const states = Object.fromEntries(Object.keys(KNOBS).map(name => [name, 0]));
  const valueOf = name => KNOBS[name][1 + states[name]];
  const env = {};

  function apply(name) {
    const value = valueOf(name);
    if (name.startsWith('$')) env[name.slice(1)] = value;
    else if (name === 'globals') configure();
    else if (value === null) rmSync(path.join(project.dir, name), {force: true});
    else project.write({[name]: value.replace('HEADER', snapshotLink)});
  }

  function configure() {
    const cacheDirectory = path.join(project.dir, '../cache');
    const configWith = (runner, reporters) => {
      const own = {
        ...config,
        ...runner,
        globals: valueOf('globals'),
        setupFiles: ['<rootDir>/setup.js'],
        cacheDirectory,
      };
      const projects = config.projects?.map(each => ({...own, projects: undefined, ...each}));
      return {
        ...(projects ? {projects} : own),
        reporters,
        watchman: false,
        coverageReporters: ['json'],
        collectCoverageFrom: ['src/**/*.ts'],
      };
    };
    project.write({
      'jest.config.json': configWith({runner: 'jest-debrief/runner'}, [
        ['jest-debrief', {jsonFile: 'out.json', htmlFile: false}],
      ]),
      'plain.json': configWith({}, ['default']),
    });
  }

  async function outcomeOf(moreArgs) {
    const {status, stderr} = await project.jest(
      ['--coverage', '--ci', '--json', '--outputFile=jest.json', ...args, ...moreArgs],
      {env},
    );
    expect(project.has('jest.json') || stderr).toBe(true);
    const statuses = project
      .json('jest.json')
      .testResults.map(file =>
        [path.basename(file.name), file.status, ...file.assertionResults.map(test => test.status)].join(),
      );
    rmSync(path.join(project.dir, 'jest.json'));
    return {status, statuses: statuses.sort(), coverage: project.json('coverage/coverage-final.json')};
  }

  /** Returns the names of the files that passed, and of those that were reused. */
  async function runBoth(step) {
    const [passed, reused, whyRan] = [[], [], {}];
    for (const shard of shards) {
      expect({step, ...(await outcomeOf(shard))}).toEqual({
        step,
        ...(await outcomeOf([...shard, '--config=plain.json'])),
      });
      for (const file of project.json('out.json').testFiles) {
        const name = file.path.replace('.test.ts', '');
        if (file.status === 'passed') passed.push(name);
        if (file.reused) reused.push(name);
        else whyRan[name] = file.whyRan;
      }
    }
    return {passed, reused, whyRan};
  }

  Object.keys(KNOBS).forEach(apply);
  let before = await runBoth('start');
  expect(before.passed.length).toBeGreaterThan(Object.keys(TESTS).length);

  const names = Object.keys(KNOBS);
  const chances = fc.sample(fc.noBias(fc.nat(9999)), {seed: SEEDED.seed + seed, numRuns: 9 * steps});
  const [order] = fc.sample(fc.shuffledSubarray(names, {minLength: names.length}), {
    seed: SEEDED.seed + seed,
    numRuns: 1,
  });
  let broken = [];
  for (let step = 0; step < steps; step++) {
    // Each step turns two knobs, and turns those of the step before back.
    const turned = [0, 1].map(i => order[(2 * step + i) % order.length]);
    for (const name of broken) states[name] = 0;
    for (const name of turned) states[name] = 1 + (chances.pop() % (KNOBS[name].length - 2));
    const changed = [...broken, ...turned];
    changed.forEach(apply);
    broken = turned;

    const label = `${step}: ${changed.map(name => `${name}=${states[name]}`)}`;
    const now = await runBoth(label);
    const isAffected = file => changed.some(name => KNOBS[name][0] === ALL || KNOBS[name][0].includes(file));
    const mustReuse = before.passed.filter(file => now.passed.includes(file) && !isAffected(file));
    expect({
      label,
      ranInVain: mustReuse.flatMap(file => (now.reused.includes(file) ? [] : `${file}: ${now.whyRan[file]}`)),
    }).toEqual({label, ranInVain: []});
    before = now;
  }
  return project;
}
