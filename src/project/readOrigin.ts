import type {Origin} from '../model/run';
import {readCiJob, type CiJob} from './ciProviders';
import {folderInRepository} from './findRepository';
import type {Git} from './Git';

type Env = NodeJS.ProcessEnv;

/** What CI says about the pull request that is being built. Both values are undefined for any other build. */
export function pullRequestBase(env: Env): Pick<Origin, 'baseBranch' | 'baseCommit'> {
  const {baseBranch, baseCommit} = readCiJob(env);
  return {baseBranch, baseCommit};
}

export function originWithoutGit(
  rootDir: string,
  {commit, branch, baseBranch, baseCommit, url}: CiJob,
): Origin {
  return {commit, branch, baseBranch, baseCommit, ciUrl: url, folder: folderInRepository(rootDir)};
}

/**
 * Completes the run's origin (its commit, branch and folder) from git. The values from CI's variables remain only where
 * git does not know: outside a repository, or on a detached head.
 */
export async function withOriginFromGit(
  origin: Origin,
  {headCommit}: CiJob,
  git: Git,
  timeLimitSeconds?: number,
): Promise<Origin> {
  // With `--revs-only`, a repository without a commit is no error. That flag does not hide the folder.
  const args = ['rev-parse', '--show-prefix', '--revs-only', 'HEAD', 'HEAD^{tree}', '--abbrev-ref', 'HEAD'];
  // Suspects are found from the commit.
  const answer = await git.optional(["the checkout's commit and branch", 'suspects'], () =>
    git.run(args, {timeLimitSeconds}),
  );
  const [folder, commit, tree, branch] = answer?.split('\n') ?? [];
  if (!commit) return origin;
  // A job can check out other code than CI names, as `workflow_run` does with a pull request's.
  const isCommitOfCi = [origin.commit ?? commit, headCommit].includes(commit);
  const branchOfCi = isCommitOfCi ? origin.branch : undefined;
  return {...origin, commit, tree, branch: branch === 'HEAD' ? branchOfCi : branch, folder};
}

/** The commit itself names its parents, even in a clone of depth 1. */
export async function readParentsOfHead(git: Git): Promise<string[] | undefined> {
  const answer = await git.optional(["the history's order of commits"], () =>
    git.run(['cat-file', '--batch'], {input: 'HEAD\n'}),
  );
  return answer?.split('\n\n', 1)[0]?.match(/(?<=^parent )\w+$/gm) ?? undefined;
}
