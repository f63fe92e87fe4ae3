import {normalizePath, relativePath, tailsOf} from '../../base/paths';
import {readText} from '../../io/readAsUtf8';
import {reading} from '../../io/json/readJsonFile';
import type {Changes, DiffFiles, FileChanges} from './changes';
import {parseDiff} from './parseDiff';

const MAX_DIFF_MIB = 256;

/** By each file's name in the diff. */
export function readDiffFile(file: string, warnings: string[]): Promise<DiffFiles> {
  return reading(file, async () => {
    const text = await readText(file, MAX_DIFF_MIB);
    if (text.trim() === '') warnings.push(`${file} is empty. The command that made it may have failed.`);
    const diff = parseDiff(text.includes('\n') ? text : text.replaceAll('\r', '\n'));
    // Such a name would match no file, and its changes would pass unseen.
    const garbled = [...diff.keys()].find(name => name.includes('\ufffd'));
    if (garbled) throw new Error(`the name ${garbled} is not UTF-8 or UTF-16 text; save it as UTF-8`);
    return diff;
  });
}

/**
 * Matches a diff's files to the covered ones. Its names may have a prefix such as `b/` or none, and start from
 * the repository's root, in which the project is at `folder`, or from any folder on the way there.
 */
export function placeDiff(diff: DiffFiles, coveredPaths: string[], folder: string | undefined): Changes {
  const covered = new Set(coveredPaths);
  const spellings = (name: string): string[] => {
    const bare = name.slice(name.indexOf('/') + 1);
    return (/^[bciwo2]\//.test(name) ? [bare, name] : [name]).map(normalizePath);
  };
  const names = [...diff.keys()].flatMap(spellings);
  const start =
    folder && [folder, ...tailsOf(folder)].find(tail => tail && names.some(name => name.startsWith(tail)));
  const root = `/${start ?? ''}`;

  const placed = new Map<string, FileChanges>();
  const unseen: string[] = [];
  const unmeasured: string[] = [];
  const strays: string[] = [];
  for (const [name, changes] of diff) {
    const candidates = spellings(name).map(spelling => relativePath(root, `/${spelling}`));
    const path = candidates.find(candidate => covered.has(candidate));
    if (!changes) {
      unseen.push(...coveredPaths.filter(file => candidates.some(own => `${file}/`.startsWith(`${own}/`))));
    } else if (path !== undefined) {
      placed.set(path, changes);
    } else {
      strays.push(...spellings(name));
      if (changes.size > 0) unmeasured.push(...candidates.slice(0, 1));
    }
  }

  // Without this, a diff that starts from another folder would match nothing, and pass.
  const coveredTails = new Set(coveredPaths.flatMap(tailsOf));
  const startsAbove = (name: string): boolean =>
    folder === undefined && tailsOf(name).some(tail => covered.has(tail));
  const startsBelow = (name: string): boolean => name.includes('/') && coveredTails.has(name);
  const nearMiss = placed.size === 0 && strays.find(name => startsAbove(name) || startsBelow(name));
  if (nearMiss) {
    throw new Error(
      `the diff has ${nearMiss}, which starts from another folder than the coverage. Make it with git diff --relative, in the folder where this command runs.`,
    );
  }
  return {files: placed, unseen, unmeasured};
}
