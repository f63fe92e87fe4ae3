import {expectEachVerdict} from '../support/diagnoseSamples';
import {installedIn} from '../support/installedIn';
import {
  expectFailuresSetAside,
  expectHooksNotSetAside,
  expectLateErrorsNotSetAside,
  expectOwnErrorsSetAside,
} from '../support/quarantineSamples';

const SETUP = ['jest-debrief/setup'];

describe.each(['27', '29', '30.0.0'])('Jest %s', version => {
  const jestBin = () => installed('jest/bin/jest.js');
  const installed = installedIn(`flaky-jest-${version}`, {jest: version});

  test('the quarantine sets failures aside', () => expectFailuresSetAside(jestBin()));
  test('the quarantine hides no hook', () => expectHooksNotSetAside(jestBin()));
  test.each([[[]], [SETUP]])(
    'with the setup files %j, the quarantine hides no late error',
    setupFilesAfterEnv => expectLateErrorsNotSetAside(jestBin(), {setupFilesAfterEnv}),
  );
  test.each([
    [[], ['row', 'noFrame', 'value']],
    [SETUP, []],
  ])('with the setup files %j, the quarantine keeps the failures %j', (setupFiles, kept) =>
    expectOwnErrorsSetAside(jestBin(), setupFiles, kept),
  );
  test('diagnose gives each verdict', () => expectEachVerdict(jestBin()));
});
