import {checkReuseByFunction} from '../support/functionOracle';
import {installedIn} from '../support/installedIn';
import {checkReuse} from '../support/reuseOracle';
import {projectOf} from '../support/runnerProject';

const TYPES = {
  'types.d.ts':
    'declare const require: any, jest: any, test: any, expect: any, process: any, __dirname: string;',
};

describe.each([29, 30])('Jest %d', major => {
  const installed = installedIn(`reuse-jest-${major}`, {
    jest: `^${major}`,
    'jest-environment-jsdom': `^${major}`,
    '@babel/preset-typescript': '^7',
    '@babel/plugin-transform-modules-commonjs': '^7',
    '@babel/preset-env': '^7',
    'ts-jest': '^29',
    typescript: '^5',
    '@swc/core': '^1',
    '@swc/jest': '^0.2',
  });
  const babel = {
    presets: [installed('@babel/preset-typescript')],
    overrides: [{test: '**/*.ts', plugins: [installed('@babel/plugin-transform-modules-commonjs')]}],
  };
  const transformWith = (...transformer) => ({
    transform: {'\\.ts$': transformer.length > 1 ? transformer : transformer[0]},
  });
  const check = settings =>
    checkReuse({
      jestBin: installed('jest/bin/jest.js'),
      snapshotLink: major === 29 ? 'https://goo.gl/fbAQLP' : 'https://jestjs.io/docs/snapshot-testing',
      seed: major,
      ...settings,
    });

  test('Babel with ES modules, in band, in a new checkout each time', () =>
    check({config: {}, files: {'.babelrc': babel}, args: ['--runInBand'], hasEsModules: true, moves: true}));

  test("SWC with V8's coverage, workers and projects, in a new checkout each time", () => {
    const projects = ['[a-l]*', '[m-z]*'].map(name => ({
      displayName: name,
      testMatch: [`**/${name}.test.ts`],
    }));
    return check({
      config: {...transformWith(installed('@swc/jest')), projects},
      args: ['--maxWorkers=2', '--workerIdleMemoryLimit=2GB', '--coverageProvider=v8'],
      moves: true,
      // In workers, it would be left to chance whether the reader comes after the writer.
      files: {'file-b-reader.test.ts': "test('t', () => {});"},
      seed: major + 2,
    });
  });

  test('ts-jest, checking types, in shards, in a new checkout each time', () =>
    check({
      config: transformWith(installed('ts-jest'), {}),
      files: {
        ...TYPES,
        'tsconfig.json': {
          compilerOptions: {types: [], target: 'es2022', module: 'commonjs', skipLibCheck: true},
        },
      },
      args: ['--runInBand'],
      shards: [['--shard=1/2'], ['--shard=2/2']],
      moves: true,
      steps: 3,
      seed: major + 4,
    }));

  test('a file that reads a stack is not reused after its lines have moved, wherever it ran in its process', async () => {
    const body = "expect(require('./lib').make().stack).toContain('lib.js:1:');";
    const source = "exports.make = () => new Error('here');";
    const project = projectOf(
      {a: body, b: body},
      {files: {'lib.js': source}, config: {transform: undefined}, jestBin: installed('jest/bin/jest.js')},
    );
    await project.run(['--coverage']);
    expect(await project.run(['--coverage'])).toEqual({a: 'reused', b: 'reused'});
    project.write({'lib.js': `// Note.\n${source}`});
    await project.run(['--coverage']);
    expect(project.json('out.json').counts.failed).toBe(2);
  });

  const typed = {
    'types.d.ts': 'declare const test: any, expect: any, console: any;',
    'tsconfig.json': {
      compilerOptions: {types: [], lib: ['es2022'], target: 'es2022', module: 'commonjs', skipLibCheck: true},
    },
  };
  const forNode = {'.babelrc': babel};
  const forOldBrowsers = {'.babelrc': {presets: [installed('@babel/preset-env')]}};
  const inWorkers = ['--maxWorkers=2', '--workerIdleMemoryLimit=2GB'];
  test.each([
    ['Babel', {files: forNode, isTyped: true, args: ['--runInBand'], steps: 9}],
    [
      'Babel for old browsers',
      {files: forOldBrowsers, args: ['--runInBand'], steps: 3, seed: 1, mayRunMore: true},
    ],
    [
      'SWC, in workers',
      {config: transformWith(installed('@swc/jest')), isTyped: true, args: inWorkers, steps: 6, seed: 4},
    ],
    [
      'ts-jest',
      {
        config: transformWith(installed('ts-jest'), {}),
        files: typed,
        isTyped: true,
        args: ['--runInBand'],
        steps: 3,
      },
    ],
  ])('by function, under %s', (_, {seed = 0, ...settings}) =>
    // Between them, the two versions make every kind of edit at the top level.
    checkReuseByFunction({
      jestBin: installed('jest/bin/jest.js'),
      seed: seed + 3 * (30 - major),
      ...settings,
    }),
  );
});
