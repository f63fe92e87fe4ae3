// What the host does for the setup file.
import {aroundTeardown, findRuntime, onNextFileEnd, type Runtime} from '../internals/runtime';
import {MAX_ATTACHMENTS_PER_TEST} from '../protocol/limits';
import {listsSetupFile} from '../protocol/listsSetupFile';
import {speedUpCoverage} from './coverage/speedUpCoverage';
import {LeakProbe} from './handles/LeakProbe';
import {LogProbe} from './logs/LogProbe';
import {readAttachment, type NewAttachment} from './logs/readAttachment';
import type {RunningFile} from './RunningFile';
import {runningFileOf} from './runningFiles';
import {TestTracker} from './TestTracker';
import {ImportProfiler} from './timing/ImportProfiler';
import {timeHooks} from './timing/timeHooks';
import {timeTransforms} from './timing/timeTransforms';

/** The setup file, as it was loaded. */
export interface SetupModule {
  /** Loads the real module, even if the user has mocked it. */
  requireActual: (name: string) => unknown;
  /** Absent under `injectGlobals: false`. */
  jest?: {unmock(name: string): unknown};
  require: (name: string) => unknown;
  file: string;
  global: unknown;
}

export type Attach = (name: unknown, body: unknown, contentType?: unknown) => void;

const NOT_LISTED =
  "What the test environment attaches is kept by file, and not by test: list 'jest-debrief/setup' in setupFilesAfterEnv.";

/**
 * A test file may load the setup file again, after `jest.resetModules()`. It keeps its probe, which is undefined in a run
 * without the reporter.
 */
const logProbes = new WeakMap<Runtime, LogProbe | undefined>();

/**
 * A process runs one test file at a time. This is set from when that file loads the setup file until the file's
 * teardown.
 */
let currentFile: {logs?: LogProbe} | undefined;

/** What the test environment has attached in its `setup`, which comes before the setup file. */
let waiting: {attachments: NewAttachment[]; cancel: () => void} | undefined;

function takeWaitingAttachments(): NewAttachment[] {
  const attachments = waiting?.attachments ?? [];
  waiting?.cancel();
  waiting = undefined;
  return attachments;
}

/** Under automock, a test that imports `attach` would get a mock of it. */
function exemptFromAutomock({jest, require, file}: SetupModule): void {
  (jest ?? (require('@jest/globals') as Required<SetupModule>).jest).unmock(file);
}

function startProbes(file: RunningFile, setup: SetupModule, earlyAttachments: NewAttachment[]): LogProbe {
  const tracker = new TestTracker(file);
  const logs = new LogProbe(file, tracker);
  file.add(logs);
  file.add(tracker);
  file.add(timeHooks(tracker));
  for (const attachment of earlyAttachments) logs.attach(attachment);
  logs.start();
  // To watch what a file has left open, we hold on to it, and --detectLeaks would fail the file for that.
  if (!file.project.detectLeaks) {
    file.attempt('Open handles are not looked for', () => file.add(new LeakProbe(file, tracker)));
  }
  file.attempt('Under automock, attachments are not kept', () => exemptFromAutomock(setup));
  file.attempt('Transforms are not timed', () => file.add(timeTransforms(file.runtime)));
  if (file.settings.fastCoverage) file.attempt('fastCoverage is off', () => speedUpCoverage(file));
  if (file.settings.profileImports) {
    file.attempt('profileImports is off', () => file.add(new ImportProfiler(file)));
  }
  return logs;
}

function startFile(runtime: Runtime, setup: SetupModule): LogProbe | undefined {
  const earlyAttachments = takeWaitingAttachments();
  const file = runningFileOf(runtime);
  const endFile = (): object => {
    currentFile = undefined;
    return {};
  };
  if (file) file.add({finish: endFile});
  else aroundTeardown(runtime, () => undefined, endFile);
  currentFile = {logs: file && startProbes(file, setup, earlyAttachments)};
  return currentFile.logs;
}

/** A test file has ended without loading the setup file: it failed before that, or its project does not list it. */
function keepWaitingAttachments(runtime: Runtime): void {
  const attachments = takeWaitingAttachments();
  try {
    const file = runningFileOf(runtime);
    if (!file) return;
    const logs = new LogProbe(file);
    file.add(logs);
    for (const attachment of attachments) logs.attach(attachment);
    if (!listsSetupFile(file.project)) file.noteProblem(NOT_LISTED);
  } catch {
    // A fault in reporting must not fail a test file.
  }
}

/** For a test environment, whose module is loaded outside the sandbox and only once for many test files. */
const attachToCurrentFile: Attach = (name, body, contentType) => {
  if (currentFile) {
    currentFile.logs?.attach(readAttachment(name, body, contentType));
    return;
  }
  waiting ??= {attachments: [], cancel: onNextFileEnd(keepWaitingAttachments)};
  // One attachment more than the limit is kept, so that the probe notes that the limit was passed.
  if (waiting.attachments.length <= MAX_ATTACHMENTS_PER_TEST) {
    waiting.attachments.push(readAttachment(name, body, contentType));
  }
};

/** Called each time that the setup file is loaded. Returns what its `attach` does. */
export function connect(setup: SetupModule): Attach | undefined {
  const isOutsideSandbox = setup.global === globalThis;
  if (isOutsideSandbox) return attachToCurrentFile;
  const runtime = findRuntime(() => setup.requireActual('module'));
  if (!logProbes.has(runtime)) logProbes.set(runtime, startFile(runtime, setup));
  const logs = logProbes.get(runtime);
  return logs && ((name, body, contentType) => logs.attach(readAttachment(name, body, contentType)));
}
