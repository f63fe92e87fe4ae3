import {checkThreshold, isPassed, utils} from '../../../src/library';
import {deepFreeze, fileCovered, fileWithHits, span} from '../../support/builders';

const totals = (total, covered, pct, skipped = 0) => ({total, covered, skipped, pct});
const ones = (covered, total) => Array.from({length: total}, (_, i) => Number(i < covered));

const IGNORED = deepFreeze({
  path: 'a.js',
  statementMap: {1: span(1), 2: {...span(2), skip: true}, 3: {...span(3), skip: true}, 4: span(4)},
  fnMap: {1: {name: 'used', line: 1, loc: span(1)}, 2: {name: 'ignored', loc: span(2), skip: true}},
  branchMap: {1: {type: 'if', locations: [span(1), {...span(2), skip: true}, span(4)]}},
  s: {1: 3, 2: 0, 3: 2, 4: 0},
  f: {1: 3, 2: 0},
  b: {1: [3, 0, 0]},
});

test('lines are derived from statements, and removed again', () => {
  const file = {
    path: 'app.js',
    s: {1: 1, 2: 0, 3: 1},
    statementMap: {1: span(5), 2: span(8, 4, 15), 3: span(12, 0, 25)},
  };
  utils.addDerivedInfoForFile(file);
  expect(file.l).toEqual({5: 1, 8: 0, 12: 1});
  utils.removeDerivedInfo({'app.js': file});
  expect(file).not.toHaveProperty('l');
});

test('a line has the most hits of its statements, and stale lines are replaced', () => {
  const coverage = {'a.js': {s: {1: 0, 2: 4}, statementMap: {1: span(1), 2: span(1, 9)}, l: {7: 7}}};
  utils.addDerivedInfo(coverage);
  expect(coverage['a.js'].l).toEqual({1: 4});
});

test('a blank summary has numbers throughout', () => {
  const blank = totals(0, 0, 100);
  expect(utils.blankSummary()).toEqual({statements: blank, branches: blank, functions: blank, lines: blank});
  expect(utils.summarizeCoverage({})).toEqual(utils.blankSummary());
});

test('the summary of a whole coverage object', () => {
  // Three of the covered statements share a line with another.
  const lines = [1, 1, 1, ...Array.from({length: 42}, (_, i) => i + 1)];
  const file = {
    statementMap: {...lines.map((line, i) => span(line, i))},
    s: {...ones(38, 45)},
    f: {...ones(7, 8)},
    b: {1: ones(9, 12)},
  };
  expect(utils.summarizeCoverage(deepFreeze({'app.js': file}))).toEqual({
    statements: totals(45, 38, 84.44),
    branches: totals(12, 9, 75),
    functions: totals(8, 7, 87.5),
    lines: totals(42, 35, 83.33),
  });
});

test('ignored items without hits count as covered and skipped', () => {
  expect(utils.summarizeFileCoverage(IGNORED)).toEqual({
    statements: totals(4, 3, 75, 1),
    branches: totals(3, 2, 66.66, 1),
    functions: totals(2, 2, 100, 1),
    lines: totals(4, 3, 75),
  });
});

test('incrementIgnoredTotals gives a copy in which they have one hit', () => {
  expect(utils.incrementIgnoredTotals(IGNORED)).toEqual({
    ...IGNORED,
    s: {1: 3, 2: 1, 3: 2, 4: 0},
    f: {1: 3, 2: 1},
    b: {1: [3, 1, 0]},
  });
});

test('mergeFileCoverage adds hits', () => {
  const first = deepFreeze({s: {1: 1, 2: 0, 3: 1}, b: {1: [1, 0]}, f: {1: 1, 2: 0}, l: {1: 1}});
  const second = deepFreeze({s: {1: 1, 2: 1, 3: 1}, b: {1: [1, 1]}, f: {1: 1, 2: 1}});
  expect(utils.mergeFileCoverage(first, second)).toStrictEqual({
    s: {1: 2, 2: 1, 3: 2},
    b: {1: [2, 1]},
    f: {1: 2, 2: 1},
  });
  expect(() => utils.mergeFileCoverage(first, {s: {}})).toThrow('f is missing');
});

test('toYUICoverage', () => {
  expect(utils.toYUICoverage({'a.js': IGNORED})).toEqual({
    'a.js': {
      lines: {1: 3, 2: 1, 3: 2, 4: 0},
      calledLines: 3,
      coveredLines: 4,
      functions: {'used:1': 3, 'ignored:2': 0},
      calledFunctions: 1,
      coveredFunctions: 2,
    },
  });
  expect(
    utils.toYUICoverage({'app.js': {path: 'app.js', s: {1: 1, 2: 0}, b: {1: [1, 0]}, f: {1: 1}}}),
  ).toEqual({
    'app.js': {
      lines: {},
      calledLines: 0,
      coveredLines: 0,
      functions: {1: 1},
      calledFunctions: 1,
      coveredFunctions: 1,
    },
  });
});

describe('the functions work together', () => {
  const coverage = deepFreeze({
    'lib/a.js': fileCovered(1, 3),
    'lib/b.js': fileCovered(1, 1),
    'ui/c.js': fileCovered(4, 5),
  });

  test('merging runs, then summarising', () => {
    const merged = {
      'a.js': [
        [1, 0, 0],
        [0, 2, 0],
        [1, 0, 0],
      ]
        .map(hits => fileWithHits(hits))
        .reduce(utils.mergeFileCoverage),
    };
    utils.addDerivedInfo(merged);
    expect(merged['a.js'].l).toEqual({1: 2, 2: 2, 3: 0});
    expect(utils.summarizeCoverage(merged).lines).toEqual(totals(3, 2, 66.66));
  });

  test('finding files with low coverage', () => {
    expect(
      Object.keys(coverage).filter(file => utils.summarizeFileCoverage(coverage[file]).statements.pct < 80),
    ).toEqual(['lib/a.js']);
  });

  test('summaries by folder, or by chunk, add up to the whole', () => {
    const [a, b, c] = Object.values(coverage).map(utils.summarizeFileCoverage).map(deepFreeze);
    const lib = [a, b].reduce(
      (sum, summary) => utils.mergeSummaryObjects(sum, summary),
      utils.blankSummary(),
    );
    expect(lib.statements).toEqual(totals(4, 2, 50));
    expect(utils.mergeSummaryObjects(lib, undefined, c)).toEqual(utils.summarizeCoverage(coverage));
  });

  test('checking a summary against thresholds', () => {
    const thresholds = {global: {statements: 80, branches: 75, functions: 85, lines: 80}};
    const result = checkThreshold({all: utils.summarizeCoverage(coverage)}, thresholds);
    expect(result.global.checks.lines).toMatchObject({actual: 66.66, pass: false});
    expect(isPassed(result)).toBe(false);
  });

  test('an incomplete entry counts what it has', () => {
    expect(utils.summarizeCoverage({'a.js': {s: {1: 1}}})).toMatchObject({
      statements: totals(1, 1, 100),
      branches: totals(0, 0, 100),
    });
  });
});

test('mergeFileCoverage keeps every id of entries without maps, hit or not', () => {
  const [hit, unhit] = [{1: 1}, {1: 0, 2: 0}].map(s => ({s, f: {}, b: {}}));
  expect(utils.mergeFileCoverage(hit, unhit).s).toEqual({1: 1, 2: 0});
  expect(utils.mergeFileCoverage(unhit, hit).s).toEqual({1: 1, 2: 0});
});
