import {cpSync, readFileSync, rmSync} from 'node:fs';
import path from 'node:path';
import {initRepository} from '../../../support/git';
import {longTest, matrix} from '../../../support/longTests';
import {TRANSFORMS} from '../../../support/project';
import {each, filesIn, projectOf, testFileOf} from '../../../support/runnerProject';

const DEEPER = '../some/where else/checkout';
const SOURCES = {
  'src/a.js': 'exports.sign = n => (n < 0 ? -1 : 1);',
  'src/b.js': 'exports.twice = n => 2 * n;',
  'src/untested.js': 'exports.half = n => n / 2;',
};
const TESTS = {
  a: "require('./src/a').sign(1); console.warn(new Error(__filename));",
  b: "require('./src/a').sign(-1); require('./src/b');",
};
const COVER_SRC = {collectCoverageFrom: ['src/*.js']};

matrix([
  ['babel-jest', 'babel'],
  ['babel-jest', 'v8'],
  ['ts-jest', 'babel'],
  ['ts-jest', 'v8'],
  ['@swc/jest', 'babel'],
  ['@swc/jest', 'v8'],
])(
  "under %s with %s coverage, another checkout gets its own paths and Jest's coverage",
  async (name, coverageProvider) => {
    const first = projectOf(TESTS, {
      files: SOURCES,
      config: {
        ...COVER_SRC,
        transform: undefined,
        ...TRANSFORMS[name],
        coverageProvider,
        setupFilesAfterEnv: ['jest-debrief/setup'],
      },
      options: {reuseDir: 'store'},
    });
    await first.run(['--coverage'], {PWD: first.dir});
    const second = first.copyTo(DEEPER);
    rmSync(first.dir, {recursive: true});
    rmSync(path.join(first.dir, '../cache'), {recursive: true});
    // The two files share a module, so a stored result is merged with a new one.
    second.write({'src/b.js': 'exports.twice = m => m + m;'});
    expect(await second.run(['--coverage', '--json', '--outputFile=jest.json'], {PWD: second.dir})).toEqual({
      a: 'reused',
      b: 'src/b.js changed',
    });
    expect(second.json('out.json').testFiles[0].tests[0].logs[0].message).toContain(
      `Error: ${second.dir}/a.test.js`,
    );
    const everything = [second.last.output, ...filesIn(second.dir).map(file => readFileSync(file, 'utf8'))];
    expect(everything.filter(text => text.includes(`${first.dir}/`))).toEqual([]);
    const coverage = second.json('coverage/coverage-final.json');
    await second.runPlain(['--coverage']);
    expect(coverage).toEqual(second.json('coverage/coverage-final.json'));
  },
);

longTest('a git worktree shares the store, and each state of the code runs once', async () => {
  const main = projectOf(TESTS, {files: {...SOURCES, '.gitignore': 'out.json\nreport.html'}});
  const {git} = await initRepository(main.dir);
  await main.run();
  const worktree = main.copyTo('../worktrees/feature');
  rmSync(worktree.dir, {recursive: true});
  await git('worktree', 'add', worktree.dir);
  worktree.write({'src/b.js': ''});
  expect(await worktree.run()).toEqual({a: 'reused', b: 'src/b.js changed'});
  for (const checkout of [main, worktree]) expect(await checkout.run()).toEqual(each(TESTS, 'reused'));
  await main.run(['--colors']);
  expect([await main.run(), await main.run(['--colors'])]).toEqual([
    each(TESTS, 'reused'),
    each(TESTS, 'reused'),
  ]);
});

test('what may differ in another checkout makes a file run there', async () => {
  const project = projectOf(
    {
      plain: '',
      relative: "fs.readFileSync('../beside');",
      variable: "expect(process.env.DATA).toBe(__dirname + '/data');",
      snapshot: 'expect(__dirname).toMatchSnapshot();',
    },
    {files: {'../beside': ''}},
  );
  const env = {DATA: `${project.dir}/data`};
  await project.run(['--ci=false'], env);
  await project.run([], env);
  expect(Object.values(await project.run([], env))).toEqual(Array(4).fill('reused'));
  const other = project.copyTo(DEEPER);
  expect(await other.run([], env)).toEqual({
    plain: 'reused',
    relative: '../beside was deleted',
    variable: 'the variable DATA changed',
    snapshot: 'one of its files has the path of the checkout in which it ran',
  });
  expect(other.json('out.json').counts.failed).toBe(3);
});

longTest("a checkout whose folder matches one of Jest's patterns has Jest's coverage", async () => {
  const project = projectOf(TESTS, {files: SOURCES, config: {coveragePathIgnorePatterns: ['/build/']}});
  await project.run(['--coverage']);
  const other = project.copyTo('../build/app');
  expect((await other.run(['--coverage'])).a).toContain('path patterns');
  expect(other.json('coverage/coverage-final.json')).toEqual({});
});

longTest('a result stays in its checkout if the path is in the code that coverage refers to', async () => {
  const project = projectOf(
    {a: "require('./src/a');"},
    {
      files: {
        'src/a.js': 'exports.a = [FILE, Math.PI ? 1 : 2];',
        'inliner.js':
          "exports.process = (code, file) => ({code: code.replace('FILE', JSON.stringify(file))});",
      },
      config: {transform: {'a\\.js$': './inliner.js'}},
    },
  );
  for (const args of [['--coverage'], ['--coverage', '--coverageProvider=v8']]) {
    await project.run(args);
    expect((await project.run(args)).a).toBe('reused');
    expect((await project.copyTo(`../other${args.length}`).run(args)).a).toContain(
      'the path of the checkout',
    );
  }
});

longTest('joined stores serve a file in any shard', async () => {
  const tests = Object.fromEntries([...'abcdef'].map(name => [name, '']));
  const project = projectOf(tests, {config: {testSequencer: 'jest-debrief/sequencer'}});
  const store = name => path.join(project.dir, '..', name);
  for (const shard of [1, 2, 3]) {
    await project.run([`--shard=${shard}/3`], {JEST_DEBRIEF_REUSE_DIR: store(`${shard}`)});
    cpSync(store(`${shard}`), store('joined'), {recursive: true});
  }
  project.write({'g.test.js': testFileOf('')});
  const reasons = {};
  for (const shard of [1, 2]) {
    Object.assign(
      reasons,
      await project.run([`--shard=${shard}/2`], {JEST_DEBRIEF_REUSE_DIR: store('joined')}),
    );
  }
  expect(reasons).toEqual({...each(tests, 'reused'), g: 'there was no stored result'});
});

longTest('reuseDir may be a folder with other files, and adds nothing for git', async () => {
  const project = projectOf(
    {a: ''},
    {
      files: {'shared/a.js': '', 'runs/a': '', '.gitignore': 'out.json\nreport.html'},
      options: {reuseDir: '<rootDir>'},
    },
  );
  const {git} = await initRepository(project.dir);
  await project.run();
  expect(await project.run()).toEqual({a: 'reused'});
  expect([await git('status', '--porcelain'), project.has('../cache/jest-debrief-reuse')]).toEqual([
    '',
    false,
  ]);
});
