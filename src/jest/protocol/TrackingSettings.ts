import type {Config} from '@jest/types';
import type {RecordedPart} from './FileReport';

/** What the runner puts into a project's configuration. It is part of the key of Jest's transform cache, so it must be the same in every run. */
export interface TrackingSettings {
  checkoutRoot: string;
  /** What is written in these is not temporary, even if they lie in the temporary folder. */
  projectFolders: string[];
  cacheDirectory: string;
  ignoreEnv?: string[];
  trustAddOns?: string[];
  /** Jest's own runner, from which its runtime is found. */
  runnerFile: string;
}

/** The worker's code, as code of another bundle in its process sees it. */
export interface TrackingModule {
  /** Resolves when tracking has started, and nothing is being recorded. */
  idle(): Promise<void>;
  /** Gives the inputs of work that transforms the module at `path`, outside any test file. With `outlining`, they name its outline. */
  record<Result>(
    project: Config.ProjectConfig,
    path: string,
    work: () => Promise<Result>,
    outlining?: {isWhole: boolean},
  ): Promise<[Result, RecordedPart]>;
}

/**
 * These of Jest's settings choose the test files, or how they are scheduled and reported. Each is an input only where a test or
 * its environment reads it. Any other setting always counts, even a future one.
 */
export const SETTINGS_THAT_COUNT_IF_READ = new Set(
  `bail changedFilesWithAncestor changedSince ci coverageDirectory coverageReporters coverageThreshold filter
  findRelatedTests forceExit json lastCommit maxWorkers nonFlagArgs noSCM notify notifyMode onlyChanged onlyFailures
  openHandlesTimeout outputFile passWithNoTests projects reporters runInBand runTestsByPath seed shard showSeed
  testFailureExitCode testPathPattern testPathPatterns testResultsProcessor testSequencer updateSnapshot useStderr verbose
  watch watchAll watchman watchPlugins workerGracefulExitTimeout workerIdleMemoryLimit`.split(/\s+/),
);
