import {remember} from '../base/records';
import {codeAround, linesOfSource} from '../failures/codeFrame';
import {locateFailure} from '../failures/locateFailure';
import type {Run} from '../model/run';
import type {Failure} from '../model/statistics';
import {checkoutOf} from './findRepository';
import {isCodeFile, sourceReader} from './readSources';

/** Gives each failure its location, unless its shard file has one, and the code there. */
export function locateFailures(run: Run, failures: readonly Failure[], rootDir: string): void {
  if (failures.length === 0) return;
  const sourceOf = sourceReader(run, rootDir, checkoutOf(rootDir));
  const linesByPath = new Map<string, string[] | undefined>();
  const linesOf = (path: string): string[] | undefined =>
    remember(linesByPath, path, () => {
      const source = sourceOf(path);
      return source === undefined ? undefined : linesOfSource(source);
    });

  for (const failure of failures) {
    const subject = failure.test ?? failure.file;
    subject.failedAt ??= locateFailure(failure, linesOf);
    const {path, line} = subject.failedAt;
    // An error's text can name any file, so only code is quoted.
    if (line !== undefined && isCodeFile(path)) failure.code = codeAround(linesOf(path) ?? [], line);
  }
}
