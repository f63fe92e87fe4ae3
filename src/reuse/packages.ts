import {basename, dirname, join, lstatSync, readBytes} from '../io/realFs';
import {fingerprintOf, packagesIn, statsOf} from './fingerprints';
import type {PathInput} from './Input';

/** The `package.json` that says how a module's imports are resolved. Node reads it natively. */
export function packageFileOf(module: string): string | undefined {
  for (let path = module; dirname(path) !== path; path = dirname(path)) {
    const file = join(dirname(path), 'package.json');
    if (statsOf(file)) return file;
  }
  return undefined;
}

/**
 * Where an import leads cannot be observed for an ES module, or for code that ran before the runner. A new copy of a package may
 * take the place of one that stays. So each `node_modules` folder that such a module can see is an input.
 */
export class VisiblePackages {
  readonly #visited = new Set<string>();

  /** The inputs that no earlier call has given. */
  newFrom(module: string): PathInput[] {
    const paths: string[] = [];
    for (let folder = dirname(module); !this.#visited.has(folder); folder = dirname(folder)) {
      this.#visited.add(folder);
      if (basename(folder) !== 'node_modules') paths.push(join(folder, 'node_modules'));
    }
    return paths.map(path => ({
      kind: 'packages',
      path,
      fingerprint: fingerprintOf({kind: 'packages', path}),
    }));
  }
}

/** Throws if a package has come into a `node_modules` folder since that time, and may hide one of which files are loaded. */
export function requireInstalledBefore(folder: string, time: number, loadedFiles: string[]): void {
  for (const {name} of packagesIn(folder)) {
    const stats = statsOf(join(folder, name), lstatSync);
    // Not every file system knows when a file was made.
    if (stats && (stats.birthtimeMs || stats.ctimeMs) < time) continue;
    const part = join('', 'node_modules', ...name.split('/'), '');
    // The files of a linked package do not show its name.
    if (!stats?.isDirectory() || loadedFiles.some(file => file.includes(part))) {
      throw new Error(`was loaded before ${join(folder, name)} was installed`);
    }
  }
}

/** The name of the package that a file belongs to, if that has one. */
export function packageNameOf(file: string): string | undefined {
  try {
    return (JSON.parse(readBytes(packageFileOf(file) ?? '').toString()) as {name?: string}).name;
  } catch {
    return undefined;
  }
}

const PLATFORM_SUFFIX = /-(linux|linuxmusl|darwin|win32|freebsd|android)-[\w-]+$/;

/** An add-on often comes in a package for each platform. This gives the name that they share. */
export const packageOfAddOn = (file: string): string | undefined =>
  packageNameOf(file)?.replace(PLATFORM_SUFFIX, '');
