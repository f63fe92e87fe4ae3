// A task runner may restore a package's run from any earlier commit, which a shallow clone does not have. So the run carries the
// hashes of its sources.
import {lstatSync, realpathSync} from 'node:fs';
import path from 'node:path';
import {normalizePath, pathBelow, relativePath} from '../base/paths';
import {groupBy, unique} from '../base/records';
import type {PackageSources} from '../model/packageSources';
import type {Git} from './Git';
import {findUp, nearestPackage, packageName, readPackage} from './packages';
import {isCodeFile} from './readSources';

export const isWorkspaceRoot = (folder: string): boolean =>
  'workspaces' in readPackage(folder) || findUp(folder, 'pnpm-workspace.yaml', 'nx.json') === folder;

const ID_CHARS = 12;
const UNTRACKED = '?';
const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
const NO_SOURCE = /(^|\/)node_modules(\/|$)|\.debrief$/;
const TEST_FILE = /\.(test|spec)\.\w+(\.snap)?$/;

type Scope = Omit<PackageSources, 'ids'>;

const isAtOrBelow = (folder: string, file: string): boolean =>
  folder === '' || file === folder || pathBelow(folder, file) !== undefined;

/** The folder in the repository to which a dependency is linked, if it is. */
function linkedFolderOf(name: string, dependent: string, top: string): string | undefined {
  const link = path.join('node_modules', name);
  const holder = findUp(dependent, link);
  const target = holder && realpathSync(path.join(holder, link));
  const inRepository = target && pathBelow(normalizePath(top), normalizePath(target));
  return inRepository && !NO_SOURCE.test(inRepository) ? target : undefined;
}

async function foldersByPackageName(git: Git, top: string): Promise<Map<string | undefined, string[]>> {
  const files = await git.run(['ls-files', '-z', '--', ':(glob)**/package.json'], {cwd: top});
  return groupBy(
    files
      .split('\0')
      .slice(0, -1)
      .map(file => path.join(top, file, '..')),
    packageName,
  );
}

/** The packages of the repository that one depends on, and theirs in turn. */
async function dependedOnFolders(git: Git, packageFolder: string, top: string): Promise<string[]> {
  const folders = new Set([packageFolder]);
  let byName: Map<string | undefined, string[]> | undefined;
  for (const folder of folders) {
    const manifest = readPackage(folder);
    for (const [name, range] of DEPENDENCY_FIELDS.flatMap(field => Object.entries(manifest[field] ?? {}))) {
      const linked = linkedFolderOf(name, folder, top);
      if (linked) folders.add(linked);
      // Yarn's Plug'n'Play makes no link, and pnpm may make a copy.
      else if (/^(workspace|file):/.test(String(range))) {
        byName ??= await foldersByPackageName(git, top);
        for (const each of byName.get(name) ?? []) folders.add(each);
      }
    }
  }
  return [...folders].slice(1);
}

/** All paths in the arguments are absolute. `top` is the repository's root. */
export async function scopeOfPackage(
  git: Git,
  top: string,
  rootDir: string,
  {otherFiles, outputs}: Pick<Scope, 'otherFiles' | 'outputs'>,
): Promise<Scope> {
  // Jest's `rootDir` may be a package's `src`, or a project that has no package.json of its own.
  const packageFolder = nearestPackage(rootDir) ?? rootDir;
  const fromTop = (files: string[]): string[] =>
    files
      .map(file => relativePath(top, file))
      .filter(file => !file.startsWith('../') && !path.isAbsolute(file));
  const [folder = ''] = fromTop([
    packageFolder === top || isWorkspaceRoot(packageFolder) ? rootDir : packageFolder,
  ]);
  return {
    folder,
    linkedFolders: fromTop(await dependedOnFolders(git, packageFolder, top)),
    otherFiles: fromTop(otherFiles),
    outputs: fromTop(outputs).filter(output => output && !isAtOrBelow(output, folder)),
  };
}

/** Hashes the files as they are in the working tree. Git evens out line endings. */
export async function readSourceIds(git: Git, top: string, scope: Scope): Promise<PackageSources['ids']> {
  const pathspecs = [scope.folder, ...scope.linkedFolders, ...scope.otherFiles].map(
    each => `:(literal)${each || '.'}`,
  );
  const list = async (...flags: string[]): Promise<string[]> =>
    (await git.run(['ls-files', '-z', ...flags, '--', ...pathspecs], {cwd: top})).split('\0').slice(0, -1);
  const [staged, modified, untracked] = await Promise.all([
    list('--stage'),
    list('--modified'),
    list('--others', '--exclude-standard', '--exclude=node_modules'),
  ]);
  const isSource = (file: string): boolean =>
    !NO_SOURCE.test(file) &&
    !scope.outputs.some(output => isAtOrBelow(output, file)) &&
    (isAtOrBelow(scope.folder, file) || !TEST_FILE.test(file));

  // A line has the mode, the hash and the stage, and the path after a tab.
  const ids = new Map(staged.map(line => [line.slice(line.indexOf('\t') + 1), line.split(' ')[1] ?? '']));
  for (const file of modified) ids.delete(file);
  const toHash = unique([...modified, ...untracked]).filter(
    file =>
      isSource(file) &&
      !file.includes('\n') &&
      lstatSync(path.join(top, file), {throwIfNoEntry: false})?.isFile(),
  );
  const input = toHash.map(file => `./${file}\n`).join('');
  const hashes = (await git.run(['hash-object', '--stdin-paths'], {cwd: top, input})).split('\n');
  toHash.forEach((file, i) => ids.set(file, hashes[i] ?? ''));
  const isUntracked = new Set(untracked);
  return Object.fromEntries(
    [...ids]
      .filter(([file]) => isSource(file))
      .map(([file, id]) => [file, id.slice(0, ID_CHARS) + (isUntracked.has(file) ? UNTRACKED : '')]),
  );
}

const SCRIPT_OF_COVERAGE_REPORT = /(^|\/)(block-navigation|prettify|sorter)\.js$/;

/** The files that are not as they were. Of untracked ones only code counts, because tools leave their reports there. */
export function differingSources(before: PackageSources['ids'], now: PackageSources['ids']): string[] {
  const versions = [before, now].map(ids => new Map(Object.entries(ids)));
  return unique(versions.flatMap(ids => [...ids.keys()])).filter(file => {
    const [one, other] = versions.map(ids => ids.get(file));
    const isTracked = [one, other].some(id => id && !id.endsWith(UNTRACKED));
    const counts = isTracked || (isCodeFile(file) && !SCRIPT_OF_COVERAGE_REPORT.test(file));
    return counts && one?.slice(0, ID_CHARS) !== other?.slice(0, ID_CHARS);
  });
}
