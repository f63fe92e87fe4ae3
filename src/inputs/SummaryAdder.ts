import {addSummaries, type CoverageSummaries, type CoverageSummary, type Metric} from '../model/coverage';

/**
 * Adds up the coverage summaries (coverage-summary.json) of inputs that cover different files, such as the packages of
 * a monorepo. It refuses two summaries of the same file, because they do not say which covered lines they have in
 * common.
 */
export class SummaryAdder {
  readonly #files = new Map<string, CoverageSummary>();
  readonly #inputByPath = new Map<string, string>();
  readonly #missingMetrics = new Set<Metric>();

  add({files, lacking = []}: Omit<CoverageSummaries, 'total'>, input: string): void {
    const repeatedPath = [...files.keys()].find(path => this.#files.has(path));
    if (repeatedPath !== undefined) {
      throw new Error(
        `${repeatedPath} is in both ${this.#inputByPath.get(repeatedPath)} and ${input}, and summaries of one file cannot be added up. Use coverage-final.json`,
      );
    }
    for (const [path, summary] of files) {
      this.#files.set(path, summary);
      this.#inputByPath.set(path, input);
    }
    for (const metric of lacking) this.#missingMetrics.add(metric);
  }

  result(): CoverageSummaries {
    return {
      files: this.#files,
      lacking: [...this.#missingMetrics],
      total: addSummaries([...this.#files.values()]),
    };
  }
}
