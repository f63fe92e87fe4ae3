// In band, the tests share a process with the reporter.

import {longTest} from '../../../support/longTests';
import {createPlainProject} from '../../../support/project';
import {ALL_OUTPUTS, customRunner, expectVerdict} from '../../../support/verdicts';

const PASSING = {'a.test.js': "test('passes', () => {});"};
const IN_NAME_ORDER = {
  'order.js': `module.exports = class {
    sort(tests) { return [...tests].sort((a, b) => a.path.localeCompare(b.path)); }
    cacheResults() {}
  };`,
};

longTest('a log after its file has ended fails the run, as it does in Jest', async () => {
  const files = {
    ...IN_NAME_ORDER,
    // A socket's or a child's callback outlives the file in the same way.
    'a.test.js': "test('a', () => { require('timers').setTimeout(() => console.log('late'), 1000); });",
    'b.test.js': "test('b', () => new Promise(resolve => setTimeout(resolve, 1500)));",
  };
  const project = createPlainProject(files, {options: ALL_OUTPUTS, config: {testSequencer: './order.js'}});
  const result = await project.jest(['--runInBand']);
  expectVerdict(project, result, false);
  expect(result.stdout).toContain('a test logged or imported after its file had ended');
});

test('process.exit in a test replaces the reports of an earlier green run, and names the file', async () => {
  const project = createPlainProject(PASSING, {options: ALL_OUTPUTS});
  expectVerdict(project, await project.jest(), true);
  project.write({'exits.test.js': "test('exits', () => process.exit(3));"});
  const result = await project.jest(['--runInBand']);
  expectVerdict(project, result, false);
  expect(result.status).toBe(3);
  expect(result.stdout).toContain(
    'exited with status 3 before the run had finished, while running exits.test.js',
  );
});

test('process.exit(0) in a test does not pass the run', async () => {
  const project = createPlainProject(
    {'a.test.js': "test('exits', () => process.exit(0));"},
    {options: ALL_OUTPUTS},
  );
  expectVerdict(project, await project.jest(['--runInBand']), false);
});

test("stubs that tests leave on Node's modules and globals do not reach the report", async () => {
  const stubs = `const fs = require('fs');
    test('stubs', () => {
      fs.existsSync = () => true;
      fs.readFileSync = () => 'stubbed';
      fs.renameSync = fs.mkdirSync = () => {};
      fs.writeFileSync = () => {};
      require('zlib').deflateRawSync = () => Buffer.from('stubbed');
    });`;
  const project = createPlainProject(
    {'a.test.js': stubs},
    {config: {reporters: [['jest-debrief', ALL_OUTPUTS]]}},
  );
  expectVerdict(project, await project.jest(['--runInBand']), true);
  expect(project.read('report.html')).not.toContain('stubbed');
});

test("a runner's times that are not epoch times do not reach the report", async () => {
  const passed = "{numPassingTests: 1, testResults: [{title: 't', status: 'passed', duration: null}]}";
  const project = createPlainProject(
    {...PASSING, ...customRunner(passed)},
    {options: ALL_OUTPUTS, config: {runner: './runner.js', reporters: [['jest-debrief', ALL_OUTPUTS]]}},
  );
  expectVerdict(project, await project.jest(), true);
  const {startTime, testFiles} = project.json('out.json');
  expect(testFiles[0].startTime).toBeGreaterThanOrEqual(startTime);
});
