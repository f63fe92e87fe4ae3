import {parseDiff} from '../../../src/project/changes/parseDiff';
import {quoteChange} from '../../../src/suspects/quoteChange';

function diffOf(removed, added) {
  const header = `--- a\n+++ a\n@@ -5,${removed.length} +${added.length > 0 ? 5 : 4},${added.length} @@`;
  return parseDiff(
    [header, ...removed.map(line => `-${line}`), ...added.map(line => `+${line}`), ''].join('\n'),
  ).get('a');
}

test.each([
  [
    'a changed line loses its indentation',
    ['  a', '    b'],
    ['  c', '    d'],
    {line: 5, lines: [5, 6]},
    ['a', '  b'],
    ['c', '  d'],
  ],
  [
    'one of several changed lines has its own old line',
    ['a', 'b'],
    ['c', 'd'],
    {line: 6, lines: [6, 6]},
    ['b'],
    ['d'],
  ],
  [
    'a deletion nearby is not the old code of a changed line',
    ['a'],
    ['c'],
    {line: 5, lines: [5, 5], deletedAt: 7},
    ['a'],
    ['c'],
  ],
  ['an added line has no old one', [], ['c'], {line: 5, lines: [5, 5]}, [], ['c']],
  ['a deleted line has no new one', ['a'], [], {line: 5, lines: [2, 9], deletedAt: 5}, ['a'], []],
  [
    'a long change is cut',
    [...'abcdef'],
    ['g'],
    {line: 5, lines: [1, 50], isWholeFile: true},
    [...'abcd'],
    ['g'],
    2,
  ],
  [
    'lines that were only indented give way',
    [...'abcde'],
    [...'abcdE'].map(line => ` ${line}`),
    {line: 5, lines: [5, 9]},
    ['e'],
    [' E'],
    8,
  ],
  [
    'long lines show where they differ',
    [`${'x'.repeat(300)}1`],
    [`${'x'.repeat(300)}2`],
    {line: 5, lines: [5, 5]},
    [`…${'x'.repeat(60)}1`],
    [`…${'x'.repeat(60)}2`],
  ],
])('%s', (...row) => {
  const [, oldLines, newLines, suspect, removed, added, linesLeftOut = 0] = row;
  expect(quoteChange(suspect, diffOf(oldLines, newLines))).toEqual({removed, added, linesLeftOut});
});
