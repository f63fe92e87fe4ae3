import type {Worker} from 'node:worker_threads';
import {formatDuration} from '../../wording/format';
import {cutEnd, printableLine} from '../../wording/plainText';

// A warning is printed for a test file once it has run for this long, and for this many times the average duration of
// the finished files.
const MIN_WAIT_MS = 60_000;
const MIN_RATIO_TO_AVERAGE = 5;
const POLLS_PER_MIN_WAIT = 30;
// Each running file has a slot in shared memory, with its deadline (0 for none) and the warning to print.
const SLOT_COUNT = 256;
const WARNING_BYTES = 2048;
const MAX_NAME_CHARS = 300;

// The watching is done by a thread because, in band, a test that never yields also stops the main thread's timers.
// The thread polls shared memory: sending it a message per file would cost more than all other work done per file.
const THREAD_SOURCE = `
const {deadlines, warnings, pollIntervalMs} = require('node:worker_threads').workerData;
setInterval(() => deadlines.forEach((deadline, slot) => {
  if (!deadline || Date.now() < deadline) return;
  deadlines[slot] = 0;
  const bytes = Buffer.from(warnings.slice(slot * ${WARNING_BYTES}, (slot + 1) * ${WARNING_BYTES}));
  const [warning] = bytes.toString().split('\\n');
  require('node:fs').writeSync(2, warning + '\\n');
}), pollIntervalMs);`;

/** Tells the `HangWatch` what happens in one running file. */
export interface FileWatch {
  /** Jest reports the start of a test from version 29.6. */
  startTest(fullName: string): void;
  endTest(fullName: string): void;
  end(durationMs: number): void;
}

/** Warns once about each test file that runs unusually long, so that the log of a killed CI job says what hung. */
export class HangWatch {
  readonly #minWaitMs: number;
  readonly #deadlines = new Float64Array(new SharedArrayBuffer(SLOT_COUNT * Float64Array.BYTES_PER_ELEMENT));
  readonly #warnings = Buffer.from(new SharedArrayBuffer(SLOT_COUNT * WARNING_BYTES));
  readonly #usedSlots = new Set<number>();
  #thread?: Promise<Worker | undefined>;
  #finishedFiles = 0;
  #finishedFilesMs = 0;

  constructor(minWaitMs = MIN_WAIT_MS) {
    this.#minWaitMs = minWaitMs;
  }

  start(label: string, now: number): FileWatch {
    // Where threads are not allowed, the run goes on unwatched.
    this.#thread ??= this.#startThread().catch(() => undefined);
    const averageMs = this.#finishedFilesMs / (this.#finishedFiles || 1);
    const waitMs = Math.max(this.#minWaitMs, MIN_RATIO_TO_AVERAGE * averageMs);
    const waiting = `jest-debrief: Still waiting for ${printableLine(label)} after ${formatDuration(waitMs)}`;
    const slot = this.#takeSlot();
    // Several tests run at once if they are concurrent. The first has been running longest.
    const runningTests: string[] = [];
    const updateWarning = (): void => {
      const [name] = runningTests;
      const inTest =
        name === undefined ? '' : `, in the test '${printableLine(cutEnd(name, MAX_NAME_CHARS))}'`;
      this.#warnings.write(`${waiting}${inTest}.\n`, slot * WARNING_BYTES, WARNING_BYTES);
    };
    updateWarning();
    this.#deadlines[slot] = now + waitMs;
    return {
      startTest: fullName => {
        runningTests.push(fullName);
        updateWarning();
      },
      endTest: fullName => {
        const position = runningTests.indexOf(fullName);
        if (position === -1) return;
        runningTests.splice(position, 1);
        updateWarning();
      },
      end: durationMs => {
        this.#deadlines[slot] = 0;
        this.#usedSlots.delete(slot);
        this.#finishedFiles++;
        this.#finishedFilesMs += durationMs;
      },
    };
  }

  stop(): void {
    this.#thread?.then(thread => thread?.terminate()).catch(() => undefined);
  }

  /** Takes the first free slot. If all are in use, the last one is shared. */
  #takeSlot(): number {
    let slot = 0;
    while (this.#usedSlots.has(slot) && slot < SLOT_COUNT - 1) slot++;
    this.#usedSlots.add(slot);
    return slot;
  }

  async #startThread(): Promise<Worker> {
    const workerData = {
      deadlines: this.#deadlines,
      warnings: this.#warnings,
      pollIntervalMs: this.#minWaitMs / POLLS_PER_MIN_WAIT,
    };
    const options = {eval: true, workerData, execArgv: [], env: {}, stdout: true, stderr: true};
    const workerThreads = await import('node:worker_threads');
    const thread = new workerThreads.Worker(THREAD_SOURCE, options);
    // The thread must neither fail the run nor keep the process alive.
    thread.on('error', () => undefined);
    thread.unref();
    return thread;
  }
}
