import {existsSync, readFileSync, realpathSync, statSync} from 'node:fs';
import path from 'node:path';
import {failingSourcePaths} from '../failures/locateFailure';
import type {Run} from '../model/run';
import type {Failure} from '../model/statistics';

const MAX_SOURCE_BYTES = 2 * 1024 * 1024;

export const isCodeFile = (file: string): boolean => /\.([cm]?[jt]sx?|vue|svelte)$/.test(file);

/** Paths come from inputs and error messages, so links are followed before deciding that one is in the folder. */
function readFileInside(realFolder: string, absolute: string): string | undefined {
  try {
    if (!existsSync(absolute)) return undefined;
    const real = realpathSync.native(absolute);
    const relative = path.relative(realFolder, real);
    const parts = relative.split(path.sep);
    if (path.isAbsolute(relative) || parts[0] === '..') return undefined;
    // Secrets live in hidden files and folders, such as .env and .git.
    if (parts.some(part => part.startsWith('.')) && !isCodeFile(real)) return undefined;
    const stats = statSync(real);
    return stats.isFile() && stats.size <= MAX_SOURCE_BYTES ? readFileSync(real, 'utf8') : undefined;
  } catch {
    // The page shows line ranges in place of a file that cannot be read, and says so.
    return undefined;
  }
}

/** Gives a file's text as the run has it, or else from the disk. Nothing outside `within` is read. */
export function sourceReader(
  run: Run,
  rootDir: string,
  within = rootDir,
): (file: string) => string | undefined {
  const realFolder = existsSync(within) ? realpathSync.native(within) : undefined;
  return file =>
    run.sources.get(file) ?? (realFolder && readFileInside(realFolder, path.resolve(rootDir, file)));
}

/** Adds the covered files and those in which a test failed, where the run does not have them yet. */
export function readSources(run: Run, failures: readonly Failure[], rootDir: string): void {
  const sourceOf = sourceReader(run, rootDir);
  const failedIn = failingSourcePaths(failures).filter(isCodeFile);
  for (const file of [...(run.coverage?.files.keys() ?? []), ...failedIn]) {
    const text = sourceOf(file);
    if (text !== undefined) run.sources.set(file, text);
  }
}
