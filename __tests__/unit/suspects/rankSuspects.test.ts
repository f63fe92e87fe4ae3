import {parseDiff} from '../../../src/project/changes/parseDiff';
import {changedPlaces, uncountedChanges} from '../../../src/suspects/changedPlaces';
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
  changedPlaces(
    parseDiff(`--- a\n+++ b\n${hunk}\n`).get('b'),
    {
      path: 'a.js',
      coverage: COVERAGE,
      source: SOURCE,
    },
    [{files: [], called: true, lines: [1, 6], functions: [[4, 9]]}],
  );
const replacing = line => `@@ -${line} +${line} @@\n-old();\n+${SOURCE.split('\n')[line - 1]}`;
const deleting = (line, text = 'old();') => `@@ -${line} +${line - 1},0 @@\n-${text}`;
const IN_FEE = {kind: 'function', lines: [2, 9], bodyStart: 4, ran: true};

test.each([
  ['a parameter', replacing(3), [{lines: [3, 3]}]],
  ['the rest of a statement', replacing(7), [{lines: [7, 7]}]],
  ['a line that became a comment', replacing(5), [{lines: [2, 9], deletedAt: 5, deletedIn: IN_FEE}]],
  ['the deleted last line of a function', deleting(9), [{lines: [2, 9], deletedAt: 9, deletedIn: IN_FEE}]],
  ['a deleted parameter', deleting(3, 'rate,'), [{lines: [2, 9], deletedAt: 3, deletedIn: IN_FEE}]],
  ['a deleted else', deleting(9, '} else {'), [{lines: [2, 9], deletedAt: 9}]],
  ['a bracket that has moved', '@@ -7,0 +8 @@\n+  );', [{lines: [8, 8]}]],
  ['a deletion between functions', deleting(10), [{lines: [10, 10], deletedAt: 10}]],
  ['a deletion at the end', deleting(13), [{lines: [12, 12], deletedAt: 12}]],
  ['a deleted type', '@@ -10,3 +9,0 @@\n-export interface Fee {\n-  cents: number;\n-}', []],
  ['a deleted comment', deleting(6, '// Old.'), []],
  ['a line that no test ran', replacing(11), []],
  ['a deletion in a function that no test ran', deleting(11), []],
])('the place of %s', (_, hunk, places) => {
  expect(placesFor(hunk)).toMatchObject(places);
});

test('a deleted export and a changed import have no counter, and code after a type is no type', () => {
  const source = "import a from './b';\ninterface A {}\n[1].forEach(\n  run,\n);\n";
  const diff = parseDiff(
    `--- a\n+++ b\n@@ -1 +1 @@\n-x\n+import a from './b';\n@@ -4 +4 @@\n-y\n+  run,\n@@ -6 +5,0 @@\n-export * from './c';\n`,
  ).get('b');
  const tested = {
    path: 'a.ts',
    source,
    coverage: {statementMap: {0: span(3, 0, 2, 5)}, s: {0: 1}, f: {}, b: {}},
  };
  expect(uncountedChanges(diff, tested)).toEqual([1, 6]);
  expect(changedPlaces(diff, tested, [{files: [], lines: [3]}]).map(({lines}) => lines[0])).toEqual([4, 5]);
});

const [cart, tax, other] = ['cart', 'tax', 'other'].map(name => testFile(`${name}.test.js`, []));
const sourceRunBy = (path, files) => ({
  path,
  lineCount: 9,
  places: [{lines: [1, 1], readings: [{records: [{files, called: true, lines: [1]}]}]}],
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

test("with V8's coverage, a file that failing tests only loaded ranks last, and says so", () => {
  const withoutLines = (path, files, called) => ({...sourceRunBy(path, files), records: [{files, called}]});
  const sources = [withoutLines('loaded.js', [cart], false), withoutLines('called.js', [cart, other], true)];
  expect(
    rankSuspects(sources, [{file: cart, errors: []}]).map(({path, isUncalled}) => [path, isUncalled]),
  ).toEqual([
    ['called.js', undefined],
    ['loaded.js', true],
  ]);
});
