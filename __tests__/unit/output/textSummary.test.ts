import {wantsColour} from '../../../src/io/terminal';
import {textSummary} from '../../../src/output/text/textSummary';
import {summarize} from '../../../src/summary/summarize';
import {failedTest, reportOf, testCase, testFile} from '../../support/builders';

const printed = async run =>
  textSummary(await summarize(reportOf(run)), {colour: false, slowCount: 3, outputs: []});
const many = (count, make) => Array.from({length: count}, (_, i) => make(i));
const times = (start, end) => ({startTime: Date.parse(start), endTime: Date.parse(end)});

test('a run with one failure and one slow test', async () => {
  const error =
    'Error: Expected "user" to be defined.\n    at Object.<anonymous> (tests/auth.test.ts:15:10)\n    at Generator.next (<anonymous>)\n    at fulfilled (tests/auth.test.ts:5:58)';
  const files = [
    testFile('tests/auth.test.ts', [
      failedTest('should login successfully', error, {ancestors: ['User Authentication'], durationMs: 250}),
    ]),
    testFile('tests/data.test.ts', [
      testCase('should fetch user data efficiently', {ancestors: ['Data Fetching'], durationMs: 750}),
      ...many(8, i => testCase(`case ${i}`, {durationMs: 500})),
    ]),
  ];
  expect(await printed({files, ...times('2023-10-27T10:00:00Z', '2023-10-27T10:00:05Z')})).toBe(`\
-------------------- Test Report Summary --------------------
Run Start: 2023-10-27T10:00:00.000Z
Run End: 2023-10-27T10:00:05.000Z
Total Test Suites: 2
Total Tests: 10
Tests Passed: 9
Tests Failed: 1
Tests Skipped: 0
Tests Pending: 0
-------------------- Failure Details --------------------
✖ 'User Authentication' - 'should login successfully' tests/auth.test.ts:15:10
  Error: Expected "user" to be defined.
    at fulfilled (tests/auth.test.ts:5:58)
No suspects: finding the change that broke a test needs --coverage and a git commit.
-------------------- Performance Insights --------------------
Slowest Tests (Threshold: 500ms):
- 'Data Fetching' - 'should fetch user data efficiently': 750ms
Average Test Execution Time: 500ms
-----------------------------------------------------------
Rerun: npx jest --runTestsByPath tests/auth.test.ts
Result: FAILED in 5.00s: 1 test failed`);
});

test('a run with several failures and no slow test', async () => {
  const failures = [
    [
      'API Integration',
      'should correctly handle POST requests',
      'API returned status code 500',
      'api.test.ts:45:12',
    ],
    [
      'User Management',
      'should update user profile',
      'Validation failed: Email format is invalid.',
      'user.test.ts:22:8',
    ],
    ['Database Operations', 'should insert new record', 'Duplicate key violation.', 'db.test.ts:30:11'],
  ];
  const files = failures.map(([suite, title, message, at]) =>
    testFile(at.split(':')[0], [
      failedTest(title, `Error: ${message}\n    at ${at}`, {ancestors: [suite], durationMs: 250}),
    ]),
  );
  files[0].tests.push(
    ...many(10, i => testCase(`case ${i}`, {durationMs: 250})),
    ...['skipped', 'pending'].map(status => testCase(status, {status, durationMs: null})),
  );
  const summary = await printed({files, ...times('2023-10-27T10:05:00Z', '2023-10-27T10:05:10Z')});

  expect(summary).toContain(
    'Total Test Suites: 3\nTotal Tests: 15\nTests Passed: 10\nTests Failed: 3\nTests Skipped: 1\nTests Pending: 1',
  );
  for (const [suite, title, message, at] of failures) {
    expect(summary).toContain(`✖ '${suite}' - '${title}' ${at}\n  Error: ${message}\n`);
  }
  expect(summary).toContain(
    'No tests exceeded the slow threshold of 500ms.\nAverage Test Execution Time: 250ms',
  );
});

test('a run without tests has no average and no failure section', async () => {
  const summary = await printed({});
  expect(summary).toContain('Total Tests: 0');
  expect(summary).toContain('No tests ran.');
  expect(summary).toContain('Result: NO TESTS RAN');
  expect(summary).not.toMatch(/NaN|Failure Details|Coverage/);
});

test('only the slowest tests are listed', async () => {
  const summary = await printed({
    files: [
      testFile(
        'a.test.js',
        many(5, i => testCase(`t${i}`, {durationMs: 600 + i})),
      ),
    ],
  });
  expect(summary).toMatch(/'t4': 604ms\n.*'t3': 603ms\n.*'t2': 602ms\n… and 2 more\n/);
});

test.each([
  [{isTTY: true}, {}, [], true],
  [{}, {}, [], false],
  [{isTTY: true}, {NO_COLOR: '1'}, [], false],
  [{isTTY: true}, {TERM: 'dumb'}, [], false],
  [{isTTY: true}, {FORCE_COLOR: '0'}, [], false],
  [{isTTY: true}, {}, ['--no-colors'], false],
  [{}, {}, ['--colors'], true],
])('colour on %j with %j and %j: %s', (stream, env, args, expected) => {
  expect(wantsColour(stream, env, args)).toBe(expected);
});
