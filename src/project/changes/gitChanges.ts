import path from 'node:path';
import {relativePath} from '../../base/paths';
import {GitError, type Git} from '../Git';
import {CODE_EXTENSIONS, type Changes, type FileDiff} from './changes';
import type {Base} from './findBase';
import {parseDiff} from './parseDiff';
import {withTemporaryIndex, type RunGit} from './temporaryIndex';

const PATCH_ARGS = [
  '--patch',
  '--text',
  '--unified=0',
  '--indent-heuristic',
  '--ignore-cr-at-eol',
  '--find-renames',
  // This leaves deleted files out, once they have served to find the files that were moved.
  '--diff-filter=d',
];

/** What keeps the comparison quick. Without limits, only the time that git may take bounds it. */
export interface DiffLimits {
  maxDiffMib: number;
  /**
   * To find a file that was both renamed and edited, git compares each new file with each deleted one. It does not try if
   * that is more work than for this many of each.
   */
  maxRenamedFiles: number;
}

/** The names of the files that differ from the base, from the repository's root. */
interface ChangedNames {
  modified: string[];
  added: string[];
  deleted: string[];
  /** The new name of each file that has only moved. */
  moved: Map<string, string>;
}

async function listNames(runGit: RunGit, args: string[]): Promise<string[]> {
  const {stdout} = await runGit([args[0] ?? '', '-z', ...args.slice(1)]);
  // With `-z`, a NUL follows every name, so the last part is empty.
  return stdout.split('\0').slice(0, -1);
}

async function listChangedNames(runGit: RunGit, commit: string): Promise<ChangedNames> {
  // Git tells that a file has only moved by its hash, and so compares no content.
  const args = [
    'diff',
    '--name-status',
    '--find-renames=100%',
    '--ignore-submodules=untracked',
    commit,
    '--',
  ];
  const fields = await listNames(runGit, args);
  const names: ChangedNames = {modified: [], added: [], deleted: [], moved: new Map()};
  for (let i = 0; i < fields.length; i += 2) {
    const [status = '', name = ''] = [fields[i], fields[i + 1]];
    // The status of a move is followed by two names.
    if (status.startsWith('R')) names.moved.set(name, fields[++i + 1] ?? '');
    else if (status === 'A') names.added.push(name);
    else if (status === 'D') names.deleted.push(name);
    else names.modified.push(name);
  }
  return names;
}

/** Lists the tracked files, except those that git was told not to compare (assume-unchanged and skip-worktree). */
async function listComparedFiles(runGit: RunGit): Promise<string[]> {
  // With `-v`, each name follows a tag and a space. H is an ordinary tracked file, and M one with a merge conflict.
  const taggedNames = await listNames(runGit, ['ls-files', '-v']);
  return taggedNames.filter(line => /^[HM] /.test(line)).map(line => line.slice(2));
}

/**
 * Compares just these files with the base. As arguments, git would match each name against every file of the repository.
 * So this makes an index that has the base's files, with only the named ones brought up to date, and compares that.
 */
async function diffOf(runGit: RunGit, names: string[], commit: string, limits?: DiffLimits) {
  if (names.length === 0) return {stdout: '', stderr: ''};
  await runGit(['read-tree', commit]);
  await runGit(['update-index', '--add', '--remove', '--replace', '-z', '--stdin'], {
    input: names.join('\0'),
  });
  const args = ['diff-index', '--cached', ...PATCH_ARGS, `-l${limits?.maxRenamedFiles ?? 0}`, commit, '--'];
  return runGit(args, {maxOutputMib: limits?.maxDiffMib});
}

async function readChanges(
  runGit: RunGit,
  {commit, projectFolder}: Base,
  wantedPaths: string[],
  limits?: DiffLimits,
): Promise<Changes> {
  // The leading slashes make the repository a root, from which `relativePath` can work.
  const toProjectPath = (name: string): string => relativePath(`/${projectFolder}`, `/${name}`);
  const wanted = new Set(wantedPaths);
  const isWanted = (name: string): boolean => wanted.has(toProjectPath(name));
  const [untracked, tracked, {modified, added, deleted, moved}] = await Promise.all([
    listNames(runGit, ['ls-files', '--others', '--exclude-standard']),
    listComparedFiles(runGit),
    listChangedNames(runGit, commit),
  ]);

  // A new file may have been moved from any deleted code file.
  const newNames = [...added, ...untracked].filter(isWanted);
  const extensions = new Set([...CODE_EXTENSIONS, ...newNames.map(name => path.extname(name))]);
  const oldNames = newNames.length > 0 ? deleted.filter(name => extensions.has(path.extname(name))) : [];
  const diff = await diffOf(runGit, [...oldNames, ...modified.filter(isWanted), ...newNames], commit, limits);

  const files = new Map<string, FileDiff>();
  for (const [name, changes] of parseDiff(diff.stdout)) {
    if (changes) files.set(toProjectPath(name.slice('b/'.length)), changes);
  }
  const visibleToGit = new Set([...tracked, ...untracked].map(toProjectPath));
  const editedPaths = [...modified, ...added, ...untracked].map(toProjectPath);
  return {
    files,
    undetectablePaths: wantedPaths.filter(file => !visibleToGit.has(file)),
    pathsWithoutCoverage: editedPaths.filter(file => !wanted.has(file)),
    editedPaths: new Set(editedPaths),
    removedPaths: new Map([
      ...deleted.map(name => [toProjectPath(name), undefined] as const),
      ...[...moved].map(([from, to]) => [toProjectPath(from), toProjectPath(to)] as const),
    ]),
    hasSkippedRenames: diff.stderr.includes('rename detection was skipped'),
  };
}

/**
 * Asks git what has changed since the base, whether it is committed or not. Only the files of `wantedPaths` are compared
 * line by line.
 */
export async function gitChanges(
  git: Git,
  base: Base,
  wantedPaths: string[],
  limits?: DiffLimits,
): Promise<Changes> {
  try {
    return await withTemporaryIndex(git, base.repositoryRoot, runGit =>
      readChanges(runGit, base, wantedPaths, limits),
    );
  } catch (error) {
    const isPartialClone = error instanceof GitError && /promisor|lazy fetch/.test(error.message);
    if (!isPartialClone) throw error;
    const remedy = `To fetch the old files first, run: git diff --shortstat ${base.commit.slice(0, 12)}`;
    throw new GitError(
      `${error.message}. This is a partial clone, and jest-debrief never fetches. ${remedy}`,
    );
  }
}
