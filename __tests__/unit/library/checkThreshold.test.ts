import libCoverage from 'istanbul-lib-coverage';
import {checkThreshold, isPassed, ThresholdGroupType, ThresholdType} from '../../../src/library';
import {deepFreeze, fileCovered} from '../../support/builders';

const statements = (covered, total = 10) => ({statements: {total, covered}});
const SUMMARIES = deepFreeze({
  './directory/hello.js': statements(7),
  './directory/bye.js': statements(2),
  './file.js': statements(8),
});
const UNSPECIFIED = {type: ThresholdType.UNSPECIFIED};
const statementChecks = (threshold, actual, pass, type = 'percentage') => ({
  statements: {type, threshold, actual, pass},
  branches: UNSPECIFIED,
  functions: UNSPECIFIED,
  lines: UNSPECIFIED,
});

test('the result has the keys of the thresholds', () => {
  const thresholds = {
    './some/fancy-file.js': {},
    './some/fancy-directory/': {},
    './some/fancy-glob/*.js': {},
  };
  expect(Object.keys(checkThreshold(SUMMARIES, thresholds))).toEqual(Object.keys(thresholds));
});

test('a path is checked on the sum of its files', () => {
  const result = checkThreshold(SUMMARIES, {'./directory/': {statements: 50}});
  expect(result).toEqual({
    './directory/': {
      group: './directory/',
      type: ThresholdGroupType.PATH,
      checks: statementChecks(50, 45, false),
    },
  });
  expect(isPassed(result)).toBe(false);
});

test('global is checked on the files that no other group claims', () => {
  const result = checkThreshold(SUMMARIES, {'./directory/': {}, global: {statements: 50}});
  expect(result.global).toEqual({group: 'global', type: 'global', checks: statementChecks(50, 80, true)});
  expect(isPassed(result)).toBe(true);
});

test('a glob is checked on each file', () => {
  expect(checkThreshold(SUMMARIES, {'./directory/*.js': {statements: 30}})['./directory/*.js']).toEqual({
    group: './directory/*.js',
    type: 'glob',
    checks: {
      './directory/hello.js': statementChecks(30, 70, true),
      './directory/bye.js': statementChecks(30, 20, false),
    },
  });
});

test('a key without files is unidentified, which fails for all but global', () => {
  const missing = checkThreshold(SUMMARIES, {'./nowhere/': {statements: 0}});
  expect(missing['./nowhere/']).toEqual({group: './nowhere/', type: 'unidentified'});
  expect(isPassed(missing)).toBe(false);

  const claimed = checkThreshold(SUMMARIES, {'./': {}, global: {statements: 100}});
  expect(claimed.global.type).toBe('unidentified');
  expect(isPassed(claimed)).toBe(true);
});

test('global can fall back to all files', () => {
  const result = checkThreshold(
    SUMMARIES,
    {'./': {}, global: {statements: 100}},
    {globalFallsBackToAllFiles: true},
  );
  expect(result.global.checks).toEqual(statementChecks(100, 56.66, false));
});

test('a key may start with <rootDir>', () => {
  expect(checkThreshold(SUMMARIES, {'<rootDir>/file.js': {}})['<rootDir>/file.js'].type).toBe('path');
});

test('a negative threshold counts covered items', () => {
  expect(checkThreshold({'a.js': statements(85, 100)}, {global: {statements: -10}}).global.checks).toEqual(
    statementChecks(90, 85, false, 'unit'),
  );
  expect(isPassed(checkThreshold({'a.js': statements(90, 100)}, {global: {statements: -10}}))).toBe(true);
});

test('nothing to cover is 100%', () => {
  expect(checkThreshold({'a.js': statements(0, 0)}, {global: {statements: 100}}).global.checks).toEqual(
    statementChecks(100, 100, true),
  );
});

test('a glob and a folder with different metrics', () => {
  const thresholds = {'./src/components/*': {statements: 90, lines: 85}, './src/utils/': {branches: 60}};
  const passes = (lines, branches) =>
    isPassed(
      checkThreshold(
        {
          'src/components/Button.js': {...statements(9), lines: {total: 100, covered: lines}},
          'src/utils/date.js': {...statements(0), branches: {total: 100, covered: branches}},
          'src/other.js': statements(0),
        },
        thresholds,
      ),
    );
  expect([passes(85, 60), passes(84, 60), passes(85, 59)]).toEqual([true, false, false]);
});

test.each([
  ['relative', {'src\\lib\\a.js': statements(5)}, undefined],
  ['absolute, with a root', {'c:\\ci\\src\\lib\\a.js': statements(5)}, {rootDir: 'C:\\ci'}],
  ['absolute, without one', {'C:\\ci\\src\\lib\\a.js': statements(5)}, undefined],
])('Windows paths match: %s', (_, coverage, options) => {
  const {checks} = checkThreshold(coverage, {'./src/**/*.js': {statements: 50}}, options)['./src/**/*.js'];
  expect(checks).toEqual({[Object.keys(coverage)[0]]: statementChecks(50, 50, true)});
});

test("takes Istanbul's coverage map, its plain data, and coverage-summary.json", () => {
  const data = {'/app/a.js': fileCovered(2, 3, '/app/a.js')};
  const map = libCoverage.createCoverageMap(structuredClone(data));
  const summary = map.fileCoverageFor('/app/a.js').toSummary();
  for (const coverage of [
    data,
    map,
    {'/app/a.js': summary},
    {total: summary.toJSON(), '/app/a.js': summary.toJSON()},
  ]) {
    expect(checkThreshold(coverage, {global: {statements: -1}}).global.checks).toEqual(
      statementChecks(2, 2, true, 'unit'),
    );
  }
});

test.each([
  [{global: {line: 80}}, 'thresholds["global"].line is not a metric. Did you mean "lines"?'],
  [{global: {lines: '80'}}, 'thresholds["global"].lines must be a percentage'],
  [{'./a.js': {lines: 101}}, 'thresholds["./a.js"].lines must be a percentage'],
  [{lines: 80}, 'Did you mean {global: {lines: …}}?'],
  [[], 'thresholds must be an object'],
])('refuses %j', (thresholds, message) => {
  expect(() => checkThreshold(SUMMARIES, thresholds)).toThrow(message);
});

test.each([
  [{'a.js': {lines: {total: '3', covered: 1}}}, 'Coverage of a.js: lines must have'],
  [{'a.js': null}, 'Coverage of a.js must be an object'],
  [undefined, 'coverage must be an object'],
  [new Map(), 'but is an instance of Map'],
  [Promise.resolve({}), 'but is an instance of Promise'],
  [statements(1), '"statements" holds neither'],
])('refuses the coverage %j', (coverage, message) => {
  expect(() => checkThreshold(coverage, {})).toThrow(message);
});
