import {statSync} from 'node:fs';
import {resolve} from 'node:path';
import {unique} from '../../base/records';
import {hasNoData} from '../../model/coverage';
import {DEFAULT_CHANGED_LINES_PCT} from '../../options/kinds';
import type {Options} from '../../options/table';
import type {Changes, DiffFiles} from '../../project/changes/changes';
import {sourceReader} from '../../project/readSources';
import {shortCommit} from '../../wording/format';
import {coverageGate, noDataGate, type PlannedGate} from '../plannedGate';

const NAME = 'coverage of changed lines';

interface Settings extends Pick<Options, 'changedLines'> {
  /** The content of `--diff-file`. If it is set, git is not run. */
  diff?: DiffFiles;
}

export function changedLinesGate({changedLines, diff}: Settings): PlannedGate | undefined {
  if (!changedLines) return undefined;
  const {base, threshold = DEFAULT_CHANGED_LINES_PCT} = changedLines;
  return coverageGate(NAME, async (run, summaries, rootDir, {git, warn}) => {
    if (!run.coverage) throw new Error('a coverage summary has no lines. Use coverage-final.json.');
    // A filter such as `--changedSince` may select no tests, so empty coverage fails here only without a filter.
    if (hasNoData(summaries) && !run.filter) return noDataGate(NAME);
    if (!rootDir) {
      throw new Error('no covered file is in the project. Name the folder that it was in with --root.');
    }
    const coveredPaths = unique([...run.coverage.files.keys(), ...(run.unmeasuredPaths ?? [])]);
    let changes: Changes;
    if (diff) {
      const {changesFromDiff} = await import('../../project/changes/diffFileChanges');
      changes = changesFromDiff(diff, coveredPaths, run.origin.folder);
    } else {
      const {gitChanges} = await import('../../project/changes/gitChanges');
      const {findBase, isBehindPullRequest} = await import('../../project/changes/findBase');
      const found = await findBase(git, base, run.origin);
      changes = await gitChanges(git, found, coveredPaths);
      if (await isBehindPullRequest(git, found, run.origin)) {
        warn?.(
          `${base} is behind the pull request's base, ${shortCommit(run.origin.baseCommit ?? '')}, so other people's changes count as changed lines. Fetch it first.`,
        );
      }
    }
    const {checkChangedLines} = await import('./checkChangedLines');
    return checkChangedLines(run.coverage.files, changes, {
      name: NAME,
      threshold,
      coverageByTestFile: run.coverageByTestFile,
      sourceOf: sourceReader(run, rootDir),
      unmeasuredPaths: run.unmeasuredPaths,
      wasEditedDuringRun(path) {
        if (run.packages?.every(({hasSources}) => hasSources)) return false;
        const {mtimeMs = 0} = statSync(resolve(rootDir, path), {throwIfNoEntry: false}) ?? {};
        return run.startTime < mtimeMs && mtimeMs < run.endTime;
      },
      testPaths: new Set(run.files.map(file => file.path)),
      since: diff ? 'in the diff' : `since ${base}`,
    });
  });
}
