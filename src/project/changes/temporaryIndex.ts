import {existsSync} from 'node:fs';
import {copyFile, mkdir, mkdtemp, rm, stat, utimes} from 'node:fs/promises';
import {tmpdir} from 'node:os';
import path from 'node:path';
import type {Git, GitCall} from '../Git';

/** These override the user's settings that could change git's output, or make it write to the repository. */
const SETTINGS = [
  'core.quotePath=true',
  'core.fileMode=false',
  'core.safecrlf=false',
  'core.splitIndex=false',
  'core.hooksPath=/dev/null',
  'diff.autoRefreshIndex=true',
  'diff.relative=false',
  'diff.suppressBlankEmpty=false',
].flatMap(setting => ['-c', setting]);

export type RunGit = Git['runWithWarnings'];

/**
 * Calls `work` with a function that runs git on a copy of the index, and with a temporary folder for new objects. So the
 * repository is neither changed nor locked, even by a git that has to be killed.
 */
export async function withTemporaryIndex<T>(
  git: Git,
  repositoryRoot: string,
  work: (runGit: RunGit) => Promise<T>,
): Promise<T> {
  const cwd = repositoryRoot;
  const answer = await git.run(['rev-parse', '--git-path', 'index', '--git-path', 'objects'], {cwd});
  const [index = '', objects = ''] = answer.split('\n').map(line => path.resolve(cwd, line));
  const temporaryDir = await mkdtemp(path.join(tmpdir(), 'jest-debrief-'));
  try {
    const env = {
      GIT_DIFF_OPTS: '',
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
    return await work((args, call?: GitCall) =>
      git.runWithWarnings([...SETTINGS, ...args], {...call, cwd, env}),
    );
  } finally {
    await rm(temporaryDir, {recursive: true, force: true});
  }
}
