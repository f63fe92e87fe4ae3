import fc from 'fast-check';
import {sumOf} from '../../../src/base/numbers';
import {balanceShards} from '../../../src/shards/plan';
import {SEEDED} from '../../support/builders';

const itemsOf = times => times.map((ms, i) => ({key: `${i}.test.js`, ms}));
const slowest = shards => Math.max(...shards.map(items => sumOf(items, item => item.ms)));
const TIMES = fc.array(fc.integer({min: 1, max: 50}), {maxLength: 40});

test('each file is in exactly one shard, whatever the order that they come in', () => {
  fc.assert(
    fc.property(TIMES, fc.integer({min: 1, max: 9}), (times, count) => {
      const items = itemsOf(times);
      const shards = balanceShards(items, count);
      expect(
        shards
          .flat()
          .map(({key}) => key)
          .sort(),
      ).toEqual(items.map(({key}) => key).sort());
      expect(balanceShards([...items].reverse(), count)).toEqual(shards);
    }),
    SEEDED,
  );
});

test('swaps mend what longest-first leaves uneven', () => {
  expect(slowest(balanceShards(itemsOf([3, 3, 2, 2, 2]), 2))).toBe(6);
});
