import type * as Jest from '@jest/reporters';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import {compareText, errorMessage} from '../../base/text';
import {hasHits} from '../../coverage/counters';
import {entriesOf, unwrap} from '../../coverage/unwrap';
import type {CoverageMapData, FileCoverage} from '../../model/coverage';
import type {RunCoverage} from '../../model/run';
import {FastCoverage} from '../fastCoverage/FastCoverage';
import {afterRunComplete, onThresholdCheck, watchForCoverageReporter} from '../internals/coverageReporter';
import {isLastCustomReporter} from '../invocation/otherReporters';
import {OwnCoverage} from './OwnCoverage';

type CoverageMap = Jest.AggregatedResult['coverageMap'];

interface Followed {
  instance: Jest.CoverageReporter;
  finishesFirst: boolean;
  map?: CoverageMap;
}

export interface FinalCoverage {
  coverage?: RunCoverage;
  /** Why there is no coverage. */
  fault?: string;
  /** The fault was thrown in Jest's own code, and ends it with an error. */
  endsRun?: boolean;
  /** What Jest made of its own `coverageThreshold`, where that is known. */
  jestVerdict?: {error?: Error};
}

/** Gets one run's final coverage from Jest's own CoverageReporter or, failing that, builds it. */
export class RunCoverageSource {
  readonly #config: Config.GlobalConfig;
  readonly #context?: Jest.ReporterContext;
  readonly #stopWatching: () => void;
  readonly #loadedFiles = new Set<string>();
  readonly #fast?: FastCoverage;
  #jests?: Followed;
  #started = false;
  #own?: OwnCoverage;
  #fault?: string;

  constructor(
    config: Config.GlobalConfig,
    context?: Jest.ReporterContext,
    options: {fastCoverage?: boolean} = {},
  ) {
    this.#config = config;
    this.#context = context;
    if (options.fastCoverage) this.#fast = new FastCoverage(config);
    this.#stopWatching = watchForCoverageReporter(instance => this.#follow(instance));
  }

  get usesFastCoverage(): boolean {
    return this.#fast?.isOn ?? false;
  }

  start(): void {
    this.#started = true;
    this.#fast?.start();
  }

  /** Returns the test file's own entries. They are Jest's: read them at once, and change nothing. */
  add(test: Jest.Test, result: Jest.TestResult): CoverageMapData | undefined {
    this.#stopWatching();
    try {
      for (const path in result.coverage) this.#loadedFiles.add(path);
      for (const script of result.v8Coverage ?? []) this.#loadedFiles.add(script.result.url);
      if (!this.#jests) this.#ownCoverage().add(test, result);
    } catch (error) {
      this.#fault = errorMessage(error);
    }
    return result.coverage;
  }

  /** Calls `next` when the coverage is final: now, or once Jest's own reporter has run. Jest waits either way. */
  async whenFinal(
    contexts: Set<Jest.TestContext>,
    results: Jest.AggregatedResult,
    next: (final: FinalCoverage) => Promise<void>,
  ): Promise<void> {
    this.#stopWatching();
    const jests = this.#jests;
    if (!jests) {
      const build = async (): Promise<CoverageMap> =>
        results.coverageMap ?? this.#ownCoverage().finish(contexts);
      return next(
        await build().then(
          map => this.#convert(map),
          (error: unknown) => ({fault: errorMessage(error)}),
        ),
      );
    }
    const pass = (thrown?: unknown): Promise<void> =>
      next(
        thrown
          ? {fault: errorMessage(thrown), endsRun: true}
          : {
              ...this.#convert(results.coverageMap ?? jests.map),
              jestVerdict: {error: jests.instance.getLastError()},
            },
      );
    return jests.finishesFirst ? pass() : afterRunComplete(jests.instance, pass);
  }

  #follow(instance: Jest.CoverageReporter): void {
    this.#fast?.speedUp(instance);
    // Jest calls its reporters in one order for every hook. Up to Jest 27, its own come first.
    const finishesFirst = !this.#started;
    // A reporter listed after this one may count on finding the report written.
    if (!finishesFirst && !isLastCustomReporter(this.#config)) return;
    const jests: Followed = (this.#jests = {instance, finishesFirst});
    onThresholdCheck(instance, map => (jests.map = map));
  }

  #ownCoverage(): OwnCoverage {
    return (this.#own ??= new OwnCoverage(this.#config, this.#context));
  }

  #convert(map: CoverageMap): FinalCoverage {
    if (this.#fault || !map) return {fault: this.#fault ?? 'Jest produced no coverage data'};
    try {
      const entries = entriesOf<FileCoverage>(map).map(([path, wrapped]) => {
        const entry = unwrap(wrapped);
        const isUntested = !this.#loadedFiles.has(path) && !hasHits(entry);
        return [
          relativePath(this.#config.rootDir, path),
          isUntested ? {...entry, all: true} : entry,
        ] as const;
      });
      return {coverage: {files: new Map(entries.sort(([a], [b]) => compareText(a, b)))}};
    } catch (error) {
      return {fault: errorMessage(error)};
    }
  }
}
