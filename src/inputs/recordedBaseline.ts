import path from 'node:path';
import {readBaseline, type Baseline} from '../gates/baseline/baselineFile';
import type {PackageBaseline} from '../gates/baseline/checkPackages';
import type {ReporterOptions} from '../options/table';
import {isInside} from '../project/isInside';
import type {MergedInputs} from './mergeInputs';

/**
 * The copy of the baseline that is stored in the shard files, for a merge that runs without a checkout. It is not used
 * when a baseline file is given on the command line.
 */
export const recordedBaselineCopy = (
  {recorded}: MergedInputs,
  {baselineFile}: Pick<ReporterOptions, 'baselineFile'>,
): Baseline | undefined => (baselineFile ? undefined : recorded.baseline);

/**
 * Resolves a baseline path that came from a shard. Inputs are not trusted, so it must be a JSON file in the
 * project.
 */
function resolveInProject(baselineFile: string | false | undefined, rootDir: string): string | undefined {
  if (!baselineFile || !baselineFile.endsWith('.json')) return undefined;
  const file = path.resolve(rootDir, baselineFile);
  return [rootDir, process.cwd()].some(folder => isInside(folder, file)) ? file : undefined;
}

/**
 * The baseline file whose path is stored in the shard files. Undefined when they have a baseline for each package
 * instead.
 */
export const recordedBaselinePath = ({recorded, rootDir}: MergedInputs): string | undefined =>
  recorded.packageBaselines.length > 0 ? undefined : resolveInProject(recorded.options.baselineFile, rootDir);

/** Reads the baseline of each package from the checkout, and uses the shards' copy where the file is not there. */
export async function readPackageBaselines(
  {recorded, rootDir}: MergedInputs,
  toleranceOverride?: number,
): Promise<PackageBaseline[]> {
  return Promise.all(
    recorded.packageBaselines.map(async ({folder, file, tolerance, copy}) => {
      const localPath = resolveInProject(file, rootDir);
      const localBaseline = localPath ? await readBaseline(localPath) : undefined;
      return {folder, file, tolerance: toleranceOverride ?? tolerance, baseline: localBaseline ?? copy};
    }),
  );
}
