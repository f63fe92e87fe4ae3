import {rmSync} from 'node:fs';
import path from 'node:path';
import {COVER_SRC, sampleApp} from './sampleApp';
import {projectWithSetup, withoutTimes} from './setupSamples';

const SIGN = "const {sign} = require('../src/sign');";

/** Every way that a test file can add to the coverage, or fail to. */
export const awkwardApp = () => ({
  ...sampleApp(),
  // Its two functions and its two branches share their start, and its `if` has no `else`.
  'src/curry.js': 'module.exports = a => b => { if (a) b++; return (a && b) ? 1 : 2; };',
  'test/modules.test.js': `test('reloads', () => {
  require('../src/curry')(1)(1);
  jest.resetModules();
  require('../src/curry')(0)(1);
  jest.isolateModules(() => { require('../src/curry')(1)(0); });
});`,
  'test/afterAll.test.js': `${SIGN} afterAll(() => { sign(0); require('../src/curry')(2)(2); }); test('fails', () => expect(sign(5)).toBe(5));`,
  'test/skipped.test.js': `${SIGN} sign(3); require('../src/curry'); test.skip('skipped', () => {});`,
  'test/throws.test.js': `${SIGN} sign(4); throw new Error('at load');`,
  'src/fail.js': "module.exports = () => {\n  throw new Error('from line 2');\n};",
  'test/stubs.test.js': `test('loads while JSON is stubbed', () => {
  const spy = jest.spyOn(JSON, 'parse').mockReturnValue({});
  const fail = require('../src/fail');
  spy.mockRestore();
  const {s, statementMap} = Object.values(__coverage__)[0];
  expect(Object.keys(statementMap)).toEqual(Object.keys(s));
  expect(s).toBeInstanceOf(Object);
  fail();
});`,
  'test/empty.test.js': `${SIGN} sign(6);`,
});

/**
 * Leaves a file, from whichever process, when Jest's own copy of the coverage reads an entry's descriptors, and another
 * when Jest compiles a module that asks us for its entry.
 */
const WATCH_COPIES = `const describe = Object.getOwnPropertyDescriptors;
Object.getOwnPropertyDescriptors = object => {
  if (Object.hasOwn(object, 'statementMap')) require('fs').writeFileSync(__dirname + '/slow-copy', '');
  return describe(object);
};
const vm = require('vm');
const note = code => String(code).includes('__jestDebriefEntry__(hash)') && require('fs').writeFileSync(__dirname + '/fast-load', '');
for (const name of ['Script', 'compileFunction']) {
  vm[name] = new Proxy(vm[name], {
    apply: (target, self, args) => (note(args[0]), Reflect.apply(target, self, args)),
    construct: (target, args) => (note(args[0]), Reflect.construct(target, args)),
  });
}`;

/** The same order in every run, since Istanbul's merge of different maps depends on it. */
const SEQUENCER = `module.exports = class {
  sort(tests) {
    const key = test => test.path + test.context.config.displayName?.name;
    return [...tests].sort((a, b) => (key(a) < key(b) ? -1 : 1));
  }
  cacheResults() {}
};`;

export function coverageProject(files, {config = {}, jestBin = undefined} = {}) {
  const project = projectWithSetup(
    {...files, 'watchCopies.cjs': WATCH_COPIES, 'sequencer.cjs': SEQUENCER},
    {jestBin, config: {...COVER_SRC, testSequencer: './sequencer.cjs', ...config}},
  );
  const cover = async (fastCoverage, args, nodeOptions = '') => {
    for (const name of ['slow-copy', 'fast-load', 'coverage']) {
      rmSync(path.join(project.dir, name), {recursive: true, force: true});
    }
    const env = {
      JEST_DEBRIEF_FAST_COVERAGE: String(fastCoverage),
      NODE_OPTIONS: `--require ./watchCopies.cjs ${nodeOptions}`,
    };
    const run = await project.jest(['--coverage', ...args], {env});
    return {
      ...run,
      coverage: project.json('coverage/coverage-final.json'),
      copiedByJest: project.has('slow-copy'),
    };
  };
  return {...project, cover};
}

/** Compares a run with the option, for each list of arguments, with one in which the reporter has no part. */
export async function expectSameCoverage(project, argLists = [['-i']], nodeOptions = '') {
  const plain = await project.cover(false, ['-i', '--reporters=default'], nodeOptions);
  expect(plain.copiedByJest).toBe(true);
  // Some statement was hit from several test files.
  expect(Math.max(...Object.values(plain.coverage).flatMap(({s}) => Object.values(s)))).toBeGreaterThan(1);
  for (const args of argLists) {
    const fast = await project.cover(true, args, nodeOptions);
    expect(fast.output).not.toContain('fastCoverage');
    expect(fast).toMatchObject({status: plain.status, copiedByJest: false});
    expect(fast.coverage).toEqual(plain.coverage);
    if (project.has('test/stubs.test.js')) expect(project.has('fast-load')).toBe(true);
    // Stacks and code frames too.
    if (args.includes('-i')) expect(withoutTimes(fast.stderr)).toBe(withoutTimes(plain.stderr));
  }
}
