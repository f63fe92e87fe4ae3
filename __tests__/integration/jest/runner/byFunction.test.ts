import {rmSync} from 'node:fs';
import path from 'node:path';
import {checkReuseByFunction} from '../../../support/functionOracle';
import {longTest, matrix} from '../../../support/longTests';
import {
  environmentWith,
  filesIn,
  IN_BAND,
  IN_WORKERS,
  projectOf,
  testFileOf,
} from '../../../support/runnerProject';

const COVERAGE = ['--coverage'];
const libraryWith = (unused, start = '') => `${start}
exports.used = () => {
  return new Error('here');
};
exports.unused = function () { ${unused} };`;
const USES_LIBRARY = "const lib = require('./lib'); lib.used();";
const projectWith = (body = '', {files, ...settings} = {}) =>
  projectOf(
    {a: USES_LIBRARY + body},
    {files: {'lib.js': libraryWith("return 'good';"), ...files}, ...settings},
  );

test('equals plain Jest through seeded edits, and reuses what they cannot affect', () =>
  checkReuseByFunction({args: IN_BAND, steps: 3}));

test('names the function for which a file runs, and reuses the others', async () => {
  const sourceOf = sum =>
    `exports.addDays = (a, b) => a + b;\nexports.addMonths = (a, b) => [a].map(n => ${sum})[0];`;
  const calls = name => `expect(require('./src/date').${name}(1, 2)).toBe(3);`;
  const project = projectOf(
    {days: calls('addDays'), months: calls('addMonths')},
    {files: {'src/date.js': sourceOf('n + b')}, mode: IN_WORKERS},
  );
  await project.run(COVERAGE);
  await project.run(COVERAGE);
  const {ranAt} = project.json('out.json').testFiles[0].reused;

  project.write({'src/date.js': sourceOf('b + n')});
  expect(await project.run(COVERAGE)).toEqual({days: 'reused', months: '`addMonths` in src/date.js changed'});
  expect(project.last.stdout).toContain('Ran: 1 file: `addMonths` in src/date.js changed');
  // The result is no younger than the run that it came from.
  expect(project.json('out.json').testFiles[0].reused.ranAt).toBe(ranAt);

  project.write({'src/date.js': `${sourceOf('b + n')}\nexports.version = 2;`});
  expect(await project.run(COVERAGE)).toEqual({days: 'src/date.js changed', months: 'src/date.js changed'});
});

const BROKEN = {'lib.js': libraryWith("return 'bad';")};
const HIDDEN_EXPORT = "Object.defineProperty(exports, 'la' + 'te', {value: 1});";
const ES_MODULES = {NODE_OPTIONS: '--experimental-vm-modules'};

describe('an edit outside the counted calls still fails the run', () => {
  matrix([
    ['the module is read as text', {body: "expect(fs.readFileSync('lib.js', 'utf8')).toMatch(/good/);"}],
    ['a function is turned into text', {body: 'expect(`${lib.unused}`).toMatch(/good/);'}],
    [
      'a function without counters is turned into text',
      {
        body: 'expect(String(lib.ignored)).toMatch(/good/);',
        files: {
          'lib.js': libraryWith('', '/* istanbul ignore next */\nexports.ignored = () => { /* good */ };'),
        },
        edit: {
          'lib.js': libraryWith('', '/* istanbul ignore next */\nexports.ignored = () => { /* bad */ };'),
        },
      },
    ],
    [
      'an ignored function is called',
      {
        body: "expect(lib.ignored()).toBe('good');",
        files: {'lib.js': libraryWith('', "/* istanbul ignore next */\nexports.ignored = () => 'good';")},
        edit: {'lib.js': libraryWith('', "/* istanbul ignore next */\nexports.ignored = () => 'bad';")},
      },
    ],
    [
      'a line in a stack is checked',
      {
        body: "expect(lib.used().stack).toContain('lib.js:3:');",
        edit: {'lib.js': libraryWith("return 'good';", '\n')},
      },
    ],
    [
      "the environment's teardown calls the function",
      {
        body: 'globalThis.last = lib.unused;',
        config: {testEnvironment: './environment.js'},
        files: {
          'environment.js': environmentWith(
            '',
            "async teardown() { if (this.global.last() !== 'good') throw new Error('bad'); await super.teardown(); }",
          ),
        },
      },
    ],
    [
      'the environment loads the module too',
      {
        body: "expect(served).toBe('good');",
        config: {testEnvironment: './environment.js'},
        files: {
          'environment.js': environmentWith(
            '',
            "async setup() { this.global.served = require('./lib').unused(); }",
          ),
        },
      },
    ],
    [
      'globalSetup loads the module too',
      {
        body: "expect(process.env.PREPARED).toBe('good');",
        options: {reuse: {ignoreEnv: ['PREPARED']}},
        config: {globalSetup: './global.js'},
        files: {
          'global.js': "module.exports = () => { process.env.PREPARED = require('./lib').unused(); };",
        },
      },
    ],
    [
      "a covered test file's docblock changes",
      {
        config: {forceCoverageMatch: ['**/a.test.js']},
        edit: {'a.test.js': `/** @jest-environment missing */\n${testFileOf(USES_LIBRARY)}`},
      },
    ],
    ['Node rejects the code', {edit: {'lib.js': libraryWith('return /(/;')}}],
    ['Babel rejects the code', {edit: {'lib.js': libraryWith('return +;')}}],
    [
      'an ES module imports a name that only the function exports',
      {
        body: "await import('./importer.mjs');",
        env: ES_MODULES,
        edit: {'lib.js': libraryWith('', HIDDEN_EXPORT)},
        files: {
          'lib.js': libraryWith('exports.late = 2;', HIDDEN_EXPORT),
          'importer.mjs': "import {late} from './lib.js';",
        },
      },
    ],
  ])('if %s', async (_, {body = '', edit = BROKEN, env, ...settings}) => {
    const project = projectWith(body, settings);
    await project.run(COVERAGE, env);
    expect(await project.run(COVERAGE, env)).toEqual({a: 'reused'});
    project.write(edit);
    await project.run(COVERAGE, env);
    expect([project.last.status, (await project.runPlain(COVERAGE, env)).status]).toEqual([1, 1]);
  });
});

matrix([
  ['without coverage', []],
  ["with V8's coverage", ['--coverage', '--coverageProvider=v8']],
  ['that is not covered', ['--coverage', '--collectCoverageFrom=other.js']],
  ['that is among reuse.inputs', COVERAGE, {options: {reuse: {inputs: ['lib.js']}}}],
])('a module %s counts whole', async (_, args, settings = {}) => {
  const project = projectWith('', settings);
  await project.run(args);
  project.write(BROKEN);
  expect(await project.run(args)).toEqual({a: 'lib.js changed'});
});

longTest('a log whose text has a place in the module is not replayed after an edit', async () => {
  const project = projectWith("console.log('at lib.js:3');");
  await project.run(COVERAGE);
  project.write(BROKEN);
  expect(await project.run(COVERAGE)).toEqual({a: 'lib.js changed'});
});

longTest('a native ES module is reused by function', async () => {
  const sourceOf = value => `export const used = () => 1;\nexport const unused = () => ${value};`;
  const files = {
    'package.json': {type: 'module'},
    'lib.mjs': sourceOf(1),
    'a.test.js': "import {used} from './lib.mjs';\ntest('t', () => void used());",
    'global.mjs': 'export default () => {};',
  };
  const project = projectOf({}, {files, config: {globalSetup: './global.mjs'}});
  await project.run(COVERAGE, ES_MODULES);
  project.write({'lib.mjs': sourceOf('import.meta.url')});
  expect(await project.run(COVERAGE, ES_MODULES)).toEqual({a: 'reused'});
});

longTest('the store alone serves another checkout, and holds no code', async () => {
  const project = projectWith('', {options: {reuseDir: 'store'}});
  await project.run(COVERAGE);
  const other = project.copyTo('../other');
  rmSync(path.join(project.dir, '../cache'), {recursive: true});
  other.write(BROKEN);
  expect(await other.run(COVERAGE)).toEqual({a: 'reused'});
  const coverage = other.json('coverage/coverage-final.json');
  await other.runPlain(COVERAGE);
  expect(coverage).toEqual(other.json('coverage/coverage-final.json'));
  const stored = filesIn(path.join(other.dir, 'store')).map(file =>
    other.read(path.relative(other.dir, file)),
  );
  expect(stored.join()).not.toMatch(/\bgood\b/);
});

describe('a file that depends on something that cannot be tracked', () => {
  const UNTRACKED = 'expect(process.report.getReport().environmentVariables.NIGHT).toBeUndefined();';

  test('is found by the audit after an edit that it would have been spared', async () => {
    const project = projectWith(UNTRACKED);
    await project.run(COVERAGE);
    project.write(BROKEN);
    await project.run(COVERAGE, {JEST_DEBRIEF_REUSE: 'false', NIGHT: '1'});
    expect(project.json('out.json').reuseAudit).toEqual({checked: 1, missed: ['a.test.js']});
    project.write({'lib.js': libraryWith('')});
    expect(await project.run(COVERAGE)).not.toEqual({a: 'reused'});
  });

  longTest('runs after an edit if it has failed since its pass', async () => {
    const project = projectWith(UNTRACKED);
    await project.run(COVERAGE);
    project.write(BROKEN);
    await project.run([...COVERAGE, '-u'], {NIGHT: '1'});
    project.write({'lib.js': libraryWith('')});
    await project.run(COVERAGE, {NIGHT: '1'});
    expect(project.last.status).toBe(1);
  });
});

longTest('under ts-jest, an edit hides no type error and no change of inlined code', async () => {
  const sourceOf = (result, note = '') =>
    `import type {Shape} from './shape';\n${note}export const used = (shape: Shape) => shape;\nexport const unused = () => ${result};`;
  const shapeOf = (sides, note = '') =>
    `${note}export interface Shape { sides: number }\nexport const enum Sides { Square = ${sides} }`;
  const project = projectOf(
    {},
    {
      files: {
        'tsconfig.json': {
          compilerOptions: {types: [], lib: ['es2022'], module: 'commonjs', skipLibCheck: true},
        },
        'types.d.ts': 'declare const test: any, expect: any;',
        'lib.ts': sourceOf(1),
        'shape.ts': shapeOf(4),
        'a.test.ts': `import {used, unused} from './lib';\nimport {Sides} from './shape';\nconst typed: () => number = unused;
          test('t', () => expect(used({sides: Sides.Square})).toEqual({sides: 4}));`,
      },
      config: {transform: {'\\.ts$': require.resolve('ts-jest')}},
      options: {reuseDir: 'store'},
    },
  );
  const runWith = async files => {
    project.write(files);
    return {...(await project.run(COVERAGE)), status: project.last.status};
  };
  await project.run(COVERAGE);
  expect(await runWith({'lib.ts': sourceOf(2, '// Note.\n')})).toEqual({a: 'reused', status: 0});
  expect(await runWith({'shape.ts': shapeOf(4, '// Note.\n')})).toEqual({a: 'reused', status: 0});
  // A failure makes the file run in any case, so each fault needs a store of its own.
  const copy = project.copyTo('../copy');
  expect(await runWith({'lib.ts': sourceOf("'text'")})).toMatchObject({status: 1});
  expect(project.last.stderr).toContain('TS2322');
  copy.write({'shape.ts': shapeOf(5)});
  await copy.run(COVERAGE);
  expect(copy.last.stderr).toContain('"sides": 5');
});

longTest('the variables that a transformer sets for a changed module do not reach the workers', async () => {
  const project = projectOf(
    {
      a: USES_LIBRARY,
      b: "require('./lib').unused(); expect(process.env.SET_BY_TRANSFORMER).toBeUndefined();",
    },
    {
      files: {
        'lib.js': libraryWith(''),
        'transformer.js': "exports.process = code => ((process.env.SET_BY_TRANSFORMER = '1'), {code});",
      },
      config: {transform: {'lib\\.js$': './transformer.js'}},
      mode: IN_WORKERS,
    },
  );
  await project.run(COVERAGE);
  project.write(BROKEN);
  expect(await project.run(COVERAGE)).toEqual({a: 'reused', b: 'lib.js changed'});
  expect(project.last.status).toBe(0);
});

matrix([IN_BAND, IN_WORKERS])('a transformer knows that it works for Jest, with %s', async (...mode) => {
  const project = projectOf(
    {a: USES_LIBRARY, b: "require('./lib').unused();"},
    {
      files: {
        'lib.js': libraryWith(''),
        'transformer.js':
          "exports.process = code => ({code: process.env.JEST_WORKER_ID ? code : 'throw 1;'});",
      },
      config: {transform: {'lib\\.js$': './transformer.js'}},
      mode,
    },
  );
  await project.run(COVERAGE);
  project.write(BROKEN);
  expect([(await project.run(COVERAGE)).a, project.last.status]).toEqual(['reused', 0]);
});

longTest('a function whose code changes by an edit elsewhere is not named', async () => {
  const plugin = `module.exports = ({types}) => ({visitor: {
    Identifier(path) { if (path.node.name === 'LINE') path.replaceWith(types.numericLiteral(path.node.loc.start.line)); },
  }});`;
  const source = 'exports.used = () => {\n  return LINE;\n};';
  const project = projectWith('', {
    files: {'lib.js': source, 'plugin.js': plugin},
    config: {transform: {'lib\\.js$': [require.resolve('babel-jest'), {plugins: ['./plugin.js']}]}},
  });
  await project.run(COVERAGE);
  project.write({'lib.js': `// Note.\n${source}`});
  expect(await project.run(COVERAGE)).toEqual({a: 'lib.js changed'});
});

describe.each(['setup.ts', 'a.test.ts'])('with a global type from %s', file => {
  longTest('an edit hides no type error', async () => {
    const sourceOf = body => `export const unused = () => { ${body} };`;
    const sources = {'setup.ts': 'export {};', 'a.test.ts': "import './src/lib';\ntest('t', () => {});"};
    const project = projectOf(
      {},
      {
        files: {
          'tsconfig.json': {
            include: ['src'],
            compilerOptions: {types: [], lib: ['es2022'], module: 'commonjs', skipLibCheck: true},
          },
          'src/types.d.ts': 'declare const test: any;\ninterface Options { name: string }',
          'src/lib.ts': sourceOf(''),
          'more.d.ts': 'interface Options { size: number }',
          ...sources,
          [file]: `/// <reference path="./more.d.ts" />\n${sources[file]}`,
        },
        config: {transform: {'\\.ts$': require.resolve('ts-jest')}, setupFilesAfterEnv: ['./setup.ts']},
        options: {reuseDir: 'store'},
      },
    );
    await project.run(COVERAGE);
    expect(project.last.status).toBe(0);
    // With a cached setup file, plain Jest would miss the error too.
    rmSync(path.join(project.dir, '../cache'), {recursive: true});
    project.write({'src/lib.ts': sourceOf("const options: Options = {name: ''}; return options;")});
    await project.run(COVERAGE);
    expect(project.last.stderr).toContain('TS2741');
  });
});
