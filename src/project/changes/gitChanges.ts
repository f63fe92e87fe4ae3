import {existsSync} from 'node:fs';
import {copyFile, mkdir, mkdtemp, rm, stat, utimes} from 'node:fs/promises';
import {tmpdir} from 'node:os';
import path from 'node:path';
import {relativePath} from '../../base/paths';
import {errorMessage} from '../../base/text';
import type {Origin} from '../../model/run';
import {git} from '../git';
import {CODE_EXTENSIONS} from './changes';
import type {Changes, FileChanges} from './changes';
import {parseDiff} from './parseDiff';

const FULL_HISTORY =
  'Run "git fetch --unshallow", or set fetch-depth: 0 (GitHub Actions) or GIT_DEPTH: 0 (GitLab)';

// Each of these overrides a setting by which a user's configuration could change the output.
const DIFF = [
  ...[
    '-c',
    'core.quotePath=true',
    '-c',
    'diff.suppressBlankEmpty=false',
    '-c',
    'diff.relative=false',
    'diff',
  ],
  ...[
    '--no-color',
    '--no-ext-diff',
    '--no-textconv',
    '--text',
    '--src-prefix=a/',
    '--dst-prefix=b/',
    '--ignore-submodules',
  ],
  ...[
    '--unified=0',
    '--inter-hunk-context=0',
    '--diff-algorithm=myers',
    '--indent-heuristic',
    '--find-renames',
    '-l0',
    '--ignore-cr-at-eol',
  ],
];
const NEUTRAL_ENV = {
  GIT_DIFF_OPTS: '',
  GIT_LITERAL_PATHSPECS: '0',
  GIT_NOGLOB_PATHSPECS: '0',
  GIT_GLOB_PATHSPECS: '0',
};

interface Checkout {
  top: string;
  /** Where `rootDir` is in it. */
  folder: string;
  isShallow: boolean;
}

async function findCheckout(rootDir: string): Promise<Checkout> {
  const answer = await git(['rev-parse', '--is-shallow-repository', '--show-toplevel', '--show-prefix'], {
    cwd: rootDir,
  }).catch((error: unknown) => {
    throw new Error(
      `${errorMessage(error).split('\n', 1)[0]}. Run in a git checkout, or give "jest-debrief merge" or "check" a --diff-file.`,
    );
  });
  const [shallow, top = rootDir, folder = ''] = answer.split('\n');
  return {top, folder, isShallow: shallow === 'true'};
}

async function findMergeBase(base: string, {top: cwd, isShallow}: Checkout): Promise<string> {
  // Only the hash that this gives is passed on, so `base` never stands where git would take an option.
  const resolving = base.startsWith('-')
    ? Promise.resolve('')
    : git(['rev-parse', '--verify', '--quiet', `${base}^{commit}`], {cwd});
  const commit = (await resolving.catch(() => '')).trim();
  if (!/^[\da-f]+$/.test(commit)) {
    const fetch = 'Check its name, or fetch it: git fetch origin BRANCH:refs/remotes/origin/BRANCH';
    throw new Error(
      `git does not know "${base}". ${isShallow ? `This is a shallow clone. ${FULL_HISTORY}. ` : ''}${fetch}`,
    );
  }
  const mergeBase = await git(['merge-base', commit, 'HEAD'], {cwd}).catch(() => {
    throw new Error(
      isShallow
        ? `this shallow clone does not reach back to "${base}". ${FULL_HISTORY}.`
        : `HEAD shares no history with "${base}".`,
    );
  });
  return mergeBase.trim();
}

/**
 * Git compares only files that it tracks. So the untracked ones are announced to a copy of the index, which also
 * lets it see that one was moved and not written anew. The repository itself is not touched.
 */
async function withUntracked<T>(
  files: string[],
  cwd: string,
  work: (env: NodeJS.ProcessEnv) => Promise<T>,
): Promise<T> {
  if (files.length === 0) return work(NEUTRAL_ENV);
  const answer = await git(['rev-parse', '--git-path', 'index', '--git-path', 'objects'], {cwd});
  const [index = '', objects = ''] = answer.split('\n').map(line => path.resolve(cwd, line));
  const scratch = await mkdtemp(path.join(tmpdir(), 'jest-debrief-'));
  try {
    const env = {
      ...NEUTRAL_ENV,
      GIT_INDEX_FILE: path.join(scratch, 'index'),
      GIT_OBJECT_DIRECTORY: path.join(scratch, 'objects'),
      GIT_ALTERNATE_OBJECT_DIRECTORIES: objects.includes(path.delimiter) ? JSON.stringify(objects) : objects,
    };
    await mkdir(env.GIT_OBJECT_DIRECTORY);
    if (existsSync(index)) {
      await copyFile(index, env.GIT_INDEX_FILE);
      // By the index's own time, git knows which of its entries may be out of date.
      const {atime, mtime} = await stat(index);
      await utimes(env.GIT_INDEX_FILE, atime, mtime);
    }
    const add = [
      '-c',
      'core.splitIndex=false',
      '-c',
      'core.safecrlf=false',
      'add',
      '--intent-to-add',
      '--pathspec-from-file=-',
      '--pathspec-file-nul',
    ];
    await git(add, {cwd, env: {...env, GIT_LITERAL_PATHSPECS: '1'}, input: files.join('\0')});
    return await work(env);
  } finally {
    await rm(scratch, {recursive: true, force: true});
  }
}

/** What changed in the covered files since the merge base with `base`, committed or not, by root-relative path. */
export async function gitChanges(
  base: string,
  coveredPaths: string[],
  rootDir: string,
  origin: Origin,
): Promise<Changes> {
  const checkout = await findCheckout(existsSync(rootDir) ? rootDir : '.');
  const cwd = checkout.top;
  const mergeBase = await findMergeBase(base, checkout);
  const [head = '', tree] = (await git(['rev-parse', 'HEAD', 'HEAD^{tree}'], {cwd})).split('\n');
  if (origin.folder !== undefined && origin.commit && origin.commit !== head && origin.tree !== tree) {
    throw new Error(
      `the tests ran on commit ${origin.commit?.slice(0, 12)}, but this checkout is at ${head.slice(0, 12)}. Check that commit out.`,
    );
  }

  const root = `/${origin.folder ?? checkout.folder}`;
  const fromTop = (file: string): string => relativePath(root, `/${file}`);
  const covered = new Set(coveredPaths);
  const list = async (...args: string[]): Promise<string[]> =>
    (await git(['ls-files', '-z', ...args], {cwd})).split('\0').slice(0, -1);
  const others = await list('--others', '--exclude-standard');
  // Other tags than these mark files whose changes git was told to pass over.
  const tracked = (await list('-v')).filter(line => /^[HM] /.test(line)).map(line => line.slice(2));
  const seen = new Set([...tracked, ...others].map(fromTop));
  // All code is compared, and not only the covered files, or git could not tell where one of them was moved from.
  const extensions = new Set([...CODE_EXTENSIONS, ...coveredPaths.map(file => path.extname(file))]);
  const pathspecs = [...extensions].map(extension => `*${extension}`);
  const untracked = others.filter(file => covered.has(fromTop(file)));
  const diff = await withUntracked(untracked, cwd, env =>
    git([...DIFF, mergeBase, '--', ...pathspecs], {cwd, env}),
  );
  const files = new Map<string, FileChanges>();
  for (const [name, lines] of parseDiff(diff)) {
    if (lines?.size) files.set(fromTop(name.slice('b/'.length)), lines);
  }
  return {
    files,
    unseen: coveredPaths.filter(file => !seen.has(file)),
    unmeasured: [...files.keys(), ...others.map(fromTop)].filter(file => !covered.has(file)),
  };
}
