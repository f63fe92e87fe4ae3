import type {Origin} from '../model/run';
import {folderInRepository} from './findRepository';
import type {Git} from './Git';

type Env = NodeJS.ProcessEnv;

// Only these variables are read: GitHub Actions, GitLab, Jenkins, CircleCI and Buildkite, in that order.
const COMMIT = ['GITHUB_SHA', 'CI_COMMIT_SHA', 'GIT_COMMIT', 'CIRCLE_SHA1', 'BUILDKITE_COMMIT'];
const BRANCH = [
  'GITHUB_HEAD_REF',
  'GITHUB_REF_NAME',
  'CI_COMMIT_REF_NAME',
  'BRANCH_NAME',
  'GIT_BRANCH',
  'CIRCLE_BRANCH',
  'BUILDKITE_BRANCH',
];
const BASE_BRANCH = [
  'GITHUB_BASE_REF',
  'CI_MERGE_REQUEST_TARGET_BRANCH_NAME',
  'CHANGE_TARGET',
  'BUILDKITE_PULL_REQUEST_BASE_BRANCH',
];
const BASE_COMMIT = ['CI_MERGE_REQUEST_TARGET_BRANCH_SHA', 'CI_MERGE_REQUEST_DIFF_BASE_SHA'];
const LINK = ['CI_PIPELINE_URL', 'BUILD_URL', 'CIRCLE_BUILD_URL', 'BUILDKITE_BUILD_URL'];

export const firstSet = (env: Env, names: string[]): string | undefined =>
  names.map(name => env[name]).find(Boolean);

function ciUrl(env: Env): string | undefined {
  const {GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository, GITHUB_RUN_ID: runId} = env;
  const link =
    server && repository && runId ? `${server}/${repository}/actions/runs/${runId}` : firstSet(env, LINK);
  if (!link || !URL.canParse(link)) return undefined;
  // Rebuilt without a user name, password or query, any of which may be a secret.
  const {origin, pathname, protocol} = new URL(link);
  return /^https?:$/.test(protocol) ? origin + pathname : undefined;
}

/** What CI says about the pull request that is being built. Both values are undefined for any other build. */
export const pullRequestBase = (env: Env): Pick<Origin, 'baseBranch' | 'baseCommit'> => ({
  baseBranch: firstSet(env, BASE_BRANCH),
  baseCommit: firstSet(env, BASE_COMMIT),
});

export const originWithoutGit = (rootDir: string, env: Env): Origin => ({
  commit: firstSet(env, COMMIT),
  branch: firstSet(env, BRANCH),
  ...pullRequestBase(env),
  ciUrl: ciUrl(env),
  folder: folderInRepository(rootDir),
});

/**
 * Completes the run's origin (its commit, branch and folder) from git. The values from CI's variables remain only where
 * git does not know: outside a repository, or on a detached head.
 */
export async function withOriginFromGit(
  origin: Origin,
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
  return {...origin, commit, tree, branch: branch === 'HEAD' ? origin.branch : branch, folder};
}
