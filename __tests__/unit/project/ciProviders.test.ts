import path from 'node:path';
import {readCiJob} from '../../../src/project/ciProviders';
import {temporaryFolder} from '../../support/files';

const gitHubEvent = event => ({
  GITHUB_EVENT_PATH: path.join(temporaryFolder({'event.json': event}), 'event.json'),
});

test('a pull request and a merge queue on GitHub', () => {
  const job = {
    GITHUB_SHA: 'c1',
    GITHUB_SERVER_URL: 'https://github.example',
    GITHUB_REPOSITORY: 'o/r',
    GITHUB_RUN_ID: '7',
  };
  const pullRequest = gitHubEvent({repository: {default_branch: 'trunk'}, pull_request: {head: {sha: 'h1'}}});
  expect(
    readCiJob({
      ...job,
      ...pullRequest,
      GITHUB_HEAD_REF: 'fix',
      GITHUB_REF_NAME: '3/merge',
      GITHUB_BASE_REF: 'trunk',
    }),
  ).toEqual({
    commit: 'c1',
    headCommit: 'h1',
    branch: 'fix',
    baseBranch: 'trunk',
    defaultBranch: 'trunk',
    url: 'https://github.example/o/r/actions/runs/7',
  });
  const queue = gitHubEvent({merge_group: {base_ref: 'refs/heads/trunk', base_sha: 'b1'}});
  expect(readCiJob({...job, ...queue, GITHUB_BASE_REF: ''})).toMatchObject({
    baseBranch: 'trunk',
    baseCommit: 'b1',
  });
  expect(readCiJob({GITHUB_SHA: 'c1', ...gitHubEvent('{"cut')})).toEqual({commit: 'c1'});
});

test.each([
  [
    'GitLab',
    {
      CI_COMMIT_SHA: 'c1',
      CI_COMMIT_REF_NAME: 'fix',
      CI_MERGE_REQUEST_DIFF_BASE_SHA: 'b1',
      CI_DEFAULT_BRANCH: 'trunk',
    },
    {commit: 'c1', branch: 'fix', baseCommit: 'b1', defaultBranch: 'trunk'},
  ],
  [
    'Azure Pipelines',
    {
      BUILD_SOURCEVERSION: 'c1',
      BUILD_SOURCEBRANCH: 'refs/pull/3/merge',
      SYSTEM_PULLREQUEST_SOURCEBRANCH: 'refs/heads/users/fix',
      SYSTEM_PULLREQUEST_TARGETBRANCH: 'refs/heads/trunk',
      SYSTEM_COLLECTIONURI: 'https://azure.example/team/',
      SYSTEM_TEAMPROJECT: 'My Shop',
      BUILD_BUILDID: '7',
    },
    {
      commit: 'c1',
      branch: 'users/fix',
      baseBranch: 'trunk',
      url: 'https://azure.example/team/My%20Shop/_build/results?buildId=7',
    },
  ],
  ['CircleCI', {CIRCLE_SHA1: 'c1', CIRCLE_BRANCH: 'fix'}, {commit: 'c1', branch: 'fix'}],
  [
    'Buildkite',
    {BUILDKITE_COMMIT: 'HEAD', BUILDKITE_BRANCH: 'fix', BUILDKITE_PULL_REQUEST_BASE_BRANCH: ''},
    {branch: 'fix'},
  ],
  ['Jenkins', {BRANCH_NAME: 'trunk', BRANCH_IS_PRIMARY: 'true'}, {branch: 'trunk', defaultBranch: 'trunk'}],
])('%s', (_, env, job) => {
  expect(readCiJob(env)).toEqual(job);
});

test('a link loses its credentials', () => {
  const env = {BUILD_URL: 'https://user:secret@ci.example/job/7/?token=secret'};
  expect(readCiJob(env)).toEqual({url: 'https://ci.example/job/7/'});
});
