import type {Worker} from 'node:worker_threads';

// Each alarm has a slot in shared memory, with its deadline (0 for none) and the line to print.
const SLOT_COUNT = 256;
const LINE_BYTES = 2048;

// The thread polls shared memory: sending it a message per file would cost more than all other work done per file.
const THREAD_SOURCE = `
const {deadlines, lines, pollIntervalMs} = require('node:worker_threads').workerData;
setInterval(() => deadlines.forEach((deadline, slot) => {
  if (!deadline || Date.now() < deadline) return;
  deadlines[slot] = 0;
  const bytes = Buffer.from(lines.slice(slot * ${LINE_BYTES}, (slot + 1) * ${LINE_BYTES}));
  const [line] = bytes.toString().split('\\n');
  require('node:fs').writeSync(2, line + '\\n');
}), pollIntervalMs);`;

/** Prints a line to stderr at a deadline, unless it is cancelled before. */
export interface Alarm {
  /** Call this when the line has changed. */
  update(): void;
  cancel(): void;
}

/** Alarms that go off even while the main thread is blocked, as it is in band by a test that never yields. */
export class ThreadAlarms {
  readonly #deadlines = new Float64Array(new SharedArrayBuffer(SLOT_COUNT * Float64Array.BYTES_PER_ELEMENT));
  readonly #lines = Buffer.from(new SharedArrayBuffer(SLOT_COUNT * LINE_BYTES));
  readonly #usedSlots = new Set<number>();
  readonly #thread: Promise<Worker | undefined>;

  constructor(pollIntervalMs: number) {
    // Where threads are not allowed, no alarm goes off.
    this.#thread = this.#startThread(pollIntervalMs).catch(() => undefined);
  }

  set(deadline: number, getLine: () => string): Alarm {
    const slot = this.#takeSlot();
    const update = (): void => {
      this.#lines.write(`${getLine()}\n`, slot * LINE_BYTES, LINE_BYTES);
    };
    update();
    this.#deadlines[slot] = deadline;
    return {
      update,
      cancel: () => {
        this.#deadlines[slot] = 0;
        this.#usedSlots.delete(slot);
      },
    };
  }

  stop(): void {
    this.#thread.then(thread => thread?.terminate()).catch(() => undefined);
  }

  /** Takes the first free slot. If all are in use, the last one is shared. */
  #takeSlot(): number {
    let slot = 0;
    while (this.#usedSlots.has(slot) && slot < SLOT_COUNT - 1) slot++;
    this.#usedSlots.add(slot);
    return slot;
  }

  async #startThread(pollIntervalMs: number): Promise<Worker> {
    const workerData = {deadlines: this.#deadlines, lines: this.#lines, pollIntervalMs};
    const options = {eval: true, workerData, execArgv: [], env: {}, stdout: true, stderr: true};
    const workerThreads = await import('node:worker_threads');
    const thread = new workerThreads.Worker(THREAD_SOURCE, options);
    // The thread must neither fail the run nor keep the process alive.
    thread.on('error', () => undefined);
    thread.unref();
    return thread;
  }
}
