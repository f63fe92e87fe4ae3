import {Git} from '../../../src/project/Git';
import {originWithoutGit, readParentsOfHead, withOriginFromGit} from '../../../src/project/readOrigin';
import {isTreeClean} from '../../../src/project/workingTree';
import {temporaryFolder, writeFiles} from '../../support/files';
import {initRepository} from '../../support/git';

const readOrigin = (folder, ciJob) =>
  withOriginFromGit(originWithoutGit(folder, ciJob), ciJob, new Git(folder));
const newRepository = () => initRepository(temporaryFolder({'a.txt': ''}));

test("git names the commit and branch, and CI's branch counts only for CI's commit on a detached head", async () => {
  const {dir, git} = await newRepository();
  const commit = await git('rev-parse', 'HEAD');
  const branch = 'from-ci';
  expect(await readOrigin(dir, {commit: 'other', branch})).toEqual({
    commit,
    tree: await git('rev-parse', 'HEAD^{tree}'),
    branch: 'main',
    folder: '',
  });
  await git('checkout', '--detach');
  expect(await readOrigin(dir, {commit, branch})).toMatchObject({commit, branch});
  expect(await readOrigin(dir, {commit: 'merge', headCommit: commit, branch})).toMatchObject({
    commit,
    branch,
  });
  expect(await readOrigin(dir, {commit: 'other', branch})).toMatchObject({commit, branch: undefined});
});

test('a clone of depth 1 names the parents of its commit', async () => {
  const {dir, git, commit} = await newRepository();
  const parent = await git('rev-parse', 'HEAD');
  await commit();
  const clone = temporaryFolder();
  await git('clone', '--depth=1', `file://${dir}`, clone);
  expect(await readParentsOfHead(new Git(clone))).toEqual([parent]);
});

test('an edit in a submodule counts, even if git is told to ignore it', async () => {
  const [{dir, git, commit}, library] = [await newRepository(), await newRepository()];
  await git('-c', 'protocol.file.allow=always', 'submodule', 'add', library.dir, 'library');
  await git('config', '--file=.gitmodules', 'submodule.library.ignore', 'dirty');
  await commit();
  expect(await isTreeClean(new Git(dir), dir, [])).toBe(true);
  writeFiles(dir, {'library/a.txt': 'edited'});
  expect(await isTreeClean(new Git(dir), dir, [])).toBe(false);
});
