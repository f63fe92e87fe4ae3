import type {TestResult} from '@jest/reporters';
import type {Config} from '@jest/types';
import type {V8Recorder} from '../../coverage/v8/V8Recorder';
import type {Run} from '../../model/run';
import type {TestFile} from '../../model/testFile';
import {CoverageByTestFileRecorder} from './CoverageByTestFileRecorder';
import {runningJest} from '../internals/runningJest';

/**
 * Keeps two things that are lost when Jest merges the test files' coverage: which test file ran what, and the raw
 * ranges of the V8 coverage provider.
 */
export class PerFileCoverage {
  readonly #rootDir: string;
  #byTestFile?: CoverageByTestFileRecorder;
  #v8Ranges?: V8Recorder;

  constructor({rootDir, coverageProvider}: Config.GlobalConfig, writesShardFile: boolean) {
    this.#rootDir = rootDir;
    this.#byTestFile = new CoverageByTestFileRecorder(rootDir);
    // `jest-debrief merge` converts the V8 provider's ranges as Jest does from version 28, so an earlier Jest's ranges
    // are of no use to it.
    if (coverageProvider === 'v8' && writesShardFile && runningJest?.isAtLeast(28)) {
      void import('../../coverage/v8/V8Recorder').then(({V8Recorder}) => {
        this.#v8Ranges = new V8Recorder();
      });
    }
  }

  add(file: TestFile, result: TestResult): void {
    try {
      if (result.v8Coverage) this.#v8Ranges?.add(result.v8Coverage);
      const modules = this.#byTestFile?.add(file, result);
      if (file.timing) file.timing.modules = modules;
    } catch {
      // The report can do without both. A merge of V8 coverage is then marked approximate, and no line lists its tests.
      this.#v8Ranges = undefined;
      this.#byTestFile = undefined;
    }
  }

  async complete(run: Run): Promise<void> {
    if (!run.coverage) return;
    run.coverage.v8Scripts = this.#v8Ranges?.finish(this.#rootDir);
    run.coverageByTestFile = await this.#byTestFile?.finish(run.coverage.files).catch(() => undefined);
  }
}
