import {getOrCreate} from '../base/records';
import type {Ancestry} from '../project/readAncestry';
import type {RecordedRun} from './historyFile';

/**
 * The commits that are known to lead to the current run's. A shallow clone sees only a few, but each recorded run names
 * its commit's parents, which carries the line further back.
 */
export class CommitGraph {
  /** True if no other commit can be an ancestor. */
  readonly isComplete: boolean;
  /** The newest commit comes first. */
  readonly #parentsByCommit: Map<string, string[]>;
  readonly #positions: Map<string | undefined, number>;
  readonly #ancestorsByCommit = new Map<string, Set<string>>();

  constructor(currentRun: RecordedRun, earlierRuns: readonly RecordedRun[], ancestry?: Ancestry) {
    this.isComplete = ancestry?.isComplete ?? false;
    const recorded = new Map(
      [...earlierRuns, currentRun].flatMap(run => (run.parents ? [[run.commit, run.parents]] : [])),
    );
    const graph = new Map(ancestry?.parentsByCommit ?? (currentRun.commit ? [[currentRun.commit, []]] : []));
    // The loop also visits the commits that it adds.
    for (const [commit, visibleParents] of graph) {
      const parents = visibleParents.length > 0 ? visibleParents : (recorded.get(commit) ?? []);
      graph.set(commit, parents);
      for (const parent of parents) if (!graph.has(parent)) graph.set(parent, []);
    }
    this.#parentsByCommit = graph;
    this.#positions = new Map([...graph.keys()].map((commit, position) => [commit, position]));
  }

  has(commit?: string): boolean {
    return this.#positions.has(commit);
  }

  /** Sorts the runs of known commits from the oldest commit to the newest. */
  readonly compareAge = (a: RecordedRun, b: RecordedRun): number =>
    (this.#positions.get(b.commit) ?? 0) - (this.#positions.get(a.commit) ?? 0);

  /** Whether `commit` is `descendant` itself, or one of its ancestors. */
  leadsTo(commit = '', descendant = ''): boolean {
    const ancestors = getOrCreate(this.#ancestorsByCommit, descendant, () => {
      const found = new Set([descendant]);
      for (const child of found) {
        for (const parent of this.#parentsByCommit.get(child) ?? []) found.add(parent);
      }
      return found;
    });
    return ancestors.has(commit);
  }
}
