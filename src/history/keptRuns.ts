import type {RecordedRun} from './historyFile';
import {ABSENT} from './resultCodes';

/** Drops the old runs from a list of runs, or from a string that has one result code for each run. */
export type DropOldRuns = <Items extends string | readonly RecordedRun[]>(items: Items) => Items;

/**
 * Returns a function that keeps only the latest `limit` of `runs`. A whole run is one without a filter or missing
 * results. If the last whole run would be dropped, it replaces the oldest kept run, so that a series of filtered runs
 * cannot push it out.
 */
export function oldRunDropper(runs: readonly RecordedRun[], limit: number): DropOldRuns {
  const firstKept = Math.max(0, runs.length - limit);
  const lastWhole = runs.findLastIndex(run => run.whole);
  const keepsOlderWholeRun = lastWhole !== -1 && lastWhole < firstKept && limit > 1;
  return <Items extends string | readonly RecordedRun[]>(items: Items) => {
    if (!keepsOlderWholeRun) return items.slice(firstKept) as Items;
    const wholeRun = items.slice(lastWhole, lastWhole + 1);
    const latestRuns = items.slice(firstKept + 1);
    // Strings and arrays both have `concat`, but TypeScript cannot tell that these two are of the same kind.
    return wholeRun.concat(latestRuns as never) as Items;
  };
}

/** Returns exactly one code for each run. The stored string has no codes for runs before the test first appeared. */
export function padResultCodes(resultCodes: string, runCount: number): string {
  if (resultCodes.length === runCount) return resultCodes;
  if (runCount === 0) return '';
  return resultCodes.padStart(runCount, ABSENT).slice(-runCount);
}
