export const sumOf = <T>(items: readonly T[], amountOf: (item: T) => number | null | undefined): number =>
  items.reduce((sum, item) => sum + (amountOf(item) ?? 0), 0);

/** Of an even number of values, this takes the upper of the two in the middle. */
export const median = (values: readonly number[]): number | undefined =>
  [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)];
