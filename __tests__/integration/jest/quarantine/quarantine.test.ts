import {longTest, matrix} from '../../../support/longTests';
import {parseXml} from '../../../support/parseXml';
import {JEST} from '../../../support/project';
import {
  entry,
  expectFailuresSetAside,
  expectHooksNotSetAside,
  expectLateErrorsNotSetAside,
  expectOwnErrorsSetAside,
  FLAKY_ENTRIES,
  FLAKY_FILES,
  quarantinedProject,
} from '../../../support/quarantineSamples';
import {ALL_OUTPUT_FLAGS, expectVerdict} from '../../../support/verdicts';

const failing = name => `test('${name}', () => { throw new Error('error of ${name}'); });`;

test('a listed failure, timeout, snapshot or retry fails nothing, and every output shows it', async () => {
  const {project, result} = await expectFailuresSetAside(JEST);
  expect(result.output).toContain(
    "- 'cart' - 'adds': until 2999-01-31, owner: payments, reason: \"a race\" cart.test.js\n",
  );
  expect(result.output).toMatch(/^Result: PASSED in \S+, with 3 quarantined failures set aside$/m);
  expect(result.output).toMatch(/^Diagnose: npx jest-debrief diagnose retried\.test\.js( cart\.test\.js)?$/m);
  expect(project.read('out.md')).toContain('passed, with 3 quarantined failures set aside');
  expect(project.read('report.html')).toContain('3 quarantined failures set aside');

  const {counts, testFiles} = project.json('out.json');
  expect(counts).toMatchObject({failed: 0, skipped: 3, quarantined: 3, passed: 2, flaky: 1});
  expect(testFiles[0].tests[0]).toMatchObject({
    status: 'skipped',
    quarantined: true,
    errors: [expect.stringContaining('Expected: 2')],
  });
  const skipped = parseXml(project.read('out.xml')).filter(({tag}) => tag === 'skipped');
  expect(skipped).toHaveLength(3);
  expect(project.read('out.xml')).toContain('Failed, and is in quarantine until 2999-01-31, owner: payments');
});

test('it hides no other test, suite or snapshot, and nothing after its date', async () => {
  const project = quarantinedProject(
    {
      'a.test.js': `${failing('listed')} ${failing('other')} ${failing('ended')}
        test('snapshot', () => expect(1).toMatchInlineSnapshot('2'));`,
      'b.test.js': `${failing('listed')} afterAll(() => { throw new Error('error of afterAll'); });`,
      'c.test.js': failing('listed'),
      'broken.test.js': 'throw new Error("no");',
    },
    [
      entry('a.test.js', 'listed'),
      entry('a.test.js', 'ended', {until: '2020-02-29'}),
      entry('a.test.js', 'renamed'),
      entry('b.test.js', 'listed'),
      entry('broken.test.js', 'listed'),
    ],
  );
  const result = await project.jest();
  expectVerdict(project, result, false);
  expect(result.stderr).toContain('Tests:       4 failed, 2 skipped, 6 total\nSnapshots:   1 failed');
  expect(result.stderr.match(/(?<=^ {4}error of )\w+$/gm).sort()).toEqual([
    'afterAll',
    'ended',
    'listed',
    'other',
  ]);
  expect(result.stdout.match(/^Quarantine: .*/gm)).toEqual([
    "Quarantine: 'a.test.js' - 'ended': its quarantine has ended (until 2020-02-29) a.test.js",
    'Quarantine: the entry "renamed" matches no test in a.test.js',
  ]);
  expect(result.stdout).toContain(
    '4 tests failed, 2 suites failed to run, with 2 quarantined failures set aside',
  );
});

matrix([[[]], [['jest-debrief/setup']]])(
  'with the setup files %j, it hides no failing hook',
  setupFilesAfterEnv => expectHooksNotSetAside(JEST, {setupFilesAfterEnv}),
);

matrix([[[]], [['jest-debrief/setup']]])(
  'with the setup files %j, it hides no late error of another test',
  setupFilesAfterEnv => expectLateErrorsNotSetAside(JEST, {setupFilesAfterEnv}),
);

matrix([
  [['jest-debrief/setup'], []],
  [[], ['noFrame', 'value']],
])('with the setup files %j, it keeps the failures %j, whose origin is unknown', (setupFiles, kept) =>
  expectOwnErrorsSetAside(JEST, setupFiles, kept),
);

longTest("with the setup file, the timeout of an afterEach is the test's own", async () => {
  const project = quarantinedProject(
    {'a.test.js': "afterEach(() => new Promise(() => {}), 20); test('x', () => {});"},
    [entry('a.test.js', 'x')],
    {config: {setupFilesAfterEnv: ['jest-debrief/setup']}},
  );
  expect((await project.jest()).status).toBe(0);
});

test('the setup file tells two tests of one name apart', async () => {
  const reads = "() => require('fs').promises.readFile('missing')";
  const project = quarantinedProject(
    {
      'a.test.js': `describe('a', () => { beforeAll(${reads}); test('x', () => {}); });
      describe('a', () => { test('x', ${reads}); });`,
    },
    [entry('a.test.js', 'a x')],
    {config: {setupFilesAfterEnv: ['jest-debrief/setup']}},
  );
  await project.jest();
  expect(project.json('out.json').testFiles[0].tests.map(test => test.status)).toEqual(['failed', 'skipped']);
});

test('merged shards agree, and only the merge names an entry that matches no test', async () => {
  const project = quarantinedProject(FLAKY_FILES, [...FLAKY_ENTRIES, entry('gone.test.js', 'x')], {
    options: {failOnFlaky: true},
  });
  for (const shard of await Promise.all([1, 2].map(i => project.jest([`--shard=${i}/2`])))) {
    expect(shard).toMatchObject({status: 0, stdout: expect.not.stringContaining('matches no test')});
  }
  const merge = await project.debrief(['merge', 'debrief-shards', ...ALL_OUTPUT_FLAGS]);
  expectVerdict(project, merge, true);
  expect(merge.stdout).toContain('owner: payments, reason: "a race"');
  expect(merge.stdout).toContain('with 3 quarantined failures set aside');
  expect(merge.stdout.match(/^Quarantine: .*/gm)).toEqual([
    'Quarantine: the entry "x" matches no test in gone.test.js',
  ]);
});

test('every summary says that an entry covers several tests, also after a merge', async () => {
  const project = quarantinedProject(
    {
      'a.test.js': `${failing('x')} ${failing('x')}`,
      'b.test.js': `${failing('y')} ${failing('y')} ${failing('z')}`,
    },
    [entry('a.test.js', 'x'), entry('b.test.js', 'y'), entry('b.test.js', 'z')],
  );
  const expectNotices = result => {
    expectVerdict(project, result, true);
    expect(result.stdout.match(/^Quarantine: .*/gm)).toEqual([
      'Quarantine: the entry "x" covers 2 tests in a.test.js: give each a name of its own',
      'Quarantine: the entry "y" covers 2 tests in b.test.js: give each a name of its own',
    ]);
    expect(project.read('out.md')).toContain('covers 2 tests');
    expect(project.read('report.html')).toContain('covers 2 tests');
  };
  expectNotices(await project.jest());
  await Promise.all([1, 2].map(i => project.jest([`--shard=${i}/2`])));
  expectNotices(await project.debrief(['merge', 'debrief-shards', ...ALL_OUTPUT_FLAGS]));
});

test('an entry with a project is for that project alone', async () => {
  const project = quarantinedProject(
    {'a.test.js': failing('x')},
    [entry('a.test.js', 'x', {project: 'one'})],
    {
      config: {projects: ['one', 'two'].map(displayName => ({displayName, transform: {}}))},
    },
  );
  await project.jest();
  expect(project.json('out.json').testFiles.map(file => [file.project, file.status])).toEqual([
    ['one', 'passed'],
    ['two', 'failed'],
  ]);
});

longTest(
  'the runner runs a file with a listed test every time, and the history records its failures',
  async () => {
    const project = quarantinedProject(
      {'a.test.js': `test('x', () => expect(process.env.FAIL).toBeUndefined());`},
      [entry('a.test.js', 'x')],
      {config: {runner: 'jest-debrief/runner'}, options: {historyFile: 'history.json', summary: false}},
    );
    const {status, stderr} = await project.jest([], {env: {FAIL: '1'}});
    expect([status, stderr]).toEqual([0, expect.stringContaining('1 quarantined failure set aside.')]);
    await project.jest();
    await project.jest();
    expect(project.json('out.json').testFiles[0]).toMatchObject({
      whyRan: 'it has a test in quarantine',
      tests: [{history: {runs: 3, failures: 1}}],
    });
  },
);

test('a bad entry stops Jest before any test', async () => {
  const project = quarantinedProject(
    {'a.test.js': `require('fs').writeFileSync('ran', ''); test('x', () => {});`},
    [entry('a.test.js', 'x', {until: '01/02/2027'})],
  );
  const {status, stderr} = await project.jest();
  expect(stderr).toMatch(
    /quarantine\.json: in entry 1 \("x"\), "until" must be a date in the form YYYY-MM-DD/,
  );
  expect([status, project.has('ran'), project.has('report.html')]).toEqual([1, false, false]);
});
