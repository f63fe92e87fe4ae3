// `npm test` has to be quick, so it runs these only under ALL_TESTS=1, as `.ci/run` does.
const runsAll = process.env.ALL_TESTS === '1';

/** Like `test.each` or `describe.each`, for a table whose every row starts processes. `npm test` skips all but the first. */
export const matrix =
  (rows, kind = test) =>
  (...args) => {
    const count = runsAll ? rows.length : 1;
    kind.each(rows.slice(0, count))(...args);
    if (count < rows.length) kind.skip.each(rows.slice(count))(...args);
  };

/** A test of a rare case that takes seconds. */
export const longTest = runsAll ? test : test.skip;

/** The number of cases for a property that takes seconds. `npm test` tries the first tenth. */
export const manyRuns = count => (runsAll ? count : count / 10);
