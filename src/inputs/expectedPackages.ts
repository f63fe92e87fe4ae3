import path from 'node:path';
import {pathBelow, relativePath} from '../base/paths';
import {unique} from '../base/records';

/** A folder without any of these is no package, such as one that git has left behind. */
const PACKAGE_FILES = '{package.json,project.json,jest.config.*}';

/** The package folders that the globs of `--expect` match, as paths from `rootDir`. A glob with `!` leaves folders out. */
export async function findExpectedPackages(globs: readonly string[], rootDir: string): Promise<string[]> {
  const {glob} = await import('tinyglobby');
  const patternOf = (folder: string): string =>
    path.posix.join(folder.replaceAll(path.sep, '/'), PACKAGE_FILES);
  const leftOut = globs.filter(each => each.startsWith('!')).map(each => patternOf(each.slice(1)));
  const wanted = globs.filter(each => !each.startsWith('!'));
  if (wanted.length === 0) throw new Error('--expect needs a glob of package folders, such as "packages/*".');
  const folders: string[] = [];
  for (const each of wanted) {
    const files = await glob(patternOf(each), {ignore: ['**/node_modules/**', ...leftOut], absolute: true});
    if (files.length === 0) throw new Error(`--expect ${each} matches no package folder.`);
    folders.push(...files.map(file => relativePath(rootDir, path.dirname(file))));
  }
  return unique(folders).sort();
}

/** The folders in which none of the paths lies. A path counts only for the innermost folder around it. */
export function packagesWithout(paths: Iterable<string>, folders: readonly string[]): string[] {
  const innermostFirst = folders.toSorted((a, b) => b.length - a.length);
  const present = new Set(
    [...paths].map(each =>
      innermostFirst.find(folder => folder === '' || pathBelow(folder, each) !== undefined),
    ),
  );
  return folders.filter(folder => !present.has(folder));
}
