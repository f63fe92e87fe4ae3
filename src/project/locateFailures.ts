import {getOrCreate} from '../base/records';
import {excerptAt, linesOfSource} from '../failures/codeFrame';
import type {Failure} from '../failures/Failure';
import {locateFailure, pointsToQuote} from '../failures/locateFailure';
import type {Run} from '../model/run';
import {checkoutRootOf} from './findRepository';
import {isCodeFile, sourceReader} from './readSources';

/**
 * Sets each failure's location, unless a shard file already gave one, and adds the lines of code around it.
 */
export function locateFailures(run: Run, failures: readonly Failure[], rootDir: string): void {
  if (failures.length === 0) return;
  const sourceOf = sourceReader(run, rootDir, checkoutRootOf(rootDir));
  const linesByPath = new Map<string, string[] | undefined>();
  const linesOf = (path: string): string[] | undefined =>
    getOrCreate(linesByPath, path, () => {
      const source = sourceOf(path);
      return source === undefined ? undefined : linesOfSource(source);
    });

  for (const failure of failures) {
    const testOrFile = failure.test ?? failure.file;
    testOrFile.failedAt ??= locateFailure(failure, linesOf);
    // The path comes from an error's text, which can name any file, so only code files are quoted.
    const points = pointsToQuote(failure.errors, testOrFile.failedAt, failure.file.path);
    failure.code = points
      .filter(({path}) => isCodeFile(path))
      .flatMap(point => excerptAt(point, linesOf(point.path)) ?? []);
  }
}
