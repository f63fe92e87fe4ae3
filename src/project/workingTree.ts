// Whether the code that a run tests differs from its commit. Changes to `outputs`, the files that a run writes, are
// always ignored.
import {normalizePath, pathBelow} from '../base/paths';
import {findRepository} from './findRepository';
import type {Git} from './Git';

const IGNORED_GLOBS = ['**/node_modules', '**/node_modules/**', '**/*.debrief'];
const EDITS_ID_CHARS = 12;

/** Runs git on all of the repository except the outputs. Returns undefined where git cannot answer. */
async function askAboutTree(
  git: Git,
  args: string[],
  rootDir: string,
  outputs: readonly string[],
  ignoredGlobs = IGNORED_GLOBS,
): Promise<string | undefined> {
  const top = findRepository(rootDir);
  if (!top) return undefined;
  const outputsInRepository = outputs.flatMap(
    output => pathBelow(normalizePath(top), normalizePath(output)) || [],
  );
  const pathspecs = [
    '.',
    ...outputsInRepository.map(output => `:(exclude,literal)${output}`),
    ...ignoredGlobs.map(glob => `:(exclude,glob)${glob}`),
  ];
  return git.optional(['the check for uncommitted changes'], () =>
    git.run([...args, '--', ...pathspecs], {cwd: top}),
  );
}

/** Whether the working tree matches the commit. It is false where git cannot tell. */
export async function isTreeClean(git: Git, rootDir: string, outputs: readonly string[]): Promise<boolean> {
  const changes = await askAboutTree(
    git,
    ['status', '--porcelain', '--untracked-files=normal', '--ignore-submodules=none'],
    rootDir,
    outputs,
  );
  return changes === '';
}

/**
 * A hash of the uncommitted changes, or undefined if there are none. Untracked files and snapshot files are left out,
 * because the tests themselves write those.
 */
export async function editsIdOf(
  git: Git,
  rootDir: string,
  outputs: readonly string[],
  commit = 'HEAD',
): Promise<string | undefined> {
  const diff = await askAboutTree(
    git,
    ['diff-index', '--patch', '--full-index', '--ignore-submodules=untracked', commit],
    rootDir,
    outputs,
    [...IGNORED_GLOBS, '**/*.snap'],
  );
  if (!diff) return undefined;
  const {createHash} = await import('node:crypto');
  return createHash('sha256').update(diff).digest('hex').slice(0, EDITS_ID_CHARS);
}
