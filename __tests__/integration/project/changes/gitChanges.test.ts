import {renameSync, rmSync} from 'node:fs';
import path from 'node:path';
import {pathToFileURL} from 'node:url';
import {findBase} from '../../../../src/project/changes/findBase';
import {gitChanges} from '../../../../src/project/changes/gitChanges';
import {Git} from '../../../../src/project/Git';
import {temporaryFolder, writeFiles} from '../../../support/files';
import {initRepository} from '../../../support/git';

const numbered = (name, changes = {}) =>
  Array.from({length: 10}, (_, i) => `${changes[i + 1] ?? `${name}(${i + 1});`}\n`).join('');

async function onBranch(files) {
  const repository = await initRepository(temporaryFolder(files));
  await repository.git('checkout', '-b', 'feature');
  return {...repository, write: more => writeFiles(repository.dir, more)};
}

async function changesIn(dir, covered, {base = 'main', limits} = {}) {
  const git = new Git(dir);
  return gitChanges(git, await findBase(git, base, {}), covered, limits);
}

async function changedLines(dir, covered, base = 'main') {
  const changes = await changesIn(dir, covered, {base});
  return Object.fromEntries(
    [...changes.files]
      .filter(([file, {added}]) => covered.includes(file) && added.size > 0)
      .map(([file, {added}]) => [file, [...added.keys()]]),
  );
}

test('counts committed, staged, unstaged and untracked changes since the merge base, and leaves the repository alone', async () => {
  const {dir, git, commit, write} = await onBranch({'a.js': numbered('a'), 'moved-on.js': numbered('m')});
  await git('checkout', 'main');
  write({'moved-on.js': numbered('m', {1: 'onMain();'})});
  await commit();
  await git('checkout', 'feature');
  write({'a.js': numbered('a', {2: 'committed();'})});
  await commit();
  write({'a.js': numbered('a', {2: 'committed();', 4: 'staged();'})});
  await git('add', 'a.js');
  write({
    'a.js': numbered('a', {2: 'committed();', 4: 'staged();', 6: 'unstaged();'}),
    'new/[b].js': 'one();\ntwo();',
  });
  const state = async () => [await git('status', '--short'), await git('count-objects')];
  const before = await state();

  expect(await changedLines(dir, ['a.js', 'moved-on.js', 'new/[b].js'])).toEqual({
    'a.js': [2, 4, 6],
    'new/[b].js': [1, 2],
  });
  expect(await state()).toEqual(before);
});

test('a moved file has only its edits, whether git was told of the move or not, and deletions have no lines', async () => {
  const {dir, git, write} = await onBranch({
    'a.js': numbered('a'),
    'b.js': numbered('b'),
    'c.js': numbered('c'),
    'gone.js': 'gone();\n',
    'cut.js': numbered('cut'),
  });
  await git('mv', 'a.js', 'a2.ts');
  await git('mv', 'c.js', 'c2.js');
  renameSync(path.join(dir, 'b.js'), path.join(dir, 'b2.js'));
  rmSync(path.join(dir, 'gone.js'));
  write({
    'a2.ts': numbered('a', {3: 'edit();'}),
    'b2.js': numbered('b', {5: 'edit();'}),
    'cut.js': numbered('cut').replace('cut(4);\n', ''),
  });
  expect(await changedLines(dir, ['a2.ts', 'b2.js', 'c2.js', 'cut.js'])).toEqual({
    'a2.ts': [3],
    'b2.js': [5],
  });
});

test('a change of line endings is no change, and lines that look like diff headers are lines', async () => {
  const {dir, write} = await onBranch({'crlf.js': numbered('a'), 'odd.js': numbered('o', {2: '-- a/x;'})});
  write({
    'crlf.js': numbered('a', {7: 'edit();'}).replaceAll('\n', '\r\n'),
    'odd.js': numbered('o', {2: '++ b/x;', 9: '@@ -1 +1 @@'}),
  });
  expect(await changedLines(dir, ['crlf.js', 'odd.js'])).toEqual({'crlf.js': [7], 'odd.js': [2, 9]});
});

test("odd names, a root below the repository's, and a user's git configuration make no difference", async () => {
  const names = ['src/with space.js', 'src/café "x".js', 'b/a.js', '../shared.js'];
  const all = content =>
    Object.fromEntries([...names, '../other/b/a.js'].map(name => [`packages/app/${name}`, content(name)]));
  const {dir, git, write} = await onBranch({...all(() => numbered('a')), '.gitattributes': '*.js -diff\n'});
  const settings = {
    ...{
      'diff.noprefix': 'true',
      'diff.mnemonicPrefix': 'true',
      'color.ui': 'always',
      'diff.external': 'false',
      'diff.relative': 'true',
    },
    ...{
      'diff.context': '9',
      'diff.interHunkContext': '9',
      'diff.renames': 'false',
      'core.quotePath': 'false',
      'core.splitIndex': 'true',
    },
  };
  for (const setting of Object.entries(settings)) await git('config', ...setting);
  write({
    ...all(name => numbered('a', {[name.includes('other') ? 1 : 3]: 'x();', 6: 'y();'})),
    'packages/app/né w.js': 'n();\n',
  });

  expect(await changedLines(path.join(dir, 'packages/app'), [...names, 'né w.js'])).toEqual({
    ...Object.fromEntries(names.map(name => [name, [3, 6]])),
    'né w.js': [1],
  });
});

describe('within limits', () => {
  const limits = {maxDiffMib: 1, maxRenamedFiles: 2};

  test('a file that is not asked for is named, and not compared', async () => {
    const {dir, git, write} = await onBranch({'a.js': numbered('a')});
    write({'a.js': numbered('a', {2: 'edit();'}), 'bundle.js': 'line();\n'.repeat(200_000)});
    await git('add', '--all');
    const {files, editedPaths} = await changesIn(dir, ['a.js'], {limits});
    expect([[...files.keys()], [...editedPaths]]).toEqual([['a.js'], ['a.js', 'bundle.js']]);
    await expect(changesIn(dir, ['bundle.js'], {limits})).rejects.toThrow('over the limit of 1 MiB');
  });

  test('too many files that were renamed and edited count as new, and the result says so', async () => {
    const names = ['a', 'b', 'c'];
    const {dir, git, write} = await onBranch(
      Object.fromEntries(names.map(name => [`${name}.js`, numbered(name)])),
    );
    await git('rm', '*.js');
    write(Object.fromEntries(names.map(name => [`${name}2.js`, numbered(name, {1: 'edit();'})])));
    const summaryOf = async wanted => {
      const {files, hasSkippedRenames} = await changesIn(dir, wanted, {limits});
      return [files.get('a2.js').added.size, hasSkippedRenames];
    };
    expect(await summaryOf(['a2.js'])).toEqual([1, false]);
    expect(await summaryOf(['a2.js', 'b2.js', 'c2.js'])).toEqual([10, true]);
  });
});

describe('says how to mend', () => {
  let repository;
  beforeAll(async () => {
    repository = await onBranch({'a.js': ''});
    await repository.commit();
  });

  test('an unknown ref', async () => {
    await expect(changedLines(repository.dir, [], 'origin/mian')).rejects.toThrow(
      'git does not know "origin/mian". Check its name, or fetch it',
    );
  });

  test('a base that looks like an option, which is never run as one', async () => {
    await expect(changedLines(repository.dir, [], '--output=made')).rejects.toThrow('git does not know');
    expect(await repository.git('status', '--short')).toBe('');
  });

  test.each([
    ['lacks the base', []],
    ['has the base, but not the history between', ['--no-single-branch']],
  ])('a shallow clone that %s', async (_, flags) => {
    const clone = temporaryFolder();
    await repository.git(
      'clone',
      '--depth=1',
      '--branch=feature',
      ...flags,
      pathToFileURL(repository.dir).href,
      clone,
    );
    await expect(changedLines(clone, [], 'origin/main')).rejects.toThrow(
      /shallow clone.*git fetch --unshallow.*fetch-depth: 0/,
    );
  });

  test('a partial clone, in which nothing is fetched', async () => {
    const remote = await onBranch({'a.js': numbered('a')});
    remote.write({'a.js': numbered('a', {2: 'edit();'})});
    await remote.commit();
    await remote.git('config', 'uploadpack.allowFilter', 'true');
    const clone = temporaryFolder();
    await remote.git('clone', '--filter=blob:none', pathToFileURL(remote.dir).href, clone);
    const countObjects = () => remote.git('-C', clone, 'count-objects', '-v');
    const before = await countObjects();

    const {message} = await changedLines(clone, ['a.js'], 'origin/main').catch(error => error);
    expect(await countObjects()).toBe(before);
    const [, remedy] = /partial clone.*run: git (.*)/.exec(message);
    await remote.git('-C', clone, ...remedy.split(' '));
    expect(await changedLines(clone, ['a.js'], 'origin/main')).toEqual({'a.js': [2]});
  });

  test('a folder that is no checkout', async () => {
    await expect(changedLines(temporaryFolder(), [])).rejects.toThrow(/not a git repository.*--diff-file/);
  });

  test('a checkout of another commit than the one that was tested', async () => {
    await expect(findBase(new Git(repository.dir), 'main', {commit: 'abc123', folder: ''})).rejects.toThrow(
      'the tests ran on commit abc123, but this checkout is at',
    );
  });
});
