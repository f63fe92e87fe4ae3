import type {Worker} from 'node:worker_threads';
import {formatDuration} from '../../wording/format';
import {printableLine} from '../../wording/plainText';

const LONG_WAIT_MS = 60_000;
const TIMES_THE_PEERS = 5;
const SLOTS = 256;
const LINE_BYTES = 1024;

// A thread, because in band a test that never yields also stops this thread's timers. It looks at shared memory now
// and then: waking it with a message for each file would cost the run more than all else that is done per file.
const THREAD = `
const {deadlines, lines, everyMs} = require('node:worker_threads').workerData;
setInterval(() => deadlines.forEach((deadline, slot) => {
  if (!deadline || Date.now() < deadline) return;
  deadlines[slot] = 0;
  const line = Buffer.from(lines.slice(slot * ${LINE_BYTES}, (slot + 1) * ${LINE_BYTES}));
  require('node:fs').writeSync(2, line.toString().split('\\n')[0] + '\\n');
}), everyMs);`;

/** Names a file that Jest has long been waiting for, once, so that the log of a job that is killed says what hung. */
export class HangWatch {
  readonly #longWaitMs: number;
  readonly #deadlines = new Float64Array(new SharedArrayBuffer(SLOTS * Float64Array.BYTES_PER_ELEMENT));
  readonly #lines = Buffer.from(new SharedArrayBuffer(SLOTS * LINE_BYTES));
  readonly #taken = new Set<number>();
  #thread?: Promise<Worker | undefined>;
  #files = 0;
  #totalMs = 0;

  constructor(longWaitMs = LONG_WAIT_MS) {
    this.#longWaitMs = longWaitMs;
  }

  /** Returns what to call when the file has ended. */
  start(label: string, now: number): (ms: number) => void {
    // Where threads are not allowed, the run goes on unwatched.
    this.#thread ??= this.#startThread().catch(() => undefined);
    const afterMs = Math.max(this.#longWaitMs, (TIMES_THE_PEERS * this.#totalMs) / (this.#files || 1));
    let slot = 0;
    while (this.#taken.has(slot) && slot < SLOTS - 1) slot++;
    this.#taken.add(slot);
    this.#lines.write(
      `jest-debrief: Still waiting for ${printableLine(label)} after ${formatDuration(afterMs)}.\n`,
      slot * LINE_BYTES,
      LINE_BYTES,
    );
    this.#deadlines[slot] = now + afterMs;
    return ms => {
      this.#deadlines[slot] = 0;
      this.#taken.delete(slot);
      this.#files++;
      this.#totalMs += ms;
    };
  }

  stop(): void {
    void this.#thread?.then(thread => thread?.terminate());
  }

  async #startThread(): Promise<Worker> {
    const workerData = {deadlines: this.#deadlines, lines: this.#lines, everyMs: this.#longWaitMs / 30};
    const options = {eval: true, workerData, execArgv: [], env: {}, stdout: true, stderr: true};
    const thread = new (await import('node:worker_threads')).Worker(THREAD, options);
    thread.on('error', () => undefined).unref();
    return thread;
  }
}
