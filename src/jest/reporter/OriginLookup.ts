import type {Config} from '@jest/types';
import type {Origin} from '../../model/run';
import {resolveOptionPath} from '../../options/resolveOptionPath';
import {withDefaults, type ReporterOptions} from '../../options/table';
import {planOutputs} from '../../output/outputs';
import {readCiJob, type CiJob} from '../../project/ciProviders';
import type {Git} from '../../project/Git';
import {originWithoutGit, readParentsOfHead, withOriginFromGit} from '../../project/readOrigin';
import {editsIdOf, isTreeClean} from '../../project/workingTree';
import {writesShardFile} from '../invocation/mode';

/** Unless an option depends on git, a green run takes only the report's label from it, which is not worth a long wait. */
const SHORT_WAIT_SECONDS = 4;

/** The paths that a run itself writes to. These files do not count as uncommitted changes. */
export function writtenPaths(
  {rootDir, coverageDirectory, outputFile}: Config.GlobalConfig,
  options: ReporterOptions,
): string[] {
  const outputs = planOutputs(withDefaults(options), rootDir).map(output => output.path);
  const others = [options.historyFile, options.runFile, coverageDirectory, outputFile].flatMap(file =>
    file ? resolveOptionPath(rootDir, file) : [],
  );
  return [...outputs, ...others];
}

/** The history and a merge both need to know about uncommitted changes and the commit's parents. Other runs do not ask git about them. */
async function readTreeState(
  git: Git,
  config: Config.GlobalConfig,
  options: ReporterOptions,
): Promise<Pick<Origin, 'clean' | 'editsId' | 'parents'>> {
  const isShard = writesShardFile(config, options);
  if (!isShard && !options.historyFile) return {};
  const outputs = writtenPaths(config, options);
  const [clean, parents] = await Promise.all([
    isTreeClean(git, config.rootDir, outputs),
    readParentsOfHead(git),
  ]);
  const editsId = isShard && !clean ? await editsIdOf(git, config.rootDir, outputs) : undefined;
  return {clean, parents, editsId};
}

/**
 * Finds the run's origin, such as its commit and branch. It is made when the run starts, so that git answers while the
 * tests run.
 */
export class OriginLookup {
  readonly #atStart: Promise<Origin>;
  readonly #findEdits: () => Promise<string | undefined>;
  /** For a process that is exiting, and cannot wait for `finish`. */
  knownSoFar: Origin;

  constructor(git: Git, config: Config.GlobalConfig, options: ReporterOptions) {
    const ciJob = readCiJob(process.env);
    this.knownSoFar = originWithoutGit(config.rootDir, ciJob);
    this.#atStart = this.#askGit(git, ciJob, config, options);
    this.#findEdits = () =>
      editsIdOf(git, config.rootDir, writtenPaths(config, options), this.knownSoFar.commit);
  }

  /** Call this when the tests have ended. They may have run an edit or a checkout that was made meanwhile. */
  async finish(): Promise<Origin> {
    const origin = await this.#atStart;
    return origin.clean && (await this.#findEdits()) ? {...origin, clean: false} : origin;
  }

  async #askGit(
    git: Git,
    ciJob: CiJob,
    config: Config.GlobalConfig,
    options: ReporterOptions,
  ): Promise<Origin> {
    const dependsOnGit = writesShardFile(config, options) || options.historyFile || options.changedLines;
    const [origin, treeState] = await Promise.all([
      withOriginFromGit(this.knownSoFar, ciJob, git, dependsOnGit ? undefined : SHORT_WAIT_SECONDS),
      readTreeState(git, config, options),
    ]);
    this.knownSoFar = {...origin, ...treeState};
    return this.knownSoFar;
  }
}
