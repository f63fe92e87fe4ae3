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
