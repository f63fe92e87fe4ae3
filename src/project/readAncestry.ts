import type {Git} from './Git';

/** What git knows about the commits that lead to a run's commit. */
export interface Ancestry {
  /** The parents of the run's commit and of each of its ancestors. The newest commit comes first. */
  parentsByCommit: Map<string, string[]>;
  /** False if there may be older ancestors, as in a shallow clone. */
  isComplete: boolean;
}

/** Listing a repository's whole history could take seconds. */
const MAX_COMMITS = 10_000;

/** Asks git which commits lead to `commit`. Returns undefined if there is no checkout that has it. */
export async function readAncestry(commit: string | undefined, git: Git): Promise<Ancestry | undefined> {
  // The commit may come from a shard file, so it must not be able to pass for one of git's options.
  if (!commit || !/^[\da-f]{7,}$/.test(commit)) return undefined;
  const [list, shallow] = await Promise.all([
    git.run(['rev-list', '--parents', '--ignore-missing', `--max-count=${MAX_COMMITS}`, commit, '--']),
    git.ask(['rev-parse', '--is-shallow-repository']),
  ]);
  if (list === '') return undefined;
  const rows = list
    .trim()
    .split('\n')
    .map(row => row.split(' '));
  return {
    parentsByCommit: new Map(rows.map(([child = '', ...parents]) => [child, parents])),
    isComplete: shallow === 'false' && rows.length < MAX_COMMITS,
  };
}
