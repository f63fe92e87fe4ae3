import {chmodSync, readFileSync, rmSync, truncateSync, utimesSync, writeFileSync} from 'node:fs';
import {createServer} from 'node:net';
import path from 'node:path';
import {eventually, expectText, openPage} from '../../../support/browser';
import {longTest, matrix} from '../../../support/longTests';
import {TRANSFORMS} from '../../../support/project';
import {
  BY_NAME,
  each,
  environmentWith,
  filesIn,
  NO_CODE_CACHE,
  projectOf,
} from '../../../support/runnerProject';

test('every form of fs is an input, but what the file wrote itself is not', async () => {
  const READERS = {
    sync: "fs.readFileSync('data/a');",
    callback: "await new Promise(done => fs.readFile(Buffer.from('data/a'), done));",
    stream: "for await (const _ of fs.createReadStream('data/a'));",
    handle: "const handle = await require('fs/promises').open('data/a'); await handle.close();",
    blob: "await fs.openAsBlob('data/a');",
    envFile: "process.loadEnvFile('data/a');",
    stat: "fs.statSync('data/a');",
    listing: "fs.readdirSync('data', {recursive: true});",
    folder: "for await (const _ of await fs.promises.opendir('data'));",
    absent: "await fs.promises.access('data/b').catch(() => {});",
    copy: "fs.cpSync('data', fs.mkdtempSync(os.tmpdir() + '/copy'), {recursive: true});",
    link: "const link = fs.mkdtempSync(os.tmpdir() + '/link') + '/to'; fs.symlinkSync(__dirname + '/data', link); fs.readFileSync(link + '/a'); fs.unlinkSync(link);",
    spied:
      "const spy = jest.spyOn(fs, 'readFileSync'); fs.readFileSync('data/a'); expect(spy).toHaveBeenCalledTimes(1);",
  };
  const OTHERS = {
    temporary:
      "const file = (await fs.promises.mkdtemp(os.tmpdir() + '/own')) + '/a'; fs.writeFileSync(file, String(Math.random())); fs.readFileSync(file);",
    tidy: "fs.mkdirSync('out/deep', {recursive: true}); fs.writeFileSync('out/deep/a', ''); fs.rmSync('out', {recursive: true});",
    server:
      "const server = require('http').createServer((_, response) => response.end()); await new Promise(done => server.listen(0, '127.0.0.1', done)); await fetch('http://127.0.0.1:' + server.address().port); server.closeAllConnections(); await new Promise(done => server.close(done));",
  };
  const project = projectOf({...READERS, ...OTHERS}, {files: {'data/a': '1'}});
  const env = {TMPDIR: path.dirname(project.dir)};
  expect(await project.run([], env)).toEqual(each({...READERS, ...OTHERS}, 'there was no stored result'));
  expect(project.last.stdout).toMatch(
    /Reused: 0 of 16 test files. For each: there was no stored result\n.*PASSED/s,
  );
  // A fresh checkout has the same content with other times.
  project.write({'data/a': '1', 'unrelated.js': ''});
  expect(await project.run([], env)).toEqual(each({...READERS, ...OTHERS}, 'reused'));
  project.write({'data/a': '22', 'data/b': ''});
  expect(await project.run([], env)).toEqual({
    ...each(READERS, expect.stringContaining('data')),
    ...each(OTHERS, 'reused'),
  });
});

test('a file that cannot be tracked, or whose result is flawed, always runs and says why', async () => {
  const server = createServer(socket => socket.end());
  await new Promise(resolve => server.listen(0, '127.0.0.1', resolve));
  const CASES = {
    process: ["require('child_process').execSync('true');", 'it started a process'],
    child: [
      "await new Promise(done => require('child_process').exec('true', done));",
      'it started a process',
    ],
    thread: [
      "await new (require('worker_threads').Worker)('', {eval: true}).terminate();",
      'it started a thread',
    ],
    addOn: [
      `require(${JSON.stringify(require.resolve('@swc/core'))});`,
      'it loaded the native add-on of @swc/core',
    ],
    connection: [
      `await new Promise(done => net.connect(${server.address().port}, '127.0.0.1').resume().on('close', done));`,
      'it connected to 127.0.0.1',
    ],
    litter: ["fs.writeFileSync('litter', '');", 'it changed litter'],
    timer: ['setTimeout(() => {}, 200);', 'it left a timeout of 200ms open'],
    signal: ['AbortSignal.timeout(60_000);', 'it left a timeout of 60s open'],
    unreferencedPromise: [
      "require('timers/promises').setTimeout(60_000, 0, {ref: false});",
      'it left a timeout of 60s open',
    ],
    boundToNode: [
      "setTimeout(require('events').prototype.emit.bind(process, 'late'), 60_000).unref();",
      'it left a timeout of 60s open',
    ],
    generated: [
      `fs.mkdirSync('made'); fs.writeFileSync('made/x.js', "try { require('../optional'); } catch {}");
        require('./made/x'); fs.rmSync('made', {recursive: true});`,
      'it wrote a module whose import failed',
    ],
    outerCallback: ['setTimeout(process.exit, 60_000).unref();', 'it left a timeout of 60s open'],
    unreferenced: ['setTimeout(() => {}, 60_000).unref();', 'it left a timeout of 60s open'],
    port: [
      `await new Promise(done => net.createServer().on('error', done).listen(${server.address().port}, '127.0.0.1'));`,
      'it used the fixed port',
    ],
    coreModule: ["require('node:trace_events');", 'it loaded node:trace_events'],
    job: [
      "require('crypto').pbkdf2('a', 'b', 400000, 32, 'sha512', () => {});",
      'it ended before one of its asynchronous calls did',
    ],
    marked: ['\n// @no-reuse\n', 'it is marked @no-reuse'],
    device: ["fs.closeSync(fs.openSync('/dev/zero', 'r'));", 'not an ordinary file'],
    seed: ['jest.getSeed();', "it uses Jest's seed"],
  };
  const project = projectOf(Object.fromEntries(Object.entries(CASES).map(([name, [body]]) => [name, body])), {
    files: {
      'flaky.test.js': "jest.retryTimes(1); let tries = 0; test('t', () => expect(tries++).toBe(1));",
      'obsolete.test.js': "test('t', () => {});",
      '__snapshots__/obsolete.test.js.snap':
        '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n\nexports[`old 1`] = `1`;\n',
    },
  });
  try {
    expect((await project.run()).seed).toBe('there was no stored result');
    expect(await project.run()).toEqual({
      ...Object.fromEntries(
        Object.entries(CASES).map(([name, [, why]]) => [name, expect.stringContaining(why)]),
      ),
      flaky: 'it cannot be reused: it was flaky',
      obsolete: 'it cannot be reused: it has obsolete snapshots',
    });
  } finally {
    server.close();
  }
});

longTest('flags and options that make every file run', async () => {
  const project = projectOf({a: "require('./lib');"}, {files: {'lib.js': 'exports.a = 1;'}});
  const why = async (...args) => (await project.run(...args)).a;
  await why();
  expect(await why(['--coverage'])).toBe('there was no stored result with coverage');
  for (const flag of ['--no-cache', '-u', '--randomize', '--detectOpenHandles']) {
    expect(await why([flag])).toBe(`${flag} was given`);
  }
  expect(await why(['-t', 't'])).toBe('-t was given');
  expect(await why([], {JEST_DEBRIEF_REUSE: 'false'})).toBe('reuse is false');
  expect(await why([], {JEST_DEBRIEF_REUSE: '{"maxAgeHours": 0}'})).toBe(
    'its stored result was older than 0 hours',
  );
  expect([await why(), await why(['--coverage'])]).toEqual(['reused', 'reused']);
  expect(await why(['--testTimeout=99'])).toBe('the setting testTimeout changed');
  expect((await project.jest(['--reporters=default'])).stderr).toContain(
    "needs 'jest-debrief' among the reporters",
  );
});

longTest('variables and listed files are inputs, and the store holds no value', async () => {
  const project = projectOf(
    {a: 'process.env.TOKEN + process.env.NOISE_A;', b: 'process.env.GITHUB_SHA;'},
    {options: {reuse: {inputs: ['schema/*'], ignoreEnv: ['NOISE_*']}}},
  );
  await project.run([], {TOKEN: 'hunter2', GITHUB_SHA: 'hunter2', NOISE_A: '1'});
  expect(filesIn(project.store).filter(file => readFileSync(file, 'utf8').includes('hunter2'))).toEqual([]);
  expect(await project.run([], {TOKEN: 'hunter2', NOISE_B: '2'})).toEqual({
    a: 'reused',
    b: 'the variable GITHUB_SHA changed',
  });
  expect((await project.run()).a).toBe('the variable TOKEN changed');
  project.write({'schema/a.sql': ''});
  expect((await project.run()).a).toBe('schema/a.sql was added');
});

longTest(
  'the code of an environment counts with what it loads and reads, for each file that uses it',
  async () => {
    const environment = `const {TestEnvironment} = require(${JSON.stringify(require.resolve('jest-environment-node'))});
    const loaded = require('./helper') + require('fs').readFileSync(__dirname + '/value');
    module.exports = class extends TestEnvironment { async setup() { await super.setup(); this.global.value = loaded; } };`;
    const using = "/** @jest-environment ./environment.js */\ntest('t', () => expect(value).toBe('ab'));";
    const project = projectOf(
      {plain: ''},
      {
        files: {
          'environment.js': environment,
          'helper.js': "module.exports = 'a';",
          value: 'b',
          'a.test.js': using,
          'b.test.js': using,
        },
      },
    );
    await project.run();
    project.write({'helper.js': "module.exports = 'a' + '';"});
    expect(await project.run()).toEqual({a: 'helper.js changed', b: 'helper.js changed', plain: 'reused'});
    project.write({value: 'x'});
    expect(await project.run()).toEqual({a: 'value changed', b: 'value changed', plain: 'reused'});
    expect(project.last).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('- value: an input of a.test.js that has changed since it last passed'),
    });
  },
);

longTest("Babel's configuration counts, and so do the types that ts-jest checks, however deep", async () => {
  const tsJest = [
    TRANSFORMS['ts-jest'].transform['\\.[jt]s$'][0],
    {tsconfig: {types: [], skipLibCheck: true, lib: ['es5']}},
  ];
  const project = projectOf(
    {babel: ''},
    {
      files: {
        'typed.test.ts':
          "import type {A} from './a'; declare const test: any; const value: A = 1; test('t', () => {});",
        'a.ts': "export type {A} from './b';",
        'b.ts': "export type {A} from './c';",
        'c.ts': 'export type A = number;',
      },
      config: {transform: {'\\.ts$': tsJest, '\\.js$': require.resolve('babel-jest')}},
    },
  );
  await project.run();
  utimesSync(path.join(project.dir, 'a.ts'), 1, 1);
  expect(await project.run()).toEqual({babel: 'reused', typed: 'reused'});
  project.write({'c.ts': 'export type A = number | string;', 'unrelated.ts': 'export const a = 1;'});
  expect(await project.run()).toEqual({
    babel: 'reused',
    typed: 'the types changed for a module that it loads',
  });
  project.write({'unrelated.ts': 'export const a = 2;'});
  expect(await project.run()).toEqual({babel: 'reused', typed: 'reused'});
  project.write({'.babelrc': {comments: false}});
  expect((await project.run()).babel).toBe('.babelrc was added');
});

longTest(
  'a failure with the same inputs ends the reuse, and a damaged store only costs a rerun',
  async () => {
    const project = projectOf(
      {a: "require('./lib'); expect(process.env.LUCK).toBeUndefined();"},
      {files: {'lib.js': 'exports.a = 1;'}, options: {reuse: {ignoreEnv: ['LUCK']}}},
    );
    await project.run(['--coverage']);
    await project.run(['--no-cache'], {LUCK: 'bad'});
    expect((await project.run(['--coverage'])).a).toContain('it failed the last time');
    const coverage = project.read('coverage/coverage-final.json');
    // An entry, a list of inputs, a result and the maps of coverage.
    for (const mark of ['"outcome"', '"fingerprint"', '"testResults"', '"statementMap"']) {
      const files = filesIn(project.store).filter(file => readFileSync(file, 'utf8').includes(mark));
      expect(files).not.toEqual([]);
      for (const file of files) writeFileSync(file, `${readFileSync(file, 'utf8')} `);
      expect((await project.run(['--coverage'])).a).not.toBe('reused');
      expect([project.last.status, project.read('coverage/coverage-final.json')]).toEqual([0, coverage]);
      expect((await project.run(['--coverage'])).a).toBe('reused');
    }
    rmSync(project.store, {recursive: true});
    writeFileSync(project.store, '');
    expect([(await project.run()).a, project.last.status]).toEqual([
      expect.stringContaining('the store cannot be written to'),
      0,
    ]);
  },
);

longTest('a full disk only costs a rerun', async () => {
  const FULL_DISK = `const fs = require('fs'), {openSync, writeSync} = fs, inStore = new Set();
    fs.openSync = (file, ...rest) => {
      const descriptor = openSync(file, ...rest);
      inStore[new RegExp(process.env.FULL).test(file) ? 'add' : 'delete'](descriptor);
      return descriptor;
    };
    fs.writeSync = (descriptor, ...rest) => {
      if (inStore.has(descriptor)) throw new Error('ENOSPC: no space left on device');
      return writeSync(descriptor, ...rest);
    };`;
  const project = projectOf(
    {a: "require('./lib');"},
    {files: {'lib.js': 'exports.a = 1;', 'fullDisk.js': FULL_DISK}, options: {reuse: {ignoreEnv: ['FULL']}}},
  );
  const runWithFull = async part => {
    const env = {NODE_OPTIONS: '--require ./fullDisk.js', FULL: `cache.jest-debrief-.*${part}`};
    const {a} = await project.run(['--coverage'], env);
    expect(project.last.status).toBe(0);
    return a;
  };
  expect(await runWithFull('-\\d+.\\w{32}$')).toContain('its inputs could not be recorded');
  expect(await runWithFull('shared')).toContain('ENOSPC');
  expect(await runWithFull('reuse.runs')).toContain('ENOSPC');
  expect(await runWithFull('nothing')).toBe('there was no stored result');
  expect(await runWithFull('reuse.(runs|shared)')).toBe('reused');
});

longTest('what has passed before --bail ends the run is kept', async () => {
  // Without timings, Jest starts with the largest file.
  const project = projectOf({passes: `// ${'long '.repeat(20)}\n`, fails: 'throw new Error();'});
  await project.run(['--bail']);
  expect((await project.run()).passes).toBe('reused');
});

longTest('no more workers start than there are files to run, and they see the real maxWorkers', async () => {
  const project = projectOf(
    {a: 'expect(maxWorkers).toBe(3);', b: ''},
    {
      files: {
        'count.js': "if (process.send) console.log('A worker has started');",
        'environment.js': `module.exports = class extends require(${JSON.stringify(require.resolve('jest-environment-node'))}).default {
          constructor(...args) { super(...args); this.global.maxWorkers = args[0].globalConfig.maxWorkers; }
        };`,
      },
      config: {testEnvironment: './environment.js', workerIdleMemoryLimit: '4GB'},
    },
  );
  const env = {...NO_CODE_CACHE, NODE_OPTIONS: '--require ./count.js'};
  const {status, stdout} = await project.jest(['--maxWorkers=3'], {env});
  expect([status, stdout.match(/A worker has started/g).length]).toEqual([0, 2]);
});

longTest('two runs at once both keep their results, and each map is stored once', async () => {
  const project = projectOf(
    {a: "require('./lib');", b: "require('./lib');"},
    {files: {'lib.js': 'exports.a = 1;'}},
  );
  const maps = () =>
    filesIn(project.store).filter(file => readFileSync(file, 'utf8').includes('statementMap'));
  await Promise.all(
    ['a.test', 'b.test'].map(name =>
      project.jest([name, '--coverage', '--coverageReporters=none'], {env: NO_CODE_CACHE}),
    ),
  );
  expect(await project.run(['--coverage'])).toEqual({a: 'reused', b: 'reused'});
  expect(maps()).toHaveLength(1);
});

test('a reused file keeps its logs, is marked on the page and in a merge, and is no evidence for the history', async () => {
  const project = projectOf(
    {a: "console.log('kept'); require('./lib');", b: ''},
    {
      files: {'lib.js': 'exports.a = 1;'},
      options: {historyFile: 'history.json', fastCoverage: true},
      config: {setupFilesAfterEnv: ['jest-debrief/setup'], testSequencer: 'jest-debrief/sequencer'},
    },
  );
  await project.run(['--coverage']);
  project.write({'b.test.js': "test('t', () => {});"});
  await project.run(['--coverage', '--shard=1/1']);
  const {stdout} = await project.debrief([
    'merge',
    'debrief-shards',
    '--json-file=out.json',
    '--history-file=history.json',
  ]);
  expect(stdout).toMatch(/Lines: 100% \(1\/1\).*Reused: 1 of 2 test files, which took \S+ when it ran/s);
  expect(project.json('out.json')).toMatchObject({
    warnings: [],
    counts: {passed: 2, reusedSuites: 1},
    testFiles: [
      {reused: true, phases: {tests: null}, tests: [{logs: [{message: 'kept'}], history: {runs: 1}}]},
      {reused: false, tests: [{history: {runs: 2}}]},
    ],
  });
  const page = await openPage(path.join(project.dir, 'report.html'));
  await expectText(page, '[data-section=reuse]', 'b.test.js changed');
  await page.keyboard.press('2');
  await expectText(page, '.row.file', 'a.test.js reused');
  await page.click('.chip:has-text("Reused 1")');
  await eventually(async () => expect(await page.locator('.row.file').count()).toBe(1));
});

longTest(
  "globalSetup's code, what an environment keeps from its setup, a folder that is written to and colours are inputs",
  async () => {
    const environment = `const {TestEnvironment} = require(${JSON.stringify(require.resolve('jest-environment-node'))});
    let kept;
    module.exports = class extends TestEnvironment { async setup() { await super.setup(); kept ??= await import('./value.mjs'); } };`;
    const project = projectOf(
      {a: '', b: "fs.writeFileSync('out/t', ''); fs.unlinkSync('out/t');"},
      {
        files: {
          'environment.js': environment,
          'value.mjs': '',
          'global.js': "module.exports = async () => require('./seed');",
          'seed.js': '',
          'out/.gitkeep': '',
        },
        config: {testEnvironment: './environment.js', globalSetup: './global.js'},
      },
    );
    await project.run();
    for (const name of ['seed.js', 'value.mjs']) {
      project.write({[name]: '// Edited.'});
      expect(await project.run()).toEqual({a: `${name} changed`, b: `${name} changed`});
    }
    rmSync(path.join(project.dir, 'out'), {recursive: true});
    expect(await project.run()).toEqual({a: 'reused', b: 'out was deleted'});
    expect((await project.run(['--colors'])).a).toBe('the setting colors changed');
  },
);

describe('an environment', () => {
  const testIn = name => `/**\n * @jest-environment ./${name}\n */\ntest('t', () => {});`;
  const READER = {'reader.js': "require('fs').readFileSync(`${__dirname}/flags`);", flags: ''};

  longTest(
    'is looked for again, and shares what it keeps with later files and other environments',
    async () => {
      const keeps = "handleTestEvent() { kept ??= require('fs').readFileSync('kept'); }";
      const files = {
        ...READER,
        'one/index.js': environmentWith("require('../reader'); let kept;", keeps),
        'two.js': environmentWith("require('./reader');"),
        'a.test.js': testIn('one'),
        'b.test.js': testIn('one'),
        'c.test.js': testIn('two'),
        kept: '',
      };
      const project = projectOf({}, {files});
      await project.run();
      project.write({flags: 'edited'});
      expect(await project.run()).toEqual(each({a: 1, b: 1, c: 1}, 'flags changed'));
      project.write({kept: 'edited'});
      expect(await project.run()).toMatchObject({a: 'kept changed', b: 'kept changed'});
      project.write({'one.js': environmentWith('')});
      expect((await project.run()).a).toMatch(
        /^the test environment '.\/one' leads elsewhere|^one\.js was added/,
      );
    },
  );

  test('that uses a module which may have read files before tracking began always runs', async () => {
    const files = {
      ...READER,
      'global.js': "require('./reader'); module.exports = () => {};",
      'one.js': environmentWith("require('./reader');"),
    };
    const project = projectOf(
      {a: ''},
      {files, config: {testEnvironment: './one.js', globalSetup: './global.js'}},
    );
    expect((await project.run()).a).toContain('uses reader.js, which ran before tracking began');
  });
});

longTest(
  "permissions, Jest's arguments, a file's times, and other files in the cache are inputs",
  async () => {
    const project = projectOf(
      {
        mode: "fs.statSync('key');",
        colors: `require(${JSON.stringify(require.resolve('chalk'))});`,
        args: 'process.argv[2];',
        times: "fs.statSync('dated').mtimeMs;",
        cached: "fs.readFileSync('../cache/own');",
      },
      {files: {key: '', dated: '', '../cache/own': ''}},
    );
    await project.run();
    chmodSync(path.join(project.dir, 'key'), 0o641);
    project.write({'../cache/own': 'edited'});
    utimesSync(path.join(project.dir, 'dated'), 1, 1);
    expect(await project.run(['--ci'])).toEqual({
      mode: 'key changed',
      colors: 'reused',
      args: "it reads Jest's arguments, which changed",
      times: 'the times of dated changed',
      cached: '../cache/own changed',
    });
  },
);

test('a function in the configuration makes every file run', async () => {
  const config = "module.exports = {...require('./jest.config.json'), globals: {TextEncoder, now() {}}};";
  const project = projectOf({a: ''}, {files: {'with.js': config}});
  expect((await project.run(['--config=with.js'])).a).toContain('a value that is not plain data');
  project.write({'with.js': config.replace(', now() {}', '')});
  expect((await project.run(['--config=with.js'])).a).toBe('there was no stored result');
});

describe('a file whose callback comes after its end is not reused', () => {
  const later = work => `require('crypto').pbkdf2('a', 'b', 400000, 32, 'sha512', () => { ${work} });`;

  matrix([
    ['throws', later("throw new Error('late');")],
    ['logs', later("console.log('late');")],
  ])('if that %s', async (_, body) => {
    const project = projectOf({a: body});
    for (let i = 0; i < 2; i++) {
      expect((await project.run()).a).not.toBe('reused');
      expect(project.last.status).toBe(1);
    }
  });

  longTest('if that opens a handle', async () => {
    const project = projectOf(
      {a: 'fs.promises.readFile(__filename).then(() => setInterval(() => {}, 1000));'},
      {options: {failOnOpenHandles: true}, config: {setupFilesAfterEnv: ['jest-debrief/setup']}},
    );
    await project.run(['--forceExit']);
    expect((await project.run(['--forceExit'])).a).toContain(
      'it ended before one of its asynchronous calls did',
    );
    expect(project.last.status).toBe(1);
  });
});

test('a variable counts only for the files that read it, in any way', async () => {
  const READERS = {
    byName: "process.env['MO' + 'DE'];",
    inOperator: "'MODE' in process.env;",
    own: "Object.hasOwn(process.env, 'MODE');",
    copy: '({...process.env});',
    oneByOne: 'Reflect.ownKeys(process.env).map(name => Object.getOwnPropertyDescriptor(process.env, name));',
    descriptors: 'Object.getOwnPropertyDescriptors(process.env);',
    clone: 'try { structuredClone({env: process.env}); } catch {}',
    matcher: "expect(process.env).toHaveProperty('MODE');",
  };
  const project = projectOf({
    ...READERS,
    none: '',
    names: 'Object.keys(process.env);',
    absent: 'process.env.LATER;',
    debug: `require(${JSON.stringify(require.resolve('debug'))});`,
  });
  const github = {CI: 'true', GITHUB_ACTIONS: 'true'};
  await project.run([], {...github, MODE: 'a', GITHUB_EVENT_NAME: 'push'});
  const changed = {...github, MODE: 'b', GITHUB_EVENT_NAME: 'pull_request'};
  expect(await project.run([], changed)).toEqual({
    ...each(READERS, expect.stringMatching(/^the variables? (\w+, )*MODE changed$/)),
    ...each({none: 1, names: 1, absent: 1, debug: 1}, 'reused'),
  });
  expect(await project.run([], {...changed, LATER: ''})).toMatchObject({
    none: 'reused',
    byName: 'reused',
    debug: 'reused',
    names: 'the variable LATER changed',
    absent: 'the variable LATER changed',
  });
});

test('the store holds no text of a data file, and no error of a test', async () => {
  const dotenv = `for (const line of fs.readFileSync('.env', 'utf8').split('\\n')) {
    const [name, value] = line.split('=');
    if (!Object.hasOwn(process.env, name)) process.env[name] = value;
  }`;
  const project = projectOf(
    {
      passes: `${dotenv} process.env[process.env.NPM_TOKEN]; fs.existsSync(process.env.NPM_TOKEN); fs.readFileSync('ids.csv');`,
      fails: `${dotenv} throw new Error(process.env.NPM_TOKEN);`,
    },
    {files: {'.env': 'NPM_TOKEN=npm_hunter2', 'ids.csv': 'JOB_0000001\nJOB_0000002'}},
  );
  await project.run();
  expect(await project.run()).toEqual({passes: 'reused', fails: 'it failed the last time'});
  expect(filesIn(project.store).filter(file => /hunter2|JOB_0/.test(readFileSync(file, 'utf8')))).toEqual([]);
});

longTest('a large fixture is hashed in bounded memory', async () => {
  const FIXTURE_BYTES = 500e6;
  const project = projectOf(
    {a: "fs.closeSync(fs.openSync('large'));"},
    {
      files: {
        large: '',
        'peak.js': "process.on('exit', () => console.log('Peak', process.resourceUsage().maxRSS));",
      },
    },
  );
  truncateSync(path.join(project.dir, 'large'), FIXTURE_BYTES);
  for (const expected of ['there was no stored result', 'reused']) {
    expect((await project.run([], {NODE_OPTIONS: '--require ./peak.js'})).a).toBe(expected);
    expect(/Peak (\d+)/.exec(project.last.stdout)[1] * 1024).toBeLessThan(FIXTURE_BYTES / 2);
  }
});

matrix([
  ["process.binding('fs').readFaster = () => {};", 'it has fs.readFaster, which is not known'],
  ["require('fs').promises.readFile = async () => '';", 'fs.promises.readFile goes unheard'],
])('reuse is off on a Node that fails the self-check: %s', async (change, fault) => {
  const project = projectOf({a: ''}, {files: {'laterNode.js': change}});
  for (let i = 0; i < 2; i++) await project.run([], {NODE_OPTIONS: '--require ./laterNode.js'});
  expect(project.last.stdout).toContain(
    `Reused: 0 of 1 test file. For each: Node ${process.version} cannot be tracked, because ${fault}`,
  );
  expect(project.last.status).toBe(0);
});

longTest('other reporters get the same events for a reused file as for one that runs', async () => {
  const project = projectOf(
    {},
    {
      files: {
        ...BY_NAME.files,
        'a.test.js':
          "describe('d', () => { test('runs', () => {}); test.skip('skipped', () => {}); test.todo('todo'); });",
        'b.test.js': "test('other', () => {});",
        'events.js': `module.exports = class {
          events = [];
          onTestFileStart(test) { this.events.push(['file', test.path]); }
          onTestCaseStart(test, {fullName, ancestorTitles}) { this.events.push(['start', test.path, fullName, ancestorTitles]); }
          onTestCaseResult(test, {fullName, status}) { this.events.push([status, test.path, fullName]); }
          onRunComplete() { require('fs').writeFileSync('events.json', JSON.stringify(this.events)); }
        };`,
      },
      config: {...BY_NAME.config, reporters: [['jest-debrief', {jsonFile: 'out.json'}], './events.js']},
    },
  );
  await project.run();
  expect(await project.run()).toEqual({a: 'reused', b: 'reused'});
  const replayed = project.json('events.json');
  await project.runPlain();
  expect(replayed).toEqual(project.json('events.json'));
});

longTest('no test can tell that its variables, arguments and files are observed', async () => {
  const LOOKS = `const {Worker} = require('worker_threads');
    const outcome = look => { try { return look(); } catch (error) { return error.name; } };
    const stats = fs.statSync('package.json');
    const seen = [
      outcome(() => structuredClone(process.env).SHOWN),
      outcome(() => structuredClone(new Map([['argv', process.argv]])).get('argv').length > 0),
      outcome(() => structuredClone(new (class { env = process.env; })()).env.SHOWN),
      outcome(() => structuredClone({argv: process.argv}).argv.length > 0),
      outcome(() => require('v8').serialize(process.argv).length > 0),
      await outcome(() => new Worker('', {eval: true, workerData: {argv: process.argv}}).terminate().then(() => 'started')),
      outcome(() => (jest.replaceProperty(process.env, 'SHOWN', 'replaced'), process.env.SHOWN)),
      outcome(() => (jest.replaceProperty(process, 'argv', ['x']), process.argv)),
      outcome(() => ((process.env.NUMBER = 1), [process.env.NUMBER, delete process.env.NUMBER, 'NUMBER' in process.env])),
      Object.keys(process.env).sort(),
      Object.keys(process),
      [process.env, process.argv].map(each => Object.prototype.toString.call(each)),
      Object.getPrototypeOf(process.argv) === Object.getPrototypeOf(process.execArgv),
      require('util').inspect(process.env).includes("SHOWN: 'replaced'"),
      JSON.stringify(stats),
      require('util').inspect(stats),
      require('util').isDeepStrictEqual(stats, fs.statSync('package.json')),
      [fs.opendir, fs.readFile, structuredClone].map(f => [f.name, f.length]),
      Reflect.ownKeys(globalThis).map(String).sort(),
    ];
    fs.writeFileSync('seen.json', JSON.stringify(seen));`;
  const project = projectOf({a: LOOKS});
  await project.runPlain([], {SHOWN: 'yes'});
  const plain = project.json('seen.json');
  await project.run([], {SHOWN: 'yes'});
  expect([project.last.status, project.json('seen.json')]).toEqual([0, plain]);
});
