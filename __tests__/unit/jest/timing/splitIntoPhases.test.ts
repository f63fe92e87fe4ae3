import {splitIntoPhases} from '../../../../src/jest/timing/splitIntoPhases';

// The reporter hears of the file at 1000. Its environment is ready at 1020, and its set-up files are done at 1180.
const START = 1000;
const SETUP_MARKS = {setupFilesEnd: 1070, setupAfterEnvStart: 1080, setupAfterEnvEnd: 1180};
const BEFORE_LOAD = {environment: 30, setup: 150};
const HANDOVER_MS = 7;

const ran = (fullName, startAt, duration, fields) => ({
  fullName,
  status: 'passed',
  startAt,
  duration,
  ...fields,
});

/** Every split must account for the whole file, with no negative phase. */
function split({end, marks = SETUP_MARKS, attempts = [], ...result}) {
  const phases = splitIntoPhases(
    {perfStats: {start: 1020, end, ...marks}, ...result},
    {startTime: START, attempts},
    end + HANDOVER_MS,
  );
  expect(Object.values(phases).reduce((sum, ms) => sum + ms, 0)).toBe(end + HANDOVER_MS - START);
  expect(Object.values(phases).filter(ms => ms < 0)).toEqual([]);
  return phases;
}

test('set-up files, imports, tests and an afterAll hook each have their phase', () => {
  expect(split({testResults: [ran('a', 2380, 200)], end: 2830})).toEqual({
    ...BEFORE_LOAD,
    load: 1200,
    hooks: null,
    tests: 200,
    other: 250,
    handover: HANDOVER_MS,
  });
});

test('concurrent tests count once, so the hook after them keeps its time', () => {
  const testResults = [0, 1, 2, 3].map(i => ran(`${i}`, 1200 + i, 300));
  expect(split({testResults, end: 1703})).toMatchObject({load: 20, tests: 303, other: 200});
});

test('an attempt that was retried counts as test time', () => {
  const attempts = [1200, 1350].map(startedAt => ({fullName: 'r', startedAt}));
  const testResults = [ran('r', 1350, 150, {invocations: 2})];
  expect(split({testResults, attempts, end: 1510})).toMatchObject({load: 20, tests: 300, other: 10});
});

test('times from a fake clock do not reach beyond the file', () => {
  expect(split({testResults: [ran('f', 1200, 1e9)], end: 1300})).toMatchObject({tests: 100, other: 0});
  expect(split({testResults: [ran('f', 1, 5)], end: 1300})).toMatchObject({load: 0, tests: 0, other: 120});
});

test('a file that failed to load has no environment or tests phase', () => {
  const marks = {start: 0, end: 0};
  expect(split({testResults: [], testExecError: {message: 'no'}, marks, end: 1100})).toMatchObject({
    environment: null,
    load: 107,
    tests: null,
  });
});
