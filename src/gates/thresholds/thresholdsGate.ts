import {hasNoData, type CoverageSummaries, type CoverageSummary} from '../../model/coverage';
import {partialReason, type Run} from '../../model/run';
import type {Options} from '../../options/table';
import {coverageGate, requireMetrics, type PlannedGate} from '../plannedGate';

const NAME = 'coverage thresholds';

type Settings = Pick<Options, 'thresholds'> & {globalFallsBackToAllFiles?: boolean};

/**
 * Under `--findRelatedTests`, leaves out the files that no test loaded. With `collectCoverageFrom`, Jest
 * lists them at 0%, although the selected tests were never meant to cover them.
 */
function filesToCheck(run: Run, {files}: CoverageSummaries): CoverageSummaries['files'] {
  if (run.filter !== '--findRelatedTests') return files;
  // In Istanbul's format, `all` is true for a file that is listed although no test loaded it.
  return new Map([...files].filter(([path]) => !run.coverage?.files.get(path)?.all));
}

export function thresholdsGate({thresholds, globalFallsBackToAllFiles}: Settings): PlannedGate | undefined {
  if (!thresholds) return undefined;
  return coverageGate(NAME, async (run, summaries, rootDir) => {
    // Coverage in which no file has anything to cover is treated like coverage without files.
    const files = hasNoData(summaries) ? new Map<string, CoverageSummary>() : filesToCheck(run, summaries);
    if (files.size > 0) {
      requireMetrics(summaries, metric => Object.values(thresholds).some(rule => rule[metric]));
    }
    const {checkThresholds} = await import('./checkThresholds');
    return checkThresholds(files, thresholds, {
      name: NAME,
      rootDir,
      globalFallsBackToAllFiles,
      approximateBranches: run.coverage?.approximateBranches,
      partialReason: partialReason(run),
      isPartial: partialReason(run) !== undefined,
    });
  });
}
