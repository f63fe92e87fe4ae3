import {awkwardApp, coverageProject, expectSameCoverage} from '../support/fastCoverageSamples';
import {installedIn} from '../support/installedIn';
import {
  attachedNamesOf,
  CONCURRENT,
  CONCURRENT_LOGS,
  fileIn,
  LOGGING,
  logsByTest,
  logsOf,
  projectWithSetup,
  SCREENSHOT_ENVIRONMENT,
  SCREENSHOTS,
  withoutTimes,
} from '../support/setupSamples';

// The main suite covers the newest. In 30.0, concurrent tests and --verbose still work as in 29.
describe.each(['25', '26', '27', '28', '29', '30.0'])('the setup file under Jest %s', version => {
  const major = parseInt(version);
  const jestBin = installedIn(`setup-jest-${version}`, {jest: `~${version}`})('jest/bin/jest.js');
  const hasCircus = major >= 27;

  test("keeps logs and attachments, and leaves Jest's output alone", async () => {
    const project = projectWithSetup(
      {
        // Jasmine has no retries.
        'logging.test.js': hasCircus ? LOGGING : "test('t', () => console.log('text'));",
        'concurrent.test.js': CONCURRENT,
        'attach.test.js': `jest.enableAutomock(); jest.resetModules();
test('t', () => require('jest-debrief/setup').attach('note', 'text'));`,
      },
      {jestBin},
    );
    const expected = hasCircus ? logsByTest({knowsLateLogs: false}) : [['(file)', ['text']]];
    // First, because Jest runs in band once it knows that the files are quick.
    const {status} = await project.jest(['--silent', '--maxWorkers=2']);
    const report = project.json('report.json');

    expect(status).toBe(0);
    expect(logsOf(fileIn(report, 'logging.test.js'))).toEqual(expected);
    expect(attachedNamesOf(fileIn(report, 'attach.test.js'))).toEqual([
      [hasCircus ? 't' : '(file)', ['note']],
    ]);
    // Before 29.7, Jest does not say which concurrent test is running.
    expect(logsOf(fileIn(report, 'concurrent.test.js'))).toEqual(
      major >= 29 ? CONCURRENT_LOGS : [['(file)', expect.arrayContaining(['a1', 'a2', 'b1', 'b2', 'end'])]],
    );

    const without = await project.jest(['--verbose', 'logging', '--reporters=default']);
    const single = await project.jest(['--verbose', 'logging']);

    expect(single.stdout).toBe(without.stdout);
    expect(withoutTimes(single.stderr)).toBe(withoutTimes(without.stderr));
    expect(logsOf(project.json('report.json').testFiles[0])).toEqual(expected);
  });

  if (hasCircus) {
    test('a custom environment attaches to the test of its event', async () => {
      const project = projectWithSetup(
        {
          'a.test.js': "test('passes', () => {}); test('fails', () => { throw new Error('no'); });",
          'environment.js': SCREENSHOT_ENVIRONMENT,
        },
        {jestBin, config: {testEnvironment: './environment.js'}},
      );
      await project.jest();
      expect(attachedNamesOf(project.json('report.json').testFiles[0])).toEqual(SCREENSHOTS);
    });
  }

  test('fastCoverage gives the coverage of Jest alone', async () => {
    await expectSameCoverage(coverageProject(awkwardApp(), {jestBin}));
  });
});
