import {existsSync} from 'node:fs';
import {copyFile, mkdir, mkdtemp, rm, stat, utimes} from 'node:fs/promises';
import {tmpdir} from 'node:os';
import path from 'node:path';
import {relativePath} from '../../base/paths';
import {errorMessage} from '../../base/text';
import type {Origin} from '../../model/run';
import {git} from '../git';
import {CODE_EXTENSIONS} from './changes';
import type {Changes, FileDiff} from './changes';
import {parseDiff} from './parseDiff';

const FULL_HISTORY_ADVICE =
  'Run "git fetch --unshallow", or set fetch-depth: 0 (GitHub Actions) or GIT_DEPTH: 0 (GitLab)';

/** Git's arguments for overriding settings of its configuration. */
const withConfig = (...settings: string[]): string[] => settings.flatMap(setting => ['-c', setting]);

// The arguments and variables below override the user's settings that could change git's output.
const DIFF_ARGS = [
  ...withConfig('core.quotePath=true', 'diff.suppressBlankEmpty=false', 'diff.relative=false'),
  'diff',
  '--no-color',
  '--no-ext-diff',
  '--no-textconv',
  '--text',
  '--src-prefix=a/',
  '--dst-prefix=b/',
  '--ignore-submodules',
  '--unified=0',
  '--inter-hunk-context=0',
  '--diff-algorithm=myers',
  '--indent-heuristic',
  '--find-renames',
  '-l0',
  '--ignore-cr-at-eol',
];
const NEUTRAL_ENV = {
  GIT_DIFF_OPTS: '',
  GIT_LITERAL_PATHSPECS: '0',
  GIT_NOGLOB_PATHSPECS: '0',
  GIT_GLOB_PATHSPECS: '0',
};

interface Checkout {
  repositoryRoot: string;
  /** The path of `rootDir` from the repository's root. */
  projectFolder: string;
  isShallow: boolean;
}

async function findCheckout(rootDir: string): Promise<Checkout> {
  const args = ['rev-parse', '--is-shallow-repository', '--show-toplevel', '--show-prefix'];
  const answer = await git(args, {cwd: rootDir}).catch((error: unknown) => {
    const [firstLine] = errorMessage(error).split('\n', 1);
    throw new Error(
      `${firstLine}. Run in a git checkout, or give "jest-debrief merge" or "check" a --diff-file.`,
    );
  });
  const [shallow, repositoryRoot = rootDir, projectFolder = ''] = answer.split('\n');
  return {repositoryRoot, projectFolder, isShallow: shallow === 'true'};
}

/** Returns the hash of the commit that a ref names, or undefined if git does not know the ref. */
async function resolveCommit(ref: string, cwd: string): Promise<string | undefined> {
  // Git would take a ref that starts with a dash for an option.
  if (ref.startsWith('-')) return undefined;
  const answer = await git(['rev-parse', '--verify', '--quiet', `${ref}^{commit}`], {cwd}).catch(() => '');
  const hash = answer.trim();
  return /^[\da-f]+$/.test(hash) ? hash : undefined;
}

async function findMergeBase(base: string, {repositoryRoot: cwd, isShallow}: Checkout): Promise<string> {
  const commit = await resolveCommit(base, cwd);
  if (!commit) {
    const shallowAdvice = isShallow ? `This is a shallow clone. ${FULL_HISTORY_ADVICE}. ` : '';
    const fetchAdvice = 'Check its name, or fetch it: git fetch origin BRANCH:refs/remotes/origin/BRANCH';
    throw new Error(`git does not know "${base}". ${shallowAdvice}${fetchAdvice}`);
  }
  const mergeBase = await git(['merge-base', commit, 'HEAD'], {cwd}).catch(() => {
    throw new Error(
      isShallow
        ? `this shallow clone does not reach back to "${base}". ${FULL_HISTORY_ADVICE}.`
        : `HEAD shares no history with "${base}".`,
    );
  });
  return mergeBase.trim();
}

/**
 * Calls `work` with an environment in which git also compares these untracked files. Git compares only
 * tracked files, so they are added to a temporary copy of the index. That also lets git recognize a file that
 * was only moved. The repository itself is not changed.
 */
async function withUntracked<T>(
  files: string[],
  cwd: string,
  work: (env: NodeJS.ProcessEnv) => Promise<T>,
): Promise<T> {
  if (files.length === 0) return work(NEUTRAL_ENV);
  const answer = await git(['rev-parse', '--git-path', 'index', '--git-path', 'objects'], {cwd});
  const [index = '', objects = ''] = answer.split('\n').map(line => path.resolve(cwd, line));
  const temporaryDir = await mkdtemp(path.join(tmpdir(), 'jest-debrief-'));
  try {
    const env = {
      ...NEUTRAL_ENV,
      GIT_INDEX_FILE: path.join(temporaryDir, 'index'),
      GIT_OBJECT_DIRECTORY: path.join(temporaryDir, 'objects'),
      GIT_ALTERNATE_OBJECT_DIRECTORIES: objects.includes(path.delimiter) ? JSON.stringify(objects) : objects,
    };
    await mkdir(env.GIT_OBJECT_DIRECTORY);
    if (existsSync(index)) {
      await copyFile(index, env.GIT_INDEX_FILE);
      // Git uses the index's modification time to decide which of its files may be out of date, so the copy keeps
      // it.
      const {atime, mtime} = await stat(index);
      await utimes(env.GIT_INDEX_FILE, atime, mtime);
    }
    const addArgs = [
      ...withConfig('core.splitIndex=false', 'core.safecrlf=false'),
      'add',
      '--intent-to-add',
      '--pathspec-from-file=-',
      '--pathspec-file-nul',
    ];
    await git(addArgs, {cwd, env: {...env, GIT_LITERAL_PATHSPECS: '1'}, input: files.join('\0')});
    return await work(env);
  } finally {
    await rm(temporaryDir, {recursive: true, force: true});
  }
}

/**
 * Throws if the run's origin (its commit and tree) differs from what is checked out, because the line numbers would not
 * match.
 */
async function requireTestedCommit(origin: Origin, cwd: string): Promise<void> {
  const answer = await git(['rev-parse', 'HEAD', 'HEAD^{tree}'], {cwd});
  const [head = '', tree] = answer.split('\n');
  if (origin.folder === undefined || !origin.commit) return;
  if (origin.commit === head || origin.tree === tree) return;
  throw new Error(
    `the tests ran on commit ${origin.commit.slice(0, 12)}, but this checkout is at ${head.slice(0, 12)}. Check that commit out.`,
  );
}

async function listFiles(args: string[], cwd: string): Promise<string[]> {
  const answer = await git(['ls-files', '-z', ...args], {cwd});
  // With `-z`, a NUL follows every name, so the last part is empty.
  return answer.split('\0').slice(0, -1);
}

/**
 * Lists the tracked files, except those that git was told not to compare (assume-unchanged and
 * skip-worktree).
 */
async function listComparedFiles(cwd: string): Promise<string[]> {
  // With `-v`, each name follows a tag and a space. H is an ordinary tracked file, and M one with a merge
  // conflict.
  const taggedNames = await listFiles(['-v'], cwd);
  return taggedNames.filter(line => /^[HM] /.test(line)).map(line => line.slice(2));
}

/** Asks git what has changed since the merge base with `base`, whether it is committed or not. */
export async function gitChanges(
  base: string,
  coveredPaths: string[],
  rootDir: string,
  origin: Origin,
): Promise<Changes> {
  const checkout = await findCheckout(existsSync(rootDir) ? rootDir : '.');
  const cwd = checkout.repositoryRoot;
  const mergeBase = await findMergeBase(base, checkout);
  await requireTestedCommit(origin, cwd);

  // The leading slashes make the repository a root, from which `relativePath` can work.
  const projectRoot = `/${origin.folder ?? checkout.projectFolder}`;
  const toProjectPath = (file: string): string => relativePath(projectRoot, `/${file}`);
  const covered = new Set(coveredPaths);
  const untracked = await listFiles(['--others', '--exclude-standard'], cwd);
  const tracked = await listComparedFiles(cwd);
  const visibleToGit = new Set([...tracked, ...untracked].map(toProjectPath));

  // All code files are compared, not just the covered ones, so that git can find where a covered file was
  // moved from.
  const extensions = new Set([...CODE_EXTENSIONS, ...coveredPaths.map(file => path.extname(file))]);
  const pathspecs = [...extensions].map(extension => `*${extension}`);
  const coveredUntracked = untracked.filter(file => covered.has(toProjectPath(file)));
  const diff = await withUntracked(coveredUntracked, cwd, env =>
    git([...DIFF_ARGS, mergeBase, '--', ...pathspecs], {cwd, env}),
  );
  const files = new Map<string, FileDiff>();
  for (const [name, changes] of parseDiff(diff)) {
    if (changes) files.set(toProjectPath(name.slice('b/'.length)), changes);
  }
  const untrackedPaths = untracked.map(toProjectPath);
  const pathsWithNewLines = [...files].flatMap(([file, {added}]) => (added.size > 0 ? file : []));
  return {
    files,
    undetectablePaths: coveredPaths.filter(file => !visibleToGit.has(file)),
    pathsWithoutCoverage: [...pathsWithNewLines, ...untrackedPaths].filter(file => !covered.has(file)),
    editedPaths: new Set([...files.keys(), ...untrackedPaths]),
  };
}
