import {cpSync, readdirSync, readFileSync} from 'node:fs';
import path from 'node:path';
import {temporaryFolder, writeFiles} from '../../support/files';
import {initRepository} from '../../support/git';
import {longTest, matrix} from '../../support/longTests';
import {debrief} from '../../support/processes';
import {createPlainProject, createProject, jestSummary, TRANSFORMS} from '../../support/project';
import {COVER_SRC, sampleApp} from '../../support/sampleApp';
import {parseShard} from '../../support/shardFiles';

const shardFiles = (project, folder = 'debrief-shards') => readdirSync(path.join(project.dir, folder));

async function runShards(project, total, args = []) {
  const results = [];
  for (let index = 1; index <= total; index++) {
    results.push(await project.jest(['--coverage', `--shard=${index}/${total}`, ...args]));
  }
  return results;
}

/** In an empty folder: no configuration, checkout or Jest. */
async function mergeElsewhere(...folders) {
  const cwd = temporaryFolder();
  const result = await debrief(['merge', ...folders, '--json-file', 'merged.json'], {cwd});
  return {
    ...result,
    json: result.status < 2 && JSON.parse(readFileSync(path.join(cwd, 'merged.json'), 'utf8')),
  };
}

const TYPESCRIPT = {
  'src/shapes.ts': `export enum Kind { Round, Square }
export * from './sign';
export class Shape {
  sides = 0;
  constructor(readonly kind: Kind = Kind.Round) {}
  async describe(options?: {long?: boolean}) {
    return options?.long ?? this.kind === Kind.Square ? 'square' : 'round';
  }
}
export const unit = () => new Shape();
`,
  'test/shapes.test.ts':
    "import {unit} from '../src/shapes';\ntest('describes', async () => expect(await unit().describe()).toBe('round'));",
};

matrix(Object.keys(TRANSFORMS), describe)('with %s', transform => {
  const files = transform === 'babel-jest' ? sampleApp() : {...sampleApp('esm'), ...TYPESCRIPT};

  async function wholeAndMerged(coverageProvider) {
    const config = {collectCoverageFrom: ['src/**'], ...TRANSFORMS[transform], coverageProvider};
    const project = createProject(files, {config, options: {jsonFile: 'whole.json'}});
    await runShards(project, 2);
    await project.jest(['--coverage']);
    const {json: merged} = await mergeElsewhere(path.join(project.dir, 'debrief-shards'));
    expect(merged.counts).toEqual(project.json('whole.json').counts);
    expect(merged.counts).toMatchObject({failed: 0, brokenSuites: 0});
    return {whole: jestSummary(project), merged};
  }

  test("merged shards equal Jest's unsharded coverage for every file and metric", async () => {
    const {whole, merged} = await wholeAndMerged('babel');
    expect(whole.files['src/untested.js'].lines.covered).toBe(0);
    expect(merged.coverage).toEqual({...whole, approximateBranches: false});
    expect(merged.warnings).toEqual([]);
  });

  longTest('so do they with V8', async () => {
    const {whole, merged} = await wholeAndMerged('v8');
    expect(merged.coverage).toEqual({...whole, approximateBranches: false});
    expect(merged.warnings).toEqual([]);
  });
});

longTest(
  "V8's branches merge exactly from shard files, and as approximate from converted coverage",
  async () => {
    const source = `exports.pick = n => {
  if (n === 0) return 0;
  if (n === 1) return n ? 1 : 2;
  if (n > 9) return 9;
  return n > 2 && n < 5 ? 3 : 4;
};
`;
    const tests = [0, 1, 2, 3].map(n => [
      `${n}.test.js`,
      `test('${n}', () => void require('./pick').pick(${n}));`,
    ]);
    const project = createProject(
      {'pick.js': source, ...Object.fromEntries(tests)},
      {config: {coverageProvider: 'v8'}},
    );
    for (const index of [1, 2, 3, 4]) {
      await project.jest(['--coverage', `--shard=${index}/4`, `--coverageDirectory=converted/${index}`]);
    }
    expect((await project.debrief(['merge', 'debrief-shards'])).stdout).toContain('Branches: 80% (8/10)\n');
    expect((await project.debrief(['merge', 'converted'])).stdout).toContain(
      'Branches: 80% (8/10) (approximate)',
    );
  },
);

test('shards from different machines give the summary and gates of the unsharded run', async () => {
  const files = {...sampleApp(), 'test/fails.test.js': "test('fails', () => expect(1).toBe(2));"};
  const options = {
    title: 'Shop',
    slowThreshold: 60_000,
    thresholds: {'./src/s*.js': {lines: 60}, global: {lines: 50}},
  };
  const machines = ['ci1', 'autre machine é'].map(name =>
    createPlainProject(files, {name, options, config: {...COVER_SRC, testMatch: ['<rootDir>/test/*.js']}}),
  );
  for (const [i, machine] of machines.entries()) {
    const {stdout} = await machine.jest(['--coverage', `--shard=${i + 1}/2`]);
    expect(stdout).toContain('○ Coverage thresholds: Not checked until the merge');
    expect(stdout).toMatch(/Shard file: debrief-shards\/shard-\d-of-2-\w+\.debrief/);
    expect(stdout).not.toContain('thresholds failed');
  }
  const whole = await machines[0].jest(['--coverage']);
  const merged = await mergeElsewhere(...machines.map(machine => path.join(machine.dir, 'debrief-shards')));

  const withoutTimes = text =>
    text
      .replace(/^(Run Start|Run End|Average|JSON|Time Spent|Slowest Files|- test|Shard Times|Hint).*\n/gm, '')
      .replace(/ in \S+:/, '');
  expect(withoutTimes(merged.stdout)).toBe(withoutTimes(whole.stdout));
  expect([merged.status, merged.json.title]).toEqual([1, 'Shop']);
  expect(merged.stdout).toContain('1 test failed, coverage thresholds failed');
});

longTest('a rerun replaces its own file, and other configurations have their own', async () => {
  const project = createPlainProject(sampleApp(), {config: COVER_SRC, options: {shardDir: '<rootDir>/out'}});
  const base = project.json('jest.config.json');
  project.write({
    'unit.json': {...base, testMatch: ['**/*tive.test.js']},
    // One file that gives another configuration for each value of a variable.
    'by-env.js': `module.exports = {...${JSON.stringify(base)}, testMatch: [process.env.MATCH]};`,
  });
  await project.jest(['--coverage', '--config=unit.json']);
  await project.jest(['--coverage', '--config=unit.json']);
  expect(shardFiles(project, 'out')).toHaveLength(1);
  await project.jest(['--coverage', '--config=by-env.js'], {env: {MATCH: '**/stack.test.js'}});

  // Separate runs merge into the whole.
  const {json} = await mergeElsewhere(path.join(project.dir, 'out'));
  await project.jest(['--coverage', '--reporters=default']);
  expect(json.counts.tests).toBe(5);
  expect(json.coverage.files).toEqual(jestSummary(project).files);

  await project.jest(['--config=by-env.js'], {env: {MATCH: '**/positive.test.js'}});
  expect(shardFiles(project, 'out')).toHaveLength(3);
});

longTest(
  "a configuration that runs the same tests with other settings does not replace another's file",
  async () => {
    const project = createPlainProject(
      {'a.test.js': "test('a', () => expect(DB).toBe('sqlite'));"},
      {options: {shardDir: 'out'}},
    );
    for (const DB of ['pg', 'sqlite', 'sqlite']) await project.jest([`--globals=${JSON.stringify({DB})}`]);
    const {status, json} = await mergeElsewhere(path.join(project.dir, 'out'));
    expect([status, json.counts]).toMatchObject([1, {passed: 1, failed: 1}]);
  },
);

longTest('shards that get no tests, or tests of only some projects, are no error', async () => {
  const projects = ['positive', 'stack'].map(name => ({
    displayName: name,
    testMatch: [`<rootDir>/test/${name}.test.js`],
  }));
  const project = createPlainProject(sampleApp(), {config: {...COVER_SRC, projects}});
  await runShards(project, 3, ['--passWithNoTests']);
  const {status, json} = await mergeElsewhere(path.join(project.dir, 'debrief-shards'));

  expect(status).toBe(0);
  expect(json).toMatchObject({incomplete: false, testFiles: [{project: 'positive'}, {project: 'stack'}]});
});

longTest(
  "under --shard, one line explains Jest's coverageThreshold, and the merge checks it on the whole",
  async () => {
    const project = createPlainProject(sampleApp(), {
      config: {...COVER_SRC, coverageThreshold: {global: {lines: 60}}},
    });
    const shards = await runShards(project, 3);
    for (const {status, stdout} of shards) {
      expect(
        stdout.match(/Jest checks coverageThreshold in each shard.*move it to jest-debrief's thresholds/g),
      ).toHaveLength(1);
      expect([status, /Result: (\w+)/.exec(stdout)[1]]).toEqual([1, 'FAILED']);
    }
    const merged = await mergeElsewhere(path.join(project.dir, 'debrief-shards'));
    expect(merged.status).toBe(0);
    expect(merged.stdout).toContain("Jest's coverageThreshold: Passed");
  },
);

test('includeSource: false keeps source out of the shard file', async () => {
  const project = createPlainProject(sampleApp(), {
    config: COVER_SRC,
    options: {includeSource: false, shardDir: 'out'},
  });
  await project.jest(['--coverage']);
  const shard = parseShard(readFileSync(path.join(project.dir, 'out', shardFiles(project, 'out')[0])));
  expect(shard.sources).toEqual({});
  expect(shard.coverage.map(([file]) => file)).toEqual(['src/sign.js', 'src/stack.js', 'src/untested.js']);
});

longTest('packages of one repository keep their files apart', async () => {
  const project = createPlainProject(sampleApp(), {
    name: 'a',
    config: COVER_SRC,
    options: {shardDir: '../shards', thresholds: {'./src/sign.js': {lines: 1}, global: {lines: 80}}},
  });
  const repository = path.dirname(project.dir);
  cpSync(project.dir, path.join(repository, 'b'), {recursive: true, verbatimSymlinks: true});
  writeFiles(repository, {
    'b/test/more.test.js': "test('more', () => { require('../src/untested').untested(); });",
  });
  await initRepository(repository);
  for (const name of ['a', 'b']) await project.jest(['--coverage'], {cwd: path.join(repository, name)});
  const {json} = await mergeElsewhere(path.join(repository, 'shards'));

  expect(Object.keys(json.coverage.files)).toEqual(
    ['a', 'b'].flatMap(name => ['sign', 'stack', 'untested'].map(file => `${name}/src/${file}.js`)),
  );
  expect(Object.keys(json.thresholds)).toEqual(
    expect.arrayContaining(['./a/src/sign.js', './b/src/sign.js']),
  );
  expect(json.thresholds['global (a/)'].checks.lines).toMatchObject({actual: 71.42, pass: false});
  expect(json.thresholds['global (b/)'].checks.lines).toMatchObject({actual: 100, pass: true});
});

longTest("Jest's --json output merges to the same counts and coverage", async () => {
  const files = {
    ...sampleApp(),
    'broken.test.js': 'const = 1;',
    'both.test.js': "test('fails', () => expect(1).toBe(2)); afterAll(() => { throw new Error('late'); });",
  };
  const project = createPlainProject(files, {config: COVER_SRC, options: {jsonFile: 'direct.json'}});
  await project.jest(['--coverage', '--json', '--outputFile=jest.json'], {env: {FORCE_COLOR: '1'}});
  const {status, stdout} = await project.debrief(['merge', 'jest.json', '--json-file', 'merged.json']);
  const [direct, merged] = [project.json('direct.json'), project.json('merged.json')];

  expect(status).toBe(1);
  expect([merged.counts, merged.coverage, merged.reasons]).toEqual([
    direct.counts,
    direct.coverage,
    direct.reasons,
  ]);
  expect(stdout).toMatch(/Suite failed to run: both.test.js.*\n.*late/);
  expect(stdout).toContain("✖ 'fails' both.test.js:1:");
});

longTest(
  'with a root below the configuration, shards from two clones merge, and paths are as Jest writes them',
  async () => {
    const config = {
      rootDir: 'src',
      roots: ['<rootDir>/..'],
      testMatch: ['<rootDir>/../test/*.js'],
      coverageReporters: ['lcovonly'],
    };
    const clones = [1, 2].map(() =>
      createPlainProject(sampleApp(), {config, options: {shardDir: '../shards', baselineFile: 'base.json'}}),
    );
    for (const [i, clone] of clones.entries()) await clone.jest(['--coverage', `--shard=${i + 1}/2`]);
    const inputs = clones.map(clone => path.join(clone.dir, 'shards'));
    const [first] = clones;

    expect((await first.debrief(['ratchet', ...inputs])).stdout).toContain('Created src/base.json');
    const cwd = temporaryFolder();
    await debrief(['merge', ...inputs, '--coverage-reporter=lcovonly'], {cwd});
    await first.jest(['--coverage', '--reporters=default']);
    const sourceFiles = file => readFileSync(file, 'utf8').match(/^SF:.*/gm);
    expect(sourceFiles(path.join(cwd, 'coverage/lcov.info'))).toEqual(
      sourceFiles(path.join(first.dir, 'src/coverage/lcov.info')),
    );
  },
);
