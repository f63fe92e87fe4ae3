import type {CommitGraph} from './CommitGraph';
import type {RecordedRun} from './historyFile';

/** Where the current run stands among the branches. */
export interface Lineage {
  currentRun: RecordedRun;
  /** The branch that the current run's pull request is to be merged into. */
  baseBranch?: string;
  graph: CommitGraph;
}

/** A branch of a fork may have the default branch's name, so the name alone is not enough. */
const isSameBranch = (a: RecordedRun, b: RecordedRun): boolean =>
  a.onDefaultBranch === b.onDefaultBranch && (a.onDefaultBranch || a.branch === b.branch);

/**
 * The runs of the branch that the current one started from, followed by those of the current branch. That is the pull
 * request's base if the history has runs of it, and otherwise the default branch.
 */
function runsByBranchName(
  runs: readonly RecordedRun[],
  {currentRun, baseBranch, graph}: Lineage,
): RecordedRun[] {
  const ownRuns = runs.filter(run => isSameBranch(run, currentRun));
  const otherRuns = runs.filter(run => !isSameBranch(run, currentRun));
  const hasRunsOfBase = baseBranch !== undefined && otherRuns.some(run => run.branch === baseBranch);
  const baseRuns = inOrderOfCommits(
    otherRuns.filter(run => (hasRunsOfBase ? run.branch === baseBranch : run.onDefaultBranch)),
  );
  // The base branch has moved on where it has a commit that is not among our ancestors, although its parent is.
  const movedOnAt = baseRuns.findIndex(run => !graph.has(run.commit) && graph.has(run.parents?.[0]));
  return [...(movedOnAt === -1 ? baseRuns : baseRuns.slice(0, movedOnAt)), ...inOrderOfCommits(ownRuns)];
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
function withSideBranchesFirst(runs: RecordedRun[], graph: CommitGraph): RecordedRun[] {
  const lastDefaultCommit = runs.findLast(run => run.onDefaultBranch)?.commit;
  if (!lastDefaultCommit) return runs;
  const isOnSideBranch = (run: RecordedRun): boolean =>
    !run.onDefaultBranch && !graph.leadsTo(lastDefaultCommit, run.commit);
  return [...runs.filter(isOnSideBranch), ...runs.filter(run => !isOnSideBranch(run))];
}

const withoutNumbers = (title = ''): string => title.replace(/\w*\d\w*/g, '');

/**
 * The entries of a CI matrix have different titles, and may rightly have different results. A title that is new in every
 * run, as with a build number, follows the titles of other commits that differ from it only in their numbers.
 */
function withoutOtherTitles(runs: readonly RecordedRun[], {title, commit}: RecordedRun): RecordedRun[] {
  const isNewTitle = !runs.some(run => run.title === title);
  const isPredecessor = (run: RecordedRun): boolean =>
    isNewTitle && withoutNumbers(run.title) === withoutNumbers(title) && (!commit || run.commit !== commit);
  return runs.filter(run => run.title === undefined || run.title === title || isPredecessor(run));
}

/**
 * Picks the recorded runs whose code leads to the current run's, oldest first. Git's ancestry decides as far back as it
 * is known. Beyond that, as in a shallow clone or without a checkout, the branch names do.
 */
export function ancestorRuns(allRuns: readonly RecordedRun[], lineage: Lineage): RecordedRun[] {
  const {currentRun, graph} = lineage;
  const runs = withoutOtherTitles(allRuns, currentRun);
  if (!currentRun.commit) return runs;
  const namedRuns = runsByBranchName(runs, lineage);

  // Uncommitted edits are no part of their commit. Use such a run of the base branch only if its commit has no clean run,
  // as in a CI job that always leaves files in the checkout.
  const hasCleanRun = (commit?: string): boolean => runs.some(run => run.clean && run.commit === commit);
  const isComparable = (run: RecordedRun): boolean =>
    run.clean || isSameBranch(run, currentRun) || (namedRuns.includes(run) && !hasCleanRun(run.commit));
  const knownRuns = runs.filter(run => graph.has(run.commit) && isComparable(run));
  // An ancestor that git cannot see is older than all that it can see, so it was also recorded before them.
  const firstKnownAt = knownRuns[0] ? runs.indexOf(knownRuns[0]) : runs.length;
  const presumedRuns = namedRuns.filter(
    run => !graph.has(run.commit) && !(graph.isComplete && run.commit) && runs.indexOf(run) < firstKnownAt,
  );
  return [
    ...presumedRuns.filter(isComparable),
    ...withSideBranchesFirst(knownRuns.sort(graph.compareAge), graph),
  ];
}
