import {writeNow} from '../../io/writeNow';
import {formatDuration} from '../../wording/format';
import {cutEnd, printableLine} from '../../wording/plainText';
import {ThreadAlarms, type Alarm} from './ThreadAlarms';

// A warning is printed for a test file once it has run for this long, and for this many times the average duration of
// the finished files.
const MIN_WAIT_MS = 60_000;
const MIN_RATIO_TO_AVERAGE = 5;
const POLLS_PER_MIN_WAIT = 30;
const MAX_NAME_CHARS = 300;

/** Tells the `HangWatch` what happens in one running file. */
export interface FileWatch {
  /** Jest reports the start of a test from version 29.6. */
  startTest(fullName: string): void;
  endTest(fullName: string): void;
  end(durationMs: number): void;
}

function describeWait(label: string, waitMs: number, testName?: string): string {
  const inTest =
    testName === undefined ? '' : `, in the test '${printableLine(cutEnd(testName, MAX_NAME_CHARS))}'`;
  return `jest-debrief: Still waiting for ${printableLine(label)} after ${formatDuration(waitMs)}${inTest}.`;
}

/** Unlike an alarm on a thread, this needs its line only when it goes off, so it costs nothing for each test. */
function timerAlarm(waitMs: number, getLine: () => string): Alarm {
  const timer = setTimeout(() => writeNow('stderr', `${getLine()}\n`), waitMs).unref();
  return {update() {}, cancel: () => clearTimeout(timer)};
}

/** Warns once about each test file that runs unusually long, so that the log of a killed CI job says what hung. */
export class HangWatch {
  readonly #minWaitMs: number;
  readonly #alarms = new Set<Alarm>();
  #threadAlarms?: ThreadAlarms;
  #finishedFiles = 0;
  #finishedFilesMs = 0;

  constructor(minWaitMs = MIN_WAIT_MS) {
    this.#minWaitMs = minWaitMs;
  }

  start(label: string, now: number, {mayBeInBand}: {mayBeInBand: boolean}): FileWatch {
    const averageMs = this.#finishedFilesMs / (this.#finishedFiles || 1);
    const waitMs = Math.max(this.#minWaitMs, MIN_RATIO_TO_AVERAGE * averageMs);
    // Several tests run at once if they are concurrent. The first has been running longest.
    const runningTests: string[] = [];
    const getLine = (): string => describeWait(label, waitMs, runningTests[0]);
    const alarm = mayBeInBand ? this.#threadAlarm(now + waitMs, getLine) : timerAlarm(waitMs, getLine);
    this.#alarms.add(alarm);
    return {
      startTest: fullName => {
        runningTests.push(fullName);
        alarm.update();
      },
      endTest: fullName => {
        const position = runningTests.indexOf(fullName);
        if (position === -1) return;
        runningTests.splice(position, 1);
        alarm.update();
      },
      end: durationMs => {
        alarm.cancel();
        this.#alarms.delete(alarm);
        this.#finishedFiles++;
        this.#finishedFilesMs += durationMs;
      },
    };
  }

  /** Files may still be running then, as under --bail. */
  stop(): void {
    for (const alarm of this.#alarms) alarm.cancel();
    this.#threadAlarms?.stop();
  }

  #threadAlarm(deadline: number, getLine: () => string): Alarm {
    this.#threadAlarms ??= new ThreadAlarms(this.#minWaitMs / POLLS_PER_MIN_WAIT);
    return this.#threadAlarms.set(deadline, getLine);
  }
}
