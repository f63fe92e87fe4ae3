import fc from 'fast-check';
import {CoverageMerger} from '../../../../src/coverage/merge/CoverageMerger';
import {addVariant, resolveVariants} from '../../../../src/coverage/merge/variants';
import {deepFreeze, fileWithHits, SEEDED} from '../../../support/builders';

const linesFrom = (first, last) => ({start: {line: first, column: 0}, end: {line: last, column: 99}});

/** Blocks are `[first line, last line, hits]`, in V8's order. */
const v8Entry = (blocks, {lines = [1, 1, 1, 1, 1, 1], uncalled = [], type = 'branch'} = {}) => ({
  ...fileWithHits(lines),
  branchMap: {...blocks.map(([first, last]) => ({type, locations: [linesFrom(first, last)]}))},
  b: {...blocks.map(([, , hits]) => [hits])},
  fnMap: {...uncalled.map(([first, last]) => ({name: 'f', loc: linesFrom(first, last)}))},
  f: {...uncalled.map(() => 0)},
});

function merge(entries, strategy = 'sum') {
  const merger = new CoverageMerger(strategy);
  for (const entry of entries) merger.add('a.js', deepFreeze(entry), 'input');
  return merger.result();
}

function hitsOfLine3(entries, strategy = 'sum') {
  const {branchMap, b} = merge(entries, strategy).files.get('a.js');
  return b[Object.keys(b).find(id => branchMap[id].locations[0].start.line === 3)][0];
}

// prettier-ignore
describe('a block that one input lacks', () => {
  const skipsLine3 = v8Entry([[1, 6, 1], [2, 4, 2], [3, 3, 0]]);

  test('has the count of the nearest block around it there', () => {
    const inputs = [skipsLine3, v8Entry([[1, 6, 9], [2, 4, 5]]), v8Entry([[1, 6, 2]])];
    expect(hitsOfLine3(inputs)).toBe(7);
    expect(hitsOfLine3(inputs, 'max')).toBe(5);
  });

  test('has none in a function that was not called', () => {
    expect(hitsOfLine3([skipsLine3, v8Entry([[1, 6, 1]], {uncalled: [[2, 4]]})])).toBe(0);
  });

  test('has none on a line that never ran', () => {
    expect(hitsOfLine3([skipsLine3, v8Entry([[1, 6, 1]], {lines: [1, 1, 0, 1, 1, 1]})])).toBe(0);
  });

  test('has none in an anonymous function that only another input shows', () => {
    const callsIt = v8Entry([[1, 6, 1], [5, 5, 0], [2, 4, 2], [3, 3, 0]]);
    expect(hitsOfLine3([callsIt, v8Entry([[1, 6, 1]])])).toBe(0);
  });

  test("has none if the entries are not V8's, or are of different sources", () => {
    const type = 'if';
    expect(hitsOfLine3([v8Entry([[1, 6, 1], [3, 3, 0]], {type}), v8Entry([[1, 6, 1]], {type})])).toBe(0);
    expect(hitsOfLine3([skipsLine3, v8Entry([[1, 6, 1]], {lines: [1, 1, 1, 1, 1, 1, 1]})])).toBe(0);
  });
});

test.each(['sum', 'max'])('by %s, neither order nor early compaction changes the result', strategy => {
  const line = fc.integer({min: 1, max: 6});
  const blocks = fc.array(fc.tuple(line, line, fc.nat(3)), {maxLength: 4});
  const entry = fc
    .tuple(blocks, fc.array(fc.nat(2), {minLength: 6, maxLength: 6}))
    .map(([inner, lines]) => v8Entry([[1, 6, 1], ...inner], {lines}));
  const property = fc.property(fc.array(entry, {minLength: 2, maxLength: 12, size: 'max'}), entries => {
    const neverCompacted = [];
    for (const one of entries.toReversed()) addVariant(neverCompacted, one, 'input', strategy);
    expect(merge(entries, strategy).files.get('a.js')).toEqual(
      resolveVariants('a.js', neverCompacted, strategy).file,
    );
  });
  fc.assert(property, {...SEEDED, numRuns: 200});
});

test('only a file with hits in two V8 inputs is approximate', () => {
  const hit = v8Entry([[1, 6, 1]]);
  const unhit = v8Entry([[1, 6, 0]], {lines: [0, 0, 0, 0, 0, 0]});
  expect(merge([hit, hit])).toMatchObject({approximateBranches: true, approximatePaths: new Set(['a.js'])});
  for (const other of [unhit, {...hit, all: true}, fileWithHits([1])]) {
    for (const entries of [
      [hit, other],
      [other, hit],
    ]) {
      expect(merge(entries)).toMatchObject({approximateBranches: false, approximatePaths: new Set()});
    }
  }
});
