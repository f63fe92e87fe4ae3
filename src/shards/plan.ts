// Splits test files among shards so that the slowest shard finishes as early as possible.
import {compareText} from '../base/text';

/** For each shard, the labels of the test files that it should run. A label is `path` or `[project] path`. */
export type ShardPlan = string[][];

// After a first split, shards swap test files to even out their times. These constants limit the time spent on that.
// Stopping early is safe, because the split is valid after every swap.
const MAX_SWAPS = 200;
const MAX_COMPARED_PAIRS = 2_000_000;

interface ShardLoad<Item> {
  items: Item[];
  totalMs: number;
}

interface Swap<Item> {
  gainMs: number;
  otherShard: ShardLoad<Item>;
  /** The test file that leaves the slowest shard. */
  outgoing: Item;
  /** The faster test file that the slowest shard gets in return, if any. */
  incoming?: Item;
}

function findBestSwap<Item extends {ms: number}>(
  slowest: ShardLoad<Item>,
  shards: ShardLoad<Item>[],
): Swap<Item> | undefined {
  let best: Swap<Item> | undefined;
  for (const otherShard of shards) {
    for (const incoming of [undefined, ...otherShard.items]) {
      for (const outgoing of slowest.items) {
        const movedMs = outgoing.ms - (incoming?.ms ?? 0);
        // The gain is how much earlier the slower of the two shards finishes after the swap.
        const gainMs = Math.min(movedMs, slowest.totalMs - otherShard.totalMs - movedMs);
        if (gainMs > (best?.gainMs ?? 0)) best = {gainMs, otherShard, outgoing, incoming};
      }
    }
  }
  return best;
}

function replaceItem<Item extends {ms: number}>(shard: ShardLoad<Item>, removed?: Item, added?: Item): void {
  shard.items = shard.items.filter(item => item !== removed);
  if (added) shard.items.push(added);
  shard.totalMs += (added?.ms ?? 0) - (removed?.ms ?? 0);
}

/**
 * Gives each item (a test file), longest first, to the shard with the least work so far, and then shortens the slowest
 * shard by swapping items. The result depends only on the keys and the times, so every shard computes the same split.
 */
export function balanceShards<Item extends {key: string; ms: number}>(
  items: readonly Item[],
  shardCount: number,
): Item[][] {
  const shards = Array.from({length: shardCount}, (): ShardLoad<Item> => ({items: [], totalMs: 0}));
  const longestFirst = [...items].sort((a, b) => b.ms - a.ms || compareText(a.key, b.key));
  for (const item of longestFirst) {
    const fastest = shards.reduce((best, shard) => (shard.totalMs < best.totalMs ? shard : best));
    fastest.items.push(item);
    fastest.totalMs += item.ms;
  }

  // Finding one swap compares about items² / shardCount pairs, so large runs get few swaps or none. With many items in
  // each shard, the split is nearly even already.
  const affordableSwaps = Math.floor((MAX_COMPARED_PAIRS * shardCount) / items.length ** 2);
  const swapLimit = Math.min(MAX_SWAPS, affordableSwaps);
  for (let swapCount = 0; swapCount < swapLimit; swapCount++) {
    const slowest = shards.reduce((worst, shard) => (shard.totalMs > worst.totalMs ? shard : worst));
    const swap = findBestSwap(slowest, shards);
    if (!swap) break;
    replaceItem(slowest, swap.outgoing, swap.incoming);
    replaceItem(swap.otherShard, swap.incoming, swap.outgoing);
  }
  return shards.map(shard => shard.items);
}
