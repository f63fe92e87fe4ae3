import type {RecordedRun} from './historyFile';
import {ABSENT} from './resultCodes';

/**
 * Returns the latest `limit` of `runs`. A whole run is one without a filter or missing results. If the last whole run
 * would be dropped, it replaces the oldest kept run, so that a series of filtered runs cannot push it out.
 */
export function latestRuns(runs: readonly RecordedRun[], limit: number): RecordedRun[] {
  const latest = runs.slice(-limit);
  const lastWhole = runs.findLast(run => run.whole);
  if (lastWhole && !latest.includes(lastWhole) && limit > 1) latest[0] = lastWhole;
  return latest;
}

/** The default branch has a limit of its own, so that busy branches cannot push its runs out. */
export function runsToKeep(runs: readonly RecordedRun[], limit: number): RecordedRun[] {
  const defaultBranchRuns = runs.filter(run => run.onDefaultBranch);
  const otherRuns = runs.filter(run => !run.onDefaultBranch);
  const kept = new Set([...latestRuns(defaultBranchRuns, limit), ...latestRuns(otherRuns, limit)]);
  return runs.filter(run => kept.has(run));
}

/**
 * Returns a function that turns the stored result codes for `storedRuns` into one code for each of `wantedRuns`, which
 * are some of those. A stored string has no codes for the runs before its test first appeared.
 */
export function codeSelector(
  storedRuns: readonly RecordedRun[],
  wantedRuns: readonly RecordedRun[],
): (storedCodes: string | undefined) => string {
  // The function runs once for each test, so neighbouring runs are copied as one slice.
  const slices: {start: number; end: number}[] = [];
  for (const run of wantedRuns) {
    const position = storedRuns.indexOf(run);
    const lastSlice = slices.at(-1);
    if (lastSlice?.end === position) lastSlice.end++;
    else slices.push({start: position, end: position + 1});
  }
  return (storedCodes = '') => {
    const allCodes = storedCodes.padStart(storedRuns.length, ABSENT).slice(-storedRuns.length);
    let codes = '';
    for (const {start, end} of slices) codes += allCodes.slice(start, end);
    return codes;
  };
}
