import {parseDiff} from '../../../src/project/changes/parseDiff';
import {changedPlaces} from '../../../src/suspects/changedPlaces';
import {rankSuspects} from '../../../src/suspects/rankSuspects';
import {span, testFile} from '../../support/builders';

const SOURCE = `const RATE = 2;
function fee(
  cents = 0,
) {
  // Members pay less.
  return round(
    cents * RATE,
  );
}
function unused() {
  return 1;
}
`;
const COVERAGE = {
  statementMap: {0: span(1), 1: span(6, 2, 4, 8), 2: span(11)},
  fnMap: {0: {decl: span(2), loc: span(4, 2, 1, 9)}, 1: {decl: span(10), loc: span(10, 18, 1, 12)}},
  s: {0: 1, 1: 1, 2: 0},
  f: {0: 1, 1: 0},
  b: {},
};
const placesFor = hunk =>
  changedPlaces(parseDiff(`--- a\n+++ b\n${hunk}\n`).get('b'), {
    path: 'a.js',
    coverage: COVERAGE,
    source: SOURCE,
  });
const replacing = line => `@@ -${line} +${line} @@\n-old();\n+${SOURCE.split('\n')[line - 1]}`;
const deleting = (line, text = 'old();') => `@@ -${line} +${line - 1},0 @@\n-${text}`;
const IN_FEE = {functionLines: [4, 9]};

test.each([
  ['a parameter', replacing(3), [{lines: [3, 3], ranWith: IN_FEE}]],
  ['the rest of a statement', replacing(7), [{lines: [7, 7], ranWith: {statementLine: 6}}]],
  ['a line that became a comment', replacing(5), [{lines: [2, 9], deletedAt: 5, ranWith: IN_FEE}]],
  ['the deleted last line of a function', deleting(9), [{lines: [2, 9], deletedAt: 9, ranWith: IN_FEE}]],
  ['a deletion between functions', deleting(10), [{lines: [10, 10], deletedAt: 10, ranWith: 'module'}]],
  ['a deletion at the end', deleting(13), [{lines: [12, 12], deletedAt: 12, ranWith: 'module'}]],
  ['a deleted type', '@@ -10,3 +9,0 @@\n-export interface Fee {\n-  cents: number;\n-}', []],
  ['a deleted comment', deleting(6, '// Old.'), []],
  ['a line that no test ran', replacing(11), []],
  ['a deletion in a function that no test ran', deleting(11), []],
])('the place of %s', (_, hunk, places) => {
  expect(placesFor(hunk)).toEqual(places);
});

const [cart, tax, other] = ['cart', 'tax', 'other'].map(name => testFile(`${name}.test.js`, []));
const sourceRunBy = (path, files) => ({
  path,
  lineCount: 9,
  places: [{lines: [1, 1], ranWith: {statementLine: 1}}],
  isChanged: () => false,
  records: [{files, called: true, lines: [1], functions: []}],
});
const rankedPaths = (sources, errors = []) =>
  rankSuspects(
    sources,
    [cart, tax].map(file => ({file, errors})),
  ).map(({path}) => path);

test('suspects are ranked by their Ochiai score, and there are at most ten', () => {
  const sources = [
    sourceRunBy('one-of-two.js', [cart, other]),
    sourceRunBy('only-passing.js', [other]),
    sourceRunBy('one-alone.js', [tax]),
    sourceRunBy('two-of-three.js', [cart, tax, other]),
  ];
  expect(rankedPaths(sources)).toEqual(['two-of-three.js', 'one-alone.js', 'one-of-two.js']);
  expect(rankedPaths(Array.from({length: 12}, (_, i) => sourceRunBy(`${i}.js`, [cart])))).toHaveLength(10);
});

test("among equal scores, a line in the stack comes first, and then the failing test file's namesake", () => {
  const sources = ['a.js', 'cart.js', 'thrower.js'].map(path => sourceRunBy(path, [cart]));
  expect(rankedPaths(sources, ['Error: no\n    at f (thrower.js:1:1)'])).toEqual([
    'thrower.js',
    'cart.js',
    'a.js',
  ]);
});
