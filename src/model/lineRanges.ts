export type LineRange = [first: number, last: number];

/** The ranges of consecutive lines without hits. Unlisted lines, such as comments, do not end a range. */
export function uncoveredRanges(lineHits: readonly (readonly [line: number, hits: number])[]): LineRange[] {
  const ranges: LineRange[] = [];
  let openRange: LineRange | undefined;
  const sortedHits = [...lineHits].sort(([a], [b]) => a - b);
  for (const [line, hits] of sortedHits) {
    if (hits > 0) {
      openRange = undefined;
    } else if (openRange) {
      openRange[1] = line;
    } else {
      openRange = [line, line];
      ranges.push(openRange);
    }
  }
  return ranges;
}

export const formatRange = ([first, last]: LineRange): string =>
  first === last ? `${first}` : `${first}-${last}`;

/**
 * Finds, for each line, the item that starts last among those that include the line. Of items that start on the same
 * line, that is the last in `items`. It takes one pass, however many lines and items there are.
 */
export function innermostAt<Item>(
  lines: readonly number[],
  items: readonly Item[],
  rangeOf: (item: Item) => LineRange,
): Map<number, Item> {
  const ranges = items.map(item => ({item, range: rangeOf(item)}));
  const notStarted = ranges.sort((a, b) => a.range[0] - b.range[0]).reverse();
  const started: typeof ranges = [];
  const itemByLine = new Map<number, Item>();
  for (const line of [...lines].sort((a, b) => a - b)) {
    while ((notStarted.at(-1)?.range[0] ?? Infinity) <= line) started.push(...notStarted.splice(-1));
    while ((started.at(-1)?.range[1] ?? Infinity) < line) started.pop();
    const innermost = started.at(-1);
    if (innermost) itemByLine.set(line, innermost.item);
  }
  return itemByLine;
}
