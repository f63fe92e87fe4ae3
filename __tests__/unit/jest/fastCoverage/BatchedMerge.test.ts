import fc from 'fast-check';
import {createCoverageMap} from 'istanbul-lib-coverage';
import {BatchedMerge} from '../../../../src/jest/fastCoverage/BatchedMerge';

const lines = (first, last) => ({start: {line: first, column: 0}, end: {line: last, column: 9}});

// Istanbul folds items that share a location, and gives one that the other side lacks the hits of its container.
const LOCATIONS = [
  [lines(1, 9), lines(2, 2), lines(2, 2)],
  [lines(1, 9), lines(3, 5), lines(4, 4)],
];

const hits = fc.array(fc.nat(5), {minLength: 3, maxLength: 3});
const entries = fc
  .record({path: fc.constantFrom('/a', '/b'), variant: fc.constantFrom(0, 0, 0, 1), s: hits, arms: hits})
  .map(({path, variant, s, arms}) => ({
    path,
    hash: `hash${variant}`,
    statementMap: {...LOCATIONS[variant]},
    fnMap: {...LOCATIONS[variant].map(loc => ({loc}))},
    branchMap: {...LOCATIONS[variant].map(loc => ({loc, locations: [loc, loc]}))},
    s: {...s},
    f: {...arms},
    b: {...arms.map((count, i) => [count, s[i]])},
  }));

test("the result is that of Istanbul's merge, entry by entry", () => {
  const steps = fc.record({
    entry: entries,
    canBatch: fc.constantFrom(true, true, true, false),
    flush: fc.nat(5),
  });
  fc.assert(
    fc.property(fc.array(steps, {maxLength: 12}), all => {
      const [plain, batched] = [createCoverageMap({}), createCoverageMap({})];
      const batches = new BatchedMerge(coverage => batched.merge(coverage));
      for (const {entry, canBatch, flush} of all) {
        plain.merge({[entry.path]: structuredClone(entry)});
        batches.add({[entry.path]: structuredClone(entry)}, {canBatch});
        if (flush === 0) batches.flush();
      }
      batches.flush();
      expect(JSON.stringify(batched)).toBe(JSON.stringify(plain));
    }),
    {numRuns: 300},
  );
});

test('any number of entries with the same maps cost two merges', () => {
  const [entry] = fc.sample(entries, 1);
  const merge = jest.fn();
  const batches = new BatchedMerge(merge);
  for (let i = 0; i < 10; i++) batches.add({[entry.path]: entry}, {canBatch: true});
  batches.flush();
  expect(merge).toHaveBeenCalledTimes(2);
});
