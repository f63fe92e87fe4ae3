import type * as Jest from '@jest/reporters';
import type {Config} from '@jest/types';
import {mapValues} from '../../base/records';
import {CoverageMerger} from '../../coverage/merge/CoverageMerger';
import {unwrap} from '../../coverage/unwrap';
import type {FileCoverage} from '../../model/coverage';
import {runningJest} from '../internals/runningJest';

/** Jest is about to meet the same files, and will say this itself. */
async function withoutComplaints(work: () => Promise<void>): Promise<void> {
  const print = console.error;
  console.error = (...args: unknown[]) => {
    if (!String(args[0]).includes('Failed to collect coverage from')) print(...args);
  };
  await work().finally(() => (console.error = print));
}

const withoutHits = (entry: FileCoverage): FileCoverage => ({
  ...entry,
  s: mapValues(entry.s, () => 0),
  f: mapValues(entry.f, () => 0),
  b: mapValues(entry.b, arms => arms.map(() => 0)),
});

/**
 * Builds the final coverage with a private CoverageReporter, for when Jest's own cannot be waited for. Istanbul
 * changes what it is given, so it is given only copies.
 */
export class OwnCoverage {
  readonly #merger = new CoverageMerger();
  readonly #mapsByHash = new Map<string, Pick<FileCoverage, 'statementMap' | 'fnMap' | 'branchMap'>>();
  readonly #timesSeen = new Map<string, number>();
  readonly #reporter: Jest.CoverageReporter;

  constructor(config: Config.GlobalConfig, context?: Jest.ReporterContext) {
    if (!runningJest) throw new Error('Jest is not installed');
    const silent = {...config, coverageReporters: ['none'], coverageThreshold: undefined};
    this.#reporter = new runningJest.reporters.CoverageReporter(
      silent as unknown as Config.GlobalConfig,
      context ?? ({} as Jest.ReporterContext),
    );
  }

  add(test: Jest.Test, {coverage = {}, v8Coverage}: Jest.TestResult): void {
    if (v8Coverage) {
      const copy = v8Coverage.map(script => ({...script, result: structuredClone(script.result)}));
      this.#reporter.onTestResult(test, {v8Coverage: copy} as Jest.TestResult);
      return;
    }
    for (const [path, entry] of Object.entries(coverage)) {
      this.#merger.add(path, this.#withKnownMaps(unwrap<FileCoverage>(entry)), test.path);
      this.#timesSeen.set(path, (this.#timesSeen.get(path) ?? 0) + 1);
    }
  }

  /** Fresh from the instrumenter, the same hash means the same maps. Reusing one copy saves comparing them. */
  #withKnownMaps(entry: FileCoverage): FileCoverage {
    const {hash, statementMap, fnMap, branchMap} = entry;
    if (hash === undefined) return entry;
    if (!this.#mapsByHash.has(hash)) this.#mapsByHash.set(hash, {statementMap, fnMap, branchMap});
    return {...entry, ...this.#mapsByHash.get(hash)};
  }

  async finish(contexts: Set<Jest.TestContext>): Promise<Jest.AggregatedResult['coverageMap']> {
    const files = [...this.#merger.result().files];
    // Istanbul's merge folds items that share a location into one. Where Jest merges, one merge must happen here too.
    const merged = files.flatMap(([path, entry]) =>
      this.#timesSeen.get(path) === 1 ? [] : [[path, withoutHits(entry)] as const],
    );
    for (const entries of [files, merged]) {
      this.#reporter.onTestResult(
        {} as Jest.Test,
        {coverage: Object.fromEntries(entries)} as Jest.TestResult,
      );
    }
    const scratch = {} as Jest.AggregatedResult;
    await withoutComplaints(() => this.#reporter.onRunComplete(contexts, scratch));
    return scratch.coverageMap;
  }
}
