import {readFileSync, rmSync, truncateSync} from 'node:fs';
import path from 'node:path';
import {longTest, matrix} from '../../../support/longTests';
import {BY_NAME, filesIn, IN_BAND, IN_WORKERS, projectOf, testFileOf} from '../../../support/runnerProject';

/** The variable stands for the clock or chance, which the runner cannot see. */
const NEEDS_LUCK = 'expect(process.env.LUCK).toBeUndefined();';
const UNLUCKY = {LUCK: 'bad'};
const FOR_COMPANY = 'another file had failed beside or after it';

const REVERSED = BY_NAME.files['byName.js'].replace('a.path < b.path', 'a.path > b.path');

const inOrder = (bodies, more) =>
  projectOf(bodies, {...BY_NAME, options: {reuse: {ignoreEnv: ['LUCK']}}, ...more});
const countsOf = project => project.json('out.json').counts;

test('a file that fails only after another one keeps failing, although it passes alone', async () => {
  const project = inOrder({a: 'os.stub = true;', b: 'expect(os.stub).toBeUndefined();', c: ''});
  await project.run();
  for (let i = 0; i < 2; i++) {
    expect(await project.run()).toEqual({a: FOR_COMPANY, b: 'it failed the last time', c: 'reused'});
    expect([project.last.status, countsOf(project)]).toMatchObject([1, {suites: 3, passed: 2, failed: 1}]);
  }
});

longTest('a pass without the files that it failed after does not end the failure', async () => {
  const project = inOrder({a: 'os.stub = true;', b: 'expect(os.stub).toBeUndefined();'});
  await project.run();
  expect((await project.run(['b.test'])).b).toContain('files that are not in this run');
  expect([project.last.status, countsOf(project).flaky]).toEqual([0, 0]);
  await project.run();
  expect(project.last.status).toBe(1);
});

test('a file that passes in the same company is flaky', async () => {
  const project = inOrder({a: '', b: NEEDS_LUCK, c: ''});
  await project.run([], UNLUCKY);
  expect(await project.run()).toEqual({a: FOR_COMPANY, b: 'it cannot be reused: it was flaky', c: 'reused'});
  expect(project.last).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Flaky.*b\.test\.js.*with the same inputs/s),
  });
  expect(countsOf(project)).toMatchObject({tests: 3, flaky: 1});
  await project.run();
  expect(await project.run()).toEqual({a: 'reused', b: 'reused', c: 'reused'});
});

longTest('a failure in an earlier run does not fail this one for failOnFlaky', async () => {
  const project = inOrder({a: NEEDS_LUCK}, {options: {reuse: {ignoreEnv: ['LUCK']}, failOnFlaky: true}});
  await project.run([], UNLUCKY);
  await project.run();
  expect([project.last.status, countsOf(project).flaky]).toEqual([0, 1]);
});

longTest(
  'a run of another state does not end the failure of a file whose inputs are not all known',
  async () => {
    const failing = "require('child_process').execSync('true'); expect(os.stub).toBeUndefined();";
    const project = inOrder({a: 'os.stub = true;', b: failing});
    await project.run();
    project.write({'b.test.js': testFileOf('')});
    await project.run();
    project.write({'b.test.js': testFileOf(failing)});
    await project.run();
    expect(project.last.status).toBe(1);
  },
);

longTest(
  'a failure alone in a run that is not observed, as under a debugger, keeps the earlier company',
  async () => {
    const project = inOrder({a: 'os.stub = true;', b: `expect(os.stub).toBeUndefined(); ${NEEDS_LUCK}`});
    await project.run();
    await project.run(['b.test', '--detectOpenHandles'], UNLUCKY);
    expect(project.last.status).toBe(1);
    expect((await project.run()).a).toBe(FOR_COMPANY);
    expect(project.last.status).toBe(1);
  },
);

longTest(
  'under failOnFlaky, a file that needs a retry only after another one keeps failing the run',
  async () => {
    const b =
      "jest.retryTimes(1); test('t', () => { const os = require('os'), {stub} = os; delete os.stub; expect(stub).toBeUndefined(); });";
    const project = inOrder(
      {a: 'os.stub = true;'},
      {files: {...BY_NAME.files, 'b.test.js': b}, options: {failOnFlaky: true}},
    );
    for (let i = 0; i < 2; i++) {
      await project.run();
      expect([project.last.status, countsOf(project)]).toMatchObject([1, {failed: 0, flaky: 1}]);
    }
  },
);

longTest('a failure keeps its company when it is older than maxAgeHours', async () => {
  const project = inOrder({a: 'os.stub = true;', b: 'expect(os.stub).toBeUndefined();'});
  project.write({
    'clock.js': 'const {now} = Date; if (process.env.LUCK) Date.now = () => now() + 25 * 3600e3;',
  });
  const today = {NODE_OPTIONS: '--require ./clock.js'};
  await project.run([], today);
  await project.run(['a.test'], {...today, LUCK: 'tomorrow'});
  expect((await project.run([], {...today, LUCK: 'tomorrow'})).a).toBe(FOR_COMPANY);
  expect(project.last.status).toBe(1);
});

longTest('in workers, the files that ran at the same time run again', async () => {
  const project = inOrder({a: '', b: NEEDS_LUCK}, {mode: IN_WORKERS});
  await project.run([], UNLUCKY);
  expect(await project.run()).toEqual({
    a: 'a file had failed while others were running',
    b: 'it cannot be reused: it was flaky',
  });
});

longTest('a failure that is being fixed makes no other file run', async () => {
  const project = inOrder({a: '', b: 'expect(1).toBe(2);'});
  await project.run();
  expect(await project.run()).toEqual({a: 'reused', b: 'it failed the last time'});
  project.write({'b.test.js': "test('t', () => {});"});
  expect(await project.run()).toEqual({a: 'reused', b: 'b.test.js changed'});
  expect([project.last.status, countsOf(project).flaky]).toEqual([0, 0]);
});

test('a run with reuse off checks what it would have reused', async () => {
  const project = inOrder({a: '', b: `require('./lib'); ${NEEDS_LUCK}`, c: ''});
  const audit = async env => {
    await project.run([], {JEST_DEBRIEF_REUSE: 'false', ...env});
    return project.json('out.json').reuseAudit;
  };
  for (const text of ['// First.', '// Second.']) {
    project.write({'lib.js': text});
    await project.run();
  }
  expect(project.json('out.json').reuseAudit).toBeNull();

  project.write({'c.test.js': "test('t', () => {});"});
  expect(await audit()).toEqual({checked: 2, missed: []});
  expect(project.last.stdout).toContain(
    'Reuse is off: checked 2 test files that could have been reused, and none failed',
  );

  expect(await audit(UNLUCKY)).toEqual({checked: 3, missed: ['b.test.js']});
  expect(project.last.stdout).toMatch(/b\.test\.js.*reuse would have missed this failure/);

  // Even its pass with other inputs no longer counts.
  project.write({'lib.js': '// First.'});
  expect((await project.run([], UNLUCKY)).b).not.toBe('reused');
});

longTest('a file that cannot be tracked runs only once, with its company', async () => {
  const project = projectOf(
    {a: '', b: `require('child_process').execSync('mkdir database'); ${NEEDS_LUCK}`},
    {
      files: {
        ...BY_NAME.files,
        'reset.js':
          "module.exports = () => require('fs').rmSync('database', {recursive: true, force: true});",
      },
      config: {...BY_NAME.config, globalSetup: './reset.js'},
      options: {reuse: {ignoreEnv: ['LUCK']}},
    },
  );
  await project.run([], UNLUCKY);
  expect((await project.run()).a).toBe(FOR_COMPANY);
  // The child process may have read something that has changed since.
  expect([project.last.status, countsOf(project).flaky]).toEqual([0, 0]);
  expect((await project.run()).a).toBe('reused');
});

longTest('a file that failed keeps its place behind one that writes what it needs', async () => {
  const project = inOrder({a: '', b: "fs.readFileSync('out.txt');"});
  await project.run();
  project.write({'a.test.js': testFileOf("fs.writeFileSync('out.txt', '');")});
  await project.run();
  expect([project.last.status, countsOf(project).flaky]).toEqual([0, 0]);
});

describe('two files that use one folder at the same time', () => {
  const USES_FOLDER =
    "fs.mkdirSync('scratch'); await new Promise(done => setTimeout(done, 4000)); fs.rmdirSync('scratch');";
  const colliding = () =>
    projectOf({a: USES_FOLDER, b: USES_FOLDER}, {mode: [], config: {testTimeout: 60_000}});

  async function expectToFailAgainAfter(runsBetween) {
    const project = colliding();
    const statuses = [];
    for (const args of [IN_WORKERS, ...runsBetween, IN_WORKERS]) {
      await project.run(args);
      statuses.push(project.last.status);
    }
    expect(statuses).toEqual([1, ...runsBetween.map(() => 0), 1]);
  }

  longTest('fail again in the next run', () => expectToFailAgainAfter([]));

  longTest('fail again after a run in band, in which they pass', () => expectToFailAgainAfter([IN_BAND]));
});

longTest('a pass with another seed is not flaky', async () => {
  const project = inOrder({a: NEEDS_LUCK});
  await project.run(['--randomize', '--seed=1'], UNLUCKY);
  await project.run(['--randomize', '--seed=2']);
  expect([project.last.status, countsOf(project).flaky]).toEqual([0, 0]);
});

longTest('a pass that writes the missing snapshot is not flaky', async () => {
  const project = inOrder({a: 'expect(1).toMatchSnapshot();'});
  await project.run(['--ci']);
  expect(project.last.status).toBe(1);
  await project.run(['-u']);
  expect([project.last.status, countsOf(project).flaky]).toEqual([0, 0]);
});

longTest('a file is not flaky if the one that made it fail has been mended', async () => {
  const project = inOrder({a: 'os.stub = true;', b: 'expect(os.stub).toBeUndefined();'});
  await project.run();
  project.write({'a.test.js': testFileOf('')});
  await project.run();
  expect([project.last.status, countsOf(project).flaky]).toEqual([0, 0]);
  expect(await project.run()).toEqual({a: 'reused', b: 'reused'});
});

longTest('no file of the company runs twice, and no later file runs before the repeat', async () => {
  const project = inOrder({
    a: 'expect(os.hasRun).toBeUndefined(); os.hasRun = true;',
    b: `expect(os.stub).toBeUndefined(); ${NEEDS_LUCK}`,
    c: '\n// @no-reuse\n os.stub = true;',
  });
  await project.run([], UNLUCKY);
  await project.run();
  expect([project.last.status, countsOf(project)]).toMatchObject([0, {suites: 3, flaky: 1}]);
});

longTest('a file that trips over its own first run is run only once the next time', async () => {
  const project = inOrder({a: '', b: `expect(os.hasRun).toBeUndefined(); os.hasRun = true; ${NEEDS_LUCK}`});
  await project.run([], UNLUCKY);
  await project.run();
  expect((await project.run()).a).toBe(FOR_COMPANY);
  expect(project.last.status).toBe(0);
});

describe('a file that fails after another keeps failing', () => {
  const FAILS = 'expect(os.stub).toBeUndefined();';
  const STARTS_PROCESS = "require('child_process').execSync('true');";

  async function expectToKeepFailing(project, runBetween) {
    await project.run(IN_BAND);
    await runBetween?.();
    for (let i = 0; i < 2; i++) {
      await project.run(IN_BAND);
      expect([project.last.status, countsOf(project).suites]).toEqual([1, 2]);
    }
  }

  longTest('if it has a test in quarantine', () =>
    expectToKeepFailing(
      inOrder(
        {a: 'os.stub = true;'},
        {
          files: {
            ...BY_NAME.files,
            'b.test.js': `${testFileOf(FAILS)} test('listed', () => {});`,
            'quarantine.json': {
              version: 1,
              tests: [{file: 'b.test.js', name: 'listed', until: '2999-01-01'}],
            },
          },
          options: {quarantineFile: 'quarantine.json'},
          mode: [],
        },
      ),
    ),
  );

  longTest('if it has passed ahead of that file with reuse off', () => {
    const project = inOrder({a: 'os.stub = true;', b: FAILS}, {mode: []});
    // Jest's own sequencer, too, puts a file first once it has failed.
    project.write({
      'byName.js': BY_NAME.files['byName.js'].replace(
        'a.path < b.path',
        'a.path < b.path === !process.env.REVERSED',
      ),
    });
    return expectToKeepFailing(project, async () => {
      await project.run(IN_BAND, {JEST_DEBRIEF_REUSE: 'false', REVERSED: '1'});
      expect([project.last.status, countsOf(project).flaky]).toEqual([0, 0]);
    });
  });

  longTest('if the entry of its failure is damaged', () => {
    const project = inOrder({a: 'os.stub = true;', b: FAILS}, {mode: []});
    return expectToKeepFailing(project, () =>
      truncateSync(
        filesIn(project.store).find(file => readFileSync(file, 'utf8').includes('"outcome":"failed"')),
      ),
    );
  });

  longTest('if -t has skipped its tests meanwhile', () => {
    const project = inOrder({a: 'os.stub = true;', b: STARTS_PROCESS + FAILS}, {mode: []});
    return expectToKeepFailing(project, () => project.run([...IN_BAND, '-t', 'nothing']));
  });

  longTest('if it starts a process only when it passes', () =>
    expectToKeepFailing(inOrder({a: 'os.stub = true;', b: FAILS + STARTS_PROCESS}, {mode: []})),
  );

  longTest('if it has passed in another worker meanwhile', () => {
    const project = inOrder({a: 'os.stub = true;', b: STARTS_PROCESS + FAILS}, {mode: []});
    return expectToKeepFailing(project, () => project.run(IN_WORKERS));
  });
});

longTest('a file whose failure is in quarantine is company like any other', async () => {
  const project = inOrder(
    {b: 'expect(os.stub).toBeUndefined();', c: 'expect(os.stub).toBeUndefined();'},
    {
      files: {
        ...BY_NAME.files,
        'a.test.js': testFileOf("os.stub = true; throw new Error('listed');"),
        'quarantine.json': {version: 1, tests: [{file: 'a.test.js', name: 't', until: '2999-01-01'}]},
      },
      options: {quarantineFile: 'quarantine.json'},
      mode: [],
    },
  );
  await project.run(IN_BAND);
  for (const mode of [IN_WORKERS, IN_BAND]) {
    expect((await project.run(mode)).a).toBe('it has a test in quarantine');
    expect([project.last.status, countsOf(project)]).toMatchObject([1, {suites: 3, quarantined: 1}]);
  }
});

longTest(
  'a failure in quarantine makes no other file run, and keeps its company for when the entry goes',
  async () => {
    const entries = tests => ({'quarantine.json': {version: 1, tests}});
    const project = inOrder(
      {a: 'os.stub = true;', b: 'expect(os.stub).toBeUndefined();'},
      {
        files: {...BY_NAME.files, ...entries([{file: 'b.test.js', name: 't', until: '2999-01-01'}])},
        options: {quarantineFile: 'quarantine.json'},
      },
    );
    await project.run();
    expect((await project.run()).a).toBe('reused');
    project.write(entries([]));
    await project.run();
    expect(project.last.status).toBe(1);
  },
);

longTest('a failure keeps its place in the schedule, where only that makes two files overlap', async () => {
  const wait = ms => `await new Promise(done => setTimeout(done, ${ms}));`;
  const holding = ms => `fs.mkdirSync('lock'); ${wait(ms)} fs.rmdirSync('lock');`;
  const project = inOrder(
    {a: wait(3000) + holding(6000), b: wait(5000), c: holding(100)},
    {mode: IN_WORKERS, config: {...BY_NAME.config, testTimeout: 60_000}},
  );
  for (let i = 0; i < 2; i++) {
    await project.run();
    expect(project.last.status).toBe(1);
  }
});

longTest('a file that failed for the types of an earlier one is checked again after it', async () => {
  const source = "declare const test: any; const user = 1; test('t', () => {});";
  const transform = {
    '\\.ts$': [require.resolve('ts-jest'), {tsconfig: {types: [], skipLibCheck: true, lib: ['es5']}}],
  };
  const project = inOrder(
    {},
    {
      files: {...BY_NAME.files, 'a.test.ts': source, 'b.test.ts': source},
      config: {...BY_NAME.config, transform},
    },
  );
  for (let i = 0; i < 2; i++) {
    await project.run();
    expect([project.last.status, countsOf(project).brokenSuites]).toEqual([1, 1]);
  }
});

describe('under --bail', () => {
  longTest('a failure counts even when what another file had written is gone', async () => {
    const project = inOrder(
      {
        a: "fs.writeFileSync('data/x', ''); await new Promise(done => setTimeout(done, 6000)); fs.rmSync('data/x');",
        b: "await new Promise(done => setTimeout(done, 2500)); expect(fs.readdirSync('data')).toEqual(['kept']);",
      },
      {
        files: {...BY_NAME.files, 'data/kept': ''},
        mode: [...IN_WORKERS, '--bail'],
        config: {...BY_NAME.config, testTimeout: 60_000},
      },
    );
    for (let i = 0; i < 2; i++) {
      await project.run();
      expect(project.last.status).toBe(1);
      rmSync(`${project.dir}/data/x`, {force: true});
    }
  });

  longTest('Jest gets no result after the limit, and the others are stored', async () => {
    const project = inOrder({a: NEEDS_LUCK, b: NEEDS_LUCK}, {mode: IN_WORKERS});
    await project.run([], UNLUCKY);
    await project.run(['--bail'], UNLUCKY);
    expect([countsOf(project).failed, project.last.stderr.match(/^Tests: /gm).length]).toEqual([1, 1]);
    // An entry's name starts with the id of its test file, and its text has the start of its run.
    const failures = filesIn(project.store).flatMap(file => {
      const text = readFileSync(file, 'utf8');
      const id = path.basename(file).replace(/-\d{6,}-.*/, '');
      return text.includes('"outcome":"failed"') ? id + /"runStart":\d+/.exec(text) : [];
    });
    expect(new Set(failures).size).toBe(4);
  });
});

describe('in workers, a file that fails after another in its worker keeps failing', () => {
  const wait = ms => `await new Promise(done => setTimeout(done, ${ms}));`;
  const FAILS = 'expect(os.stub).toBeUndefined();';

  // The first and the third file keep one worker busy, so that the last one follows the second.
  matrix([
    ['although it would get another worker without the first file', FAILS],
    ['if it cannot run twice', `require('child_process').execSync('true'); ${FAILS}`],
  ])('%s', async (_, d) => {
    const project = inOrder(
      {a: wait(1000), b: `os.stub = true; ${wait(3000)}`, c: wait(4000), d},
      {mode: IN_WORKERS, config: {...BY_NAME.config, testTimeout: 60_000}},
    );
    for (let i = 0; i < 3; i++) {
      await project.run();
      expect([project.last.status, countsOf(project).failed]).toEqual([1, 1]);
    }
  });
});

longTest('a file that passes again does not make the files before it fail', async () => {
  const project = inOrder({a: 'expect(os.stub).toBeUndefined();', b: `os.stub = true; ${NEEDS_LUCK}`});
  await project.run([], UNLUCKY);
  await project.run();
  expect([project.last.status, countsOf(project)]).toMatchObject([0, {suites: 2, flaky: 1}]);
});

longTest('a file whose tests are all skipped is company too', async () => {
  const project = inOrder(
    {b: 'expect(os.stub).toBeUndefined();'},
    {files: {...BY_NAME.files, 'a.test.js': "require('os').stub = true; test.skip('t', () => {});"}},
  );
  for (let i = 0; i < 2; i++) {
    await project.run();
    expect(project.last.status).toBe(1);
  }
});

matrix([
  ['under -t', "test('t', () => expect(1).toBe(2));", ['-t', 't']],
  ['before its inputs were recorded', '/** @jest-environment nowhere */', ['--no-cache']],
])('a file that failed %s and is mended makes no other file run', async (_, broken, args) => {
  const project = inOrder({a: '', b: ''});
  await project.run();
  project.write({'b.test.js': broken});
  await project.run(args);
  expect(project.last.status).toBe(1);
  project.write({'b.test.js': testFileOf('// Mended.\n')});
  expect(await project.run()).toEqual({a: 'reused', b: 'b.test.js changed'});
});

longTest('a new sequencer that keeps the files apart ends the failure', async () => {
  const project = inOrder({a: 'os.stub = true;', b: 'expect(os.stub).toBeUndefined();'});
  await project.run();
  project.write({'reversed.js': REVERSED});
  await project.run(['--testSequencer=./reversed.js']);
  expect([project.last.status, countsOf(project).flaky]).toEqual([0, 0]);
  expect(await project.run(['--testSequencer=./reversed.js'])).toEqual({a: 'reused', b: 'reused'});
});

longTest(
  'a failure that reuse would have missed stays in the merged audit, even if a retry passes',
  async () => {
    const project = projectOf({a: NEEDS_LUCK}, {options: {reuse: {ignoreEnv: ['LUCK']}}});
    await project.run();
    await project.run(['--shard=1/1'], {JEST_DEBRIEF_REUSE: 'false', ...UNLUCKY});
    await project.run(['--shard=1/1', '--onlyFailures'], {JEST_DEBRIEF_REUSE: 'false'});
    await project.debrief(['merge', 'debrief-shards', '--json-file=merged.json']);
    expect(project.json('merged.json')).toMatchObject({
      reuseAudit: {checked: 1, missed: ['a.test.js']},
      testFiles: [{tests: [{status: 'passed', attempts: 2}]}],
    });
  },
);

longTest(
  'a failure counts again when the file that caused it is back, and is not flaky while that is gone',
  async () => {
    const project = inOrder({a: 'os.stub = true;', b: 'expect(os.stub).toBeUndefined();'});
    const breaking = project.read('a.test.js');
    await project.run();
    for (const mend of [
      () => project.write({'a.test.js': testFileOf('')}),
      () => rmSync(`${project.dir}/a.test.js`),
    ]) {
      mend();
      await project.run();
      expect([project.last.status, countsOf(project).flaky]).toEqual([0, 0]);
      expect((await project.run()).b).toBe('reused');
      project.write({'a.test.js': breaking});
      await project.run();
      expect(project.last.status).toBe(1);
    }
  },
);

describe('a failure counts again after `git stash pop`', () => {
  const BREAKING = 'os.stub = true;';
  const NEEDS_NO_STUB = 'expect(os.stub).toBeUndefined();';
  const runWith = (project, body, ...args) => {
    project.write({'a.test.js': testFileOf(body)});
    return project.run(...args);
  };
  const cases = {
    'although it has failed in another state since': project => runWith(project, `${BREAKING} void 0;`),
    'although many runs lie between': async project => {
      for (let i = 0; i < 10; i++) await runWith(project, `void ${i};`);
    },
  };
  for (const [title, between] of Object.entries(cases)) {
    longTest(title, async () => {
      const project = inOrder({a: BREAKING, b: NEEDS_NO_STUB});
      await project.run();
      await between(project);
      await runWith(project, '');
      expect(project.last.status).toBe(0);
      await runWith(project, BREAKING);
      expect(project.last.status).toBe(1);
    });
  }

  for (const flag of ['--coverage', '--detectOpenHandles', '-t=t']) {
    longTest(`if it happened under ${flag}`, async () => {
      const project = inOrder({a: '', b: NEEDS_NO_STUB});
      await project.run();
      await runWith(project, BREAKING, [flag]);
      await runWith(project, '');
      expect([project.last.status, countsOf(project).flaky]).toEqual([0, 0]);
      await runWith(project, BREAKING);
      expect(project.last.status).toBe(1);
    });
  }

  longTest('although a setting has changed after many runs', async () => {
    const project = inOrder({a: BREAKING, b: NEEDS_NO_STUB});
    await project.run();
    for (let i = 0; i < 11; i++) await runWith(project, `void ${i};`);
    await runWith(project, 'void 0;', ['--coverage']);
    expect(project.last.status).toBe(0);
    await runWith(project, BREAKING, ['--coverage']);
    expect(project.last.status).toBe(1);
  });

  longTest('in a file that starts a process, although a variable has changed', async () => {
    const starts = "require('node:child_process').execSync('exit 0', {env: {...process.env}});";
    const project = inOrder({a: BREAKING, b: starts + NEEDS_NO_STUB});
    await project.run();
    await runWith(project, '');
    await runWith(project, BREAKING, [], {OLDPWD: '/elsewhere'});
    expect(project.last.status).toBe(1);
  });

  longTest('if it ended with a mock, and no file was edited', async () => {
    const files = {...BY_NAME.files, 'node_modules/tracer/index.js': "require('os').stub = true;"};
    const project = inOrder({a: "require('tracer');", b: NEEDS_NO_STUB}, {files});
    await project.run();
    project.write({'__mocks__/tracer.js': ''});
    await project.run();
    expect([project.last.status, countsOf(project).flaky]).toEqual([0, 0]);
    rmSync(`${project.dir}/__mocks__`, {recursive: true});
    await project.run();
    expect(project.last.status).toBe(1);
  });

  longTest('but a new edit does not make the rest of its company run', async () => {
    const project = inOrder({a: BREAKING, aa: '', b: NEEDS_NO_STUB});
    await project.run();
    await runWith(project, '');
    expect(await runWith(project, 'void 0;')).toMatchObject({
      aa: 'reused',
      b: 'it had failed beside or after a file that has changed again',
    });
    expect(await project.run()).toEqual({a: 'reused', aa: 'reused', b: 'reused'});
  });
});
