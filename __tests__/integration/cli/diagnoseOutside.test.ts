// Causes outside the test file, and runs that have to be stopped.
import {createServer} from 'node:net';
import {temporaryFolder} from '../../support/files';
import {longTest} from '../../support/longTests';
import {COMMAND, run, start, waitUntil} from '../../support/processes';
import {createPlainProject, JEST} from '../../support/project';
import {BY_NAME, IN_WORKERS, NO_CODE_CACHE, testFileOf} from '../../support/runnerProject';

function projectOf(bodies, {files, ...settings} = {}) {
  const tests = Object.entries(bodies).map(([name, body]) => [`${name}.test.js`, testFileOf(body)]);
  const project = createPlainProject({...Object.fromEntries(tests), ...files}, settings);
  async function diagnose(args, {flags = '', env} = {}) {
    const result = await project.debrief(
      ['diagnose', ...args, '--json-file=found.json', '--command', `node ${JEST} ${flags}`],
      {env},
    );
    const {tests: found} = project.json('found.json');
    return {...result, found, verdicts: found.map(({file, verdict, causes}) => [file, verdict, ...causes])};
  }
  const reproduce = ({stdout}, env) =>
    run('sh', ['-c', /(?<=Reproduce: ).*/.exec(stdout)[0]], {cwd: project.dir, env});
  return {...project, diagnose, reproduce};
}

async function listeningOnOnePort() {
  const server = createServer();
  await new Promise(resolve => server.listen(0, '127.0.0.1', resolve));
  const {port} = server.address();
  await new Promise(resolve => server.close(resolve));
  const body = `const server = net.createServer();
    await new Promise((done, fail) => server.on('error', fail).listen(${port}, '127.0.0.1', done));
    await new Promise(done => setTimeout(done, 1500));
    await new Promise(done => server.close(done));`;
  return {port, body};
}

const STUBS = {a: 'os.stub = true;', b: '', c: 'expect(os.stub).toBeUndefined();'};
const AFTER_A = [['c.test.js', 'failsAfterFile', 'a.test.js']];

test('finds the earlier file among those of the last failure, with a command that reproduces it', async () => {
  const project = projectOf(STUBS, BY_NAME);
  await project.jest(['--runInBand']);
  const result = await project.diagnose(['c.test.js']);
  expect(result).toMatchObject({status: 1, verdicts: AFTER_A});
  expect(result.stdout).toContain(
    'passes alone, and fails after a.test.js\n  It passed 5 runs alone, and failed 5 of 5',
  );
  expect((await project.reproduce(result)).output).toContain('Tests:       1 failed, 1 passed');
});

longTest('finds it among the given files, even if the command sets --maxWorkers', async () => {
  const project = projectOf(STUBS);
  const result = await project.diagnose(['c.test.js', 'b.test.js', 'a.test.js'], {flags: '--maxWorkers=2'});
  expect(result.verdicts).toEqual(AFTER_A);
  expect((await project.reproduce(result)).status).toBe(1);
});

longTest('finds two files that want one port, and its remedy keeps them apart', async () => {
  const {port, body} = await listeningOnOnePort();
  const project = projectOf(
    {a: body, b: body, c: ''},
    {config: {runner: 'jest-debrief/runner', testTimeout: 60_000}},
  );
  const result = await project.diagnose(['a.test.js', 'c.test.js', 'b.test.js']);
  const possible = [
    ['a.test.js', 'failsBesideFile', 'b.test.js'],
    ['b.test.js', 'failsBesideFile', 'a.test.js'],
  ];
  expect([result.status, possible]).toEqual([1, expect.arrayContaining(result.verdicts)]);
  expect(result.stdout).toContain(`The error names the port ${port}.`);
  expect((await project.reproduce(result)).output).toContain('EADDRINUSE');

  project.write({
    'b.test.js': `/** ${/@\w+(?= in the first docblock)/.exec(result.stdout)[0]} */\n${testFileOf(body)}`,
  });
  expect((await project.jest(IN_WORKERS)).status).toBe(0);
});

longTest("the summary's command names the files that ran beside a flaky test", async () => {
  const waits = 'await new Promise(done => setTimeout(done, 2000));';
  const flaky = `jest.retryTimes(1); let attempts = 0; ${testFileOf(`${waits} expect(attempts++).toBe(1);`)}`;
  const project = projectOf({b: waits}, {files: {'a.test.js': flaky}, config: {testTimeout: 60_000}});
  expect((await project.jest(IN_WORKERS)).stdout).toMatch(
    /Diagnose: npx jest-debrief diagnose a\.test\.js b\.test\.js/,
  );
  expect((await project.jest(['--runInBand'])).stdout).toMatch(
    /Diagnose: npx jest-debrief diagnose a\.test\.js(?! b)/,
  );
});

longTest('a date test depends on the time zone, from either side', async () => {
  const project = projectOf({a: "expect(new Date('2020-01-01T20:00Z').getDate()).toBe(1);"});
  for (const TZ of ['Asia/Tokyo', 'UTC']) {
    const result = await project.diagnose(['a.test.js', '--runs=2'], {env: {TZ}});
    expect(result.verdicts).toEqual([['a.test.js', 'timeZone']]);
    expect((await project.reproduce(result, {TZ})).status).toBe(1);
  }
});

longTest('a failure outside the tests in another time zone is not overlooked', async () => {
  const project = projectOf(
    {},
    {files: {'a.test.js': `if (new Date(0).getDate() !== 1) throw new Error(); ${testFileOf('')}`}},
  );
  const result = await project.diagnose(['a.test.js', '--runs=2'], {env: {TZ: 'UTC'}});
  expect(result).toMatchObject({status: 1, verdicts: [['a.test.js', 'unknown']]});
  expect((await project.reproduce(result)).status).toBe(1);
});

longTest('a test that passed until another file left data behind is not called broken', async () => {
  const project = projectOf({
    a: "fs.writeFileSync('data', '');",
    b: "expect(fs.existsSync('data')).toBe(false);",
  });
  const result = await project.diagnose(['b.test.js', 'a.test.js', '--runs=2']);
  expect(result).toMatchObject({
    verdicts: [['b.test.js', 'unknown']],
    stdout: expect.stringContaining('may leave data behind'),
  });
});

longTest('its command shows the failure even where the runner has a pass', async () => {
  const project = projectOf(STUBS, {config: {runner: 'jest-debrief/runner'}});
  await project.jest(['c.test'], {env: NO_CODE_CACHE});
  await project.jest(['a.test'], {env: NO_CODE_CACHE});
  const result = await project.diagnose(['a.test.js', 'c.test.js']);
  expect((await project.reproduce(result, NO_CODE_CACHE)).status).toBe(1);
});

longTest('when nothing fails, it says which causes it has tried', async () => {
  const project = projectOf(
    {a: '', b: ''},
    {files: {'global.js': "module.exports = () => { process.env.TZ = 'UTC'; };"}},
  );
  const alone = await project.diagnose(['a.test.js', '--runs=2', '--stress']);
  expect(alone).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Tried: .*the time zone \(.*a busy machine.*\nNot tried: .*other files/),
  });
  const {stdout} = await project.diagnose(['a.test.js', 'b.test.js', '--runs=2'], {
    flags: '--runInBand --globalSetup=./global.js',
  });
  expect(stdout).toMatch(
    /Tried: .*1 other file before it\.\nNot tried: .*the time zone.*--stress.*at the same time/,
  );
});

longTest('with --stress, the cores are busy in half of the runs', async () => {
  // The threads of the command are counted, because no test may depend on speed.
  const threads =
    "Number(require('child_process').execSync(`ps -L -p ${fs.readFileSync('pid')} -o stat= | grep -c R; true`))";
  const project = projectOf({a: `expect(${threads}).toBeLessThan(3);`});
  const args = [COMMAND, 'diagnose', 'a.test.js', '--runs=2', '--stress', '--command', `node ${JEST}`];
  const {child, done} = start(process.execPath, args, {cwd: project.dir});
  project.write({pid: String(child.pid)});
  expect((await done).stdout).toContain(
    'With every core busy it failed 2 of 2 runs, and without that 0 of 2 runs.',
  );
});

describe('the entry for the quarantine', () => {
  const ONCE =
    "fs.appendFileSync('runs', 'x'); if (fs.statSync('runs').size % 2 === 0) throw new Error('warned');";
  const withHook = hook =>
    projectOf(
      {},
      {
        files: {
          'a.test.js': `${testFileOf('')} test('other', () => {}); let n = 0; ${hook}(() => { if (n++ === 0) { ${ONCE} } });`,
        },
      },
    );

  longTest('works for an error of afterEach', async () => {
    const project = withHook('afterEach');
    const {stdout} = await project.diagnose(['a.test.js', '--runs=2']);
    project.write({
      runs: 'x',
      'quarantine.json': {version: 1, tests: [JSON.parse(/^ +(\{"file".*)/m.exec(stdout)[1])]},
    });
    project.configure({quarantineFile: 'quarantine.json'}, {transform: {}});
    expect(await project.jest()).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('1 quarantined failure'),
    });
  });

  longTest('is not printed for an error of beforeAll', async () => {
    const {stdout} = await withHook('beforeAll').diagnose(['a.test.js', '--runs=2']);
    expect(stdout).toContain('The quarantine would not set this aside');
    expect(stdout).not.toContain('"until"');
  });
});

describe('no process is left', () => {
  const LEAVES_CHILD =
    "fs.writeFileSync('pids', [process.pid, require('child_process').spawn('sleep', ['600']).pid].join());";
  const haveEnded = async project =>
    /^(Z.*\n)*$/.test((await run('ps', ['-o', 'stat=', '-p', project.read('pids')])).stdout);

  longTest('after a test that never returns', async () => {
    const project = projectOf({a: `${LEAVES_CHILD} for (;;);`});
    const result = await project.diagnose(['a.test.js']);
    expect(result).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/'t' in a\.test\.js.*It did not end/s),
    });
    expect(await haveEnded(project)).toBe(true);
  });

  test('after the command is killed', async () => {
    const project = projectOf({a: `${LEAVES_CHILD} for (;;);`});
    const args = [COMMAND, 'diagnose', 'a.test.js', '--command', `node ${JEST}`];
    const {child, done} = start(process.execPath, args, {cwd: project.dir, env: {TMPDIR: temporaryFolder()}});
    await waitUntil(() => project.has('pids') && project.read('pids'));
    child.kill('SIGKILL');
    await done;
    for (let tries = 0; tries < 500 && !(await haveEnded(project)); tries++);
    expect(await haveEnded(project)).toBe(true);
  });
});

describe('data that another file leaves behind', () => {
  const LEAVES = "fs.writeFileSync('row', '');";
  const EXPECTS_NONE = "expect(fs.existsSync('row')).toBe(false);";
  const CLEANS_UP = `try { ${EXPECTS_NONE} } finally { fs.rmSync('row', {force: true}); }`;

  longTest('does not make a test broken', async () => {
    const result = await projectOf({a: LEAVES, b: EXPECTS_NONE}).diagnose([
      'a.test.js',
      'b.test.js',
      '--runs=2',
    ]);
    expect(result.verdicts).toEqual([['b.test.js', 'unknown']]);
    expect(result.stdout).toContain('other files had run before the first');
  });

  longTest('does not make a test random', async () => {
    const project = projectOf({a: LEAVES, b: CLEANS_UP}, {files: {row: ''}});
    const result = await project.diagnose(['b.test.js', 'a.test.js', '--runs=3']);
    expect(result.verdicts).toEqual([['b.test.js', 'unknown']]);
    expect(result.stdout).not.toContain('quarantineFile');
  });
});

longTest('a test that depends on summer time depends on the time zone', async () => {
  const project = projectOf({a: 'expect((new Date(2024, 2, 11) - new Date(2024, 2, 10)) / 36e5).toBe(24);'});
  const {found} = await project.diagnose(['a.test.js', '--runs=2'], {env: {TZ: 'UTC'}});
  expect(found).toMatchObject([{verdict: 'timeZone', timeZone: 'America/New_York'}]);
});

longTest('what a failure in another zone leaves behind does not make a test random', async () => {
  const project = projectOf({
    a: "fs.mkdirSync('folder'); expect(new Date('2024-01-01T12:00Z').getDate()).toBe(1); fs.rmdirSync('folder');",
  });
  const result = await project.diagnose(['a.test.js', '--runs=2'], {env: {TZ: 'UTC'}});
  expect(result.verdicts).toEqual([['a.test.js', 'unknown']]);
  expect(result.stdout).toContain('It first failed in Pacific/Kiritimati.');
});

longTest('no file is blamed for the flag that puts both into one process', async () => {
  const project = projectOf({a: '', b: "expect(process.argv).not.toContain('--runInBand');"});
  const {verdicts} = await project.diagnose(['a.test.js', 'b.test.js', '--runs=2']);
  expect(verdicts).toEqual([['b.test.js', 'unknown']]);
});

longTest('a file does not run twice for a partner that two projects have', async () => {
  const projects = [{displayName: 'all'}, {displayName: 'some', testMatch: ['**/b.test.js']}].map(each => ({
    ...each,
    transform: {},
  }));
  const project = projectOf(
    {a: "fs.writeFileSync('row', '', {flag: 'wx'});", b: ''},
    {
      files: {'reset.js': "module.exports = () => require('fs').rmSync('row', {force: true});"},
      config: {projects, globalSetup: './reset.js'},
    },
  );
  expect(await project.diagnose(['a.test.js', 'b.test.js', '--runs=2'])).toMatchObject({
    status: 0,
    verdicts: [],
  });
});

longTest('a clean-up that no test awaits is not cut off', async () => {
  const project = projectOf({a: "fs.mkdirSync('folder'); setTimeout(() => fs.rmdirSync('folder'), 100);"});
  expect(await project.diagnose(['a.test.js', '--runs=2'])).toMatchObject({status: 0, verdicts: []});
});
