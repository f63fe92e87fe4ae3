import {matrix} from '../../../support/longTests';
import {
  CONCURRENT,
  CONCURRENT_LOGS,
  fileIn,
  LOGGING,
  LOGS_BY_TEST,
  logsOf,
  projectWithSetup,
  SETUP,
  withoutTimes,
} from '../../../support/setupSamples';

describe('logs per test', () => {
  let report;

  beforeAll(async () => {
    const project = projectWithSetup({
      'logging.test.js': LOGGING,
      'concurrent.test.js': CONCURRENT,
      'throws.test.js': "console.log('last words'); throw new Error('at load');",
      'chatty.test.js': `test('passes', () => console.log('x'.repeat(150000)));
test('fails', () => { console.log('the cause'); throw new Error('no'); });`,
      'fakeTimers.test.js': `jest.useFakeTimers();
test('waits', () => { setTimeout(() => console.log('an hour on'), 3600000); jest.runAllTimers(); });`,
    });
    await project.jest(['--maxWorkers=2']);
    report = project.json('report.json');
  });

  test('go to the test that caused them, and the rest to the file', () => {
    expect(logsOf(fileIn(report, 'logging.test.js'))).toEqual(LOGS_BY_TEST);
  });

  test('keep their types', () => {
    const [, twin] = fileIn(report, 'logging.test.js').tests;
    expect(twin.logs.map(log => log.type)).toEqual(['debug', 'error', 'warn']);
  });

  test('tell concurrent tests apart', () => {
    expect(logsOf(fileIn(report, 'concurrent.test.js'))).toEqual(CONCURRENT_LOGS);
  });

  test('follow fake timers', () => {
    expect(logsOf(fileIn(report, 'fakeTimers.test.js'))).toEqual([['waits', ['an hour on']]]);
  });

  test('survive a file that fails to load', () => {
    expect(logsOf(fileIn(report, 'throws.test.js'))).toEqual([['(file)', ['last words']]]);
  });

  test("share the file's limit, failures first", () => {
    const [passes, fails] = fileIn(report, 'chatty.test.js').tests;
    expect(fails.logs).toEqual([{type: 'log', message: 'the cause'}]);
    expect(passes.logs[0].message).toHaveLength(100_000 - 'the cause'.length - 50);
  });
});

describe('a single file', () => {
  const project = projectWithSetup({
    'a.test.js': `${LOGGING} test('fails', () => expect(1).toBe(2));`,
  });

  matrix(['--verbose', '--verbose=false'])(
    "has its logs, and Jest's output is unchanged (%s)",
    async flag => {
      const without = await project.jest([flag, '--reporters=default']);
      const {stdout, stderr} = await project.jest([flag]);

      expect(logsOf(project.json('report.json').testFiles[0])).toEqual(LOGS_BY_TEST);
      expect(without.output).toMatch(/second twin[^]*at .*a\.test\.js:11:/);
      expect(withoutTimes(stderr)).toBe(withoutTimes(without.stderr));
      expect(stdout).toBe(without.stdout);
    },
  );

  test('has its logs under --silent and --randomize, and prints none', async () => {
    project.write({
      'b.test.js': `test.each([0, 1, 2, 3, 4, 5])('same', n => { console.log('n' + n); expect(n).toBe(-1); });
test('unprintable', () => console.log('%j', 1n));`,
    });
    const {stderr} = await project.jest(['b.test', '--silent', '--randomize', '--seed=1']);
    const {tests} = project.json('report.json').testFiles[0];
    const failed = tests.filter(test => test.status === 'failed');

    expect(stderr).not.toContain('console.log\n');
    expect(failed.map(test => test.logs[0].message)).toEqual(
      failed.map(test => `n${/Received: (\d)/.exec(test.errors[0])[1]}`),
    );
    expect(failed).toHaveLength(6);
  });
});

test('one file in two projects at once keeps its logs apart', async () => {
  const inProject = name => ({...SETUP, displayName: name, globals: {NAME: name}});
  const project = projectWithSetup(
    {'a.test.js': "test('a', () => console.log(NAME));"},
    {config: {projects: [inProject('one'), inProject('two')]}},
  );
  await project.jest(['--maxWorkers=2']);

  expect(project.json('report.json').testFiles.map(file => [file.project, logsOf(file)])).toEqual([
    ['one', [['a', ['one']]]],
    ['two', [['a', ['two']]]],
  ]);
});
