import {existsSync, readFileSync, realpathSync, statSync} from 'node:fs';
import path from 'node:path';
import {cached, getOrCreate} from '../base/records';
import type {Run} from '../model/run';

const MAX_SOURCE_BYTES = 2 * 1024 * 1024;

export const isCodeFile = (file: string): boolean => /\.([cm]?[jt]sx?|vue|svelte)$/.test(file);

/**
 * Reads a file only if it is inside the folder. Paths come from inputs and error messages and cannot be
 * trusted, so symbolic links are resolved first.
 */
function readFileInside(realFolder: string, absolutePath: string): string | undefined {
  try {
    const stats = statSync(absolutePath, {throwIfNoEntry: false});
    if (!stats?.isFile() || stats.size > MAX_SOURCE_BYTES) return undefined;
    const realPath = realpathSync.native(absolutePath);
    const relative = path.relative(realFolder, realPath);
    const parts = relative.split(path.sep);
    if (path.isAbsolute(relative) || parts[0] === '..') return undefined;
    // Secrets live in hidden files and folders, such as .env and .git.
    if (parts.some(part => part.startsWith('.')) && !isCodeFile(realPath)) return undefined;
    return readFileSync(realPath, 'utf8');
  } catch {
    // The page shows line ranges in place of a file that cannot be read, and says so.
    return undefined;
  }
}

type SourceReader = (file: string) => string | undefined;

function diskReader(rootDir: string, allowedFolder: string): SourceReader {
  if (!existsSync(allowedFolder)) return () => undefined;
  const realFolder = realpathSync.native(allowedFolder);
  const texts = new Map<string, string | undefined>();
  return file => getOrCreate(texts, file, () => readFileInside(realFolder, path.resolve(rootDir, file)));
}

/** Several steps of a run need the same files. Steps that ask for the same folders share the texts read so far. */
const diskReadersOf = cached<Run, Map<string, SourceReader>>(() => new Map());

/**
 * Returns a function that gives a file's text from `run.sources`, or else from disk if it is in
 * `allowedFolder`.
 */
export function sourceReader(run: Run, rootDir: string, allowedFolder = rootDir): SourceReader {
  const folders = `${rootDir}\0${allowedFolder}`;
  const fromDisk = getOrCreate(diskReadersOf(run), folders, () => diskReader(rootDir, allowedFolder));
  return file => run.sources.get(file) ?? fromDisk(file);
}

/** Adds to `run.sources` the text of the covered files, and of the files in which a test failed. */
export function readSources(run: Run, failingPaths: readonly string[], rootDir: string): void {
  const sourceOf = sourceReader(run, rootDir);
  const failingFiles = failingPaths.filter(isCodeFile);
  for (const file of [...(run.coverage?.files.keys() ?? []), ...failingFiles]) {
    const text = sourceOf(file);
    if (text !== undefined) run.sources.set(file, text);
  }
}
