import {createRequire} from 'node:module';
import type * as Jest from '@jest/reporters';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import {compareText, errorMessage} from '../../base/text';
import {hasHits} from '../../coverage/counters';
import {coverageEntriesOf, unwrap} from '../../coverage/unwrap';
import type {FileCoverage} from '../../model/coverage';
import type {RunCoverage} from '../../model/run';
import type {ReporterOptions} from '../../options/table';
import type {FastCoverage} from '../fastCoverage/FastCoverage';
import {
  afterRunComplete,
  dropDefaultTable,
  onThresholdCheck,
  watchForCoverageReporter,
} from '../internals/coverageReporter';
import type {FindCoverage} from '../internals/untestedFiles';
import {hasDefaultReporter, isLastCustomReporter} from '../invocation/otherReporters';
import type * as Extras from './coverageExtras';
import type {FallbackCoverage} from './FallbackCoverage';

// Jest does not wait for the hooks that need these, so `import()` would come too late.
const extras = () => createRequire(__filename)('./coverageExtras.js') as typeof Extras;

type CoverageMap = Jest.AggregatedResult['coverageMap'];

/** Jest's own CoverageReporter, where we can take the coverage from it. */
interface JestsReporter {
  instance: Jest.CoverageReporter;
  /** Up to Jest 27, Jest's own reporters come before the custom ones. */
  finishesFirst: boolean;
  /** The coverage map that it has checked its thresholds against. */
  checkedMap?: CoverageMap;
}

export interface FinalCoverage {
  coverage?: RunCoverage;
  /** Under --changedSince and the like, the files by which Jest has chosen the tests. */
  changedFiles?: Set<string>;
  /** Why there is no coverage. */
  fault?: string;
  /** The fault was thrown in Jest's own code, and ends Jest with an error. */
  endsRun?: boolean;
  warning?: string;
  /** The result of Jest's check of its own `coverageThreshold`, where that is known. */
  jestVerdict?: {error?: Error};
}

/** Gets one run's final coverage from Jest's own CoverageReporter or, failing that, builds it. */
export class RunCoverageSource {
  readonly #config: Config.GlobalConfig;
  readonly #context?: Jest.ReporterContext;
  readonly #stopWatching: () => void;
  /** The source files that some test file has loaded. The others are in the coverage only for `collectCoverageFrom`. */
  readonly #loadedFiles = new Set<string>();
  readonly #untestedCoverageFinders: readonly FindCoverage[];
  #fastCoverage?: FastCoverage;
  /** True if the brief summary is all that the run should print. */
  readonly #isQuiet: boolean;
  #jestsInstance?: Jest.CoverageReporter;
  #jestsReporter?: JestsReporter;
  #fallbackCoverage?: FallbackCoverage;
  #hasStarted = false;
  #fault?: string;
  #warning?: string;

  constructor(
    config: Config.GlobalConfig,
    context?: Jest.ReporterContext,
    options: Pick<ReporterOptions, 'fastCoverage' | 'summary'> = {},
    /** Empty without the runner. */
    untestedCoverageFinders: readonly FindCoverage[] = [],
  ) {
    this.#untestedCoverageFinders = untestedCoverageFinders;
    this.#config = config;
    this.#context = context;
    this.#isQuiet = options.summary === 'brief' && !hasDefaultReporter(config);
    if (options.fastCoverage) this.#fastCoverage = new (extras().FastCoverage)(config, {isAskedFor: true});
    this.#stopWatching = watchForCoverageReporter(instance => this.#follow(instance));
  }

  get usesFastCoverage(): boolean {
    return this.#fastCoverage?.isOn ?? false;
  }

  start(): void {
    this.#hasStarted = true;
    this.#fastCoverage?.start();
  }

  /** For the runner, before the first result. Returns whether entries may share their location maps. */
  mergeFaster(): boolean {
    if (!this.#fastCoverage) {
      this.#fastCoverage = new (extras().FastCoverage)(this.#config, {isAskedFor: false});
      if (this.#jestsInstance) this.#fastCoverage.speedUp(this.#jestsInstance);
    }
    return this.#fastCoverage.isOn;
  }

  add(test: Jest.Test, result: Jest.TestResult): void {
    this.#stopWatching();
    try {
      for (const path in result.coverage) this.#loadedFiles.add(path);
      for (const script of result.v8Coverage ?? []) this.#loadedFiles.add(script.result.url);
      if (!this.#jestsReporter) this.#useFallbackCoverage().add(test, result);
    } catch (error) {
      this.#fault = errorMessage(error);
    }
  }

  /** Calls `next` when the coverage is final: now, or once Jest's own reporter has run. Jest waits either way. */
  async whenFinal(
    contexts: Set<Jest.TestContext>,
    results: Jest.AggregatedResult,
    next: (final: FinalCoverage) => Promise<void>,
  ): Promise<void> {
    this.#stopWatching();
    this.#useStoredCoverageOfUntestedFiles();
    const reporter = this.#jestsReporter;
    if (!reporter) await next(await this.#build(contexts, results));
    else if (reporter.finishesFirst) await next(this.#takeFrom(reporter, results));
    else {
      afterRunComplete(reporter.instance, thrown =>
        next(thrown ? {fault: errorMessage(thrown), endsRun: true} : this.#takeFrom(reporter, results)),
      );
    }
  }

  #useStoredCoverageOfUntestedFiles(): void {
    const finders = this.#untestedCoverageFinders;
    if (finders.length === 0 || this.#config.coverageProvider === 'v8') return;
    const find: FindCoverage = async files => {
      const found = [];
      for (const finder of finders) found.push(...(await finder(files)));
      return new Map(found);
    };
    for (const instance of [this.#jestsInstance, this.#fallbackCoverage?.reporter]) {
      if (instance) extras().findUntestedCoverageWith(instance, find);
    }
  }

  #takeFrom({instance, checkedMap}: JestsReporter, results: Jest.AggregatedResult): FinalCoverage {
    const jestVerdict = {error: instance.getLastError()};
    return {...this.#convert(results.coverageMap ?? checkedMap), jestVerdict, warning: this.#warning};
  }

  async #build(contexts: Set<Jest.TestContext>, results: Jest.AggregatedResult): Promise<FinalCoverage> {
    try {
      return this.#convert(results.coverageMap ?? (await this.#useFallbackCoverage().finish(contexts)));
    } catch (error) {
      return {fault: errorMessage(error)};
    }
  }

  #follow(instance: Jest.CoverageReporter): void {
    this.#jestsInstance = instance;
    this.#fastCoverage?.speedUp(instance);
    try {
      if (this.#isQuiet) dropDefaultTable(instance);
    } catch (error) {
      this.#warning = `Jest's coverage table cannot be left out: ${errorMessage(error)}.`;
    }
    // Jest calls its reporters in the same order for every hook, so one that starts first also finishes first.
    const finishesFirst = !this.#hasStarted;
    // A reporter that is listed after this one may count on finding the report written, so the report cannot wait.
    if (!finishesFirst && !isLastCustomReporter(this.#config)) return;
    const reporter: JestsReporter = {instance, finishesFirst};
    this.#jestsReporter = reporter;
    try {
      onThresholdCheck(instance, map => {
        reporter.checkedMap = map;
      });
    } catch (error) {
      this.#warning = `If one of Jest's coverageReporters fails, this report will have no coverage: ${errorMessage(error)}.`;
    }
  }

  #useFallbackCoverage(): FallbackCoverage {
    this.#fallbackCoverage ??= new (extras().FallbackCoverage)(this.#config, this.#context);
    return this.#fallbackCoverage;
  }

  #convert(map: CoverageMap): FinalCoverage {
    if (this.#fault || !map) return {fault: this.#fault ?? 'Jest produced no coverage data'};
    try {
      const entries = coverageEntriesOf<FileCoverage>(map).map(([path, wrapped]) => {
        const entry = unwrap(wrapped);
        // Istanbul's `all` flag marks a file that is in the coverage although no test loaded it.
        const isUntested = !this.#loadedFiles.has(path) && !hasHits(entry);
        return [
          relativePath(this.#config.rootDir, path),
          isUntested ? {...entry, all: true} : entry,
        ] as const;
      });
      const files = new Map(entries.sort(([a], [b]) => compareText(a, b)));
      return {coverage: {files}, changedFiles: this.#context?.changedFiles};
    } catch (error) {
      return {fault: errorMessage(error)};
    }
  }
}
