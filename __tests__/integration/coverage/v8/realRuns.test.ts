import path from 'node:path';
import {buildSync} from 'esbuild';
import {CoverageMerger} from '../../../../src/coverage/merge/CoverageMerger';
import {summarizeFile} from '../../../../src/coverage/summarize';
import {V8Merger} from '../../../../src/coverage/v8/V8Merger';
import {V8Recorder} from '../../../../src/coverage/v8/V8Recorder';
import {deepFreeze} from '../../../support/builders';
import {longTest, matrix} from '../../../support/longTests';
import {createProject, TRANSFORMS} from '../../../support/project';
import {seededProgram, seededTest} from './seededProgram';

const TEST_FILES = 16;
const PICK = `exports.pick = n => {
  if (n === 0) return 0;
  if (n === 1) return n ? 1 : 2;
  if (n > 9) return 9;
  return n > 2 && n < 5 ? 3 : 4;
};
`;
const CLASS = `module.exports = class {
  static limit = Date.now() ? 2 : 3;
  size = Date.now() ? 1 : 0;
};
`;
const SEEDED = [
  'plain/a.js',
  'plain/b.js',
  'plain/c.js',
  'babel/a.js',
  'babel/b.js',
  'swc/a.ts',
  'swc/b.ts',
  'tsc/a.ts',
  'tsc/b.ts',
];
const BUNDLES = {'dist/linked.js': 'linked', 'dist/inline.js': 'inline'};

function testFile(index) {
  const extra = [
    index < 4 ? `require('./babel/pick').pick(${index});` : '',
    index % 5 === 0 ? `new (require('./plain/class'))();` : '',
    index === 7 ? `require('./plain/once').f0(3);` : '',
    // One test file can load a script twice.
    index === 9 ? `require('./babel/a').f1(1); jest.resetModules();` : '',
  ];
  // The first four also run in a second checkout, where starting TypeScript again would only cost time.
  const modules = SEEDED.filter(file => index >= 4 || !file.startsWith('tsc/'));
  return extra.join('\n') + seededTest(index * 104_729 + 5, [...modules, ...Object.keys(BUNDLES)]);
}

async function runJest(name, {firstFour = false} = {}) {
  const transformerOf = tool => Object.values(TRANSFORMS[tool].transform)[0];
  const project = createProject(
    {
      ...Object.fromEntries(SEEDED.map((file, i) => [file, seededProgram(i * 7919 + 1)])),
      ...Object.fromEntries(Array.from({length: TEST_FILES}, (_, i) => [`t${10 + i}.test.js`, testFile(i)])),
      'babel/pick.js': PICK,
      'plain/class.js': CLASS,
      'plain/once.js': seededProgram(77),
      'lib/index.js': `module.exports = require('./part');\n`,
      'lib/part.js': seededProgram(4242),
    },
    {
      name,
      config: {
        coverageProvider: 'v8',
        coverageReporters: ['json'],
        reporters: [path.join(__dirname, 'dumpReporter.cjs')],
        transform: {
          '/babel/\\w+\\.js$': require.resolve('babel-jest'),
          '/swc/\\w\\.ts$': transformerOf('@swc/jest'),
          ...(!firstFour && {'/tsc/\\w\\.ts$': transformerOf('ts-jest')}),
        },
      },
    },
  );
  for (const [outfile, sourcemap] of Object.entries(BUNDLES)) {
    buildSync({
      absWorkingDir: project.dir,
      entryPoints: ['lib/index.js'],
      bundle: true,
      format: 'cjs',
      outfile,
      sourcemap,
    });
  }
  expect(
    await project.jest(['--coverage', '--runInBand', ...(firstFour ? ['t1[0-3].test'] : [])]),
  ).toMatchObject({status: 0});
  return {project, raw: deepFreeze(project.json('raw.json'))};
}

const asJson = value => JSON.parse(JSON.stringify(value));

function record({project}, testFiles) {
  const recorder = new V8Recorder();
  for (const coverage of testFiles) recorder.add(coverage);
  return asJson([...recorder.finish(project.dir)]);
}

const split = (run, count) =>
  Array.from({length: count}, (_, shard) =>
    record(
      run,
      run.raw.filter((_, i) => i % count === shard),
    ),
  );

async function mergeExactly(shards, prefix = '') {
  const merger = new V8Merger();
  for (const [file, script] of shards.flat()) merger.add(prefix + file, script);
  return asJson(Object.fromEntries(await merger.result()));
}

let run;
let whole;
beforeAll(async () => {
  run = await runJest('app');
  whole = Object.fromEntries(
    Object.values(run.project.json('coverage/coverage-final.json')).map(entry => {
      const file = path.relative(run.project.dir, entry.path).replaceAll(path.sep, '/');
      return [file, {...entry, path: file}];
    }),
  );
});

describe('raw ranges', () => {
  matrix([1, 2, 5, 16])("of %i shards give Jest's own entries, in any order", async count => {
    const shards = split(run, count);
    expect(Object.keys(whole)).toEqual(expect.arrayContaining([...SEEDED, 'lib/part.js']));
    expect(await mergeExactly(shards)).toEqual(whole);
    expect(await mergeExactly(shards.toReversed())).toEqual(whole);
  });

  test("of a package keep the package's prefix", async () => {
    expect(Object.keys(await mergeExactly(split(run, 2), 'packages/app/')).sort()).toEqual(
      Object.keys(whole)
        .map(file => `packages/app/${file}`)
        .sort(),
    );
  });

  test('come without source text or paths of the machine', () => {
    const text = JSON.stringify(split(run, 1));
    expect(text).not.toMatch(/secret|sum|base64/);
    expect(text).not.toContain(path.basename(path.dirname(run.project.dir)));
  });

  longTest('from checkouts in different places merge', async () => {
    const other = await runJest('somewhere/else/entirely', {firstFour: true});
    const shards = [record(other, other.raw), record(run, run.raw.slice(4))];
    expect(await mergeExactly(shards)).toEqual(whole);
  });
});

describe('converted entries', () => {
  async function mergeConverted(count, {strategy = 'sum', reversed = false} = {}) {
    const inputs = await Promise.all(split(run, count).map(shard => mergeExactly([shard])));
    const merger = new CoverageMerger(strategy);
    for (const input of reversed ? inputs.toReversed() : inputs) {
      for (const [file, entry] of Object.entries(input)) merger.add(file, deepFreeze(entry), 'input');
    }
    return merger.result();
  }

  matrix(['sum', 'max'])('give 8 of 10 branches where Jest does, by %s, in any order', async strategy => {
    const {files} = await mergeConverted(16, {strategy});
    for (const entry of [whole['babel/pick.js'], files.get('babel/pick.js')]) {
      expect(summarizeFile(entry).branches).toMatchObject({covered: 8, total: 10});
    }
    expect((await mergeConverted(16, {strategy, reversed: true})).files).toEqual(files);
  });

  matrix([2, 16])("of %i shards come within 1.5 points of Jest's branches", async count => {
    const {files} = await mergeConverted(count);
    const percentOf = entryOf => {
      const hits = SEEDED.flatMap(file => Object.values(entryOf(file).b).flat());
      return (100 * hits.filter(Boolean).length) / hits.length;
    };
    expect(Math.abs(percentOf(file => files.get(file)) - percentOf(file => whole[file]))).toBeLessThan(1.5);
  });
});
