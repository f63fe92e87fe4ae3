// What each CI provider says about its job. No other variable of the environment reaches a report.
import {readFileSync} from 'node:fs';

type Env = NodeJS.ProcessEnv;

export interface CiJob {
  commit?: string;
  /** The last commit of the pull request. A job may check that out in place of the merge that `commit` names. */
  headCommit?: string;
  branch?: string;
  /** The branch that a pull request is to be merged into. */
  baseBranch?: string;
  /** The commit that its changes start from. */
  baseCommit?: string;
  defaultBranch?: string;
  url?: string;
}

interface GitHubEvent {
  repository?: {default_branch?: string};
  pull_request?: {head?: {sha?: string}};
  merge_group?: {base_ref?: string; base_sha?: string};
}

function readGitHubEvent(file?: string): GitHubEvent {
  try {
    return (file && (JSON.parse(readFileSync(file, 'utf8')) as GitHubEvent | null)) || {};
  } catch {
    return {};
  }
}

/** Rebuilds a link without a user name, password or query, any of which may be a secret. */
function safeUrl(link?: string, rest = ''): string | undefined {
  if (!link || !URL.canParse(link)) return undefined;
  const {origin, pathname, protocol} = new URL(link);
  if (!/^https?:$/.test(protocol)) return undefined;
  return rest ? `${origin}${pathname.replace(/\/$/, '')}/${rest}` : origin + pathname;
}

const PROVIDERS: Record<string, (env: Env) => CiJob> = {
  'GitHub Actions'(env) {
    const event = readGitHubEvent(env.GITHUB_EVENT_PATH);
    const {GITHUB_REPOSITORY: repository, GITHUB_RUN_ID: runId} = env;
    return {
      commit: env.GITHUB_SHA,
      headCommit: event.pull_request?.head?.sha,
      branch: env.GITHUB_HEAD_REF || env.GITHUB_REF_NAME,
      baseBranch: env.GITHUB_BASE_REF || event.merge_group?.base_ref,
      baseCommit: event.merge_group?.base_sha,
      defaultBranch: event.repository?.default_branch,
      url: repository && runId && safeUrl(env.GITHUB_SERVER_URL, `${repository}/actions/runs/${runId}`),
    };
  },
  GitLab: env => ({
    commit: env.CI_COMMIT_SHA,
    branch: env.CI_COMMIT_REF_NAME,
    baseBranch: env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME,
    // The first is set only where the pipeline tests the result of the merge.
    baseCommit: env.CI_MERGE_REQUEST_TARGET_BRANCH_SHA || env.CI_MERGE_REQUEST_DIFF_BASE_SHA,
    defaultBranch: env.CI_DEFAULT_BRANCH,
    url: safeUrl(env.CI_PIPELINE_URL),
  }),
  'Azure Pipelines'(env) {
    const {SYSTEM_TEAMPROJECT: project, BUILD_BUILDID: buildId} = env;
    const page = project && buildId && `${encodeURIComponent(project)}/_build/results?buildId=${buildId}`;
    return {
      commit: env.BUILD_SOURCEVERSION,
      headCommit: env.SYSTEM_PULLREQUEST_SOURCECOMMITID,
      branch: env.SYSTEM_PULLREQUEST_SOURCEBRANCH || env.BUILD_SOURCEBRANCH,
      baseBranch: env.SYSTEM_PULLREQUEST_TARGETBRANCH,
      url: page && safeUrl(env.SYSTEM_COLLECTIONURI || env.SYSTEM_TEAMFOUNDATIONCOLLECTIONURI, page),
    };
  },
  CircleCI: env => ({commit: env.CIRCLE_SHA1, branch: env.CIRCLE_BRANCH, url: safeUrl(env.CIRCLE_BUILD_URL)}),
  Buildkite: env => ({
    // A build that was started without a commit has the word HEAD here.
    commit: env.BUILDKITE_COMMIT === 'HEAD' ? undefined : env.BUILDKITE_COMMIT,
    branch: env.BUILDKITE_BRANCH,
    baseBranch: env.BUILDKITE_PULL_REQUEST_BASE_BRANCH,
    defaultBranch: env.BUILDKITE_PIPELINE_DEFAULT_BRANCH,
    url: safeUrl(env.BUILDKITE_BUILD_URL),
  }),
  // Jenkins comes last, because jobs elsewhere may set variables with such general names.
  Jenkins: env => ({
    commit: env.GIT_COMMIT,
    branch: env.BRANCH_NAME || env.GIT_BRANCH,
    baseBranch: env.CHANGE_TARGET,
    defaultBranch: env.BRANCH_IS_PRIMARY === 'true' ? env.BRANCH_NAME : undefined,
    url: safeUrl(env.BUILD_URL),
  }),
};

/** What the first provider that says anything says. An empty variable counts as not set. */
export function readCiJob(env: Env): CiJob {
  for (const read of Object.values(PROVIDERS)) {
    const given = Object.entries(read(env)).flatMap(([name, value]) =>
      typeof value === 'string' && value ? [[name, value.replace(/^refs\/heads\//, '')]] : [],
    );
    if (given.length > 0) return Object.fromEntries(given) as CiJob;
  }
  return {};
}
