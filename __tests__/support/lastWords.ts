import {run} from './processes';

/** More than 20 test files, which makes Jest repeat the failures at its end. The failing one is the last to run. */
export const manyFilesWithFailure = () => ({
  ...Object.fromEntries(
    Array.from({length: 20}, (_, i) => [`${i}.test.js`, `test('passes', () => {});${' '.repeat(50)}`]),
  ),
  'failing.test.js': "test('fails', () => expect(1).toBe(2));",
});

/** Runs Node with stdout and stderr on one pipe, as in a terminal or a CI log, so that their order is kept. */
export const runWithOneStream = (project, args) =>
  run('sh', ['-c', '"$0" "$@" 2>&1', process.execPath, ...args], {cwd: project.dir});

export function expectSummaryLast({status, stdout}) {
  expect(status).toBe(1);
  expect(stdout.match(/Test Report Summary/g)).toHaveLength(1);
  expect(stdout).toMatch(/\nRerun: .*\nResult: FAILED.*\nReport: report.html\n$/);
}
