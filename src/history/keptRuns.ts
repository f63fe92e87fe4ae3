import type {RecordedRun} from './historyFile';
import {ABSENT} from './resultCodes';

/** Takes one item for each run, and gives those of the runs that are kept. */
export type Keep = <Items extends string | readonly RecordedRun[]>(items: Items) => Items;

/** The latest runs. The last whole one is among them, however many filtered runs have come since. */
export function keeperOf(runs: readonly RecordedRun[], limit: number): Keep {
  const from = Math.max(0, runs.length - limit);
  const lastWhole = runs.findLastIndex(run => run.whole);
  const isPinned = lastWhole !== -1 && lastWhole < from && limit > 1;
  return <Items extends string | readonly RecordedRun[]>(items: Items) =>
    (isPinned
      ? items.slice(lastWhole, lastWhole + 1).concat(items.slice(from + 1) as never)
      : items.slice(from)) as Items;
}

/** Marks end with the latest run, and leave out those before the first that had the test. */
export const padded = (marks: string, runs: number): string =>
  marks.length === runs ? marks : runs === 0 ? '' : marks.padStart(runs, ABSENT).slice(-runs);
