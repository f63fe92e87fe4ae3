import {REPOSITORY} from '../../../support/files';
import {matrix} from '../../../support/longTests';
import {run} from '../../../support/processes';
import {createProject} from '../../../support/project';

describe('a run with every kind of result', () => {
  let project, result, page;

  beforeAll(async () => {
    const options = {jsonFile: 'out.json', junitFile: 'out.xml', markdownFile: 'out.md'};
    project = createProject(
      {
        'syntax.test.js': 'const = 1;',
        'empty.test.js': '',
        'killed.test.js': "test('dies', () => process.kill(process.pid, 'SIGKILL'));",
        'teardown.test.js': "test('fine', () => {}); afterAll(() => { throw new Error('teardown broke'); });",
        'flaky.test.js': `jest.retryTimes(2, {logErrorsBeforeRetry: true}); let tries = 0;
        test('second time lucky', () => { if (tries++ === 0) throw new Error('first try'); });`,
        'kinds.test.js': `test.failing('known bug', () => { throw new Error('still there'); });
        test.todo('later');
        test.each([1, 2])('twin', () => {});
        test.concurrent('parallel', async () => {});`,
        'errors.test.js': `test('cause', () => { throw new Error('outer', {cause: new Error('inner')}); });
        test('aggregate', () => { throw new AggregateError([new Error('one'), new Error('two')], 'many'); });
        test('text', () => { throw 'plain text'; });`,
      },
      {options},
    );
    result = await project.jest(['--maxWorkers=2', '--json']);
    page = project.read('report.html');
  });

  test("under --json the summary goes to stderr, stdout parses, and the counts are Jest's", () => {
    const jest = JSON.parse(result.stdout);
    expect(result.status).toBe(1);
    expect(jest.numTotalTests).toBe(10);
    expect(result.stderr).toContain(
      [
        `Total Test Suites: ${jest.numTotalTestSuites}`,
        `Suites Failed to Run: ${jest.numRuntimeErrorTestSuites}`,
        `Total Tests: ${jest.numTotalTests}`,
        `Tests Passed: ${jest.numPassedTests}`,
        `Tests Failed: ${jest.numFailedTests}`,
        `Tests Skipped: ${jest.numPendingTests}`,
        `Tests Pending: ${jest.numTodoTests}`,
        'Tests Flaky: 1',
      ].join('\n'),
    );
  });

  const summary = () => result.stderr.split('Test Report Summary')[1];

  test.each([
    ['syntax.test.js', 'Unexpected token'],
    ['empty.test.js', 'must contain at least one test'],
    ['killed.test.js', 'SIGKILL'],
    ['teardown.test.js', 'teardown broke'],
  ])('%s is a failed suite with its message', (file, message) => {
    expect(summary()).toMatch(new RegExp(`Suite failed to run: ${file}.*\\n.*${message}`));
    expect(project.json('out.json').testFiles.find(({path}) => path === file)).toMatchObject({
      status: 'failed',
      error: expect.stringContaining(message),
    });
    expect(project.read('out.xml')).toMatch(
      new RegExp(`classname="${file}" name="Suite failed to run".*<error message="[^"]*${message}`),
    );
    expect(project.read('out.md')).toMatch(
      new RegExp(`Suite failed to run in \`${file}.*\\n\\n.*\\n.*${message}`),
    );
    expect(page).toMatch(
      new RegExp(`Suite failed to run</span> <span class="path">${file}((?!</article>).)*${message}`, 's'),
    );
  });

  test('the tests before a throwing afterAll are still shown', () => {
    expect(page).toMatch(/fine \(Passed, [\d.]+s\)/);
  });

  test('a retried test is flaky, with its attempts and its earlier error', () => {
    expect(summary()).toContain(
      "- 'flaky.test.js' - 'second time lucky': passed on attempt 2 flaky.test.js\n  Error: first try",
    );
    expect(page).toMatch(/second time lucky \(Passed, [\d.]+s, flaky: 2 attempts\) - Error: first try/);
  });

  test('test.failing, todo, each and concurrent are labelled and listed once each', () => {
    expect(page.match(/known bug \(Passed, [\d.]+s, expected to fail\)/g)).toHaveLength(1);
    expect(page.match(/later \(Todo\)/g)).toHaveLength(1);
    expect(page.match(/twin \(Passed/g)).toHaveLength(2);
    expect(page.match(/parallel \(Passed/g)).toHaveLength(1);
  });

  test.each(['[cause]: Error: inner', '[errors]: Error: one', '[errors]: Error: two', 'plain text'])(
    'the error chain has %s',
    text => {
      expect(summary()).toContain(text);
      expect(page).toContain(text);
    },
  );

  test('a thrown string is told once, with the place of its test', () => {
    expect(summary()).toMatch(/'text' errors.test.js:3:\d+\n {2}Error: thrown: "plain text"\n +1 \| /);
  });

  test('paths are relative to the root', () => {
    expect(summary()).toMatch(/✖ 'cause' errors.test.js:1:\d+/);
    expect(summary()).not.toContain(project.dir);
  });
});

test('the rerun command runs the file that failed and no other', async () => {
  const project = createProject({
    'pages/[id] $x.test.js': `describe("it's (odd)", () => { test('fails $HOME \`x\`', () => { throw new Error('no'); }); test('passes', () => {}); });`,
    'other.test.js': "test('other', () => {});",
  });
  const command = /^Rerun: npx jest (.*)$/m.exec((await project.jest()).stdout)[1];
  const rerun = await run('sh', ['-c', `node "$JEST" ${command}`], {
    cwd: project.dir,
    env: {JEST: `${REPOSITORY}/node_modules/jest/bin/jest.js`},
  });

  expect(rerun.stdout).toContain('Total Test Suites: 1\nTotal Tests: 2\nTests Passed: 1\nTests Failed: 1');
});

test('results are labelled by project', async () => {
  const projects = [{displayName: 'client'}, {displayName: {name: 'server', color: 'blue'}}];
  const project = createProject(
    {'a.test.js': "test('fails', () => expect(1).toBe(2));"},
    {config: {projects}},
  );
  const {stdout} = await project.jest();

  expect(stdout).toMatch(/✖ \[client\] 'fails' a.test.js.*\n✖ \[server\] 'fails' a.test.js/);
  expect(project.read('report.html')).toContain('[server] a.test.js (1 test, 1 failed');
});

matrix([
  ['an obsolete snapshot', 'a.test.js.snap', [], 'a.test.js: gone 1'],
  [
    'an obsolete snapshot file',
    'removed.test.js.snap',
    [],
    '__snapshots__/removed.test.js.snap (whole file)',
  ],
  ['an obsolete snapshot that -u removes', 'a.test.js.snap', ['-u'], 'Result: PASSED'],
])("with %s, the verdict equals Jest's exit status", async (_, snapshotFile, args, expected) => {
  const project = createProject({
    'a.test.js': "test('passes', () => {});",
    [`__snapshots__/${snapshotFile}`]:
      '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n\nexports[`gone 1`] = `1`;\n',
  });
  const {status, stdout} = await project.jest(args);

  expect(stdout).toContain(expected);
  expect(stdout).toContain(status === 0 ? 'Result: PASSED' : 'Result: FAILED');
});

describe('colour', () => {
  const files = {'a.test.js': "test('fails', () => expect('a').toBe('b'));"};

  test('FORCE_COLOR colours the summary and the page, and no other output', async () => {
    const options = {jsonFile: 'out.json', junitFile: 'out.xml', markdownFile: 'out.md'};
    const project = createProject(files, {options});
    expect((await project.jest([], {env: {FORCE_COLOR: '1'}})).stdout).toContain('\x1b[31m✖');
    expect(project.read('report.html')).toContain('<span class="ansi-red">received</span>');
    for (const file of Object.values(options)) {
      expect(project.read(file)).toContain('expect(received).toBe(expected)');
      expect(project.read(file)).not.toMatch(/\[\d+m/);
    }
    expect(project.read('report.html').split('<script type=')[0]).not.toContain('\x1b');
  });

  test('NO_COLOR leaves none in the summary, even where Jest colours its messages', async () => {
    const {stdout} = await createProject(files).jest([], {env: {FORCE_COLOR: '1', NO_COLOR: '1'}});
    expect(stdout).toContain('Expected: "b"');
    expect(stdout).not.toContain('\x1b');
  });
});
