import {errorMessage} from '../../base/text';
import type {Origin} from '../../model/run';
import {GitError, type Git} from '../Git';

const FULL_HISTORY_ADVICE =
  'Run "git fetch --unshallow", or set fetch-depth: 0 (GitHub Actions) or GIT_DEPTH: 0 (GitLab)';

/** The commit that changes are measured from, in a checkout of the code that was tested. */
export interface Base {
  commit: string;
  repositoryRoot: string;
  /** The path of `rootDir` from the repository's root. */
  projectFolder: string;
}

/** Git works, but this checkout cannot be compared with the base. */
export class NoBaseError extends Error {}

async function findMergeBase(git: Git, ref: string, isShallow: boolean): Promise<string> {
  // Git would take a ref that starts with a dash for an option.
  const isOption = ref.startsWith('-');
  const commit = isOption
    ? undefined
    : await git.ask(['rev-parse', '--verify', '--quiet', `${ref}^{commit}`]);
  if (!commit || !/^[\da-f]+$/.test(commit)) {
    const shallowAdvice = isShallow ? `This is a shallow clone. ${FULL_HISTORY_ADVICE}. ` : '';
    const fetchAdvice = 'Check its name, or fetch it: git fetch origin BRANCH:refs/remotes/origin/BRANCH';
    throw new NoBaseError(`git does not know "${ref}". ${shallowAdvice}${fetchAdvice}`);
  }
  const mergeBase = await git.ask(['merge-base', commit, 'HEAD']);
  if (mergeBase) return mergeBase;
  throw new NoBaseError(
    isShallow
      ? `this shallow clone does not reach back to "${ref}". ${FULL_HISTORY_ADVICE}.`
      : `HEAD shares no history with "${ref}".`,
  );
}

/** Throws if the run's commit and tree differ from what is checked out, because the line numbers would not match. */
async function requireTestedCommit(git: Git, origin: Origin): Promise<void> {
  if (origin.folder === undefined || !origin.commit) return;
  const [head = '', tree] = (await git.run(['rev-parse', 'HEAD', 'HEAD^{tree}'])).split('\n');
  if (origin.commit === head || origin.tree === tree) return;
  throw new NoBaseError(
    `the tests ran on commit ${origin.commit.slice(0, 12)}, but this checkout is at ${head.slice(0, 12)}. Check that commit out.`,
  );
}

/** Finds the merge base of `HEAD` and `ref`. */
export async function findBase(git: Git, ref: string, origin: Origin): Promise<Base> {
  const args = ['rev-parse', '--is-shallow-repository', '--show-toplevel', '--show-prefix'];
  const answer = await git.run(args).catch((error: unknown) => {
    const reason = errorMessage(error);
    if (!/not a git repository|not installed/.test(reason)) throw error;
    throw new GitError(
      `${reason}. Run in a git checkout, or give "jest-debrief merge" or "check" a --diff-file.`,
    );
  });
  const [shallow, repositoryRoot = '', projectFolder = ''] = answer.split('\n');
  const commit = await findMergeBase(git, ref, shallow === 'true');
  await requireTestedCommit(git, origin);
  return {commit, repositoryRoot, projectFolder: origin.folder ?? projectFolder};
}

/** Whether CI names a later commit than `base` as the start of the pull request, as when `origin/main` is out of date. */
export async function isBehindPullRequest(git: Git, base: Base, {baseCommit}: Origin): Promise<boolean> {
  if (!baseCommit || !/^[\da-f]+$/.test(baseCommit)) return false;
  if (!(await git.ask(['rev-parse', '--verify', '--quiet', `${baseCommit}^{commit}`]))) return false;
  const start = await git.ask(['merge-base', baseCommit, 'HEAD']);
  return (
    Boolean(start) &&
    start !== base.commit &&
    (await git.ask(['merge-base', base.commit, start ?? ''])) === base.commit
  );
}
