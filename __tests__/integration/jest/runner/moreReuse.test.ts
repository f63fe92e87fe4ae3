import {cpSync, rmSync, symlinkSync} from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import {expectText, openPage} from '../../../support/browser';
import {longTest, matrix} from '../../../support/longTests';
import {PACKAGE} from '../../../support/processes';
import {TRANSFORMS} from '../../../support/project';
import {BY_NAME, each, environmentWith, IN_BAND, IN_WORKERS, projectOf} from '../../../support/runnerProject';

const TS_JEST = [
  TRANSFORMS['ts-jest'].transform['\\.[jt]s$'][0],
  {tsconfig: {types: [], skipLibCheck: true, lib: ['es5']}},
];
const SWC = JSON.stringify(require.resolve('@swc/core'));

test('native ES modules are reused, with what their transformer has read', async () => {
  const project = projectOf(
    {commonJs: ''},
    {
      files: {
        'a.test.mjs': "import {value} from './a.mjs'; test('t', () => expect(value).toBe('good'));",
        'b.test.mjs':
          "test('t', async () => expect((await import('./b.mjs').catch(() => ({}))).value).toBeUndefined());",
        'a.mjs': "export const value = 'VALUE';",
        data: 'good',
        'replacer.js': `const fs = require('fs');
          exports.processAsync = async code => ({code: code.replace('VALUE', await fs.promises.readFile('data', 'utf8'))});`,
      },
      config: {transform: {'a\\.mjs$': './replacer.js'}},
    },
  );
  const run = () => project.run(['--coverage'], {NODE_OPTIONS: '--experimental-vm-modules'});
  await run();
  expect(await run()).toEqual({a: 'reused', b: 'reused', commonJs: 'reused'});
  project.write({'b.mjs': 'export const value = 1;', data: 'bad'});
  expect(await run()).toMatchObject({a: 'data changed', b: expect.not.stringMatching('reused')});
  expect(project.json('out.json').counts.failed).toBe(2);
});

describe('a short timer that outlives its test file', () => {
  const later = work => `setTimeout(() => { ${work} }, 90);`;

  test('is no obstacle once it has fired, and what it reads is an input', async () => {
    const project = projectOf(
      {a: later("fs.readFileSync('data');"), b: 'setTimeout(() => {}, 1);'},
      {files: {data: ''}},
    );
    await project.run();
    expect(await project.run()).toEqual({a: 'reused', b: 'reused'});
    project.write({data: 'edited'});
    expect(await project.run()).toEqual({a: 'data changed', b: 'reused'});
  });

  matrix([
    ['throws', "throw new Error('late');"],
    ['rejects', "Promise.reject(new Error('late'));"],
    ['logs', "console.log('late');"],
  ])('fails every run if it %s, as it does without the runner', async (_, work) => {
    const project = projectOf({a: later(work)});
    const statuses = [];
    for (let i = 0; i < 2; i++) {
      expect((await project.run()).a).not.toBe('reused');
      statuses.push(project.last.status);
    }
    expect([...statuses, (await project.runPlain()).status]).toEqual([1, 1, 1]);
  });

  matrix([
    ['exits', 'process.exit(1);'],
    ['throws', "throw new Error('late');"],
  ])('does not cost the file its result if it %s in a worker', async (_, work) => {
    const project = projectOf({a: later(work)}, {mode: IN_WORKERS});
    expect((await project.run()).a).toContain('a callback that threw, logged or exited');
    expect([project.last.status, (await project.runPlain()).status]).toEqual([0, 0]);
  });

  longTest('gets the error of a signal to a process that has ended, and so fails no other file', async () => {
    const project = projectOf(
      {
        a: later('try { process.kill(2 ** 30); } catch {}'),
        b: 'await new Promise(done => setTimeout(done, 300));',
      },
      BY_NAME,
    );
    await project.run();
    expect([project.last.status, await project.run()]).toEqual([0, {a: 'reused', b: 'reused'}]);
  });

  longTest('is an obstacle if it is an immediate that logs, in every file of a worker', async () => {
    // Jest may take any number of turns to end the file, and then replaces the console's method.
    const body = `(async () => {
      for (const log = console._log; console._log === log; ) await new Promise(setImmediate);
      for (let i = 0; i < 50; i++) await new Promise(setImmediate);
      console.log('late');
    })();`;
    const bodies = {a: body, b: body, c: body};
    const project = projectOf(bodies, {mode: ['--maxWorkers=1', '--workerIdleMemoryLimit=2GB']});
    expect(await project.run()).toEqual(each(bodies, expect.stringContaining('exited after its end')));
  });

  longTest('is an obstacle if it logs in a process where an earlier one has', async () => {
    const project = projectOf(each({a: 1, b: 1}, later("console.log('late');")), {
      ...BY_NAME,
      mode: ['--maxWorkers=1', IN_WORKERS[1]],
    });
    expect((await project.run()).b).toContain('a callback that threw, logged or exited');
  });
});

matrix([
  ['a timeout of 60s', 'constructor(...args) { super(...args); setTimeout(() => {}, 60_000).unref(); }'],
  ['an interval of 60s', "async setup() { await super.setup(); require('poller')(); }"],
  [
    'a server on port',
    "async setup() { await super.setup(); await require('events').once(require('net').createServer().listen(0), 'listening'); }",
  ],
])('%s that the environment leaves is an obstacle', async (what, members) => {
  const files = {
    'env.js': environmentWith('', members),
    'node_modules/poller/index.js': 'module.exports = () => setInterval(() => {}, 60_000).unref();',
  };
  const project = projectOf({a: ''}, {files, config: {testEnvironment: './env.js', forceExit: true}});
  expect((await project.run()).a).toContain(`left ${what}`);
});

longTest('an environment that a project which is not tracked has used is an obstacle', async () => {
  const projects = [
    {testMatch: ['**/a.test.js'], resolver: './resolver.js'},
    {testMatch: ['**/b.test.js']},
  ].map(each => ({...each, runner: 'jest-debrief/runner', transform: {}, testEnvironment: './env.js'}));
  const files = {
    ...BY_NAME.files,
    'env.js': environmentWith('', ''),
    'resolver.js':
      'exports.sync = exports.async = (name, options) => options.defaultResolver(name, options);',
  };
  const project = projectOf({a: '', b: ''}, {files, config: {...BY_NAME.config, projects}});
  expect((await project.run()).b).toContain('a project that is not tracked');
});

longTest(
  'what a Babel plugin reads is an input although Jest has transformed the installed runner with it',
  async () => {
    const project = projectOf(
      {a: "expect('VALUE').toBe('good');"},
      {
        files: {
          data: 'good',
          '.babelrc': {plugins: ['module:plugin']},
          'node_modules/plugin/index.js': `const value = require('fs').readFileSync('data', 'utf8');
          module.exports = () => ({visitor: {StringLiteral({node}) { if (node.value === 'VALUE') node.value = value; }}});`,
        },
        config: {
          transform: undefined,
          transformIgnorePatterns: ['node_modules/(?!jest-debrief/dist/runner)'],
        },
      },
    );
    const installed = path.join(project.dir, 'node_modules/jest-debrief');
    rmSync(installed);
    for (const name of ['package.json', 'dist']) {
      cpSync(path.join(PACKAGE, name), path.join(installed, name), {recursive: true});
    }
    symlinkSync(path.resolve('node_modules'), path.join(installed, 'node_modules'), 'junction');
    await project.run();
    project.write({data: 'bad'});
    expect([await project.run(), project.last.status]).toEqual([{a: 'data changed'}, 1]);
  },
);

longTest('a transform that was made in band by an ES module is not used once that has changed', async () => {
  const transformerWith = value =>
    `export default {process: () => ({code: "module.exports = '${value}';"})};`;
  const project = projectOf(
    {a: "expect(require('./data.txt')).toBe('good');"},
    {
      files: {'data.txt': '', 'text.mjs': transformerWith('good')},
      config: {transform: {txt$: '<rootDir>/text.mjs'}},
      mode: [],
    },
  );
  await project.run(IN_BAND);
  expect(project.last.status).toBe(0);
  project.write({'text.mjs': transformerWith('bad')});
  await project.run(IN_WORKERS);
  expect(project.last.status).toBe(1);
});

describe('a stream that closes after its test file', () => {
  const serving = onClose => `const http = require('http');
    const server = http.createServer((_, response) => response.end());
    server.on('connection', socket => socket.on('close', () => { ${onClose} }));
    await new Promise(done => server.listen(0, '127.0.0.1', done));
    await new Promise(done => http.get({host: '127.0.0.1', port: server.address().port}, it => it.resume().on('end', done)));
    server.closeAllConnections();
    await new Promise(done => server.close(done));`;

  test('is an obstacle only if its listener logs or throws, which does not cost the file its result', async () => {
    const project = projectOf(
      {a: serving(''), b: serving("console.log('late');"), c: serving("throw new Error('late');")},
      {...BY_NAME, mode: ['--maxWorkers=1', IN_WORKERS[1]]},
    );
    await project.run();
    const late = expect.stringContaining('a callback that threw, logged or exited');
    expect(await project.run()).toEqual({a: 'reused', b: late, c: late});
    expect([project.last.status, (await project.runPlain()).status]).toEqual([0, 0]);
  });
});

test('the summary counts the reasons, and its settings make the files reusable', async () => {
  const project = projectOf(
    {
      ...each({a: 1, b: 1, c: 1}, 'process.env.BUILD_ID + process.env.JOB;'),
      ...each({d: 1, e: 1}, `require(${SWC});`),
      f: "require('./f');",
      g: "require('./g');",
      h: '',
    },
    {files: {'f.js': '', 'g.js': ''}, options: {reuse: {ignoreEnv: ['OLD']}}},
  );
  await project.run([], {BUILD_ID: '1'});
  project.write({'f.js': '// Edited.', 'g.js': '// Edited.'});
  await project.run([], {BUILD_ID: '2', JOB: '2'});
  const lines = project.last.stdout.match(/^Ran: .*/gm);
  expect(lines).toEqual([
    "Ran: 3 files: the variables BUILD_ID, JOB changed. If that makes no difference to any test, set reuse: {ignoreEnv: ['OLD', 'BUILD_ID', 'JOB']}",
    "Ran: 2 files: it cannot be reused: it loaded the native add-on of @swc/core. If its native code only computes, set reuse: {trustAddOns: ['@swc/core']}",
    expect.stringMatching(/^Ran: 1 file \(and 1 for other reasons\): [fg]\.js changed$/),
  ]);
  const page = await openPage(path.join(project.dir, 'report.html'));
  await expectText(page, '[data-section=reuse]', '2 test files can never be reused, and took');
  await expectText(page, '[data-section=reuse]', '3 test files');

  const pasted = lines.slice(0, 2).map(line => new Function(`return {${line.split(', set ')[1]}}`)().reuse);
  project.configure({jsonFile: 'out.json', reuse: Object.assign({}, ...pasted)});
  await project.run([], {BUILD_ID: '3', JOB: '3'});
  expect(new Set(Object.values(await project.run([], {BUILD_ID: '4'})))).toEqual(new Set(['reused']));
});

longTest(
  "a trusted add-on's own file is an input, and a variable that Node reads gets no remedy",
  async () => {
    const project = projectOf(
      {a: "require('./node_modules/native-linux-x64/a.node');"},
      {
        files: {'node_modules/native-linux-x64/package.json': {name: 'native-linux-x64'}},
        options: {reuse: {trustAddOns: ['native']}},
      },
    );
    const addOn = Object.keys(Module._cache).find(file => file.endsWith('.node'));
    const copy = path.join(project.dir, 'node_modules/native-linux-x64/a.node');
    cpSync(addOn, copy);
    await project.run();
    expect(await project.run()).toEqual({a: 'reused'});
    expect(await project.run([], {TZ: 'Asia/Tokyo'})).toEqual({a: 'the variable TZ changed'});
    expect(project.last.stdout).not.toContain('ignoreEnv');
    project.write({'node_modules/native-linux-x64/a.node': 'broken'});
    await project.run();
    expect(project.last.status).toBe(1);
  },
);

matrix([[IN_BAND], [IN_WORKERS]])(
  'under %s, an unchanged run starts no compiler, even for an untested file',
  async mode => {
    // What is written among Jest's own files in its cache is no obstacle to reuse.
    const STARTED = '../cache/jest-started';
    // Only a compiler that builds a program reads the standard library's types.
    const SPY = `const fs = require('fs'), {readFileSync} = fs;
    fs.readFileSync = function (file) {
      if (/lib\\.es5\\.d\\.ts$/.test(file) && /createProgram|synchronizeHostData/.test(stackNow())) fs.writeFileSync('${STARTED}', '');
      return readFileSync.apply(this, arguments);
    };
    function stackNow() { const limit = Error.stackTraceLimit; Error.stackTraceLimit = 99; const {stack} = new Error(); Error.stackTraceLimit = limit; return stack; }`;
    const project = projectOf(
      {},
      {
        files: {
          'spy.js': SPY,
          'a.test.ts': "import {a} from './src/a'; declare const test: any; test('t', () => void a);",
          'src/a.ts': 'export const a = 1;',
          'src/untested.ts': "import type {Size} from '../size'; export const size: Size = 1;",
          'size.ts': 'export type Size = number;',
        },
        config: {
          transform: {'\\.ts$': TS_JEST},
          collectCoverageFrom: ['src/*.ts'],
          transformIgnorePatterns: ['\\.js$'],
        },
        mode,
      },
    );
    const env = {NODE_OPTIONS: '--require ./spy.js'};
    async function expectRun(startsCompiler, coveredFiles) {
      rmSync(path.join(project.dir, STARTED), {force: true});
      const {a} = await project.run(['--coverage'], env);
      const {output} = project.last;
      const coverage = project.json('coverage/coverage-final.json');
      expect([project.has(STARTED), Object.keys(coverage).length]).toEqual([startsCompiler, coveredFiles]);
      await project.runPlain(['--coverage']);
      expect(coverage).toEqual(project.json('coverage/coverage-final.json'));
      return {a, output};
    }
    await expectRun(true, 2);
    await expectRun(false, 2);
    // Jest leaves out an untested file that has a type error.
    project.write({'size.ts': 'export type Size = string;'});
    expect(await expectRun(true, 1)).toEqual({
      a: 'reused',
      output: expect.stringContaining('Failed to collect coverage'),
    });
  },
);

longTest(
  "a file of one project is reused whether or not another project's transformer is loaded",
  async () => {
    const config = `const {runner, cacheDirectory, reporters} = require('./jest.config.json');
    const project = (name, transformer) => ({displayName: name, testMatch: ['**/' + name + '.test.js'], transform: {'test.js$': transformer}, runner, cacheDirectory});
    module.exports = {reporters, projects: ${JSON.stringify([
      ['a', require.resolve('@swc/jest')],
      ['b', TRANSFORMS['ts-jest'].transform['\\.[jt]s$']],
    ])}.map(each => project(...each))};`;
    const project = projectOf({a: '', b: ''}, {files: {'with.js': config}});
    await project.run(['--config=with.js', '--selectProjects=a']);
    expect(await project.run(['--config=with.js'])).toEqual({a: 'reused', b: 'there was no stored result'});
  },
);

longTest('the rerun command of a reused test runs it', async () => {
  const project = projectOf({a: ''});
  await project.run();
  await project.run();
  const page = await openPage(path.join(project.dir, 'report.html'), 'view=tests&q=a.test', {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await page.getByRole('button', {name: 'Copy rerun command'}).click();
  const command = await page.evaluate('navigator.clipboard.readText()');
  expect((await project.run(command.split(' ').slice(2))).a).toBe('--no-cache was given');
});

longTest(
  "workers' results are reused although the configuration has hooked the main process's resolver, as ts-node does",
  async () => {
    const config = `const Module = require('module'), {_resolveFilename} = Module;
    Module._resolveFilename = (name, ...rest) => _resolveFilename(name === 'value' ? 'other' : name, ...rest);
    module.exports = require('./jest.config.json');`;
    const files = {
      'with.js': config,
      'node_modules/value.js': '',
      'node_modules/other.js': '',
      'environment.js': environmentWith("require('value');"),
    };
    const project = projectOf(
      {a: ''},
      {files, config: {testEnvironment: './environment.js'}, mode: IN_WORKERS},
    );
    await project.run(['--config=with.js']);
    expect(await project.run(['--config=with.js'])).toEqual({a: 'reused'});
  },
);

longTest('no figure about time mixes reused files with those that ran', async () => {
  const project = projectOf(
    {
      a: 'await new Promise(done => setTimeout(done, 400));',
      b: 'await new Promise(done => setTimeout(done, 150));',
    },
    {options: {slowThreshold: 100}},
  );
  await project.run();
  project.write({'b.test.js': `${project.read('b.test.js')}\n`});
  await project.run();
  const {testFiles} = project.json('out.json');
  const [reusedMs, ranMs] = testFiles.map(file => file.tests[0].durationMs);
  expect(project.last.stdout).toContain(
    `- 'b.test.js' - 't': ${ranMs}ms\n- 'a.test.js' - 't': ${reusedMs}ms, reused\nAverage Test Execution Time: ${ranMs}ms (without reused files)`,
  );
  expect(project.read('report.html')).toMatch(/a\.test\.js \(1 test, reused, took \S+ when it ran\)/);
  const page = await openPage(path.join(project.dir, 'report.html'), 'view=speed');
  expect(await page.innerText('#app')).toContain('These figures are of the 1 test file that ran');
  expect(await page.locator('.ranking a[href*="a.test.js"]').count()).toBe(0);
});

longTest("only a file that uses the terminal's streams runs again in a worker, which has none", async () => {
  const project = projectOf(
    {
      a: 'process.stdout.clearLine(0);',
      b: "console.log('text');",
      c: 'void process.stdin;',
      d: "require('node:tty').isatty(1);",
    },
    {
      mode: [],
      files: {
        'terminal.js': 'if (!process.send) Object.assign(process.stdout, {isTTY: true, clearLine() {}});',
      },
    },
  );
  const env = {NODE_OPTIONS: '--require ./terminal.js'};
  await project.run(IN_BAND, env);
  const changed = 'the setting terminal changed';
  expect(await project.run(IN_WORKERS, env)).toEqual({a: changed, b: 'reused', c: changed, d: changed});
  expect(project.last.status).toBe(1);
});

longTest('FORCE_COLOR counts with the value that Jest gives its workers', async () => {
  const project = projectOf({a: "expect(process.env.FORCE_COLOR).toBe('3');", b: ''}, {mode: []});
  const env = {FORCE_COLOR: '3'};
  await project.run(IN_BAND, env);
  expect(await project.run(IN_WORKERS, env)).toEqual({
    a: expect.stringContaining('FORCE_COLOR'),
    b: 'reused',
  });
  expect(project.last.status).toBe(1);
});

longTest('a file that found no FORCE_COLOR runs again in a worker that has it', async () => {
  const project = projectOf(
    {a: 'expect(process.env.FORCE_COLOR).toBeUndefined();', b: ''},
    {mode: ['--colors']},
  );
  await project.run(IN_BAND);
  expect(await project.run(IN_WORKERS)).toEqual({a: expect.stringContaining('FORCE_COLOR'), b: 'reused'});
  expect(project.last.status).toBe(1);
  expect(await project.run(IN_BAND)).toMatchObject({b: 'reused'});
});

longTest(
  'a function from globalSetup, which a test has only in band, makes it run again in a worker',
  async () => {
    const project = projectOf(
      {a: 'makeUser();', b: ''},
      {
        mode: [],
        files: {'global.js': 'module.exports = () => void (globalThis.makeUser = () => 1);'},
        config: {globalSetup: './global.js'},
      },
    );
    await project.run(IN_BAND);
    expect(project.last.status).toBe(0);
    await project.run(IN_WORKERS);
    expect(project.last.status).toBe(1);
  },
);

longTest('a result from a verbose run, which lacks its logs, is reused only in another', async () => {
  const project = projectOf({a: "console.log('text');", b: ''});
  await project.run(['--verbose']);
  expect((await project.run(['--verbose'])).a).toBe('reused');
  expect(await project.run()).toEqual({a: 'the setting verbose changed', b: 'reused'});
});

longTest(
  'an entry of reuse.inputs may be a path that looks like a glob, and is named if it matches nothing',
  async () => {
    const project = projectOf(
      {a: ''},
      {
        files: {'app/(shop)/schema.sql': 'old'},
        options: {reuse: {inputs: ['app/(shop)/schema.sql', 'typo.sql']}},
      },
    );
    await project.run();
    project.write({'app/(shop)/schema.sql': 'new'});
    expect((await project.run()).a).toBe('app/(shop)/schema.sql changed');
    expect(project.last.stdout + project.last.stderr).toContain('typo.sql in reuse.inputs matches no file');
  },
);
