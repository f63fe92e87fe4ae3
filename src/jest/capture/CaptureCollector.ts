import type {Test, TestResult} from '@jest/reporters';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import {getOrCreate} from '../../base/records';
import {errorMessage, plural} from '../../base/text';
import {addProfile, isPackage, type ImportProfile} from '../../model/imports';
import type {Run} from '../../model/run';
import {
  isFlaky,
  type Attachment,
  type ConsoleWarning,
  type LogEntry,
  type LogsAndAttachments,
  type TestCase,
  type TestFile,
} from '../../model/testFile';
import {headOfMessage, isWarning, MAX_CAUSES_PER_LINE_IN_FILE, WarningTally} from '../../model/WarningTally';
import {stripColours} from '../../wording/plainText';
import {NEWEST_KNOWN_JEST} from '../internals/runningJest';
import {LeakCollector} from '../openHandles/LeakCollector';
import {addWorkerTimes} from '../timing/addWorkerTimes';
import {BodyStore} from '../protocol/BodyStore';
import {filesBeforeOurSetupFile, hasJestsOwnRunner, listsSetupFile} from '../protocol/listsSetupFile';
import {testKeys, type Capture, type CapturedOutput} from '../protocol/FileReport';
import {placesOfWarning} from '../protocol/userLines';
import {FileReports, type WorkerFeatures} from './FileReports';
import {imageSnapshotDiffs, namesDiffImage} from './imageSnapshotDiffs';
import {LogBudget} from './LogBudget';

const CAPTURE_IS_OFF = 'jest-debrief/setup could not keep logs or attachments';

const IMPORTS_NEED_SETUP = "profileImports needs 'jest-debrief/setup' in each project's setupFilesAfterEnv.";

const hasFailedAttempt = (test: TestCase): boolean => test.status === 'failed' || isFlaky(test);

/**
 * What each test and the file recorded. Failures come first, so that the size limits cut the output of passing tests
 * first.
 */
function byOwner({outputs}: Capture, file: TestFile): [LogsAndAttachments, CapturedOutput][] {
  const keyOf = testKeys();
  const unclaimed = new Map(outputs);
  const ofTests = file.tests.flatMap((test): [TestCase, CapturedOutput][] => {
    const key = keyOf(test.ancestors, test.title);
    const own = unclaimed.get(key);
    unclaimed.delete(key);
    return own ? [[test, own]] : [];
  });
  // The file gets its own output, and the output of any test that the result does not list.
  const ofFile = [...unclaimed.values()].map((own): [LogsAndAttachments, CapturedOutput] => [file, own]);
  return [
    ...ofTests.filter(([test]) => hasFailedAttempt(test)),
    ...ofFile,
    ...ofTests.filter(([test]) => !hasFailedAttempt(test)),
  ];
}

/** Gives each file and test its logs, warnings and attachments. One is made when a run starts. */
export class CaptureCollector {
  readonly #rootDir: string;
  readonly #logs: LogBudget;
  readonly reports: FileReports;
  readonly leaks: LeakCollector;
  readonly #store = new BodyStore();
  readonly #warnings = new Set<string>();
  readonly #imports?: ImportProfile;
  #withoutBody = 0;
  readonly #relativePaths = new Map<string, string>();
  /** Most modules are loaded by many test files, so each path is worked out only once. */
  readonly #toRootRelative = (path: string): string =>
    getOrCreate(this.#relativePaths, path, () =>
      isPackage(path) ? path : relativePath(this.#rootDir, path),
    );

  constructor(config: Config.GlobalConfig, features: WorkerFeatures) {
    this.reports = new FileReports({silent: Boolean(config.silent), ...features});
    if (features.profileImports) this.#imports = new Map();
    this.#rootDir = config.rootDir;
    this.#logs = new LogBudget(config.rootDir);
    this.leaks = new LeakCollector(config.rootDir, this.reports);
  }

  start(test: Test): void {
    this.reports.prepareFor(test);
  }

  /** `file.tests` are in the order of `result.testResults`. */
  add(test: Test, result: TestResult, file: TestFile): void {
    this.#logs.startFile();
    const report = this.#tolerate(() => this.reports.take(test));
    const capture = report?.capture;
    if (result.numFailingTests) this.#tolerate(() => this.#addImageDiffs(test, file));
    // What was logged before the setup file was loaded is only in Jest's own record.
    const jestsEntries = result.console ?? [];
    const unseen = Math.max(0, jestsEntries.length - (capture?.jestEntriesSeen ?? 0));
    const unseenEntries = jestsEntries.slice(0, unseen);
    this.#logs.give(file, {logs: unseenEntries});
    this.#tolerate(() => this.#addWarnings(test, file, unseenEntries, capture?.warnings ?? []));
    if (!report || !capture) {
      // A file without results may have failed before the setup file's turn, or lost its worker.
      if (file.tests.length > 0) this.#warnIfCaptureWasDue(test);
      return;
    }
    this.leaks.add(test, file, report);
    if (file.timing) {
      file.timing.workerId = report.workerId;
      addWorkerTimes(file.timing, report);
    }
    if (this.#imports && report.imports) {
      addProfile(this.#imports, report.imports, this.#toRootRelative);
      this.#warnOfUntimedSetupFiles(test.context.config);
    }
    for (const problem of report.problems) this.#warnings.add(problem);
    for (const [owner, {attachments, ...logs}] of byOwner(capture, file)) {
      this.#logs.give(owner, logs);
      for (const attachment of attachments) {
        const {name, contentType, bytes, attempt, id = ''} = attachment;
        const content = capture.bodies.get(id);
        this.#attach(
          owner,
          content ? {...this.#store.add(name, contentType, {bytes, content}), attempt} : attachment,
        );
      }
    }
  }

  finish(): Pick<Run, 'attachments' | 'imports' | 'openHandles' | 'warnings'> {
    const openHandles = this.leaks.finish();
    this.reports.close();
    const warnings = [...this.#warnings];
    if (this.#withoutBody > 0) {
      warnings.push(
        `${plural(this.#withoutBody, 'attachment')} could not be kept. The reason is under each one's name.`,
      );
    }
    const {bodies} = this.#store;
    return {...(bodies.size > 0 && {attachments: bodies}), imports: this.#imports, openHandles, warnings};
  }

  #addWarnings(test: Test, file: TestFile, entries: LogEntry[], counted: ConsoleWarning[]): void {
    const uncounted = entries.filter(({type}) => isWarning(type));
    if (uncounted.length + counted.length === 0) return;
    const tally = new WarningTally(MAX_CAUSES_PER_LINE_IN_FILE);
    for (const {message, origin} of uncounted) {
      const places = placesOfWarning(origin, test.context?.config);
      tally.add({message: headOfMessage(stripColours(String(message))), count: 1, ...places, tests: []});
    }
    for (const warning of counted) tally.add(warning);
    file.consoleWarnings = tally.warnings.map(({location, ...warning}) => ({
      ...warning,
      location: location && {...location, path: this.#toRootRelative(location.path)},
    }));
  }

  #warnOfUntimedSetupFiles(project: Config.ProjectConfig): void {
    const untimed = filesBeforeOurSetupFile(project).map(this.#toRootRelative);
    if (untimed.length === 0) return;
    this.#warnings.add(
      `profileImports did not time what loads before jest-debrief/setup: ${untimed.join(', ')}. To time that, also list 'jest-debrief/setup' first in setupFiles.`,
    );
  }

  #warnIfCaptureWasDue(test: Test): void {
    const project = test.context?.config;
    if (!project) return;
    if (!listsSetupFile(project)) {
      if (this.#imports) this.#warnings.add(IMPORTS_NEED_SETUP);
      return;
    }
    const fault = this.reports.faultFor(test);
    const causes = hasJestsOwnRunner(project)
      ? `it did not start, or could not write to Jest's cacheDirectory. It needs Jest 25 to ${NEWEST_KNOWN_JEST}, and the same version of jest-debrief as the reporter.`
      : `it needs Jest's own runner, and the runner is ${project.runner}.`;
    this.#warnings.add(
      `${CAPTURE_IS_OFF}: ${fault ? `Jest's cacheDirectory cannot be written to (${fault}).` : causes}`,
    );
  }

  #addImageDiffs(test: Test, file: TestFile): void {
    const roots = [this.#rootDir, test.context?.config.rootDir ?? this.#rootDir];
    for (const owner of file.tests) {
      if (!owner.errors?.some(namesDiffImage)) continue;
      for (const {name, contentType, body} of imageSnapshotDiffs(owner.errors, roots)) {
        this.#attach(owner, this.#store.add(name, contentType, body));
      }
    }
  }

  #attach(owner: LogsAndAttachments, attachment: Attachment): void {
    (owner.attachments ??= []).push(attachment);
    if (attachment.problem) this.#withoutBody++;
  }

  /** Trouble with logs and attachments must not change a result. */
  #tolerate<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.#warnings.add(`Some logs or attachments are missing: ${errorMessage(error)}`);
      return undefined;
    }
  }
}
