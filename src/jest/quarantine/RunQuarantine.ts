import {dirname} from 'node:path/posix';
import type {AggregatedResult, Test, TestResult} from '@jest/reporters';
import type {Config} from '@jest/types';
import {normalizePath, relativePath} from '../../base/paths';
import {getOrCreate} from '../../base/records';
import {errorMessage} from '../../base/text';
import type {QuarantineEntry, QuarantineTerms} from '../../model/quarantine';
import type {Run} from '../../model/run';
import type {TestFile} from '../../model/testFile';
import {resolveOptionPath} from '../../options/resolveOptionPath';
import {findRepository} from '../../project/findRepository';
import {Quarantine} from '../../quarantine/Quarantine';
import {readQuarantineFile} from '../../quarantine/quarantineFile';
import type {FileReports} from '../capture/FileReports';
import {identifyTestFile} from '../identifyTestFile';
import {beforeJestCounts} from '../internals/aggregatedResult';
import type {FileReport} from '../protocol/FileReport';
import {errorOriginsIn, obstacleToQuarantine, titlesOf} from './errorOrigins';
import {withoutFailures} from './setAside';

type Assertion = TestResult['testResults'][number];

/** What was decided about one test file. Tests are known by their positions. */
interface Decision {
  terms: Map<number, QuarantineTerms>;
  setAside: number[];
  /** The result as it arrived, with all its failures. */
  original: TestResult;
}

/** The quarantine in one run. It changes each result before Jest counts it, so that Jest and every reporter agree. */
export class RunQuarantine {
  readonly #rootDir: string;
  readonly #quarantine: Quarantine;
  readonly #reports: FileReports;
  readonly #warnings: string[];
  /** The listed files that have started, by absolute path. A file may run in several projects. */
  readonly #started = new Map<string, Test[]>();
  readonly #decisions = new WeakMap<TestResult, Decision>();

  private constructor(
    {rootDir, seed}: Config.GlobalConfig,
    reports: FileReports,
    entries: QuarantineEntry[],
    warnings: string[],
  ) {
    this.#reports = reports;
    this.#rootDir = rootDir;
    this.#quarantine = new Quarantine(entries, seed);
    this.#warnings = warnings;
  }

  static async open(
    file: string,
    config: Config.GlobalConfig,
    reports: FileReports,
    results?: AggregatedResult,
  ): Promise<RunQuarantine> {
    const {rootDir} = config;
    const path = resolveOptionPath(rootDir, file);
    const {entries, warnings} = await readQuarantineFile(
      path,
      // A Docker image often has no .git.
      {
        rootDir,
        repository: findRepository(rootDir) ?? dirname(normalizePath(path)),
        isShared: relativePath(rootDir, path).startsWith('../'),
      },
      Date.now(),
    );
    const quarantine = new RunQuarantine(config, reports, entries, warnings);
    if (results) beforeJestCounts(results, result => quarantine.#applyToStarted(result));
    return quarantine;
  }

  /** The full names of the file's tests that are in quarantine today. */
  listedIn(test: Test): string[] {
    return this.#entriesFor(test).flatMap(entry => (entry.hasEnded ? [] : entry.name));
  }

  start(test: Test): void {
    if (this.#entriesFor(test).length > 0) getOrCreate(this.#started, test.path, () => []).push(test);
  }

  /** Sets the listed failures aside, in the result itself. */
  apply(test: Test, result: TestResult, findReport: () => FileReport | undefined): void {
    if (this.#decisions.has(result) || this.#entriesFor(test).length === 0) return;
    try {
      const assertions = result.testResults;
      const terms = this.#quarantine.match(identifyTestFile(test, this.#rootDir), assertions.map(titlesOf));
      const failures = ownFailures(assertions, terms, test, findReport());
      const original = {...result};
      if (failures.length > 0) Object.assign(result, withoutFailures(result, new Set(failures)));
      this.#decisions.set(result, {
        terms,
        setAside: failures.map(each => assertions.indexOf(each)),
        original,
      });
    } catch (error) {
      this.#warnings.push(`The quarantine was not applied to ${test.path}: ${errorMessage(error)}`);
    }
  }

  /** `read` gets the result with its failures, so that they keep their errors, attempts and logs. */
  record(result: TestResult, read: (result: TestResult) => TestFile): TestFile {
    const decision = this.#decisions.get(result);
    if (!decision) return read(result);
    const file = read({...decision.original, snapshot: result.snapshot});
    file.tests.forEach((test, position) => {
      test.quarantine = decision.terms.get(position);
      if (decision.setAside.includes(position)) Object.assign(test, {status: 'skipped', quarantined: true});
    });
    this.#decisions.delete(result);
    return file;
  }

  complete(run: Run): void {
    run.quarantineEntries = this.#quarantine.matches;
    run.warnings.push(...this.#warnings);
  }

  #entriesFor(test: Test): QuarantineEntry[] {
    return this.#quarantine.entriesFor(identifyTestFile(test, this.#rootDir));
  }

  #applyToStarted(result: TestResult): void {
    const [test, ...others] = (this.#started.get(result.testFilePath) ?? []).filter(
      ({context}) => context.config.displayName?.name === result.displayName?.name,
    );
    // Where projects without names run one file, it is not known which run's report is the result's.
    if (test) this.apply(test, result, () => (others.length === 0 ? this.#reports.peek(test) : undefined));
  }
}

/**
 * The listed failures whose errors are all known to be the test's own. For the others, it notes in `terms` whether the
 * setup file may help.
 */
function ownFailures(
  assertions: Assertion[],
  terms: Map<number, QuarantineTerms>,
  {context: {config}}: Test,
  report?: FileReport,
): Assertion[] {
  const originsOf = errorOriginsIn(assertions, config, report?.errorSources);
  const failures: Assertion[] = [];
  for (const [position, assertion] of assertions.entries()) {
    const listing = terms.get(position);
    if (assertion.status !== 'failed' || listing?.hasEnded !== false) continue;
    const origins = originsOf(assertion);
    if (origins.length === 0) continue;
    const obstacle = obstacleToQuarantine(origins, config);
    if (!obstacle) failures.push(assertion);
    else if (obstacle === 'noSetupFile') listing.setupFileMayHelp = true;
  }
  return failures;
}
