import {hasNoData} from '../../model/coverage';
import {DEFAULT_CHANGED_LINES_PCT} from '../../options/kinds';
import type {Options} from '../../options/table';
import {sourceReader} from '../../project/readSources';
import {coverageGate, noDataGate} from '../plannedGate';
import type {PlannedGate} from '../plannedGate';
import type {DiffFiles} from '../../project/changes/changes';

const NAME = 'coverage of changed lines';

interface Settings extends Pick<Options, 'changedLines'> {
  /** In place of asking git. */
  diff?: DiffFiles;
}

export function changedLinesGate({changedLines, diff}: Settings): PlannedGate | undefined {
  if (!changedLines) return undefined;
  const {base, threshold = DEFAULT_CHANGED_LINES_PCT} = changedLines;
  return coverageGate(NAME, async (run, summaries, rootDir) => {
    if (!run.coverage) throw new Error('a coverage summary has no lines. Use coverage-final.json.');
    const paths = [...run.coverage.files.keys()];
    if (hasNoData(summaries) && !run.filter) return noDataGate(NAME);
    if (!rootDir) {
      throw new Error('no covered file is in the project. Name the folder that it was in with --root.');
    }
    const changes = diff
      ? (await import('../../project/changes/diffFileChanges')).placeDiff(diff, paths, run.origin.folder)
      : await (await import('../../project/changes/gitChanges')).gitChanges(base, paths, rootDir, run.origin);
    return (await import('./checkChangedLines')).checkChangedLines(run.coverage.files, changes, {
      name: NAME,
      threshold,
      reach: run.coverageByTestFile,
      sourceOf: sourceReader(run, rootDir),
      testPaths: new Set(run.files.map(file => file.path)),
      since: diff ? 'in the diff' : `since ${base}`,
    });
  });
}
