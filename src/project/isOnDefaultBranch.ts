import {readFile} from 'node:fs/promises';
import type {Origin} from '../model/run';
import type {Git} from './Git';
import {firstSet} from './readOrigin';

const DEFAULT_BRANCH_VARIABLES = ['CI_DEFAULT_BRANCH', 'BUILDKITE_PIPELINE_DEFAULT_BRANCH'];
const USUAL_NAMES = ['main', 'master'];

/** Git and Jenkins both put the remote's name in front. */
const withoutRemote = (branch: string): string => branch.replace(/^origin\//, '');

/** GitHub Actions has no variable for the default branch. It is in the file that describes the workflow's event. */
async function fromGitHubEvent(file: string | undefined): Promise<string | undefined> {
  if (!file) return undefined;
  try {
    const event = JSON.parse(await readFile(file, 'utf8')) as {repository?: {default_branch?: unknown}};
    const name = event.repository?.default_branch;
    return typeof name === 'string' ? name : undefined;
  } catch {
    return undefined;
  }
}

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
  const defaultBranch =
    firstSet(env, DEFAULT_BRANCH_VARIABLES) ??
    (await fromGitHubEvent(env.GITHUB_EVENT_PATH)) ??
    (await fromRemoteHead(git));
  const name = withoutRemote(branch);
  return defaultBranch ? name === defaultBranch : USUAL_NAMES.includes(name);
}
