import {groupFailures} from '../../../src/failures/groupFailures';
import {failedTest, reportOf, testFile} from '../../support/builders';
import {createProject} from '../../support/project';
import {ALL_OUTPUTS} from '../../support/verdicts';

const failure = (message, ...frames) =>
  failedTest('t', [message, ...frames.map(frame => `    at ${frame}`)].join('\n'));
const sizes = tests =>
  groupFailures(reportOf({files: [testFile('a.test.js', tests)]}).failures).map(group => group.length);
const fromThreeTests = (messageOf, ...frames) =>
  [1, 2, 3].map(i => failure(messageOf(i), ...frames, `a.test.js:${i}:1`));
const mismatch = i => `Error: expect(received).toBe(expected)\n\nExpected: ${i}\nReceived: 0`;
const UNRELATED = ['Error: the cart is empty', 'Error: no such user', 'Error: payment was declined'];

test.each([
  [
    'one broken line',
    fromThreeTests(i => `Error: No VAT rate for ${'ABC'[i - 1]}`, 'rate (src/setupVat.js:3:9)'),
    [3],
  ],
  ['the rows of one test.each', [1, 2, 3].map(i => failure(mismatch(i), 'a.test.js:5:1')), [3]],
  ['an assertion in a shared helper', fromThreeTests(mismatch, 'same (lib/same.js:1:1)'), [1, 1, 1]],
  ['a helper that throws', fromThreeTests(i => `Error: wanted ${i}`, 'want (test/want.js:1:1)'), [1, 1, 1]],
  ['a helper in the test file', fromThreeTests(i => `Error: wanted ${i}`, 'want (a.test.js:9:1)'), [1, 1, 1]],
  ['a helper after an await', [1, 2, 3].map(i => failure(mismatch(i), 'same (lib/same.js:1:1)')), [1, 1, 1]],
  [
    'an invariant',
    fromThreeTests(i => `Error: Invariant ${i} failed`, 'invariant (src/util.js:1:1)'),
    [1, 1, 1],
  ],
  [
    'one line that throws whatever it is given',
    fromThreeTests(i => UNRELATED[i - 1], 'raise (src/util.js:1:1)'),
    [1, 1, 1],
  ],
  [
    'one broken line whose error toThrow has caught',
    fromThreeTests(
      i =>
        `Error: expect(received).toThrow(expected)\n\nExpected substring: "${i}"\nReceived message:   "x is undefined"`,
      'rate (src/vat.js:3:9)',
    ),
    [3],
  ],
  ['equal messages from different assertions', fromThreeTests(() => mismatch(1)), [1, 1, 1]],
  [
    'equal messages from an assertion in a helper',
    fromThreeTests(() => mismatch(1), 'same (lib/same.js:1:1)'),
    [1, 1, 1],
  ],
  [
    'a helper that checks and throws',
    fromThreeTests(() => 'Error: no', 'mustBeTrue (test/helpers.js:1:1)'),
    [1, 1, 1],
  ],
  ['equal errors thrown by different lines', fromThreeTests(() => 'Error: no database'), [1, 1, 1]],
  [
    'one error thrown by a helper',
    fromThreeTests(() => 'Error: no database', 'connect (test/db.js:3:9)'),
    [3],
  ],
  [
    'one error thrown by a library',
    fromThreeTests(() => 'Error: refused', 'connect (node_modules/pg/a.js:1:1)'),
    [3],
  ],
  [
    'equal messages from different queries',
    fromThreeTests(() => 'Unable to find an element', 'get (node_modules/@testing-library/dom/a.js:1:1)'),
    [1, 1, 1],
  ],
  [
    'the timeouts of different tests',
    fromThreeTests(
      () => 'Error: thrown: "Exceeded timeout"',
      '_getError (node_modules/jest-circus/a.js:1:1)',
    ),
    [1, 1, 1],
  ],
])('%s', (_, failures, expected) => {
  expect(sizes(failures)).toEqual(expected);
});

test('one broken line is one block in the summary, the Markdown and the page', async () => {
  const tests = Array.from({length: 18}, (_, i) => `test('t${i}', () => require('./vat')('C${i}'));`);
  const project = createProject(
    {
      'vat.js': 'module.exports = country => {\n  throw new Error(`No VAT rate for ${country}`);\n};',
      'a.test.js': tests.join('\n'),
    },
    {options: ALL_OUTPUTS},
  );
  const {stdout} = await project.jest();
  for (const output of [stdout, project.read('out.md'), project.read('report.html')]) {
    expect(output.match(/18 failures from (`|<code>)?vat.js:2:9/g)).toHaveLength(1);
    expect(output).toMatch(/No VAT rate for C3\n *… and 14 more messages/);
  }
  expect(stdout.split('\n').length).toBeLessThan(45);
});
