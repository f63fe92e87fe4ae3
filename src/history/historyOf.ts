// The rules that turn a test's results into what we say about it. They state only what the results prove.
import {cached} from '../base/records';
import {RESULT_LETTERS, type Change, type TestHistory} from './RunHistory';

/** A break and its fix are two changes. */
const CHANGES_OF_UNSTABLE_TEST = 3;
/** An unstable test may fail a few times in a row by chance. */
const FAILURES_OF_BROKEN_UNSTABLE_TEST = 5;

/** What the rules know about a run. */
export interface ComparedRun {
  commit?: string;
  clean: boolean;
  whole: boolean;
  /** True if git says that the commit leads to the current run's. Otherwise only the name of its branch suggests that. */
  isKnownAncestor: boolean;
  /** Whether this run's code came after the other's. The runs of two merged branches have no order. */
  follows(other: ComparedRun): boolean;
}

interface Result {
  run: ComparedRun;
  failed: boolean;
}

/** Only a run of all tests, without uncommitted edits, shows how a commit behaves. */
const isProof = ({run}: Result): boolean => run.clean && run.whole;

const contradict = (a: Result, b: Result): boolean => a.run.commit === b.run.commit && a.failed !== b.failed;

/** The most times that the result changes along any one line of commits. */
function countChanges(proofs: readonly Result[]): number {
  const changesUpTo: (result: Result) => number = cached(({run, failed}: Result) => {
    const earlier = proofs.filter(proof => run.follows(proof.run));
    return Math.max(0, ...earlier.map(proof => changesUpTo(proof) + Number(proof.failed !== failed)));
  });
  return Math.max(0, ...proofs.map(changesUpTo));
}

/** `results` end with a failure. */
function sinceOf(results: readonly Result[], unstable: boolean): TestHistory['since'] {
  const minFailures = unstable ? FAILURES_OF_BROKEN_UNSTABLE_TEST : 1;
  const proofs = results.filter(isProof);
  // A filtered run names no commit, but its pass shows that an earlier failure was mended.
  const passes = results.filter(({run, failed}) => run.clean && !failed);
  const isUndone = (failure: Result): boolean =>
    passes.some(pass => contradict(pass, failure) || pass.run.follows(failure.run));
  const standing = proofs.filter(proof => proof.failed && !isUndone(proof));
  const first = standing.find(({run}) => !standing.some(other => run.follows(other.run)));
  if (first?.run.isKnownAncestor && standing.length >= minFailures) {
    const later = results.filter(({run, failed}) => failed && run.follows(first.run));
    return {commit: first.run.commit, runs: later.length + 1};
  }
  const failuresInRow = results.length - 1 - results.findLastIndex(({failed}) => !failed);
  return failuresInRow >= minFailures ? {runs: failuresInRow} : undefined;
}

function changeOf(
  now: Result,
  last: Result | undefined,
  wasRecorded: boolean,
  wouldHaveBeenRecorded: boolean,
): Change | null {
  if (last?.failed) return now.failed ? 'stillFailing' : 'fixed';
  if (now.failed) return wasRecorded || wouldHaveBeenRecorded ? 'newFailure' : null;
  return !wasRecorded && wouldHaveBeenRecorded ? 'added' : null;
}

/**
 * `strip` has one of `RESULT_LETTERS` for each of `runs`, of which the last is the current run. `wasRecorded` is true if
 * an earlier run had the test, even skipped. `wouldHaveBeenRecorded` is true if one would have had it, had it existed.
 */
export function historyOf(
  strip: string,
  runs: readonly ComparedRun[],
  {wasRecorded, wouldHaveBeenRecorded}: {wasRecorded: boolean; wouldHaveBeenRecorded: boolean},
): TestHistory {
  const all = runs.flatMap((run, i) =>
    strip[i] === RESULT_LETTERS.notRun ? [] : {run, failed: strip[i] === RESULT_LETTERS.failed},
  );
  const proofs = all.filter(isProof);
  // A test may behave differently without the others, so a filtered run does not overrule a whole run of the same code.
  const results = all.filter(
    result => !result.run.clean || result.run.whole || !proofs.some(proof => contradict(proof, result)),
  );
  const unstable =
    strip.includes(RESULT_LETTERS.flaky) ||
    proofs.some(a => proofs.some(b => contradict(a, b))) ||
    countChanges(proofs.filter(({run}) => run.isKnownAncestor)) >= CHANGES_OF_UNSTABLE_TEST;
  const now = results.find(({run}) => run === runs.at(-1));
  return {
    change: now ? changeOf(now, results.at(-2), wasRecorded, wouldHaveBeenRecorded) : null,
    runs: all.length,
    failures: all.filter(({failed}) => failed).length,
    unstable,
    since: now?.failed ? sinceOf(results, unstable) : undefined,
    strip,
  };
}
