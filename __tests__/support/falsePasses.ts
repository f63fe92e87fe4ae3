// Changes after which plain Jest fails, although none of the modules that the test file loads has changed.
import {rmSync, symlinkSync, utimesSync} from 'node:fs';
import path from 'node:path';
import {TRANSFORMS} from './project';
import {BY_NAME, each, environmentWith, IN_BAND, IN_WORKERS, projectOf} from './runnerProject';

const TS_JEST = TRANSFORMS['ts-jest'].transform['\\.[jt]s$'][0];
const checkingTypes = {
  transform: {'\\.ts$': [TS_JEST, {tsconfig: {types: [], skipLibCheck: true, lib: ['es5']}}]},
};
const TYPED_TEST =
  "import type {User} from 'shapes'; declare const test: any; const user: User = {id: 1}; test('t', () => {});";
const EMPTY_TYPED_TEST = "declare const test: any; test('t', () => {}); export {};";
const userWith = more => `export interface User { id: number; ${more} }`;
const GOOD_DATA = {data: 'good'};
const BAD_DATA = {data: 'bad'};
const READS_DATA = "require('fs').readFileSync(`${__dirname}/data`, 'utf8')";
const link = (project, target, name) => symlinkSync(target, path.join(project.dir, name), 'junction');
const LOADS_NATIVELY =
  "(loaded => (loaded.load(__dirname + '/service.js'), loaded.exports()))(new (require('module'))('service'))";
const IS_GOOD = "expect(globalThis.value).toBe('good');";
const swcWith = value => ({jsc: {transform: {optimizer: {globals: {vars: {VALUE: `'${value}'`}}}}}});
const pluginFor = value =>
  `module.exports = () => ({visitor: {StringLiteral({node}) { if (node.value === 'VALUE') node.value = ${value}; }}});`;

const importingTransformer = (read, tests) => ({
  tests,
  files: {
    ...BY_NAME.files,
    'part.txt': 'good',
    'whole.txt': 'part.txt',
    'transformer.js': `const kept = {}, read = ${read};
      const expand = (file, options) => read(file, options).replace('part.txt', name => read(require('path').join(__dirname, name), options));
      exports.getCacheKey = (_, file, options) => file.replace(/\\W/g, '') + expand(file, options);
      exports.process = (_, file, options) => ({code: 'module.exports = ' + JSON.stringify(expand(file, options))});`,
  },
  config: {...BY_NAME.config, transform: {'\\.txt$': './transformer.js'}},
  change: {'part.txt': 'bad'},
});

/**
 * `tests` and `files` pass at first, after `prepare`. `change` has the files to write then, and `later` the next run's `args` and
 * `env`. Unless `isNeverReused`, an unchanged run reuses all, which shows that it is the change that is noticed.
 * Those that `dependsOnNode` are also tried on each version of Node.
 */
const FALSE_PASSES = {
  'a fixture that is read through a promise': {
    dependsOnNode: true,
    tests: {a: "expect(await fs.promises.readFile('data', 'utf8')).toBe('good');"},
    files: GOOD_DATA,
    change: BAD_DATA,
  },
  'a fixture that is read with a callback': {
    dependsOnNode: true,
    tests: {
      a: "expect(await new Promise(done => fs.readFile('data', 'utf8', (_, text) => done(text)))).toBe('good');",
    },
    files: GOOD_DATA,
    change: BAD_DATA,
  },
  'a file in a folder that is copied': {
    dependsOnNode: true,
    tests: {
      a: "const to = fs.mkdtempSync(os.tmpdir() + '/copy') + '/to'; fs.cpSync('from', to, {recursive: true}); expect(fs.readFileSync(to + '/data', 'utf8')).toBe('good');",
      b: "const to = fs.mkdtempSync(os.tmpdir() + '/copy') + '/to'; await fs.promises.cp('from', to, {recursive: true}); fs.readFileSync(to + '/data');",
    },
    files: {'from/data': 'good'},
    change: {'from/data': 'evil'},
  },
  "a linked package's types": {
    files: {'a.test.ts': TYPED_TEST, '../shapes/index.d.ts': userWith('')},
    config: checkingTypes,
    prepare: project => link(project, path.join(project.dir, '../shapes'), 'node_modules/shapes'),
    change: {'../shapes/index.d.ts': userWith('name: string')},
  },
  "the types of a package above Jest's rootDir": {
    files: {'src/a.test.ts': TYPED_TEST, 'node_modules/shapes/index.d.ts': userWith('')},
    config: {...checkingTypes, rootDir: 'src'},
    options: {jsonFile: '../out.json'},
    change: {'node_modules/shapes/index.d.ts': userWith('name: string')},
  },
  'the global types of the second project that one instance of ts-jest serves': {
    files: {
      'transformer.js': `module.exports = require(${JSON.stringify(TS_JEST)}).default.createTransformer();`,
      ...Object.fromEntries(
        ['one', 'two'].flatMap(name => [
          [`${name}/tsconfig.json`, {compilerOptions: {types: [], skipLibCheck: true, lib: ['es5']}}],
          [`${name}/a.test.ts`, `const error: Error = {name: '', message: ''}; ${EMPTY_TYPED_TEST}`],
        ]),
      ),
      ...BY_NAME.files,
    },
    config: {
      ...BY_NAME.config,
      projects: ['one', 'two'].map(name => ({
        rootDir: `<rootDir>/${name}`,
        cacheDirectory: '../../cache',
        runner: 'jest-debrief/runner',
        transform: {'\\.ts$': '../transformer.js'},
      })),
    },
    change: {'two/globals.d.ts': 'interface Error { code: number }'},
  },
  'global types in a file that nothing imports': {
    files: {
      'a.test.ts': "declare const test: any; const level: number = LEVEL; test('t', () => {}); export {};",
      'globals.ts': 'declare global { const LEVEL: number; } export {};',
      'tsconfig.json': {compilerOptions: {types: [], skipLibCheck: true, lib: ['es5']}},
    },
    config: {transform: {'\\.ts$': TS_JEST}, globals: {LEVEL: 1}},
    change: {'globals.ts': 'declare global { const LEVEL: string; } export {};'},
  },
  'global types that an earlier test file declares': {
    files: {
      ...BY_NAME.files,
      'a.test.ts': `declare global { const LEVEL: number; } ${EMPTY_TYPED_TEST}`,
      'b.test.ts': `const level: number = LEVEL; ${EMPTY_TYPED_TEST}`,
    },
    config: {...checkingTypes, ...BY_NAME.config, globals: {LEVEL: 1}},
    change: {'a.test.ts': `declare global { const LEVEL: string; } ${EMPTY_TYPED_TEST}`},
  },
  'an untested file that needs the global types of a reused test file': {
    files: {
      'a.test.ts': `import './tested'; declare global { const LEVEL: number; } ${EMPTY_TYPED_TEST}`,
      'tested.ts': 'export const one = 1;',
      'untested.ts': 'export const level = LEVEL;',
    },
    config: {
      ...checkingTypes,
      collectCoverage: true,
      collectCoverageFrom: ['*tested.ts'],
      coverageThreshold: {global: {lines: 50}},
    },
    change: {'untested.ts': 'export const level = LEVEL;\nexport const next = level + 1;'},
  },
  'an untested file that needs the global types of an earlier one': {
    files: {
      'a.test.ts': `import './tested'; ${EMPTY_TYPED_TEST}`,
      'tested.ts': 'export const one = 1;',
      'src/a.ts': 'declare global { const LEVEL: number; } export {};',
      'tsconfig.json': {compilerOptions: {types: [], skipLibCheck: true, lib: ['es5']}, files: ['a.test.ts']},
    },
    config: {
      transform: {'\\.ts$': TS_JEST},
      collectCoverage: true,
      collectCoverageFrom: ['tested.ts', 'src/*.ts'],
      coverageThreshold: {global: {lines: 100}},
    },
    change: {'src/b.ts': 'export const level = LEVEL;'},
  },
  'the types for a module that a test writes and loads': {
    files: {
      'a.test.ts': `declare const test: any, require: any, __dirname: string; export {};
        test('t', () => {
          const fs = require('fs'), made = __dirname + '/made.ts';
          fs.writeFileSync(made, "import type {User} from 'shapes'; export const user: User = {id: 1};");
          try { require(made); } finally { fs.rmSync(made); }
        });`,
      'node_modules/shapes/index.d.ts': userWith(''),
    },
    config: checkingTypes,
    isNeverReused: true,
    change: {'node_modules/shapes/index.d.ts': userWith('name: string')},
  },
  "the types that a package's package.json names": {
    files: {
      'a.test.ts': `import {level} from 'shapes'; type Level = typeof level; ${EMPTY_TYPED_TEST}`,
      'node_modules/shapes/index.d.ts': 'export const level: number;',
      'node_modules/shapes/package.json': {types: 'index.d.ts'},
    },
    config: checkingTypes,
    change: {
      'node_modules/shapes/package.json': {types: 'other.d.ts'},
      'node_modules/shapes/other.d.ts': 'export {};',
    },
  },
  'a file that an AST transformer looks for through TypeScript': {
    files: {
      'a.test.ts': `declare const expect: any; expect('VALUE').toBe('good'); ${EMPTY_TYPED_TEST}`,
      'replacer.js': `exports.name = 'replacer'; exports.version = 1;
        exports.factory = ({configSet: {compilerModule: ts}}) => context => function visit(node) {
          if (node.text !== 'VALUE') return ts.visitEachChild(node, visit, context);
          return ts.factory.createStringLiteral(ts.sys.fileExists(__dirname + '/flag') ? 'bad' : 'good');
        };`,
    },
    config: {
      transform: {
        '\\.ts$': [
          TS_JEST,
          {tsconfig: {isolatedModules: true}, astTransformers: {before: ['./replacer.js']}},
        ],
      },
    },
    change: {flag: ''},
  },
  'global types in a setup file that tsconfig.json leaves out': {
    files: {
      'a.test.ts': "declare const test: any; const level: number = LEVEL; test('t', () => {}); export {};",
      'setup.ts': 'declare global { const LEVEL: number; } export {};',
      'tsconfig.json': {compilerOptions: {types: [], skipLibCheck: true, lib: ['es5']}, files: ['a.test.ts']},
    },
    config: {transform: {'\\.ts$': TS_JEST}, globals: {LEVEL: 1}, setupFiles: ['./setup.ts']},
    change: {'setup.ts': 'declare global { const LEVEL: string; } export {};'},
  },
  'global types in a helper that tsconfig.json leaves out': {
    files: {
      'a.test.ts': "import './globals'; import './helper'; declare const test: any; test('t', () => {});",
      'globals.ts': 'declare global { const LEVEL: number; } export {};',
      'helper.ts': 'export const level: number = LEVEL;',
      'tsconfig.json': {compilerOptions: {types: [], skipLibCheck: true, lib: ['es5']}, files: ['a.test.ts']},
    },
    config: {transform: {'\\.ts$': TS_JEST}, globals: {LEVEL: 1}},
    change: {'globals.ts': 'declare global { const LEVEL: string; } export {};'},
  },
  'the type in a package.json, which Jest reads for only one file': {
    tests: {'sub/a': '', 'sub/b': ''},
    env: {NODE_OPTIONS: '--experimental-vm-modules'},
    change: {'sub/package.json': {type: 'module'}},
  },
  "a file that a transformer's package reads as it loads": {
    tests: {a: "expect('VALUE').toBe('good');"},
    files: {
      ...GOOD_DATA,
      'node_modules/replacer/inner.js': "module.exports = require('fs').readFileSync('data', 'utf8');",
      'node_modules/replacer/index.js':
        "const value = require('./inner'); exports.process = code => ({code: code.replace('VALUE', value)});",
    },
    config: {transform: {'test\\.js$': 'replacer'}},
    change: BAD_DATA,
  },
  'a module that a transformer has read as it transformed it, and kept for another': importingTransformer(
    "file => (kept[file] ??= require('fs').readFileSync(file, 'utf8'))",
    {a: "require('./part.txt');", b: "expect(require('./whole.txt')).toBe('good');"},
  ),
  "a module that a transformer took from Jest's cacheFS": importingTransformer(
    "(file, {cacheFS}) => cacheFS.get(file) ?? require('fs').readFileSync(file, 'utf8')",
    {a: "require('./part.txt'); require('./whole.txt');", b: "expect(require('./whole.txt')).toBe('good');"},
  ),
  "a file that SWC's options name": {
    tests: {a: "expect(VALUE).toBe('good');"},
    files: {'swc.json': swcWith('good')},
    config: {transform: {'test\\.js$': [require.resolve('@swc/jest'), {configFile: './swc.json'}]}},
    change: {'swc.json': swcWith('bad')},
  },
  "a module that a test looks for with Node's own resolver": {
    tests: {
      a: "expect(() => require('module')._resolveFilename('./later', {id: __filename, filename: __filename, paths: []})).toThrow();",
    },
    change: {'later.js': ''},
  },
  "where an environment's ES import leads": {
    dependsOnNode: true,
    tests: {a: IS_GOOD},
    files: {
      'package.json': {imports: {'#value': './good.mjs'}},
      'good.mjs': "export default 'good';",
      'bad.mjs': "export default 'bad';",
      'environment.js': environmentWith(
        '',
        "async setup() { this.global.value = (await import('#value')).default; }",
      ),
    },
    config: {testEnvironment: './environment.js'},
    change: {'package.json': {imports: {'#value': './bad.mjs'}}},
  },
  'a file behind a link that the test has made': {
    dependsOnNode: true,
    minNode: 26,
    tests: {
      a: "const own = fs.mkdtempSync(os.tmpdir() + '/own'); fs.symlinkSync(__dirname + '/other', own + '/link'); expect(fs.readdirSync(own, {recursive: true})).not.toContain('link/bad');",
    },
    files: {'other/file': ''},
    change: {'other/bad': ''},
  },
  'a file that a Babel plugin from a package read for globalSetup': {
    tests: {a: "expect('VALUE').toBe('good');"},
    files: {
      ...GOOD_DATA,
      'global.js': 'module.exports = () => {};',
      'node_modules/plugin/index.js': `const value = require('fs').readFileSync('data', 'utf8'); ${pluginFor('value')}`,
      '.babelrc': {plugins: ['module:plugin']},
    },
    config: {transform: undefined, globalSetup: './global.js'},
    change: BAD_DATA,
  },
  'a file that a Babel plugin read for a globalSetup that uses Babel itself': {
    tests: {a: "expect('VALUE').toBe('good');"},
    files: {
      ...GOOD_DATA,
      'global.js': `require(${JSON.stringify(require.resolve('@babel/core'))}); module.exports = () => {};`,
      'node_modules/plugin/index.js': `const value = require('fs').readFileSync('data', 'utf8'); ${pluginFor('value')}`,
      '.babelrc': {plugins: ['module:plugin']},
    },
    config: {transform: undefined, globalSetup: './global.js'},
    change: BAD_DATA,
  },
  'a variable that babel.config.mjs read for globalSetup': {
    dependsOnNode: true,
    minNode: 22,
    tests: {a: "expect('VALUE').toBe('good');"},
    files: {
      'global.js': 'module.exports = () => {};',
      'plugin.js': pluginFor('this.opts.value'),
      'babel.config.mjs': "export default {plugins: [['./plugin.js', {value: process.env.MODE ?? 'good'}]]};",
    },
    config: {transform: undefined, globalSetup: './global.js'},
    isNeverReused: true,
    later: {env: {MODE: 'bad'}},
  },
  'a file that a module keeps, after a test has loaded that without a parent': {
    tests: each({a: 1, b: 1}, "expect(require('module')._load(require.resolve('./keeper'))()).toBe('good');"),
    files: {
      ...GOOD_DATA,
      ...BY_NAME.files,
      'keeper.js': `let kept; module.exports = () => (kept ??= ${READS_DATA});`,
    },
    config: BY_NAME.config,
    isNeverReused: true,
    change: BAD_DATA,
  },
  'a file that a transformer reads as its ES module loads': {
    dependsOnNode: true,
    tests: {a: "expect('VALUE').toBe('good');"},
    files: {
      ...GOOD_DATA,
      'replacer.mjs':
        "import fs from 'fs'; const value = fs.readFileSync('data', 'utf8'); export default {getCacheKey: code => code + value, process: code => ({code: code.replace('VALUE', value)})};",
    },
    config: {transform: {'test\\.js$': './replacer.mjs'}},
    isNeverReused: true,
    change: BAD_DATA,
  },
  'a variable that is no longer ignored': {
    tests: {a: 'expect(process.env.MODE).toBeUndefined();'},
    options: {reuse: {ignoreEnv: ['MODE']}},
    later: {env: {MODE: 'bad', JEST_DEBRIEF_REUSE: '{}'}},
  },
  "a file that a module keeps, after a test has loaded that with Node's own loader": {
    tests: {a: `${LOADS_NATIVELY};`, b: `expect(${LOADS_NATIVELY}).toBe('good');`},
    files: {
      ...GOOD_DATA,
      ...BY_NAME.files,
      'service.js': "module.exports = require('./keeper');",
      'keeper.js': `let kept; module.exports = () => (kept ??= ${READS_DATA});`,
    },
    config: BY_NAME.config,
    isNeverReused: true,
    change: BAD_DATA,
  },
  'a listed file, with reuse switched on by the variable': {
    tests: {a: "expect(os.schema()).toBe('good');"},
    files: {
      ...GOOD_DATA,
      'global.js': `module.exports = () => { const text = ${READS_DATA}; require('os').schema = () => text; };`,
    },
    config: {globalSetup: './global.js'},
    options: {reuse: {inputs: ['data']}},
    env: {JEST_DEBRIEF_REUSE: 'true'},
    change: BAD_DATA,
  },
  'a database that node:sqlite reads': {
    dependsOnNode: true,
    minNode: 22,
    tests: {
      a: "const db = new (require('node:sqlite').DatabaseSync)('data'); db.exec('select * from sqlite_master'); db.close();",
    },
    files: {data: ''},
    isNeverReused: true,
    change: {data: 'This is no database, however long its text may be.'},
  },
  'a preload': {
    tests: {a: "expect(os.value()).toBe('good');"},
    files: {'pre.js': "require('os').value = () => 'good';"},
    env: {NODE_OPTIONS: '--require ./pre.js'},
    mode: IN_WORKERS,
    change: {'pre.js': "require('os').value = () => 'bad';"},
  },
  'an ES module that a preload imports': {
    dependsOnNode: true,
    tests: {a: "expect(os.value()).toBe('good');"},
    files: {'pre.mjs': "import './inner.mjs';", 'inner.mjs': "import os from 'os'; os.value = () => 'good';"},
    env: {NODE_OPTIONS: '--import ./pre.mjs'},
    mode: IN_WORKERS,
    change: {'inner.mjs': "import os from 'os'; os.value = () => 'bad';"},
  },
  "a preload's package, whose old copy stays": {
    tests: {a: "expect(os.value()).toBe('good');"},
    files: {
      'setup/pre.js': "require('os').value = () => value; const value = require('value');",
      'node_modules/value/index.js': "module.exports = 'good';",
    },
    env: {NODE_OPTIONS: '--require ./setup/pre.js'},
    change: {'setup/node_modules/value/index.js': "module.exports = 'bad';"},
  },
  "the link to globalSetup's package, as pnpm makes it": {
    tests: {a: "expect(os.value()).toBe('good');"},
    files: {
      'global.js':
        "const value = require('@a/value'); module.exports = () => { require('os').value = () => value; };",
      'node_modules/@a/other/index.js': '',
      'node_modules/.store/1/index.js': "module.exports = 'good';",
      'node_modules/.store/2/index.js': "module.exports = 'bad';",
    },
    config: {globalSetup: './global.js'},
    prepare: project => link(project, '../.store/1', 'node_modules/@a/value'),
    change(project) {
      rmSync(path.join(project.dir, 'node_modules/@a/value'));
      link(project, '../.store/2', 'node_modules/@a/value');
    },
  },
  'the package that an ES module transformer imports, whose old copy stays': {
    dependsOnNode: true,
    tests: {a: "expect('VALUE').toBe('good');"},
    files: {
      'node_modules/tool/index.mjs':
        "import value from 'value'; export default {process: code => ({code: code.replace('VALUE', value)})};",
      'node_modules/value/index.js': "module.exports = 'good';",
    },
    config: {transform: {'test\\.js$': '<rootDir>/node_modules/tool/index.mjs'}},
    mode: IN_WORKERS,
    change: {'node_modules/tool/node_modules/value/index.js': "module.exports = 'bad';"},
  },
  'a file that globalSetup puts into a global': {
    tests: {a: IS_GOOD},
    files: {
      ...GOOD_DATA,
      'global.js': `module.exports = () => { Object.defineProperty(globalThis, 'value', {value: ${READS_DATA}}); globalThis.server = require('net').createServer().listen(0, '127.0.0.1').unref(); };`,
    },
    config: {globalSetup: './global.js'},
    change: BAD_DATA,
  },
  'an ES module that globalSetup and the environment both import': {
    dependsOnNode: true,
    tests: {a: IS_GOOD},
    files: {
      'package.json': {type: 'module'},
      'helper.js': "export const value = 'good';",
      'global.js': "import './helper.js'; export default () => {};",
      'environment.js': `import {value} from './helper.js';
        import {TestEnvironment} from ${JSON.stringify(require.resolve('jest-environment-node'))};
        export default class extends TestEnvironment { async setup() { this.global.value = value; } }`,
    },
    config: {globalSetup: './global.js', testEnvironment: './environment.js'},
    change: {'helper.js': "export const value = 'bad';"},
  },
  "a variable that an environment reads from the sandbox's process": {
    tests: {a: IS_GOOD},
    files: {
      'environment.js': environmentWith(
        '',
        "constructor(...args) { super(...args); this.global.value = this.global.process.env.MODE ?? 'good'; }",
      ),
    },
    config: {testEnvironment: './environment.js'},
    later: {env: {MODE: 'bad'}},
  },
  'a file that a function of the environment reads only for the first test file': {
    tests: {a: 'load();', b: "expect(load()).toBe('good');"},
    files: {
      ...GOOD_DATA,
      ...BY_NAME.files,
      'environment.js': environmentWith(
        'let kept;',
        `async setup() { this.global.load = () => (kept ??= ${READS_DATA}); }`,
      ),
    },
    config: {...BY_NAME.config, testEnvironment: './environment.js'},
    change: BAD_DATA,
  },
  "a Babel plugin's code": {
    tests: {a: "expect('VALUE').toBe('good');"},
    files: {'plugin.js': pluginFor("'good'"), '.babelrc': {plugins: ['./plugin.js']}},
    config: {transform: undefined},
    change: {'plugin.js': pluginFor("'bad'")},
  },
  'a file that a Babel plugin read for a transform that is now cached': {
    tests: {a: "expect('VALUE').toBe('good');"},
    files: {...GOOD_DATA, 'plugin.js': pluginFor(READS_DATA), '.babelrc': {plugins: ['./plugin.js']}},
    config: {transform: undefined},
    prepare: project => project.run(['--no-cache']).then(() => project.run(['-t', 't'])),
    change: BAD_DATA,
  },
  'a variable that babel.config.js read for globalSetup': {
    tests: {a: "expect('VALUE').toBe('good');"},
    files: {
      'global.js': 'module.exports = () => {};',
      'plugin.js': pluginFor('this.opts.value'),
      'babel.config.js':
        "module.exports = {plugins: [['./plugin.js', {value: process.env.MODE ?? 'good'}]]};",
    },
    config: {transform: undefined, globalSetup: './global.js'},
    later: {env: {MODE: 'bad'}},
  },
  'a new file in the first target of an alias that SWC resolves': {
    tests: {a: "expect((await import('@/value')).default).toBe('good');"},
    files: {
      '.swcrc': {jsc: {baseUrl: '.', paths: {'@/*': ['brand/*', 'base/*']}}},
      'base/value.js': "export default 'good';",
    },
    config: {transform: {'\\.js$': require.resolve('@swc/jest')}},
    change: {'brand/value.js': "export default 'bad';"},
  },
  "a new file in SWC's baseUrl with the name of a package": {
    tests: {a: "expect((await import('value')).default).toBe('good');"},
    files: {'.swcrc': {jsc: {baseUrl: '.'}}, 'node_modules/value/index.js': "module.exports = 'good';"},
    config: {transform: {'\\.js$': require.resolve('@swc/jest')}},
    change: {'value.js': "export default 'bad';"},
  },
  'the browsers for which SWC compiles': {
    tests: {a: "expect(String(() => 1)).toContain('=>');"},
    files: {'.swcrc': {env: {}}, '.browserslistrc': 'chrome 120'},
    config: {transform: {'\\.js$': require.resolve('@swc/jest')}},
    change: {'.browserslistrc': 'ie 11'},
  },
  'a variable that SWC puts into the code': {
    tests: {a: "expect(process.env.MODE).not.toBe('bad');"},
    files: {'.swcrc': {jsc: {transform: {optimizer: {globals: {envs: ['MODE']}}}}}},
    config: {transform: {'\\.js$': require.resolve('@swc/jest')}},
    env: {MODE: 'good'},
    later: {env: {MODE: 'bad'}},
  },
  "SWC's own configuration": {
    tests: {a: "expect(VALUE).toBe('good');"},
    files: {'.swcrc': swcWith('good')},
    config: {transform: {'\\.js$': [require.resolve('@swc/jest'), {sourceMaps: 'inline'}]}},
    change: {'.swcrc': swcWith('bad')},
  },
  "SWC's own configuration, after a run without Jest's cache": {
    tests: {a: "expect(VALUE).toBe('good');"},
    files: {'.swcrc': swcWith('good')},
    config: {transform: {'\\.js$': [require.resolve('@swc/jest'), {sourceMaps: 'inline'}]}},
    prepare: project => project.run(['--no-cache'], {TMPDIR: path.dirname(project.dir)}),
    change: {'.swcrc': swcWith('bad')},
  },
  'a server that is reached through a connection that globalSetup has kept alive': {
    dependsOnNode: true,
    tests: {a: "expect(await os.ask()).toBe('good');"},
    files: {
      ...GOOD_DATA,
      'global.js': `const http = require('http'), agent = new http.Agent({keepAlive: true});
        module.exports = async () => {
          const text = ${READS_DATA};
          const server = http.createServer((_, response) => response.end(text)).listen(0, '127.0.0.1').unref();
          await require('events').once(server, 'listening');
          require('os').ask = () => new Promise(done =>
            http.get({host: '127.0.0.1', port: server.address().port, agent}, response => done(require('stream/consumers').text(response))));
          await require('os').ask();
        };`,
    },
    config: {globalSetup: './global.js', forceExit: true},
    isNeverReused: true,
    change: BAD_DATA,
  },
  'an argument that is read through node:process': {
    tests: {a: "const {argv} = require('node:process'); expect(argv).not.toContain('--ci');"},
    later: {args: ['--ci']},
  },
  'an argument that only util.inspect sees': {
    dependsOnNode: true,
    tests: {a: "expect(require('util').inspect(process.argv)).not.toContain('--ci');"},
    later: {args: ['--ci']},
  },
  'a variable that only util.inspect sees': {
    dependsOnNode: true,
    tests: {
      a: "expect(require('util').inspect(process.env, {customInspect: false})).toContain(\"VALUE: 'good'\");",
    },
    options: {reuse: {ignoreEnv: ['CI_COUNTERS_DIR']}},
    env: {VALUE: 'good'},
    later: {env: {VALUE: 'bad'}},
  },
  'verbose, for a test that spies on the standard output': {
    tests: {
      a: "const write = jest.spyOn(process.stdout, 'write'); console.log('text'); expect(write).not.toHaveBeenCalled();",
      b: '',
    },
    later: {args: ['--verbose']},
  },
  "the main file of a preload's linked package": {
    tests: {a: "expect(os.value()).toBe('good');"},
    files: {
      'pre.js': "const value = require('value'); require('os').value = () => value;",
      'value/package.json': {main: 'good.js'},
      'value/good.js': "module.exports = 'good';",
      'value/bad.js': "module.exports = 'bad';",
    },
    env: {NODE_OPTIONS: '--require ./pre.js'},
    prepare: project => link(project, '../value', 'node_modules/value'),
    change: {'value/package.json': {main: 'bad.js'}},
  },
  'a folder that a test changes into': {
    dependsOnNode: true,
    tests: {a: "process.chdir('empty'); process.chdir(__dirname);"},
    files: {'empty/.keep': ''},
    change: project => rmSync(path.join(project.dir, 'empty'), {recursive: true}),
  },
  'the mode, for a global that a worker does not get': {
    tests: {a: 'expect(globalThis.Encoder).toBeDefined();'},
    files: {
      'with.js': "module.exports = {...require('./jest.config.json'), globals: {Encoder: TextEncoder}};",
    },
    mode: ['--config=with.js'],
    later: {args: IN_WORKERS},
  },
  'an argument that parseArgs reads': {
    dependsOnNode: true,
    tests: {a: "expect(require('util').parseArgs({strict: false}).values.ci).toBeUndefined();"},
    later: {args: ['--ci']},
  },
  'a setting that an environment reads': {
    tests: {a: 'expect(isCi).toBe(false);'},
    files: {
      'environment.js': environmentWith(
        '',
        'constructor(...args) { super(...args); this.global.isCi = args[0].globalConfig.ci; }',
      ),
    },
    config: {testEnvironment: './environment.js'},
    mode: IN_WORKERS,
    later: {args: ['--ci']},
  },
  'a folder that opendir did not find': {
    dependsOnNode: true,
    tests: {a: "await expect(fs.promises.opendir('later')).rejects.toThrow();"},
    change: {'later/file': ''},
  },
  'a file behind a link in a recursive listing': {
    dependsOnNode: true,
    minNode: 26,
    tests: {a: "expect(fs.readdirSync('tree', {recursive: true})).not.toContain('link/bad');"},
    files: {'tree/file': '', 'other/file': ''},
    prepare: project => link(project, path.join(project.dir, 'other'), 'tree/link'),
    change: {'other/bad': ''},
  },
  'the time of a file that a package looks at': {
    dependsOnNode: true,
    tests: {a: "expect(require('age')('data')).toBeGreaterThan(1e6);"},
    files: {
      ...GOOD_DATA,
      'node_modules/age/index.js': "module.exports = file => +require('fs').statSync(file).mtime;",
    },
    change: project => utimesSync(path.join(project.dir, 'data'), 1, 1),
  },
  'a fixed name in the temporary folder': {
    tests: {a: "fs.mkdirSync(os.tmpdir() + '/fixed'); fs.rmdirSync(os.tmpdir() + '/fixed');"},
    change: {'../fixed/file': ''},
  },
  ...Object.fromEntries(
    [IN_BAND, ['--maxWorkers=1', '--workerIdleMemoryLimit=2GB']].map(mode => [
      `a file that an earlier test file writes, under ${mode.join(' ')}`,
      {
        tests: {
          a: "fs.writeFileSync('out.txt', require('./value'));",
          b: "expect(fs.readFileSync('out.txt', 'utf8')).toBe('good');",
        },
        files: {...BY_NAME.files, 'value.js': "module.exports = 'good';"},
        config: BY_NAME.config,
        mode,
        isNeverReused: true,
        change: {'value.js': "module.exports = 'bad';"},
      },
    ]),
  ),
  'an unreferenced timer that logs while a later file runs': {
    tests: {
      a: "setTimeout(() => console.log('late'), 2500).unref();",
      b: "await new Promise(done => setTimeout(done, require('./delay')));",
    },
    files: {...BY_NAME.files, 'delay.js': 'module.exports = 0;'},
    config: BY_NAME.config,
    // On a busy machine, the timer may fire in the first runs too.
    mayFailAtFirst: true,
    isNeverReused: true,
    change: {'delay.js': 'module.exports = 3000;'},
  },
};

/** `how` may name another `node` or `jestBin`. */
export async function expectNoFalsePass(sample, how) {
  const {tests = {}, files, config, options, mode, prepare, change = {}, later = {}} = sample;
  const project = projectOf(tests, {files, config, options, mode, ...how});
  const env = {TMPDIR: path.dirname(project.dir), ...sample.env};
  await prepare?.(project);
  await project.run([], env);
  const reasons = Object.values(await project.run([], env));
  if (!sample.mayFailAtFirst) expect(project.last).toMatchObject({status: 0});
  if (!sample.isNeverReused) expect(reasons).toEqual(reasons.map(() => 'reused'));

  if (typeof change === 'function') change(project);
  else project.write(change);
  const laterRun = [later.args, {...env, ...later.env}];
  const statusesOfRun = () => [
    project.last.status,
    project.json('out.json').testFiles.map(file => [file.path, file.status]),
  ];
  await project.run(...laterRun);
  const ours = statusesOfRun();
  project.last = await project.runPlain(...laterRun);
  expect(ours).toEqual(statusesOfRun());
  expect(project.last.status).toBe(1);
}

export const samplesFor = major =>
  Object.entries(FALSE_PASSES).filter(([, {minNode = 0}]) => major >= minNode);
