import type * as Jest from '@jest/reporters';
import type {Config} from '@jest/types';
import {beforeRunComplete, replaceOnTestResult} from '../internals/coverageReporter';
import {NEWEST_KNOWN_JEST, runningJest} from '../internals/runningJest';
import {terminalOf} from '../invocation/mode';
import {otherCustomReporter} from '../invocation/otherReporters';
import {BatchedMerge} from './BatchedMerge';
import {namesEntryPoint} from '../protocol/listsSetupFile';
import {projectObstacle} from '../protocol/projectObstacle';

/** Why `fastCoverage` cannot be used in this run, if that is so. */
function runObstacle(config: Config.GlobalConfig): string | undefined {
  if (!runningJest || runningJest.isAtLeast(NEWEST_KNOWN_JEST + 1)) {
    return 'it does not know this version of Jest';
  }
  if (config.coverageProvider === 'v8') return 'the coverage provider is v8';
  // The coverage entries of one source file share their location maps, and another reporter might change those.
  const other = otherCustomReporter(config);
  return other && `another reporter could change the coverage: ${other}`;
}

/**
 * With `fastCoverage`, the setup file loads and copies coverage faster, and Jest's CoverageReporter merges it less often. The
 * runner always does the last two, which no test can notice.
 */
export class FastCoverage {
  readonly #config: Config.GlobalConfig;
  readonly #isAskedFor: boolean;
  readonly #obstacle?: string;
  #hasWarned = false;

  constructor(config: Config.GlobalConfig, {isAskedFor}: {isAskedFor: boolean}) {
    this.#config = config;
    this.#isAskedFor = isAskedFor;
    this.#obstacle = runObstacle(config);
  }

  get isOn(): boolean {
    return this.#obstacle === undefined;
  }

  start(): void {
    if (this.#obstacle) this.#warn(`fastCoverage is off: ${this.#obstacle}.`);
  }

  speedUp(instance: Jest.CoverageReporter): void {
    if (this.#obstacle) return;
    const batches = new BatchedMerge(coverage => giveToJest({} as Jest.Test, {coverage} as Jest.TestResult));
    const giveToJest = replaceOnTestResult(instance, (test, result) => {
      if (result.v8Coverage || !result.coverage) giveToJest(test, result);
      else batches.add(result.coverage, {canBatch: this.#isOnFor(test.context.config)});
    });
    beforeRunComplete(instance, () => batches.flush());
  }

  #isOnFor(project: Config.ProjectConfig): boolean {
    if (!this.#isAskedFor) return namesEntryPoint(project.runner, 'runner');
    const obstacle = projectObstacle(project);
    if (obstacle) this.#warn(`fastCoverage is off where ${obstacle}.`);
    return !obstacle;
  }

  #warn(text: string): void {
    if (!this.#hasWarned) terminalOf(this.#config).warn(text);
    this.#hasWarned = true;
  }
}
