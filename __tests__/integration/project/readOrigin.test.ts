import {Git} from '../../../src/project/Git';
import {originWithoutGit, withOriginFromGit} from '../../../src/project/readOrigin';
import {temporaryFolder} from '../../support/files';
import {initRepository} from '../../support/git';

const readOrigin = (folder, env) => withOriginFromGit(originWithoutGit(folder, env), new Git(folder));

test('takes the commit and branch from git, and the branch from CI when the head is detached', async () => {
  const repository = await initRepository(temporaryFolder({'a.txt': ''}));
  const commit = await repository.git('rev-parse', 'HEAD');
  const env = {CI_COMMIT_SHA: 'other', CI_COMMIT_REF_NAME: 'from-ci'};
  expect(await readOrigin(repository.dir, env)).toEqual({
    commit,
    tree: await repository.git('rev-parse', 'HEAD^{tree}'),
    branch: 'main',
    folder: '',
  });
  await repository.git('checkout', '--detach');
  expect(await readOrigin(repository.dir, env)).toMatchObject({commit, branch: 'from-ci', folder: ''});
});

test('a CI link loses its credentials', async () => {
  const env = {BUILD_URL: 'https://user:secret@ci.example/job/7/?token=secret'};
  expect(await readOrigin(temporaryFolder(), env)).toEqual({ciUrl: 'https://ci.example/job/7/'});
});
