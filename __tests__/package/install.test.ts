import {cpSync, existsSync, readFileSync} from 'node:fs';
import path from 'node:path';
import {pathToFileURL} from 'node:url';
import {REPOSITORY, temporaryFolder} from '../support/files';
import {initRepository} from '../support/git';
import {run, runOrThrow} from '../support/processes';
import {COVER_SRC, sampleApp} from '../support/sampleApp';
import {ALL_OUTPUT_FLAGS, ALL_OUTPUTS, expectVerdict} from '../support/verdicts';

const tool = name => path.join(REPOSITORY, 'node_modules/.bin', name);
const sources = {};

beforeAll(async () => {
  const folder = temporaryFolder();
  const {stdout} = await runOrThrow('npm', ['pack', '--silent', '--pack-destination', folder], {
    cwd: REPOSITORY,
  });
  sources.tarball = path.join(folder, stdout.trim());

  // A repository of the working tree, so that changes are tested before they are committed.
  const clone = temporaryFolder();
  const listed = await runOrThrow('git', ['ls-files', '--cached', '--others', '--exclude-standard'], {
    cwd: REPOSITORY,
  });
  for (const file of listed.stdout.trim().split('\n')) {
    if (existsSync(path.join(REPOSITORY, file))) cpSync(path.join(REPOSITORY, file), path.join(clone, file));
  }
  await initRepository(clone);
  sources['git URL'] = `git+${pathToFileURL(clone)}`;
});

test.each([
  ['publint', ['run', '--strict']],
  ['attw', []],
])('%s finds nothing wrong', async (name, args) => {
  expect(await run(tool(name), [...args, sources.tarball], {cwd: REPOSITORY})).toMatchObject({status: 0});
});

const OPTIONS = {
  ...ALL_OUTPUTS,
  historyFile: 'history.json',
  fastCoverage: true,
  thresholds: {global: {lines: 100}},
};
const PROJECT = {
  ...sampleApp(),
  'test/attaches.test.js': "test('attaches', () => require('jest-debrief/setup').attach('note', 'text'));",
  'library.mjs': "import {utils} from 'jest-debrief/coverage'; console.log(utils.blankSummary().lines.pct);",
  'package.json': {
    private: true,
    jest: {
      ...COVER_SRC,
      testSequencer: 'jest-debrief/sequencer',
      setupFilesAfterEnv: ['jest-debrief/setup'],
      reporters: ['default', ['jest-debrief', OPTIONS]],
    },
  },
};

/** Goes through every entry point. `exec` runs `node`, `jest` or `jest-debrief` as the package manager does. */
async function expectMainJob(cwd, exec) {
  const read = file => readFileSync(path.join(cwd, file), 'utf8');
  const project = {read, json: file => JSON.parse(read(file))};
  const whole = await exec('jest', '--coverage');
  expect(whole.stdout).toMatch(/✖ global: lines [\d.]+%, required 100%/);
  expect(whole.stderr).not.toContain('jest-debrief:');
  expectVerdict(project, whole, false);
  const {coverage} = project.json('out.json');

  for (const shard of ['1/2', '2/2']) {
    expect(await exec('jest', '--coverage', `--shard=${shard}`)).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining('jest-debrief:'),
    });
  }
  const merged = await exec(
    'jest-debrief',
    'merge',
    'debrief-shards',
    ...ALL_OUTPUT_FLAGS,
    '--history-file=history.json',
    '--coverage-reporter=html',
  );
  expect(merged).toMatchObject({status: 1, stderr: ''});
  expect(project.json('out.json').coverage).toEqual(coverage);
  expect(project.json('out.json').testFiles[0].tests[0].attachments).toMatchObject([{name: 'note'}]);
  expect(read('report.html')).toContain('Tests: 6, Passes: 4, Failures: 0, Skips: 2');
  expect((await exec('node', 'library.mjs')).stdout).toBe('100\n');
}

const inNodeModules =
  (cwd, env) =>
  (name, ...args) =>
    run(name === 'node' ? name : path.join(cwd, 'node_modules/.bin', name), args, {cwd, env});

describe.each([
  ['npm', 'npm', ['install', '--save-dev']],
  // pnpm builds a package from git only when told that it may.
  ['pnpm', tool('pnpm'), ['add', '--save-dev', '--config.dangerouslyAllowAllBuilds=true']],
])('with %s', (_, manager, install) => {
  test.each(['tarball', 'git URL'])('installed from a %s, it does its main job', async source => {
    const cwd = temporaryFolder(PROJECT);
    await runOrThrow(manager, [...install, 'jest@30', sources[source]], {cwd});
    await expectMainJob(cwd, inNodeModules(cwd));
  });
});

test("under Yarn's Plug'n'Play, it does its main job", async () => {
  const cwd = temporaryFolder({...PROJECT, 'yarn.lock': ''});
  const registry = (await runOrThrow('npm', ['config', 'get', 'registry'], {cwd: REPOSITORY})).stdout.trim();
  const env = {
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_ENABLE_TELEMETRY: '0',
  };
  await runOrThrow(tool('yarn'), ['add', '--dev', 'jest@30', `jest-debrief@file:${sources.tarball}`], {
    cwd,
    env,
  });
  expect(existsSync(path.join(cwd, '.pnp.cjs'))).toBe(true);
  await expectMainJob(cwd, (...args) => run(tool('yarn'), args, {cwd, env}));
});

test.each([22, 24])('on Node %d, it does its main job', async major => {
  const cwd = temporaryFolder(PROJECT);
  // The package that `node` in the registry would install with a script.
  const binaries = `node-${process.platform}-${process.arch}`.replace('darwin-arm64', 'bin-$&');
  await runOrThrow('npm', ['install', '--save-dev', `${binaries}@${major}`, 'jest@30', sources.tarball], {
    cwd,
  });
  const exec = inNodeModules(cwd, {
    PATH: path.join(cwd, 'node_modules', binaries, 'bin') + path.delimiter + process.env.PATH,
  });
  expect((await exec('node', '--version')).stdout).toMatch(`v${major}.`);
  await expectMainJob(cwd, exec);

  const reusedSuites = async () => {
    await exec('jest', '--runner=jest-debrief/runner');
    return JSON.parse(readFileSync(path.join(cwd, 'out.json'), 'utf8')).counts.reusedSuites;
  };
  expect(await reusedSuites()).toBe(0);
  expect(await reusedSuites()).toBeGreaterThan(0);
});

describe('installed without Jest', () => {
  let cwd;
  const node = async (...args) => JSON.parse((await runOrThrow(process.execPath, args, {cwd})).stdout);

  beforeAll(async () => {
    cwd = temporaryFolder({
      'package.json': {private: true},
      'types.mts': `import Reporter, {type ReporterOptions} from 'jest-debrief';
        import {checkThreshold, isPassed} from 'jest-debrief/coverage';
import {withDebrief} from 'jest-debrief/config';
const preset: string = withDebrief({preset: 'ts-jest'}, {reuse: true}).preset;
export const later: () => Promise<{preset: string}> = withDebrief(async () => ({preset}));
// @ts-expect-error
withDebrief({}, {reuse: 1});
import Sequencer from 'jest-debrief/sequencer';
import {attach} from 'jest-debrief/setup';
attach('name', {path: String(new Sequencer())});
        const options: ReporterOptions = {thresholds: {global: {lines: 80}}};
        // @ts-expect-error
        new Reporter({}, {slowThreshold: '1'});
        export const passed: boolean = isPassed(checkThreshold({}, options.thresholds ?? {}));`,
    });
    await runOrThrow('npm', ['install', sources.tarball], {cwd});
  });

  test('require and import give the same exports, and no others', async () => {
    const names = [
      'Collector',
      'Store',
      'ThresholdGroupType',
      'ThresholdType',
      'checkThreshold',
      'isPassed',
      'mergeCoverage',
      'mergeCoverageReports',
      'utils',
      'writeReports',
    ];
    const print = load =>
      `console.log(JSON.stringify([typeof (${load}('jest-debrief')).default, Object.keys(${load}('jest-debrief/coverage')).sort()]))`;

    expect(existsSync(path.join(cwd, 'node_modules/jest'))).toBe(false);
    expect(await node('-e', print('require'))).toEqual(['function', names]);
    expect(await node('--input-type=module', '-e', print('await import'))).toEqual(['function', names]);
  });

  test('the command merges shard files', async () => {
    const {stdout} = await run(
      path.join(cwd, 'node_modules/.bin/jest-debrief'),
      ['merge', path.join(REPOSITORY, '__tests__/fixtures/shard-v1')],
      {cwd},
    );
    expect(stdout).toContain('Total Tests: 17');
    expect(existsSync(path.join(cwd, 'report.html'))).toBe(true);
  });

  test("the README's links and image are installed", () => {
    const home = path.join(cwd, 'node_modules/jest-debrief');
    const links = readFileSync(path.join(home, 'README.md'), 'utf8').match(/(?<=\]\()[^)#:]+(?=[)#])/g);
    expect(links).toContain('docs/report.png');
    expect(links.filter(link => !existsSync(path.join(home, link)))).toEqual([]);
  });

  test('its types compile under strict settings', async () => {
    expect(
      await run(tool('tsc'), ['--noEmit', '--strict', '--module', 'node16', 'types.mts'], {cwd}),
    ).toMatchObject({status: 0, output: ''});
  });
});
