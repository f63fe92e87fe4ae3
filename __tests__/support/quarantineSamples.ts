import {createPlainProject} from './project';
import {ALL_OUTPUTS, expectVerdict} from './verdicts';

export const entry = (file, name, more) => ({file, name, until: '2999-01-31', ...more});

export const quarantinedProject = (files, tests, {options, ...rest} = {}) =>
  createPlainProject(
    {...files, 'quarantine.json': {version: 1, tests}},
    {options: {quarantineFile: 'quarantine.json', ...ALL_OUTPUTS, ...options}, ...rest},
  );

export const FLAKY_FILES = {
  'cart.test.js': `describe('cart', () => {
    test('adds', () => { console.log('adding'); expect(1).toBe(2); });
    test('waits', () => new Promise(() => {}), 20);
    test('renders', () => { expect('new').toMatchInlineSnapshot('"old"'); });
    test('works', () => {});
  });`,
  'retried.test.js': `jest.retryTimes(1); let calls = 0;
    test('settles', async () => { await null; expect(++calls).toBe(2); });`,
};

export const FLAKY_ENTRIES = [
  entry('cart.test.js', 'cart adds', {owner: 'payments', reason: 'a race'}),
  entry('cart.test.js', 'cart waits'),
  entry('cart.test.js', 'cart renders'),
  entry('retried.test.js', 'settles'),
];

/** Runs `FLAKY_FILES` so that any failure that Jest or a gate still counted would fail the run. */
export async function expectFailuresSetAside(jestBin) {
  const project = quarantinedProject(FLAKY_FILES, FLAKY_ENTRIES, {jestBin, options: {failOnFlaky: true}});
  const result = await project.jest(['--bail', '--maxWorkers=2', '--json', '--outputFile=jest.json']);
  expect(result.output).toContain('Tests:       3 skipped, 2 passed, 5 total');
  expect(result.output).not.toMatch(/FAIL|snapshots? failed/);
  expectVerdict(project, {...result, stdout: result.output}, true);
  expect(project.json('jest.json')).toMatchObject({
    success: true,
    numFailedTestSuites: 0,
    numPendingTests: 3,
  });
  return {project, result};
}

const HOOKS = {
  throws: `beforeAll(() => { throw new Error('no'); });`,
  awaits: `beforeAll(async () => { await new Promise(done => setTimeout(done)); expect(')').toBe(1); });`,
  hangs: `beforeAll(() => new Promise(() => {}), 20);`,
  reads: `beforeAll(() => require('fs').promises.readFile('missing'));`,
  rejects: `beforeAll(() => Promise.reject('no'));`,
};

/** Each describe block has one test, and it is listed. */
export async function expectHooksNotSetAside(jestBin, config) {
  const blocks = Object.entries(HOOKS).map(
    ([name, hook]) => `describe('${name}', () => { ${hook} test('x', () => {}); });`,
  );
  const source = `${blocks.join('\n')}
    describe('own', () => { beforeEach(() => {}); test('x', async () => { await new Promise(done => setTimeout(done)); throw new Error('own'); }); });`;
  const entries = [...Object.keys(HOOKS), 'own'].map(name => entry('hooks.test.js', `${name} x`));
  const project = quarantinedProject({'hooks.test.js': source}, entries, {jestBin, config});
  const result = await project.jest();
  expectVerdict(project, result, false);
  expect(project.json('out.json').testFiles[0].tests.map(test => [test.ancestors[0], test.status])).toEqual([
    ...Object.keys(HOOKS).map(name => [name, 'failed']),
    ['own', 'skipped'],
  ]);
  expect(result.stdout).toContain("Quarantine: 'throws' - 'x': its error may come from a beforeAll");
}

/** The status of the test with this title in each file, by the file's name. */
const statusesOf = (project, title) =>
  Object.fromEntries(
    project
      .json('out.json')
      .testFiles.map(({path, tests}) => [
        path.split('.')[0],
        tests.find(test => test.title === title).status,
      ]),
  );

/** The first test leaves work behind that waits for `late`. The listed test lets it go on, and has no error of its own. */
const LATE_PRELUDE = `let release;
  const late = new Promise(resolve => { release = resolve; });
  const listed = async () => { release(); await new Promise(done => setTimeout(done, 30)); };`;
const LEAK = '() => { late.then(() => setTimeout(() => expect(1).toBe(2))); }';
const LISTED = `describe('a', () => { test('x 1', listed); });`;
const LATE_ERRORS = {
  each: `test.each([1])('other %d', ${LEAK}); ${LISTED}`,
  escape: `test('it\\'s', ${LEAK}); ${LISTED}`,
  block: `describe('b', () => { test('x 1', ${LEAK}); }); ${LISTED}`,
  template: `test(\`other \${1}\`, ${LEAK}); ${LISTED}`,
  computed: `test(String(1), ${LEAK}); ${LISTED}`,
  alias: `const check = test; check('other', ${LEAK}); ${LISTED}`,
  row: `describe('a', () => { test.each([0, 1])('x %d', n => n ? listed() : (${LEAK})()); });`,
  notAwaited: `test('other', () => { expect(late).resolves.toBe(1); }); ${LISTED}`,
  hookOfOther: `describe('b', () => { beforeEach(${LEAK}); test('other', () => {}); }); ${LISTED}`,
  sharedHook: `let isFirst = true; beforeEach(() => { if (isFirst) (${LEAK})(); isFirst = false; }); test('other', () => {}); ${LISTED}`,
  value: `test('other', () => { late.then(() => Promise.reject('no')); }); ${LISTED}`,
  snapshot: `describe('a', () => { test.each([0, 1])('x %d', n => {
    if (n) return listed();
    late.then(() => expect(1).toMatchInlineSnapshot('2'));
  }); });`,
};

/** Which test Jest blames depends on its version, but each file must fail. */
export async function expectLateErrorsNotSetAside(jestBin, config) {
  const files = Object.fromEntries(
    Object.entries(LATE_ERRORS).map(([name, tests]) => [`${name}.test.js`, `${LATE_PRELUDE}\n${tests}`]),
  );
  const entries = Object.keys(files).map(file => entry(file, 'a x 1'));
  const project = quarantinedProject(files, entries, {jestBin, config});
  const result = await project.jest(['--runInBand']);
  const {testFiles, counts} = project.json('out.json');
  expect(testFiles.filter(file => file.status === 'passed').map(file => file.path)).toEqual([]);
  expect(counts).toMatchObject({suites: entries.length, brokenSuites: 0, quarantined: 0});
  expect(result.stdout).not.toContain('matches no test');
}

const FAILS_LATER = 'async () => { await new Promise(done => setTimeout(done)); expect(1).toBe(2); }';
const OWN_ERRORS = {
  escape: `test('\\x78 1', ${FAILS_LATER}); test('other', () => {});`,
  uncaught: `test('x 1', done => { setTimeout(() => expect(1).toBe(2)); }, 50); test('other', () => {});`,
  snapshotRow: `test.each([1, 2])('x %d', n => { if (n === 1) expect(n).toMatchInlineSnapshot('0'); });`,
  row: `test.each([1, 2])('x %d', async n => { if (n === 1) { await null; expect(n).toBe(0); } });`,
  noFrame: `test('x 1', () => require('fs').promises.readFile('missing'));`,
  value: `test('x 1', () => Promise.reject('no'));`,
  beforeEach: `beforeEach(${FAILS_LATER}); test('x 1', () => {});`,
  afterEach: `require('./strict'); test('x 1', () => {});`,
  importedHook: `require('./helper'); test('x 1', () => {});`,
};

/** `kept` names the failures that must not be set aside, besides that of the hook. */
export async function expectOwnErrorsSetAside(jestBin, setupFilesAfterEnv, kept) {
  const names = Object.keys(OWN_ERRORS);
  // Before Jest 30, the columns on the first line of a file without a source map include Jest's wrapper.
  const files = Object.fromEntries(names.map(name => [`${name}.test.js`, `\n${OWN_ERRORS[name]}`]));
  const project = quarantinedProject(
    {
      ...files,
      'strict.js': "const check = () => { throw new Error('no'); };\nafterEach(check);",
      'helper.js': `beforeAll(() => require('fs').promises.readFile('missing'));`,
    },
    Object.keys(files).map(file => entry(file, 'x 1')),
    {jestBin, config: {setupFilesAfterEnv}},
  );
  const {stdout} = await project.jest(['--runInBand']);
  const failing = [...kept, 'importedHook'];
  expect(statusesOf(project, 'x 1')).toEqual(
    Object.fromEntries(names.map(name => [name, failing.includes(name) ? 'failed' : 'skipped'])),
  );
  const advice = stdout.match(/^Quarantine: .* With 'jest-debrief\/setup'/gm) ?? [];
  expect(advice).toHaveLength(setupFilesAfterEnv.length > 0 ? 0 : failing.length);
}
