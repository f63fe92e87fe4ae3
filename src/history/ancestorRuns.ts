import type {Ancestry} from '../project/readAncestry';
import type {RecordedRun} from './historyFile';

/** Where the current run stands among the branches. */
export interface Lineage {
  currentRun: RecordedRun;
  /** The branch that the current run's pull request is to be merged into. */
  baseBranch?: string;
  ancestry?: Ancestry;
}

/** A branch of a fork may have the default branch's name, so the name alone is not enough. */
const isSameBranch = (a: RecordedRun, b: RecordedRun): boolean =>
  a.onDefaultBranch === b.onDefaultBranch && (a.onDefaultBranch || a.branch === b.branch);

/**
 * The runs of the branch that the current one started from, followed by those of the current branch. That is the pull
 * request's base if the history has runs of it, and otherwise the default branch.
 */
function runsByBranchName(runs: readonly RecordedRun[], {currentRun, baseBranch}: Lineage): RecordedRun[] {
  const ownRuns = runs.filter(run => isSameBranch(run, currentRun));
  const otherRuns = runs.filter(run => !isSameBranch(run, currentRun));
  const hasRunsOfBase = baseBranch !== undefined && otherRuns.some(run => run.branch === baseBranch);
  const baseRuns = otherRuns.filter(run => (hasRunsOfBase ? run.branch === baseBranch : run.onDefaultBranch));
  return [...inOrderOfCommits(baseRuns), ...inOrderOfCommits(ownRuns)];
}

/** When CI runs an old commit again, that run belongs beside the commit's first run, and not after newer commits. */
function inOrderOfCommits(runs: readonly RecordedRun[]): RecordedRun[] {
  const positionOf = (run: RecordedRun): number =>
    run.commit && run.clean
      ? runs.findIndex(other => other.commit === run.commit && other.clean)
      : runs.indexOf(run);
  return [...runs].sort((a, b) => positionOf(a) - positionOf(b));
}

/**
 * After a merge, the runs of its two sides have no order. Those of the default branch count as the later ones, so that
 * what was already failing there is not called new. `runs` are in the order of their commits' dates.
 */
function withSideBranchesFirst(runs: RecordedRun[], ancestry?: Ancestry): RecordedRun[] {
  const lastDefaultCommit = runs.findLast(run => run.onDefaultBranch)?.commit;
  if (!ancestry || !lastDefaultCommit) return runs;
  const descendants = new Set([lastDefaultCommit]);
  for (const [commit, parents] of [...ancestry.parentsByCommit].reverse()) {
    if (parents.some(parent => descendants.has(parent))) descendants.add(commit);
  }
  const isOnSideBranch = (run: RecordedRun): boolean =>
    !run.onDefaultBranch && !descendants.has(run.commit ?? '');
  return [...runs.filter(isOnSideBranch), ...runs.filter(run => !isOnSideBranch(run))];
}

/**
 * Picks the recorded runs whose code leads to the current run's, oldest first. Git's ancestry decides as far back as it
 * reaches. Beyond that, as in a shallow clone or without a checkout, the branch names do.
 */
export function ancestorRuns(runs: readonly RecordedRun[], lineage: Lineage): RecordedRun[] {
  const {currentRun, ancestry} = lineage;
  if (!currentRun.commit) return [...runs];
  const commits = [...(ancestry?.parentsByCommit.keys() ?? [currentRun.commit])];
  const distanceByCommit = new Map(commits.map((commit, distance) => [commit, distance]));
  const distanceOf = ({commit = ''}: RecordedRun): number => distanceByCommit.get(commit) ?? -1;
  const namedRuns = runsByBranchName(runs, lineage);

  // Uncommitted edits are no part of their commit. On the base branch they count only for want of a run without edits,
  // as in a CI job that always leaves files in the checkout.
  const hasCleanRun = (commit?: string): boolean => runs.some(run => run.clean && run.commit === commit);
  const counts = (run: RecordedRun): boolean =>
    run.clean || isSameBranch(run, currentRun) || (namedRuns.includes(run) && !hasCleanRun(run.commit));
  const confirmedRuns = runs.filter(run => distanceOf(run) !== -1 && counts(run));
  // An ancestor that git cannot see is older than all that it can see, so it was also recorded before them.
  const firstConfirmed = confirmedRuns[0] ? runs.indexOf(confirmedRuns[0]) : runs.length;
  const presumedRuns = namedRuns.filter(
    run =>
      distanceOf(run) === -1 && !(ancestry?.isComplete && run.commit) && runs.indexOf(run) < firstConfirmed,
  );
  confirmedRuns.sort((a, b) => distanceOf(b) - distanceOf(a));
  return [...presumedRuns.filter(counts), ...withSideBranchesFirst(confirmedRuns, ancestry)];
}
