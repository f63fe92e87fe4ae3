// The fingerprints of what is in the file system.
import type {Dirent, Stats} from 'node:fs';
import {relativePath} from '../base/paths';
import {getOrCreate} from '../base/records';
import {compareText} from '../base/text';
import {
  isAbsolute,
  isPackageFile,
  join,
  lstatSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  statSync,
} from '../io/realFs';
import {ABSENT, FOLDER, shortHash, type FileSubject} from './Input';
import {hashOfFile} from './knownHashes';

const PERMISSIONS = 0o777;
const OWNER_MAY_EXECUTE = 0o100;
/** It counts with the content, because a copy or a descriptor shows it too. Git keeps no other part of a mode. */
const EXECUTABLE = ' executable';

/** Undefined if there is nothing at the path, or it cannot be reached. */
export function statsOf(path: string, stat = statSync): Stats | undefined {
  try {
    return stat(path, {throwIfNoEntry: false});
  } catch {
    return undefined;
  }
}

/** Differs after any change of the file. It is quicker than a hash, but does not survive a fresh checkout. */
function signatureOf(path: string, stats = statsOf(path)): string {
  if (!stats) return ABSENT;
  if (stats.isDirectory()) return FOLDER;
  const isMadeUpOnEachRead = !stats.isFile() || /^\/(proc|sys)\//.test(path);
  if (isMadeUpOnEachRead) throw new Error(`read ${path}, which is not an ordinary file`);
  return `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}${stats.mode & OWNER_MAY_EXECUTE ? EXECUTABLE : ''}`;
}

function entryOf(path: string): string {
  const own = statsOf(path, lstatSync);
  if (!own) return ABSENT;
  const link = own.isSymbolicLink() ? readlinkSync(path) : '';
  const stats = link ? statsOf(path) : own;
  if (!stats) return shortHash(`broken link ${link}`);
  const kind = stats.isFile() ? `${stats.size} bytes` : String(stats.isDirectory());
  const real = realpathSync(path);
  const target = `${real === path ? '' : relativePath(path, real)} ${isAbsolute(link) ? '' : link}`;
  return shortHash(`${kind} ${stats.mode & PERMISSIONS} ${target}`);
}

/** Each entry below a folder, as a path from there. Links to folders are followed, as some versions of Node do. */
export function* entriesBelow(folder: string, visited = new Set<string>()): Generator<string> {
  const real = realpathSync(folder);
  if (visited.has(real)) return;
  visited.add(real);
  for (const name of readdirSync(folder).sort()) {
    yield name;
    if (!statsOf(join(folder, name))?.isDirectory()) continue;
    for (const inner of entriesBelow(join(folder, name), visited)) yield `${name}/${inner}`;
  }
}

function listingOf(folder: string, names: string[]): string {
  const describe = (name: string): string => {
    const stats = statsOf(join(folder, name), lstatSync);
    return `${name}\0${stats?.isDirectory()} ${stats?.isSymbolicLink()}`;
  };
  return shortHash(names.map(describe).join('\0'));
}

function entriesIn(folder: string): Dirent[] {
  try {
    return statsOf(folder) ? readdirSync(folder, {withFileTypes: true}) : [];
  } catch {
    return [];
  }
}

/** A `name` is the path from the `node_modules` folder. */
interface Package {
  name: string;
  isLink: boolean;
}

/** Each package in a `node_modules` folder. Names with a dot are those of tools' own folders. */
export const packagesIn = (folder: string, scope = ''): Package[] =>
  entriesIn(folder)
    .filter(({name}) => !name.startsWith('.'))
    .sort((a, b) => compareText(a.name, b.name))
    .flatMap(entry =>
      entry.name.startsWith('@')
        ? packagesIn(join(folder, entry.name), `${scope}${entry.name}/`)
        : {name: scope + entry.name, isLink: entry.isSymbolicLink()},
    );

function describePackage(folder: string, {name, isLink}: Package): string {
  const link = isLink ? readlinkSync(join(folder, name)) : '';
  // Windows has absolute links. Without the start that they share with the folder, they are the same in each checkout.
  return `${name}\0${isAbsolute(link) ? relativePath(folder, link).replace(/^(\.\.\/)+/, '') : link}`;
}

/** A quick description of how the subject is now, which differs after any change. It throws for a device or a pipe. */
export function stateOf({kind, path}: FileSubject): string {
  if (kind === 'content') return signatureOf(path);
  if (kind === 'entry') return entryOf(path);
  if (kind === 'packages') {
    return shortHash(
      packagesIn(path)
        .map(each => describePackage(path, each))
        .join('\0'),
    );
  }
  const stats = statsOf(path);
  if (kind === 'times') return stats ? `${stats.mtimeMs} ${stats.ctimeMs}` : ABSENT;
  if (!stats?.isDirectory()) return ABSENT;
  return listingOf(path, kind === 'tree' ? [...entriesBelow(path)] : readdirSync(path).sort());
}

const statesOfPackages = new Map<string, string>();

/**
 * Like `stateOf`, for a subject that is about to be used. Every test file reads the same files of packages, so their states are
 * kept. That is safe, because `fingerprintOf` compares the state with the file.
 */
export const stateBeforeUse = (subject: FileSubject): string =>
  subject.kind === 'content' && isPackageFile(subject.path)
    ? getOrCreate(statesOfPackages, subject.path, () => stateOf(subject))
    : stateOf(subject);

/** Undefined unless the state is that of a file's content. */
export const inodeInState = (state: string): number | undefined => parseInt(state, 10) || undefined;

export class ChangedError extends Error {
  constructor(path: string, when = 'since') {
    super(`used ${path}, which has changed ${when}`);
  }
}

function requireState(subject: FileSubject, state: string): void {
  if (stateOf(subject) === state) return;
  statesOfPackages.delete(subject.path);
  throw new ChangedError(subject.path);
}

/**
 * The subject's fingerprint now. Given the state in which the subject was used, it throws if that has changed: this is the
 * one rule that keeps a result from being stored under an input that it has never seen.
 */
export function fingerprintOf(subject: FileSubject, usedState?: string): string {
  const state = usedState ?? stateOf(subject);
  const isFileContent = subject.kind === 'content' && state !== ABSENT && state !== FOLDER;
  try {
    return isFileContent
      ? hashOfFile(subject.path, state) + (state.endsWith(EXECUTABLE) ? EXECUTABLE : '')
      : state;
  } finally {
    // This comes last, so that it also covers the time of the hashing. It replaces the error for a file that is gone.
    if (usedState !== undefined) requireState(subject, usedState);
  }
}

/** The state in which a file was at a past moment. It throws if that cannot be known, because the file has changed since. */
export function stateSince(path: string, time: number): string {
  const stats = statsOf(path);
  if (!stats || stats.ctimeMs >= time) throw new ChangedError(path, 'since Jest started');
  return signatureOf(path, stats);
}
