import {mergeCoverage} from '../../../src/library';
import {deepFreeze} from '../../support/builders';

const counts = (lines, linesHit, branches, branchesHit) => ({
  lines: {total: lines, hit: linesHit},
  branches: {total: branches, hit: branchesHit},
});
const reportOf = (file, metrics) => deepFreeze({total: metrics, data: {[file]: metrics}});

test('adds up the same file', () => {
  expect(
    mergeCoverage([reportOf('file1.js', counts(10, 5, 4, 2)), reportOf('file1.js', counts(5, 3, 2, 1))]),
  ).toEqual(reportOf('file1.js', counts(15, 8, 6, 3)));
});

test('keeps different files apart', () => {
  expect(
    mergeCoverage([reportOf('file1.js', counts(10, 5, 4, 2)), reportOf('file2.js', counts(8, 6, 3, 2))]),
  ).toEqual({
    total: counts(18, 11, 7, 4),
    data: {'file1.js': counts(10, 5, 4, 2), 'file2.js': counts(8, 6, 3, 2)},
  });
});

test('no reports, or reports without files, give zeros', () => {
  const empty = {total: counts(0, 0, 0, 0), data: {}};
  expect(mergeCoverage([])).toEqual(empty);
  expect(mergeCoverage([empty, empty])).toEqual(empty);
});

test('takes any metric and any file name, and works percentages out anew', () => {
  const merged = mergeCoverage([
    reportOf('__proto__', {functions: {total: 1, hit: 1, pct: 100}}),
    reportOf('__proto__', {functions: {total: 2, hit: 1, pct: 50}, mutants: {total: 3, hit: 0}}),
  ]);
  expect(Object.entries(merged.data)).toEqual([
    ['__proto__', {functions: {total: 3, hit: 2, pct: 66.66}, mutants: {total: 3, hit: 0}}],
  ]);
});

test.each([
  [[{data: {}}], 'reports[0].total must be an object'],
  [
    [{total: {}, data: {'a.js': {lines: {total: '1', hit: 0}}}}],
    'reports[0].data["a.js"].lines.total must be a number',
  ],
  [{}, 'reports must be an array'],
])('refuses %j', (reports, message) => {
  expect(() => mergeCoverage(reports)).toThrow(message);
});
