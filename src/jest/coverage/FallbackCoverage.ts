import type * as Jest from '@jest/reporters';
import type {Config} from '@jest/types';
import {getOrCreate, mapValues} from '../../base/records';
import {locationMapsOf, type LocationMaps} from '../../coverage/counters';
import {CoverageMerger} from '../../coverage/merge/CoverageMerger';
import {entryIdentityOf} from '../../coverage/entryIdentityOf';
import {unwrap} from '../../coverage/unwrap';
import type {CoverageMapData, FileCoverage} from '../../model/coverage';
import {runningJest} from '../internals/runningJest';

/** Hides the errors about untested files that cannot be instrumented. Jest's own reporter prints the same ones. */
async function withoutCollectionErrors(work: () => Promise<void>): Promise<void> {
  const printError = console.error;
  console.error = (...args: unknown[]) => {
    if (!String(args[0]).includes('Failed to collect coverage from')) printError(...args);
  };
  try {
    await work();
  } finally {
    console.error = printError;
  }
}

const withoutHits = (entry: FileCoverage): FileCoverage => ({
  ...entry,
  s: mapValues(entry.s, () => 0),
  f: mapValues(entry.f, () => 0),
  b: mapValues(entry.b, arms => arms.map(() => 0)),
});

/**
 * Builds the final coverage with a private instance of Jest's CoverageReporter, for runs in which Jest's own instance
 * cannot be waited for. Istanbul changes the coverage entries that it merges, and Jest still needs the originals, so
 * the private instance gets only copies.
 *
 * Entries are added up by `CoverageMerger`. `BatchedMerge` would not do here: it passes on the originals, and leaves
 * every entry that it cannot batch to Istanbul's slower merge.
 */
export class FallbackCoverage {
  readonly #merger = new CoverageMerger();
  readonly #mapsByIdentity = new Map<string, LocationMaps>();
  readonly #entryCountByPath = new Map<string, number>();
  readonly reporter: Jest.CoverageReporter;

  constructor(config: Config.GlobalConfig, context?: Jest.ReporterContext) {
    if (!runningJest) throw new Error('Jest is not installed');
    const silent = {...config, coverageReporters: ['none'], coverageThreshold: undefined};
    this.reporter = new runningJest.reporters.CoverageReporter(
      silent as unknown as Config.GlobalConfig,
      context ?? ({} as Jest.ReporterContext),
    );
  }

  add(test: Jest.Test, {coverage = {}, v8Coverage}: Jest.TestResult): void {
    if (v8Coverage) {
      const copy = v8Coverage.map(script => ({...script, result: structuredClone(script.result)}));
      this.reporter.onTestResult(test, {v8Coverage: copy} as Jest.TestResult);
      return;
    }
    for (const [path, entry] of Object.entries(coverage)) {
      this.#merger.add(path, this.#withSharedMaps(unwrap<FileCoverage>(entry)), test.path);
      this.#entryCountByPath.set(path, (this.#entryCountByPath.get(path) ?? 0) + 1);
    }
  }

  async finish(contexts: Set<Jest.TestContext>): Promise<Jest.AggregatedResult['coverageMap']> {
    const {files} = this.#merger.result();
    this.#passToReporter(Object.fromEntries(files));

    // Istanbul's merge combines items (statements, functions or branches) that share a location. Jest runs that merge
    // for every source file that has several entries, so such a file is merged with an empty entry here, to end up with
    // the same items.
    const filesThatJestMerges = [...files].filter(([path]) => this.#entryCountByPath.get(path) !== 1);
    this.#passToReporter(
      Object.fromEntries(filesThatJestMerges.map(([path, entry]) => [path, withoutHits(entry)])),
    );

    const results = {} as Jest.AggregatedResult;
    await withoutCollectionErrors(() => this.reporter.onRunComplete(contexts, results));
    return results.coverageMap;
  }

  #passToReporter(coverage: CoverageMapData): void {
    this.reporter.onTestResult({} as Jest.Test, {coverage} as Jest.TestResult);
  }

  /**
   * Gives entries with equal location maps the very same objects, which saves the merger from comparing the maps
   * location by location.
   */
  #withSharedMaps(entry: FileCoverage): FileCoverage {
    const identity = entryIdentityOf(entry);
    if (identity === undefined) return entry;
    return {...entry, ...getOrCreate(this.#mapsByIdentity, identity, () => locationMapsOf(entry))};
  }
}
