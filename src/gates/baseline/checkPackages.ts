import {addSummaries, hasNoData, type CoverageSummaries, type CoverageSummary} from '../../model/coverage';
import type {BaselineGate} from '../Gate';
import type {Baseline} from './baselineFile';
import {checkBaseline, type BaselineCheckOptions} from './compareBaselines';

export interface PackageBaseline {
  /**
   * The package's folder relative to the repository's root. It ends with a slash, or is empty for the root.
   */
  folder: string;
  file: string;
  tolerance?: number;
  baseline?: Baseline;
}

/**
 * Returns the coverage totals of one package and of its files, whose paths become relative to its folder. Files of
 * nested packages are left out.
 */
function summariesOfPackage(
  summaries: CoverageSummaries,
  folder: string,
  packages: readonly PackageBaseline[],
): CoverageSummaries {
  const nestedPackages = packages.filter(other => other.folder !== folder && other.folder.startsWith(folder));
  const files = new Map<string, CoverageSummary>();
  for (const [path, summary] of summaries.files) {
    const isInPackage =
      path.startsWith(folder) && !nestedPackages.some(nested => path.startsWith(nested.folder));
    if (isInPackage) files.set(path.slice(folder.length), summary);
  }
  return {files, total: addSummaries([...files.values()])};
}

/** Checks each package's files against that package's baseline, and combines the results into one gate. */
export function checkPackages(
  summaries: CoverageSummaries,
  packages: readonly PackageBaseline[],
  options: BaselineCheckOptions,
): BaselineGate {
  const gates = packages.map(({folder, file, tolerance = options.tolerance, baseline}) => {
    if (!baseline) {
      throw new Error(`${file} does not exist. Run jest-debrief ratchet on that package's shard files.`);
    }
    const packageSummaries = summariesOfPackage(summaries, folder, packages);
    if (hasNoData(packageSummaries)) {
      throw new Error(`no file in ${folder} was covered, and no data is not a pass.`);
    }
    const gate = checkBaseline(packageSummaries, baseline, {...options, tolerance});
    return {folder: folder || './', ...gate};
  });
  return {
    kind: 'baseline',
    name: options.name,
    tolerance: options.tolerance,
    status: gates.some(gate => gate.status === 'failed') ? 'failed' : 'passed',
    findings: gates.flatMap(({folder, findings}) =>
      findings.map(({status, text}) => ({status, text: [`${folder} `, ...text]})),
    ),
    changes: gates.flatMap(({folder, changes}) =>
      changes.map(change => ({
        ...change,
        group: change.group === null ? folder : `${folder} ${change.group}`,
      })),
    ),
  };
}
