import type {Origin} from '../model/run';
import {readCiJob} from './ciProviders';
import type {Git} from './Git';

const USUAL_NAMES = ['main', 'master'];

/** Git and Jenkins both put the remote's name in front. */
const withoutRemote = (branch: string): string => branch.replace(/^origin\//, '');

async function fromRemoteHead(git: Git): Promise<string | undefined> {
  const answer = await git.optional(["the default branch's name"], () =>
    git.ask(['symbolic-ref', '--quiet', '--short', 'refs/remotes/origin/HEAD']),
  );
  return answer && withoutRemote(answer);
}

/** Whether the run is on the branch that CI or `origin/HEAD` calls the default, or else on `main` or `master`. */
export async function isOnDefaultBranch(
  {branch, baseBranch}: Origin,
  git: Git,
  env: NodeJS.ProcessEnv,
): Promise<boolean> {
  // A pull request from a fork may come from a branch that is also called `main`.
  if (!branch || baseBranch) return false;
  const defaultBranch = readCiJob(env).defaultBranch ?? (await fromRemoteHead(git));
  const name = withoutRemote(branch);
  return defaultBranch ? name === defaultBranch : USUAL_NAMES.includes(name);
}
