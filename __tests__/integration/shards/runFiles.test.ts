import {cpSync, readFileSync, rmSync} from 'node:fs';
import path from 'node:path';
import {temporaryFolder} from '../../support/files';
import {longTest, matrix} from '../../support/longTests';
import {debrief} from '../../support/processes';
import {NO_CODE_CACHE} from '../../support/runnerProject';
import {createWorkspace, doubling, SHARED} from '../../support/workspace';

const RUN_FILE = {runFile: 'run.debrief'};
const EXPECT = ['--expect=packages/*'];
const WEB_TEST = 'packages/web/src/index.test.js';
const API = 'packages/api/src/index.js';
const WRONG_FOR_THREE = {[SHARED]: doubling('n + 2')};

test("a package's run checks its own gates, and the merge names it and misses the others", async () => {
  const workspace = await createWorkspace(
    {...RUN_FILE, thresholds: {global: {functions: 100}}},
    {files: {[API]: 'exports.port = () => 80;\nexports.unused = () => 0;\n'}},
  );
  expect(await workspace.test('api')).toMatchObject({status: 1, stdout: expect.stringContaining('✖ global')});
  await workspace.test('web');
  expect(await workspace.merge()).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/✖ .*packages\/api/),
  });

  rmSync(path.join(workspace.dir, 'packages/api/run.debrief'));
  expect(await workspace.merge()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Packages: packages/web\n'),
  });
  expect(workspace.json('out.json')).toMatchObject({
    packages: [{path: 'packages/web', olderCommit: null}],
    testFiles: [{path: WEB_TEST}],
  });
  const statusWith = async (...args) => (await workspace.merge(args)).status;
  expect(await workspace.merge(EXPECT)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('There is no run of packages/api, packages/shared.'),
  });
  expect(await statusWith(...EXPECT, '--expect=!packages/{api,shared}')).toBe(0);
  expect(await statusWith('--expect=./packages/web/')).toBe(0);
  expect(await statusWith('--expect=packages/web', '--expect=apps/*')).toBe(2);
  expect(await statusWith(...EXPECT, '--allow-missing-shards')).toBe(0);
  expect(workspace.json('out.json').incomplete).toBe(true);
});

test('an older run counts, adds nothing to the history, and is refused once its sources differ', async () => {
  const workspace = await createWorkspace({...RUN_FILE, historyFile: '../../test-history.json'});
  const merge = () => workspace.merge([...EXPECT, '--history-file=test-history.json']);
  await workspace.testAll();
  await merge();
  const {coverage, commit} = workspace.json('out.json');

  workspace.write({[API]: 'exports.port = () => 40 + 40;\n'});
  await workspace.commit();
  expect(await merge()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`run.debrief ran on other sources than the checkout's: ${API}.`),
  });
  await workspace.test('api');
  expect(await merge()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(
      `Packages: packages/api, packages/shared (an older run, from ${commit.slice(0, 7)}), `,
    ),
  });
  const merged = workspace.json('out.json');
  expect(merged).toMatchObject({coverage, commit: await workspace.git('rev-parse', 'HEAD'), warnings: []});
  expect(merged.testFiles.map(file => [file.reused, file.tests[0].history.runs])).toEqual([
    [false, 2],
    [true, 1],
    [true, 1],
  ]);
  expect(workspace.json('test-history.json').runs).toHaveLength(2);

  await workspace.commit();
  expect(await merge()).toMatchObject({status: 0});
  expect(workspace.json('test-history.json').runs).toHaveLength(2);
});

describe('after all packages have run', () => {
  let workspace;
  beforeAll(async () => {
    workspace = await createWorkspace(RUN_FILE, {files: {'packages/web/data.txt': '1', 'notes.txt': ''}});
    await workspace.testAll();
  });
  afterEach(async () => {
    await workspace.git('reset', '--hard');
    await workspace.git('clean', '-d', '--force');
  });
  const mergeWeb = () => debrief(['merge', 'packages/web/run.debrief'], {cwd: workspace.dir});

  test.each([
    ['a package that it depends on', WRONG_FOR_THREE],
    ['a fixture', {'packages/web/data.txt': '2'}],
    ['a test file', {[WEB_TEST]: ''}],
    ['a new test file', {'packages/web/new.test.js': ''}],
  ])('a run is refused after a change of %s', async (_, change) => {
    workspace.write(change);
    expect(await mergeWeb()).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(Object.keys(change)[0]),
    });
  });

  test('a run is refused after a file was deleted', async () => {
    rmSync(path.join(workspace.dir, 'packages/web/data.txt'));
    expect((await mergeWeb()).status).toBe(2);
  });

  test("other packages, a dependency's tests and a tool's report change nothing", async () => {
    workspace.write({
      [API]: '',
      'notes.txt': '1',
      'packages/shared/src/index.test.js': '',
      'packages/web/junit.xml': '',
    });
    expect(await mergeWeb()).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('packages/web (an older run'),
    });
  });

  test('a shallow clone with other line endings takes the runs', async () => {
    const clone = path.join(temporaryFolder(), 'clone');
    await workspace.git(
      'clone',
      '--depth=1',
      '--config=core.autocrlf=true',
      `file://${workspace.dir}`,
      clone,
    );
    const merged = await debrief(['merge', `${workspace.dir}/packages/*/run.debrief`, ...EXPECT], {
      cwd: clone,
    });
    expect(merged).toMatchObject({status: 0, stdout: expect.not.stringContaining('older')});
  });

  test('a job without a checkout takes them too', async () => {
    const cwd = temporaryFolder();
    cpSync(path.join(workspace.dir, 'packages/web/run.debrief'), path.join(cwd, 'web.debrief'));
    expect(await debrief(['merge', '.'], {cwd})).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Packages: packages/web'),
    });
  });
});

test('a filtered or killed run, or a retry, does not stand for its package', async () => {
  const other =
    "test('other', () => { if (process.env.KILL) process.kill(process.pid, 'SIGKILL'); throw new Error(); });";
  const workspace = await createWorkspace(RUN_FILE, {files: {'packages/api/other.test.js': other}});
  await workspace.testAll();
  await workspace.test('api', ['--onlyFailures', '-t=nothing']);
  expect((await workspace.merge(EXPECT)).status).toBe(1);

  await workspace.test('api', ['index.test']);
  expect((await workspace.merge()).stdout).toContain('but partial');
  expect(await workspace.merge(EXPECT)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('selected only some tests'),
  });
  await workspace.test('api', [], {KILL: '1'});
  expect(await workspace.merge([...EXPECT, '--whole'])).toMatchObject({status: 2});
});

longTest('a package that fails its own gate fails the merge, whose gates see all packages', async () => {
  const workspace = await createWorkspace({...RUN_FILE, changedLines: {base: 'HEAD', threshold: 60}});
  workspace.write({
    [API]: 'exports.port = () => 80;\nexports.unused = () => {\n  return 0;\n};\n',
    [SHARED]: `${doubling('n * 2')}${'void 0;\n'.repeat(5)}`,
  });
  await workspace.testAll();
  expect(await workspace.merge()).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('packages/api: coverage of changed lines failed'),
  });
  expect(workspace.json('out.json').changedLines.pass).toBe(true);
  expect(await debrief(['check', 'packages/*/*.debrief'], {cwd: workspace.dir})).toMatchObject({status: 1});
});

longTest('the merge passes if each package passes its own gates', async () => {
  const configWith = (options, more) => ({reporters: [['jest-debrief', {...RUN_FILE, ...options}]], ...more});
  const workspace = await createWorkspace(RUN_FILE, {
    files: {
      'packages/api/jest.config.json': configWith({changedLines: {base: 'HEAD', threshold: 100}}),
      'packages/web/jest.config.json': configWith({}, {coverageThreshold: {global: {lines: 80}}}),
      [WEB_TEST]: "test('loads nothing', () => {});",
    },
  });
  workspace.write({[SHARED]: `${doubling('n * 2')}exports.unused = () => {\n  return 0;\n};\n`});
  const runs = [...(await workspace.testAll()), await workspace.merge(EXPECT)];
  expect(runs.map(({status}) => status)).toEqual([0, 0, 0, 0]);
  expect(await workspace.merge(['--changed-lines-base=HEAD'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('required 80%'),
  });
});

longTest('the merge checks the changed lines of a package that has left them to it', async () => {
  const asking = (threshold, more) => ({
    reporters: [['jest-debrief', {...RUN_FILE, changedLines: {base: 'HEAD', threshold}, ...more}]],
  });
  const workspace = await createWorkspace(RUN_FILE, {
    files: {
      'packages/api/jest.config.json': asking(10),
      'packages/shared/jest.config.json': asking(100, {shardDir: '../../node_modules/shards'}),
    },
  });
  workspace.write({[SHARED]: `${doubling('n * 2')}exports.unused = () => {\n  return 0;\n};\n`});
  await workspace.testAll();
  expect(await workspace.merge()).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('required 100%'),
  });
});

longTest("a second configuration does not replace the first one's run unnoticed", async () => {
  const workspace = await createWorkspace(RUN_FILE, {
    files: {'packages/api/e2e.js': "module.exports = require('./jest.config.json');"},
  });
  await workspace.test('api');
  expect((await workspace.test('api', ['--config=e2e.js'])).stdout).toContain(
    'Give each configuration a runFile of its own',
  );
  expect(await workspace.merge()).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('which has been replaced'),
  });
});

longTest('a file that is restored on its own commit is recorded only once', async () => {
  const workspace = await createWorkspace(RUN_FILE);
  const countsAfterMerge = async () => {
    await workspace.merge(['--history-file=test-history.json']);
    return workspace.json('out.json').testFiles.map(file => file.tests[0].history.runs);
  };
  await workspace.testAll();
  await countsAfterMerge();
  await workspace.test('web');
  expect([await countsAfterMerge(), await countsAfterMerge()]).toEqual([
    [1, 1, 2],
    [1, 1, 2],
  ]);
});

longTest('a dependency counts even if it is not linked', async () => {
  const workspace = await createWorkspace(RUN_FILE, {
    files: {'packages/api/package.json': {name: 'api', dependencies: {web: 'workspace:*'}}},
  });
  await workspace.test('api');
  workspace.write(WRONG_FOR_THREE);
  expect((await workspace.merge()).stderr).toContain(SHARED);
});

longTest("ratchet keeps a package's own paths", async () => {
  const workspace = await createWorkspace({
    ...RUN_FILE,
    thresholds: {'./src/': {lines: 1}},
    baselineFile: 'missing.json',
  });
  await workspace.test('api');
  await debrief(['ratchet', 'packages/api/run.debrief', '--baseline-file=baseline.json'], {
    cwd: workspace.dir,
  });
  expect(Object.keys(workspace.json('baseline.json').groups)).toEqual(['./src/']);
});

longTest('an edit while the tests run does not count as tested', async () => {
  const edits = "test('edits', () => require('fs').writeFileSync('src/index.js', 'broken'));";
  const workspace = await createWorkspace(RUN_FILE, {files: {'packages/api/src/index.test.js': edits}});
  await workspace.test('api');
  expect((await workspace.merge()).status).toBe(2);
});

longTest('a run that updates a snapshot holds for the new one', async () => {
  const test = "test('t', () => expect(2).toMatchInlineSnapshot(`1`));";
  const workspace = await createWorkspace(RUN_FILE, {files: {'packages/api/src/index.test.js': test}});
  await workspace.test('api', ['-u']);
  expect((await workspace.merge()).status).toBe(0);
});

longTest('the merge names a single package that shardDir has written', async () => {
  const workspace = await createWorkspace({shardDir: '.'});
  await workspace.test('web');
  expect((await workspace.merge()).stdout).toContain('Packages: packages/web\n');
  expect((await workspace.merge(EXPECT)).stderr).toContain('no run of packages/api, packages/shared');
});

matrix(['.', 'frontend'])('in a workspace at %s, suspects and changed lines cross packages', async place => {
  const workspace = await createWorkspace(RUN_FILE, {place});
  const fromTop = file => path.posix.join(place, file);
  workspace.write({
    ...WRONG_FOR_THREE,
    [API]: 'exports.port = () => 80;\nexports.unused = () => {\n  return 0;\n};\n',
  });
  await workspace.testAll();
  const {status, stdout} = await workspace.merge([...EXPECT, '--changed-lines-base=HEAD']);
  const {otherChanges, changedLines, rerun} = workspace.json('out.json');
  expect([status, stdout]).toEqual([1, expect.not.stringContaining('No suspects')]);
  expect(otherChanges).toContain(fromTop(SHARED));
  expect(changedLines.files).toMatchObject({
    [fromTop(API)]: {uncovered: [[3, 3]]},
    [fromTop(SHARED)]: {total: 1, covered: 1},
  });
  expect(rerun).toMatch(/cd packages\/web && .* src\/index\.test\.js/);
});

longTest("with the runner, a changed input has its path from the repository's root", async () => {
  const reads = "test('t', () => expect(require('fs').readFileSync('data.txt', 'utf8')).toBe('good'));";
  const workspace = await createWorkspace(RUN_FILE, {
    config: {runner: 'jest-debrief/runner'},
    files: {'packages/api/data.txt': 'good', 'packages/api/data.test.js': reads},
  });
  await workspace.test('api', [], NO_CODE_CACHE);
  workspace.write({'packages/api/data.txt': 'bad'});
  await workspace.test('api', [], NO_CODE_CACHE);
  const {stdout} = await workspace.merge();
  expect(stdout).toContain('Ran: 1 file: packages/api/data.txt changed');
  expect(workspace.json('out.json').otherChanges).toEqual(['packages/api/data.txt']);
});

describe('one quarantine file at the root', () => {
  const listing = (...tests) => ({
    'quarantine.json': {version: 1, tests: tests.map(each => ({until: '2999-01-01', ...each}))},
  });
  const workspaceWith = (...tests) =>
    createWorkspace(
      {...RUN_FILE, quarantineFile: '../../quarantine.json'},
      {files: {...WRONG_FOR_THREE, ...listing(...tests)}},
    );
  const noticesIn = ({stdout}) => stdout.match(/(?<=matches no test in ).*/g) ?? [];

  test("takes paths from the repository's root, and each package judges its own", async () => {
    const workspace = await workspaceWith(
      {file: WEB_TEST, name: 'prices'},
      {file: 'packages/api/src/gone.test.js', name: 'gone'},
    );
    const runs = await workspace.testAll();
    expect(runs.map(run => [run.status, noticesIn(run)])).toEqual([
      [0, ['src/gone.test.js']],
      [0, []],
      [0, []],
    ]);
    const merged = await workspace.merge();
    expect([merged.status, noticesIn(merged)]).toEqual([0, ['packages/api/src/gone.test.js']]);
    expect(workspace.json('out.json').counts.quarantined).toBe(1);

    // Only the run in which an entry set a failure aside depends on the file.
    workspace.write(listing());
    expect((await workspace.merge()).stderr).toMatch(
      /^.*packages\/web\/run\.debrief ran on other sources.*: quarantine\.json/,
    );
  });

  longTest("still takes paths from a package's rootDir", async () => {
    const workspace = await workspaceWith({file: 'src/index.test.js', name: 'prices'});
    await workspace.testAll();
    const merged = await workspace.merge();
    expect([merged.status, noticesIn(merged)]).toEqual([0, []]);
  });

  longTest('does not outlast its last day in a restored run', async () => {
    const workspace = await workspaceWith({file: WEB_TEST, name: 'prices'});
    await workspace.test('web');
    const clock = path.join(
      temporaryFolder({'clock.js': "Date.now = () => Date.parse('2999-01-02');"}),
      'clock.js',
    );
    const env = {NODE_OPTIONS: `--require ${clock}`};
    expect(await debrief(['merge', 'packages/web/run.debrief'], {cwd: workspace.dir, env})).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('has a failure whose quarantine has ended since'),
    });
  });
});

longTest('a suspect is counted only in the package that measures it', async () => {
  const workspace = await createWorkspace(RUN_FILE);
  workspace.write({[SHARED]: doubling('n * 3')});
  await workspace.testAll();
  expect((await workspace.merge()).stdout).toContain(
    `${SHARED}:2: run by 1 of 1 failing file and 0 of 0 passing in its package`,
  );
});

longTest('a restored pass ends a failure, as a new pass would', async () => {
  const workspace = await createWorkspace(RUN_FILE);
  const WEB_RUN = 'packages/web/run.debrief';
  const mergeAfter = async (files, ...packages) => {
    workspace.write(files);
    await workspace.commit();
    for (const name of packages) await workspace.test(name);
    return (await workspace.merge(['--history-file=test-history.json'])).stdout;
  };
  await mergeAfter({'README.md': ''}, 'api', 'shared', 'web');
  const good = Object.fromEntries(
    [WEB_RUN, WEB_TEST].map(file => [file, readFileSync(path.join(workspace.dir, file))]),
  );
  const broken = {[WEB_TEST]: "test('prices', () => { throw new Error(); });"};
  await mergeAfter(broken, 'web');
  expect(await mergeAfter(good, 'api')).toContain('Result: PASSED');
  expect(await mergeAfter(broken, 'web')).toContain('(unstable: failed 2 of 4 runs)');
});
