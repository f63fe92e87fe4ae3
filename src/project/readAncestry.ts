import type {Ancestry} from '../model/history';
import {git} from './git';

/** Listing a repository's whole history could take seconds. */
const MAX_COMMITS = 10_000;

/** Asks git which commits lead to `commit`. Returns undefined if there is no checkout that has it. */
export async function readAncestry(commit: string, cwd: string): Promise<Ancestry | undefined> {
  // The commit may come from a shard file, so it must not be able to pass for one of git's options.
  if (!/^[\da-f]{7,}$/.test(commit)) return undefined;
  try {
    const [list, shallow] = await Promise.all([
      git(['rev-list', '--parents', `--max-count=${MAX_COMMITS}`, commit, '--'], {cwd}),
      git(['rev-parse', '--is-shallow-repository'], {cwd}),
    ]);
    const rows = list
      .trim()
      .split('\n')
      .map(row => row.split(' '));
    return {
      parentsByCommit: new Map(rows.map(([child = '', ...parents]) => [child, parents])),
      isComplete: shallow.trim() === 'false' && rows.length < MAX_COMMITS,
    };
  } catch {
    return undefined;
  }
}
