import {hasNoData} from '../../model/coverage';
import {partialReason} from '../../model/run';
import {hasFailed} from '../../model/testFile';
import type {Options} from '../../options/table';
import {coverageGate, noDataGate, requireMetrics, unevaluatedGate, type PlannedGate} from '../plannedGate';
import type {Baseline} from './baselineFile';
import type {PackageBaseline} from './checkPackages';

const NAME = 'coverage baseline';

interface Settings extends Pick<Options, 'baselineFile' | 'baselineTolerance'> {
  /** Resolves to undefined if the file does not exist. */
  loadBaseline?: () => Promise<Baseline | undefined>;
  /** What the user can type to record this run's coverage as the baseline. */
  ratchetCommand?: string;
  /** When several packages are merged, each is checked against its own baseline instead of a single one. */
  packageBaselines?: PackageBaseline[];
}

/** This gate is the coverage ratchet. It fails if coverage has fallen below the figures in the baseline file. */
export function baselineGate(settings: Settings): PlannedGate | undefined {
  const {baselineFile, baselineTolerance: tolerance, loadBaseline, ratchetCommand} = settings;
  if (!baselineFile) return undefined;
  return coverageGate(NAME, async (run, summaries, rootDir) => {
    const partial = partialReason(run);
    if (partial) return unevaluatedGate(NAME, 'skipped', `Not checked, because ${partial}.`);
    if (hasNoData(summaries)) return noDataGate(NAME);

    const options = {name: NAME, rootDir, tolerance, approximateBranches: run.coverage?.approximateBranches};
    if (settings.packageBaselines?.length) {
      const {checkPackages} = await import('./checkPackages');
      return checkPackages(summaries, settings.packageBaselines, options);
    }
    const recorded = await loadBaseline?.();
    if (!recorded) {
      throw new Error(`${baselineFile} does not exist. Create it, and commit it: ${ratchetCommand}`);
    }
    // A recorded figure below 100% shows that the metric was measured then, so it must be measured now.
    requireMetrics(summaries, metric => recorded.total[metric] < 100);
    const {checkBaseline} = await import('./compareBaselines');
    return checkBaseline(summaries, recorded, {
      ...options,
      // `ratchet` refuses a run with failed tests, so it is not suggested for one.
      ratchetCommand: run.files.some(hasFailed) ? undefined : ratchetCommand,
    });
  });
}
