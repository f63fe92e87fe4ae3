import type {FileRun} from './Experiments';
import {failuresIn, only, type Failure, type Failures} from './failures';

/**
 * A file is blamed after this many failures with it, and none in as many runs without it. For a test that fails at random, the
 * chance of that is about 2% at most.
 */
export const FAILURES_TO_BLAME = 5;
const MAX_TURNS = 8;
/** Two files may meet only now and then. That gets more turns, and needs more failures to be as certain. */
const FAILURES_TO_BLAME_LATER = 7;
/** The runs apart that come last. They fail if a run has left data behind, or if the test fails every second time. */
export const LAST_RUNS_APART = 2;

export interface Contrast {
  /** Runs until there are at least `count` such runs, and gives them all. */
  runApart: (count: number) => Promise<FileRun[][]>;
  /** One of the last runs apart, if those need the very flags of the runs together. */
  runControl?: () => Promise<FileRun[]>;
  runTogether: (turn: number) => Promise<FileRun[]>;
  counts: (failure: Failure, key: string) => boolean;
  /** It matters only where it allows more than the usual turns. */
  maxTurns: number;
}

/** Runs two files together and apart. Undefined unless only the runs together fail, and often enough. */
export async function contrast({
  runApart,
  runControl,
  runTogether,
  counts,
  maxTurns,
}: Contrast): Promise<{turns: number; blamed: (Failure & {failures: number})[]} | undefined> {
  // A test that is simply broken says nothing either way.
  const broken = failuresIn((await runApart(1))[0] ?? []);
  const newFailuresIn = (runs: FileRun[]): Failures =>
    only(failuresIn(runs), (failure, key) => counts(failure, key) && !broken.has(key));
  const failsApart = async (count: number): Promise<boolean> =>
    newFailuresIn((await runApart(count)).flat()).size > 0;
  const failedTurns: Failures[] = [];
  let turns = 0;
  const mayReach = (failures: number, inTurns: number): boolean =>
    turns - failedTurns.length <= inTurns - failures;
  while (failedTurns.length < (turns > MAX_TURNS ? FAILURES_TO_BLAME_LATER : FAILURES_TO_BLAME)) {
    if (!mayReach(FAILURES_TO_BLAME, MAX_TURNS) && !mayReach(FAILURES_TO_BLAME_LATER, maxTurns)) {
      return undefined;
    }
    if (await failsApart(turns + 1 - LAST_RUNS_APART)) return undefined;
    const failures = newFailuresIn(await runTogether(turns++));
    if (failures.size > 0) failedTurns.push(failures);
  }
  for (let last = 0; last < LAST_RUNS_APART; last++) {
    const fails = runControl
      ? newFailuresIn(await runControl()).size > 0
      : await failsApart((await runApart(1)).length + 1);
    if (fails) return undefined;
  }
  const turnsOf = (key: string): Failures[] => failedTurns.filter(failures => failures.has(key));
  // Two files may take turns at losing. A test that fails only now and then, and only when the other file does, may be random.
  const blamed = only(
    new Map(failedTurns.flatMap(failures => [...failures])),
    ({run}, key) =>
      turnsOf(key).length >= FAILURES_TO_BLAME ||
      turnsOf(key).some(failures => [...failures.values()].every(other => other.run.file === run.file)),
  );
  return {turns, blamed: [...blamed].map(([key, failure]) => ({...failure, failures: turnsOf(key).length}))};
}
