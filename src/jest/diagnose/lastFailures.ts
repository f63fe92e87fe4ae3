// A run notes in Jest's cache which files ran beside and before each failure, so that `diagnose` knows where to look.
import {relativePath, resolvePath} from '../../base/paths';
import {unique} from '../../base/records';
import type {Company} from '../../diagnose/Experiments';
import {existsSync, join, readBytes, resolve} from '../../io/realFs';
import {writeWhole} from '../../io/writeWhole';
import {hasFailedAnAttempt, type TestFile} from '../../model/testFile';
import {companyOf} from '../../model/time';
import {shortHash} from '../../reuse/Input';

const MAX_NOTED_FILES = 20;
const DAY_MS = 24 * 60 * 60 * 1000;

/** The paths are relative to `rootDir`. */
interface Note extends Company {
  rootDir: string;
  time: number;
}

const noteFileOf = (cacheDirectory: string, testPath: string): string =>
  join(cacheDirectory, 'jest-debrief-failures', shortHash(resolve(testPath)));

/** Its paths are absolute. Undefined if there is no note, or a damaged one. */
export function companyOfLastFailure(
  cacheDirectory: string,
  testPath: string,
): (Company & {time: number}) | undefined {
  try {
    const {beside, before, rootDir, time} = JSON.parse(
      readBytes(noteFileOf(cacheDirectory, testPath)).toString(),
    ) as Note;
    const existing = (paths: string[]): string[] =>
      paths.map(path => resolve(rootDir, path)).filter(path => existsSync(path));
    return {beside: existing(beside), before: existing(before), time};
  } catch {
    return undefined;
  }
}

export function noteFailures(files: readonly TestFile[], rootDir: string, cacheDirectories: string[]): void {
  for (const file of files.filter(hasFailedAnAttempt).slice(0, MAX_NOTED_FILES)) {
    const testPath = resolvePath(rootDir, file.path);
    const company = companyOf(file, files);
    if (company.beside.length + company.before.length === 0) continue;
    for (const cacheDirectory of cacheDirectories) {
      // A rerun may have only some of the files, so those of a recent failure stay under suspicion.
      const last = companyOfLastFailure(cacheDirectory, testPath);
      const kept = last && Date.now() - last.time < DAY_MS ? last : undefined;
      const both = (how: keyof Company): string[] =>
        unique([
          ...(kept?.[how] ?? []).map(path => relativePath(rootDir, path)),
          ...company[how].map(({path}) => path),
        ]);
      const note: Note = {beside: both('beside'), before: both('before'), rootDir, time: Date.now()};
      try {
        writeWhole(noteFileOf(cacheDirectory, testPath), JSON.stringify(note));
      } catch {
        // `diagnose` then says that it has tried no other file.
      }
    }
  }
}
