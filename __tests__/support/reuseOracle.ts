// Applies a seeded series of changes to a project. After each, a run with the runner must equal one of plain Jest, and must
// have reused the files that passed before and that the change cannot affect.
import {cpSync, existsSync, mkdirSync, rmSync, symlinkSync} from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import {SEEDED} from './builders';
import {temporaryFolder} from './files';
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
  callback: testOf(
    FS,
    "expect(await new Promise(done => fs.readFile('later.txt', 'utf8', (_, text) => done(text)))).toMatch(/good/);",
  ),
  folder: testOf(FS, "await expect(fs.promises.opendir('plugins')).rejects.toThrow();"),
  tree: testOf(FS, "expect(fs.readdirSync('tree', {recursive: true}).join()).not.toMatch(/bad/);"),
  scratch: testOf(
    FS,
    "const folder = require('os').tmpdir() + '/fixed'; fs.mkdirSync(folder); fs.rmdirSync(folder);",
  ),
  names: testOf('', "expect(Object.keys(process.env)).not.toContain('FORBIDDEN');"),
  argument: testOf('', "expect(require('node:process').argv).not.toContain('--showSeed');"),
  preloaded: testOf('', "expect(require('os').preloaded()).toMatch(/good/);"),
  prepared: testOf('', 'expect(process.env.PREPARED).toMatch(/good/);'),
  template: testOf('', "expect(require('./page.tpl')).toMatch(/good/);"),
  typed: testOf(
    "import type {Shape} from './src/shape';\nconst shape: Shape = {sides: 3};",
    'expect(shape.sides).toBe(3);',
  ),
  environment: `/** @jest-environment ./environment.js */\n${testOf('', 'expect((globalThis as any).served).toMatch(/good/);')}`,
  timer: testOf(FS, "setTimeout(() => fs.readFileSync('later.txt'), 20);"),
  addOn: testOf(
    '',
    `expect(require(${JSON.stringify(require.resolve('@swc/core'))}).minifySync('f( 1 )').code).toBe('f(1);');`,
  ),
  outside: testOf(FS, "expect(fs.readFileSync(__dirname + '/../outside.txt', 'utf8')).toMatch(/good/);"),
  // Node 20 does not have this module.
  database: testOf(
    '',
    "let sqlite; try { sqlite = require('node:sqlite'); } catch { return; } const db = new sqlite.DatabaseSync('app.db'); db.exec('select * from sqlite_master'); db.close();",
  ),
  'file-a-writer': testOf(FS, "fs.writeFileSync('written.txt', require('./written.json'));"),
  'file-b-reader': testOf(FS, "expect(fs.readFileSync('written.txt', 'utf8')).toMatch(/good/);"),
  dom: `/** @jest-environment jsdom */\n${testOf("import {add} from './src/math';", "document.title = String(add(1, 2)); expect(document.title).toBe('3');")}`,
};
/** These need `--experimental-vm-modules`. */
const ES_MODULES = {
  'native.test.mjs':
    "import {value} from './src/native.mjs';\ntest('t', () => expect(value).toMatch(/good/));",
  'imported.test.mjs':
    "test('t', async () => expect((await import('./src/later.mjs').catch(() => ({}))).value).not.toBe('bad'));",
  'reading.test.mjs':
    "import {readFileSync} from 'node:fs';\nimport {env} from 'node:process';\ntest('t', () => expect(readFileSync(new URL('later.txt', import.meta.url)) + env.MODE).not.toMatch(/bad/));",
};
const ALL = 'all';
/** Their inputs cannot all be known. */
const NEVER_REUSED = ['database', 'file-a-writer'];

const TOOLS = {
  'node_modules/greet/b.js': "module.exports = 'bad';",
  'page.tpl': 'page',
  'tree/file': '',
  'linked/file': '',
  'written.txt': 'good',
  'global.js': "module.exports = () => { process.env.PREPARED = require('./prepared'); };",
  'environment.js': `module.exports = class extends require(${JSON.stringify(require.resolve('jest-environment-node'))}).TestEnvironment {
    async setup() { this.global.served = require('fs').readFileSync('served.txt', 'utf8'); }
  };`,
  'transformer.js': `const layout = () => require('fs').readFileSync('layout.txt', 'utf8');
    module.exports = {getCacheKey: source => source + layout(), process: () => ({code: 'module.exports = ' + JSON.stringify(layout())})};`,
  // The writer must come before the reader, whatever the earlier runs took.
  'byName.js': `module.exports = class {
    sort(tests) { return tests.toSorted((a, b) => (a.path < b.path ? -1 : 1)); }
    shard(tests, {shardIndex, shardCount}) { return tests.filter(test => require('path').basename(test.path).charCodeAt(0) % shardCount === shardIndex - 1); }
    cacheResults() {}
  };`,
};
const GOOD_AND_BAD = ['good', 'good too', 'bad'];

const FOLDER = Symbol('an empty folder');
const KNOBS_PER_STEP = 3;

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
  'src/native.mjs': [['native'], ...GOOD_AND_BAD.map(value => `export const value = '${value}';`)],
  'src/later.mjs': [['imported'], null, ...GOOD_AND_BAD.map(value => `export const value = '${value}';`)],
  '../outside.txt': [['outside'], ...GOOD_AND_BAD],
  'later.txt': [['callback', 'timer', 'reading'], ...GOOD_AND_BAD],
  plugins: [['folder'], null, FOLDER],
  'linked/bad': [['tree'], null, ''],
  '<tmp>/fixed': [['scratch'], null, FOLDER],
  'preload.js': [ALL, ...GOOD_AND_BAD.map(value => `require('os').preloaded = () => '${value}';`)],
  'prepared.js': [ALL, ...GOOD_AND_BAD.map(value => `module.exports = '${value}';`)],
  'layout.txt': [ALL, ...GOOD_AND_BAD],
  'served.txt': [['environment'], ...GOOD_AND_BAD],
  'src/shape.ts': [
    ['typed'],
    ...['', 'name?: string', 'name: string'].map(more => `export interface Shape { sides: number; ${more} }`),
  ],
  // A file whose inputs are not all known passes again only in the company in which it failed.
  'app.db': [ALL, '', 'This is no database, however long its text may be.'],
  'written.json': [['file-b-reader'], ...GOOD_AND_BAD.map(value => `"${value}"`)],
  $MODE: [['variable', 'reading'], 'good', 'other', 'bad'],
  $GITHUB_SHA: [['variable'], 'good', 'other', 'bad'],
  $GITHUB_EVENT_NAME: [[], 'push', 'pull_request'],
  $FORBIDDEN: [['names'], undefined, ''],
  // So does a file for which only a setting has changed.
  '--showSeed': [ALL, false, true],
  globals: [ALL, {}, {flag: 1}],
};

/** Where each step's checkout is, from the first one's folder. */
const placeOfStep = step => `${'deeper/'.repeat(step % 3)}step ${step}/checkout`;

/**
 * `config` is Jest's, and `snapshotLink` is what that version of Jest writes at the top of a snapshot file. With `moves`, each step
 * has a checkout at a new path. Each shard has a store of its own, which is joined with the others' before the next step.
 */
export async function checkReuse({
  config,
  jestBin,
  node,
  args = [],
  shards = [[]],
  steps = Math.ceil(Object.keys(KNOBS).length / KNOBS_PER_STEP),
  seed = 0,
  files,
  moves = false,
  hasEsModules = false,
  snapshotLink,
}) {
  const testFiles = Object.entries(TESTS).map(([name, source]) => [`${name}.test.ts`, source]);
  let project = createProject(
    {...Object.fromEntries(testFiles), ...(hasEsModules && ES_MODULES), ...TOOLS, ...files},
    {jestBin, node},
  );
  const home = path.dirname(project.dir);
  symlinkSync('../linked', path.join(project.dir, 'tree/link'), 'dir');
  const states = Object.fromEntries(Object.keys(KNOBS).map(name => [name, 0]));
  const valueOf = name => KNOBS[name][1 + states[name]];
  const env = {
    TMPDIR: temporaryFolder(),
    NODE_OPTIONS: `--require ./preload.js ${hasEsModules ? '--experimental-vm-modules' : ''}`,
    CI: 'true',
    GITHUB_ACTIONS: 'true',
  };

  function apply(name) {
    const value = valueOf(name);
    if (name.startsWith('--')) return;
    const file = path.resolve(project.dir, name.replace('<tmp>', env.TMPDIR));
    if (name.startsWith('$')) env[name.slice(1)] = value;
    else if (name === 'globals') configure();
    else if (value === null) rmSync(file, {force: true, recursive: true});
    else if (value === FOLDER) mkdirSync(file);
    else project.write({[name]: value.replace('HEADER', snapshotLink)});
  }

  function configure() {
    const cacheDirectory = path.join(home, 'cache');
    const configWith = (runner, reporters) => {
      const own = {
        ...config,
        ...runner,
        testMatch: ['**/*.test.{ts,mjs}'],
        transform: {
          '\\.tpl$': '<rootDir>/transformer.js',
          ...(config.transform ?? {'\\.(ts|mjs)$': 'babel-jest'}),
        },
        globals: valueOf('globals'),
        setupFiles: ['<rootDir>/setup.js'],
        cacheDirectory,
      };
      const projects = config.projects?.map(each => ({...own, projects: undefined, ...each}));
      return {
        ...(projects ? {projects} : own),
        reporters,
        globalSetup: '<rootDir>/global.js',
        testSequencer: '<rootDir>/byName.js',
        watchman: false,
        coverageReporters: ['json'],
        collectCoverageFrom: ['src/**/*.{ts,mjs}'],
      };
    };
    project.write({
      'jest.config.json': configWith({runner: 'jest-debrief/runner'}, [
        ['jest-debrief', {jsonFile: 'out.json', htmlFile: false, reuse: {trustAddOns: ['@swc/core']}}],
      ]),
      'plain.json': configWith({}, ['default']),
    });
  }

  async function outcomeOf(moreArgs, store) {
    const flags = valueOf('--showSeed') ? ['--showSeed'] : [];
    const {status, stderr} = await project.jest(
      ['--coverage', '--ci', '--json', '--outputFile=jest.json', ...args, ...flags, ...moreArgs],
      {env: {...env, JEST_DEBRIEF_REUSE_DIR: store}},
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
    const stores = shards.map((_, i) => path.join(home, `store-${i}`));
    for (const from of stores.filter(existsSync)) {
      for (const to of stores.filter(store => store !== from)) cpSync(from, to, {recursive: true});
    }
    for (const [i, shard] of shards.entries()) {
      expect({step, ...(await outcomeOf(shard, stores[i]))}).toEqual({
        step,
        ...(await outcomeOf([...shard, '--config=plain.json'], stores[i])),
      });
      for (const file of project.json('out.json').testFiles) {
        const name = file.path.replace(/\.test\.\w+/, '');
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
    // Each step turns some knobs, and turns those of the step before back.
    const turned = Array.from(
      {length: KNOBS_PER_STEP},
      (_, i) => order[(KNOBS_PER_STEP * step + i) % order.length],
    );
    if (moves) {
      // The last checkout stays as it is, so a look at the wrong one finds no change.
      project = project.copyTo(path.join(home, placeOfStep(step)));
      apply('../outside.txt');
    }
    for (const name of broken) states[name] = 0;
    for (const name of turned) states[name] = 1 + (chances.pop() % (KNOBS[name].length - 2));
    const changed = [...broken, ...turned];
    changed.forEach(apply);
    broken = turned;

    const label = `${step}: ${changed.map(name => `${name}=${states[name]}`)}`;
    const now = await runBoth(label);
    const isAffected = file =>
      NEVER_REUSED.includes(file) ||
      (moves && file === 'outside') ||
      changed.some(name => KNOBS[name][0] === ALL || KNOBS[name][0].includes(file));
    const mustReuse = before.passed.filter(file => now.passed.includes(file) && !isAffected(file));
    expect({
      label,
      ranInVain: mustReuse.flatMap(file => (now.reused.includes(file) ? [] : `${file}: ${now.whyRan[file]}`)),
    }).toEqual({label, ranInVain: []});
    before = now;
  }
  return project;
}
