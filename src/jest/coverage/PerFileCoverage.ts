import type {TestResult} from '@jest/reporters';
import type {Config} from '@jest/types';
import type {V8Recorder} from '../../coverage/v8/V8Recorder';
import type {Run} from '../../model/run';
import type {TestFile} from '../../model/testFile';
import {CoverageByTestFileRecorder} from './CoverageByTestFileRecorder';
import {runningJest} from '../internals/runningJest';

/** Keeps what only each test file's own coverage can tell, and Jest's merge would lose. */
export class PerFileCoverage {
  readonly #rootDir: string;
  #reach?: CoverageByTestFileRecorder;
  #v8?: V8Recorder;

  constructor({rootDir, coverageProvider}: Config.GlobalConfig, awaitsMerge: boolean) {
    this.#rootDir = rootDir;
    this.#reach = new CoverageByTestFileRecorder(rootDir);
    // Earlier versions have another converter than the merge.
    if (coverageProvider === 'v8' && awaitsMerge && runningJest?.isAtLeast(28)) {
      void import('../../coverage/v8/V8Recorder').then(({V8Recorder}) => (this.#v8 = new V8Recorder()));
    }
  }

  add(file: TestFile, result: TestResult): void {
    try {
      if (result.v8Coverage) this.#v8?.add(result.v8Coverage);
      const modules = this.#reach?.add(file, result);
      if (file.timing) file.timing.modules = modules;
    } catch {
      // The report does without both: V8's merge is then marked approximate, and no line names its tests.
      this.#v8 = this.#reach = undefined;
    }
  }

  async complete(run: Run): Promise<void> {
    if (!run.coverage) return;
    run.coverage.v8Scripts = this.#v8?.finish(this.#rootDir);
    run.coverageByTestFile = await this.#reach?.finish(run.coverage.files).catch(() => undefined);
  }
}
