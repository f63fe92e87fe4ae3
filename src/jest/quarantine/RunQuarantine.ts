import type {AggregatedResult, Test, TestResult} from '@jest/reporters';
import type {Config} from '@jest/types';
import {getOrCreate} from '../../base/records';
import {errorMessage} from '../../base/text';
import {existsSync, readBytes, resolve} from '../../io/realFs';
import type {QuarantineEntry, QuarantineTerms} from '../../model/quarantine';
import type {Run} from '../../model/run';
import type {TestFile} from '../../model/testFile';
import {resolveOptionPath} from '../../options/resolveOptionPath';
import {hasAsynchronousHook, originOf} from '../../quarantine/errorOrigin';
import {Quarantine} from '../../quarantine/Quarantine';
import {readQuarantineFile} from '../../quarantine/quarantineFile';
import type {FileReports} from '../capture/FileReports';
import {identifyTestFile} from '../identifyTestFile';
import {beforeJestCounts} from '../internals/aggregatedResult';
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
    const {entries, warnings} = await readQuarantineFile(
      resolveOptionPath(rootDir, file),
      rootDir,
      Date.now(),
    );
    const quarantine = new RunQuarantine(config, reports, entries, warnings);
    if (results) beforeJestCounts(results, result => quarantine.#decide(result));
    return quarantine;
  }

  hasTestIn(test: Test): boolean {
    return this.#entriesFor(test).some(entry => !entry.hasEnded);
  }

  start(test: Test): void {
    if (this.#entriesFor(test).length > 0) getOrCreate(this.#started, test.path, () => []).push(test);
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

  #decide(result: TestResult): void {
    const tests = this.#started
      .get(result.testFilePath)
      ?.filter(({context}) => context.config.displayName?.name === result.displayName?.name);
    const [test] = tests ?? [];
    if (!tests || !test) return;
    try {
      const assertions = result.testResults;
      const titles = assertions.map(({ancestorTitles, title}) => ({ancestors: ancestorTitles, title}));
      const terms = this.#quarantine.match(identifyTestFile(test, this.#rootDir), titles);
      const failures = assertions.filter(
        (assertion, position) =>
          assertion.status === 'failed' &&
          terms.get(position)?.hasEnded === false &&
          this.#hasOnlyOwnErrors(assertion, assertions, tests),
      );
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

  /** What may be the error of a hook or of another test is not set aside. */
  #hasOnlyOwnErrors({fullName, title, failureMessages}: Assertion, all: Assertion[], tests: Test[]): boolean {
    const sourceOf = (path: string): string => {
      const file = resolve(this.#rootDir, path);
      return existsSync(file) ? readBytes(file).toString() : '';
    };
    const otherTitles = new Set(all.map(each => each.title).filter(each => each !== title));
    const origins = failureMessages.map(error => originOf(error, otherTitles, sourceOf));
    if (origins.includes('otherTest')) return false;

    // The setup file has seen which hooks failed.
    const seen = tests.map(test => this.#reports.peek(test)?.failedByHooks);
    if (seen.some(Boolean)) return !seen.some(names => names?.includes(fullName));
    if (origins.includes('hook')) return false;
    const filesWithHooks = tests.flatMap(({path, context}) => [path, ...context.config.setupFilesAfterEnv]);
    return (
      !origins.includes('unknown') || !filesWithHooks.some(path => hasAsynchronousHook(sourceOf(path), path))
    );
  }
}
