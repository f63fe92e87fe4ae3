import type * as Jest from '@jest/reporters';
import type {Config} from '@jest/types';
import {otherCustomReporter} from '../invocation/otherReporters';
import {terminalOf} from '../reporter/reportRun';
import {runningJest} from '../internals/runningJest';
import {BatchedMerge} from './BatchedMerge';
import {projectObstacle} from './projectObstacle';

const FIRST_UNKNOWN_MAJOR = 31;

function runObstacle(config: Config.GlobalConfig): string | undefined {
  if (!runningJest || runningJest.isAtLeast(FIRST_UNKNOWN_MAJOR)) {
    return 'it does not know this version of Jest';
  }
  if (config.coverageProvider === 'v8') return 'the coverage provider is v8';
  // Entries share their maps, and what another reporter does to them is not known.
  const other = otherCustomReporter(config);
  return other && `another reporter could change the coverage: ${other}`;
}

/** Has the setup file copy each test file's coverage faster, and Jest's CoverageReporter merge it less often. */
export class FastCoverage {
  readonly #config: Config.GlobalConfig;
  readonly #obstacle?: string;
  #hasWarned = false;

  constructor(config: Config.GlobalConfig) {
    this.#config = config;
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
    const onTestResult = instance.onTestResult.bind(instance);
    const onRunComplete = instance.onRunComplete.bind(instance);
    const batches = new BatchedMerge(coverage =>
      onTestResult({} as Jest.Test, {coverage} as Jest.TestResult),
    );
    instance.onTestResult = (test, result) => {
      if (result.v8Coverage || !result.coverage) return onTestResult(test, result);
      batches.add(result.coverage, {mayWait: this.#isOnFor(test.context.config)});
    };
    instance.onRunComplete = (...args) => {
      batches.flush();
      return onRunComplete(...args);
    };
  }

  #isOnFor(project: Config.ProjectConfig): boolean {
    const obstacle = projectObstacle(project);
    if (obstacle) this.#warn(`fastCoverage is off where ${obstacle}.`);
    return !obstacle;
  }

  #warn(text: string): void {
    if (!this.#hasWarned) terminalOf(this.#config).warn(text);
    this.#hasWarned = true;
  }
}
