import type {Config} from '@jest/types';
import type {Origin} from '../../model/run';
import {resolveOptionPath} from '../../options/resolveOptionPath';
import {withDefaults, type ReporterOptions} from '../../options/table';
import {planOutputs} from '../../output/outputs';
import {isTreeClean, originWithoutGit, withOriginFromGit} from '../../project/readOrigin';
import {awaitsMerge} from '../invocation/mode';

/** The paths that a run itself writes to. These files do not count as uncommitted changes. */
function writtenPaths(
  {rootDir, coverageDirectory, outputFile}: Config.GlobalConfig,
  options: ReporterOptions,
): string[] {
  const outputs = planOutputs(withDefaults(options), rootDir).map(output => output.path);
  const others = [options.historyFile, coverageDirectory, outputFile].flatMap(file =>
    file ? resolveOptionPath(rootDir, file) : [],
  );
  return [...outputs, ...others];
}

/**
 * Finds the run's origin, such as its commit and branch. It is made when the run starts, so that git answers while the
 * tests run.
 */
export class OriginLookup {
  readonly result: Promise<Origin>;
  /** For a process that is exiting, and cannot wait for `result`. */
  knownSoFar: Origin;

  constructor(config: Config.GlobalConfig, options: ReporterOptions) {
    this.knownSoFar = originWithoutGit(config.rootDir, process.env);
    this.result = this.#askGit(config, options);
  }

  async #askGit(config: Config.GlobalConfig, options: ReporterOptions): Promise<Origin> {
    const needsTreeState = options.historyFile || awaitsMerge(config, options);
    const [origin, clean] = await Promise.all([
      withOriginFromGit(this.knownSoFar, config.rootDir, process.env),
      needsTreeState ? isTreeClean(config.rootDir, writtenPaths(config, options)) : undefined,
    ]);
    this.knownSoFar = {...origin, clean};
    return this.knownSoFar;
  }
}
