import type {Circus} from '@jest/types';
import {getOrCreate} from '../../../base/records';
import {copyOfStart} from '../../../base/text';
import {userFrames} from '../../../failures/stack';
import type {LogEntry} from '../../../model/testFile';
import {headOfMessage, isWarning} from '../../../model/WarningTally';
import {globalOf} from '../../internals/runtime';
import {BodyStore} from '../../protocol/BodyStore';
import {
  CHARS_PER_LATER_TEST,
  CHARS_PER_LOG_ENTRY,
  MAX_ATTACHMENTS_PER_TEST,
  MAX_LOG_CHARS_PER_FILE,
  MAX_LOG_CHARS_PER_RUN,
  MAX_READ_CHARS_PER_LOG,
} from '../../protocol/limits';
import type {CapturedOutput, FileReport} from '../../protocol/FileReport';
import {ConsoleWatcher} from './ConsoleWatcher';
import {onEmittedWarning, withoutNodesPrefix} from './emittedWarnings';
import type {LogSink} from './LogSink';
import {UNKNOWN_TYPE, type NewAttachment} from './readAttachment';
import type {Probe, RunningFile} from '../RunningFile';
import type {TestTracker} from '../TestTracker';
import {WarningRecorder} from './WarningRecorder';

interface OpenOutput extends CapturedOutput {
  /**
   * The characters that this test has logged. The worker allows each test as many as a whole file may keep. The reporter
   * trims the file's logs to that limit later, when it knows which tests failed.
   */
  usedChars: number;
}

const emptyOutput = (): OpenOutput => ({
  logs: [],
  logCharsCut: 0,
  logCallsCut: 0,
  attachments: [],
  usedChars: 0,
});

/** Keeps what one test file logs and attaches, by test. */
export class LogProbe implements Probe, LogSink {
  readonly #file: RunningFile;
  readonly #tracker?: TestTracker;
  readonly #console: ConsoleWatcher;
  readonly #warnings: WarningRecorder;
  readonly #store = new BodyStore();
  /** The file's own output is under `undefined`. */
  readonly #outputs = new Map<Circus.TestEntry | undefined, OpenOutput>();
  #keys?: Map<Circus.TestEntry | undefined, string>;
  /** The first lines of the warnings that were counted when they were emitted, and that Node has yet to print. */
  readonly #emitted: string[] = [];
  #usedChars = 0;

  /** Without a tracker, everything goes to the file. */
  constructor(file: RunningFile, tracker?: TestTracker) {
    this.#file = file;
    this.#tracker = tracker;
    this.#console = new ConsoleWatcher(globalOf(file.runtime), this, file.project.detectOpenHandles);
    this.#warnings = new WarningRecorder(file.project);
  }

  start(): void {
    const {project, settings} = this.#file;
    // In later releases of Jest 30, a project can set `silent` for itself.
    const isSilent = (project as {silent?: boolean}).silent ?? settings.silent;
    this.#file.attempt('Logs are not kept by test', () => this.#console.start(isSilent));
    this.#file.attempt('process.emitWarning is not counted', () =>
      onEmittedWarning(globalOf(this.#file.runtime), message => {
        this.#emitted.push(headOfMessage(message));
        this.countWarning(message);
      }),
    );
  }

  noteProblem(sentence: string): void {
    this.#file.noteProblem(sentence);
  }

  log(entry: LogEntry, charsCut = 0): void {
    const test = this.#tracker?.current;
    this.#addLog(this.#outputOf(test), {...entry, attempt: test?.invocations}, charsCut);
    const running = this.#tracker?.runningAfter(test);
    if (isWarning(entry.type) && !this.#wasCounted(String(entry.message))) {
      this.#warnings.add(
        withoutNodesPrefix(String(entry.message)) ?? String(entry.message),
        entry.origin,
        running ?? test,
      );
    }
    if (running) {
      this.#addLog(
        this.#outputOf(running),
        {...entry, beganIn: test?.name, attempt: running.invocations},
        charsCut,
      );
    }
  }

  #wasCounted(printed: string): boolean {
    const message = this.#emitted.length > 0 ? withoutNodesPrefix(printed) : undefined;
    const position = message === undefined ? -1 : this.#emitted.indexOf(headOfMessage(message));
    // Node prints them in order, so it has passed over the earlier ones.
    this.#emitted.splice(0, position + 1);
    return position !== -1;
  }

  #addLog(
    output: OpenOutput,
    {type, message, origin = '', beganIn, attempt}: LogEntry,
    charsCut: number,
  ): void {
    const text = String(message);
    const roomChars = this.#roomIn(output, MAX_LOG_CHARS_PER_RUN);
    // Reading any part of a string makes V8 build all of it.
    const kept = text.length > MAX_READ_CHARS_PER_LOG ? '' : copyOfStart(text, roomChars);
    output.logCharsCut += charsCut + text.length - kept.length;
    if (roomChars === 0) return;
    const [frame] = userFrames(origin);
    output.logs.push({type, message: kept, origin: frame?.text, beganIn, attempt});
    output.usedChars += kept.length + CHARS_PER_LOG_ENTRY;
    this.#usedChars += kept.length + CHARS_PER_LOG_ENTRY;
  }

  roomForSilentCall(): number {
    const output = this.#outputOf(this.#tracker?.current);
    const roomChars = this.#roomIn(output, MAX_LOG_CHARS_PER_FILE);
    if (roomChars === 0) output.logCallsCut++;
    return roomChars;
  }

  countWarning(message: string): void {
    const test = this.#tracker?.current;
    this.#warnings.add(message, undefined, this.#tracker?.runningAfter(test) ?? test);
  }

  attach({name, contentType, body}: NewAttachment): void {
    const test = this.#tracker?.current;
    const {attachments} = this.#outputOf(test);
    if (attachments.length < MAX_ATTACHMENTS_PER_TEST) {
      attachments.push({...this.#store.add(name, contentType, body), attempt: test?.invocations});
    } else if (attachments.length === MAX_ATTACHMENTS_PER_TEST) {
      const problem = `A test keeps only its first ${MAX_ATTACHMENTS_PER_TEST} attachments.`;
      attachments.push({name: 'Further attachments', contentType: UNKNOWN_TYPE, bytes: 0, problem});
    }
  }

  onTestsEnd(): void {
    this.#warnings.readStacks();
  }

  beforeTeardown(): void {
    this.#file.attempt('Logs may be missing', () => this.#console.stop());
    if (this.#outputs.size === 0) return;
    this.#file.attempt('Logs and attachments may be kept by file, and not by test', () =>
      this.#tracker?.requireTestFramework(),
    );
    this.#file.attempt('Logs and attachments may be missing', () => {
      this.#keys = this.#tracker?.keys();
    });
  }

  finish(): Partial<FileReport> {
    const outputs = new Map<string, CapturedOutput>();
    for (const [test, output] of this.#outputs) {
      // A key such as `file 0` matches no test, so the reporter assigns that output to the file.
      outputs.set(this.#keys?.get(test) ?? `file ${outputs.size}`, output);
    }
    const {jestEntriesSeen} = this.#console;
    return {
      capture: {outputs, bodies: this.#store.bodies, jestEntriesSeen, warnings: this.#warnings.finish()},
    };
  }

  /** A test keeps some room in a file that is full. It may yet fail, and then its logs replace a passing test's. */
  #roomIn(output: OpenOutput, fileIsFullAt: number): number {
    const allowedChars = this.#usedChars < fileIsFullAt ? MAX_LOG_CHARS_PER_FILE : CHARS_PER_LATER_TEST;
    return Math.max(0, allowedChars - output.usedChars);
  }

  #outputOf(test: Circus.TestEntry | undefined): OpenOutput {
    return getOrCreate(this.#outputs, test, emptyOutput);
  }
}
