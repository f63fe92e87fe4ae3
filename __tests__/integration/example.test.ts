import {createExample} from '../support/example';
import {expectCoverageOfJest} from '../support/project';

test('the example passes, with a slow, a flaky, a skipped and a todo test', async () => {
  const example = createExample();
  const {status, stdout} = await example.script('test', '--coverageReporters=json-summary');

  expect(status).toBe(0);
  expect(stdout).toContain('Tests Failed: 0\nTests Skipped: 1\nTests Pending: 1\nTests Flaky: 1');
  expect(stdout).toContain('Slowest Tests (Threshold: 500ms)');
  expect(stdout).toContain('Coverage thresholds: Passed');
  expect(stdout).toContain('Slowest Files:');
  expect(example.json('test-history.json').runs).toHaveLength(1);
  expectCoverageOfJest(example, stdout);
});

test("the example's second script shows failing tests and a missed threshold", async () => {
  const {status, stdout} = await createExample().script('test:failing');
  expect(status).toBe(1);
  expect(stdout).toMatch(/Result: FAILED in .*: 3 tests failed, coverage thresholds failed/);
});
