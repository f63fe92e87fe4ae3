import {groupBy} from '../../../base/records';
import type {OpenHandle} from '../../../model/openHandles';
import {userLinesIn} from '../../protocol/userLines';
import {nameOf, startsTimeLimit} from '../../internals/circus';
import {testPathOf} from '../../internals/runtime';
import type {FileReport, LeakReport} from '../../protocol/FileReport';
import type {Probe, RunningFile} from '../RunningFile';
import type {TestTracker} from '../TestTracker';
import {GRACE_MS, isAnyFileInGracePeriod, MAX_TICKS_OVER, startGracePeriod} from './GracePeriod';
import {timeoutOf, type HandleWatch, type LeftOpen, type Owner} from './HandleWatch';
import {callbackOf, isPending, msUntilDue, startOf, wasCleared, type Timer} from './nodeInternals';
import {sourceOf} from './Sandbox';

/** True once code of a file that has ended may go on to open something. */
let hasLeftovers = false;

function isDueSoon(open: LeftOpen): boolean {
  const timeout = timeoutOf(open);
  return timeout !== undefined && msUntilDue(timeout) <= GRACE_MS;
}

/** The same for each timeout that one piece of code sets. */
const codeOf = ({handle, description}: LeftOpen): string =>
  `${description} ${sourceOf(callbackOf(handle as Timer))}`;

/** jest-circus calls the function of each test and hook from this one. */
const CALLS_TEST = /callAsyncCircusFn/;

/** A client that was made on import may connect while any test is running. */
const isOpenedBy = ({isOriginator}: Owner, stack: string): boolean => isOriginator || CALLS_TEST.test(stack);

function leakOf({kind, description, stack = '', owner}: LeftOpen): OpenHandle {
  const [location] = userLinesIn(stack);
  return {
    kind,
    description,
    test: owner && isOpenedBy(owner, stack) ? nameOf(owner.test) : undefined,
    location,
  };
}

/** The setup file's search for what one test file leaves open, with the test and the line that opened it. */
export class LeakProbe implements Probe {
  readonly #file: RunningFile;
  readonly #handles: HandleWatch;
  readonly #followsLeftovers = hasLeftovers || isAnyFileInGracePeriod();
  #requiredPath?: string;
  /** The timeouts that were pending when the file ended, with their starts. `refresh` starts one again. */
  #dueSoon = new Map<object, number>();
  #dueSoonByCode = new Map<string, LeftOpen[]>();
  #dueLater: LeftOpen[] = [];

  constructor(file: RunningFile, tracker: TestTracker) {
    this.#file = file;
    this.#handles = file.handles;
    this.#handles.retain();
    this.#handles.currentOwner = () => {
      // Where Jest traces callbacks, the running test is no evidence.
      const test = tracker.tracesCallbacks ? tracker.originator : tracker.current;
      // A shared connection keeps the trace of the first test that used it, so the running one may be behind the callback.
      if (tracker.runningAfter(test)) return undefined;
      return test && {test, isOriginator: tracker.tracesCallbacks};
    };
    tracker.onEvent(event => (this.#handles.expectsTimeLimit = startsTimeLimit(event)));
  }

  onTestsEnd(): void {
    if (this.#followsLeftovers) this.#requiredPath = testPathOf(this.#file.runtime);
  }

  /** If anything is open or under way, the leaks are reported at once, and again after each change. */
  finish(): Partial<FileReport> {
    const open = this.#handles.leftOpen({requiredPath: this.#requiredPath});
    hasLeftovers ||= this.#handles.hasTimerWithNodesCallback;
    const dueSoon = open.filter(isDueSoon);
    this.#dueSoon = new Map(dueSoon.map(({handle}) => [handle, startOf(handle as Timer)]));
    this.#dueSoonByCode = groupBy(dueSoon, codeOf);
    this.#dueLater = open.filter(each => timeoutOf(each) && !this.#dueSoon.has(each.handle));

    let lastJson = JSON.stringify({leaks: [], isFinal: true});
    const look = (ticksLeft: number): boolean => {
      const report = this.#reportNow(ticksLeft);
      const json = JSON.stringify(report);
      if (json !== lastJson) this.#file.reportLeaks(report);
      lastJson = json;
      if (report.isFinal) this.#handles.release();
      hasLeftovers ||= report.isFinal && report.leaks.length > 0;
      return report.isFinal;
    };
    if (look(Infinity)) return {handles: 'none'};
    startGracePeriod(look);
    return {handles: 'some'};
  }

  #reportNow(ticksLeft: number): LeakReport {
    const isOver = ticksLeft <= 0;
    const open = this.#handles.leftOpen({requiredPath: this.#requiredPath});
    // Such a timeout was due after the grace period, however late we look.
    const fired = this.#dueLater.filter(
      ({handle}) => !isPending(handle as Timer) && !wasCleared(handle as Timer),
    );
    const leaks = [...open, ...fired].map(each => {
      const isFirstWait = (this.#dueSoon.get(each.handle) ?? -1) === startOf(each.handle as Timer);
      const alike = (!isFirstWait && isDueSoon(each) && this.#dueSoonByCode.get(codeOf(each))) || [];
      // If several timeouts had this code, it is not known which of them has set this one.
      const leak = leakOf(alike.length === 1 ? (alike[0] as LeftOpen) : each);
      return alike.length > 0 ? {...leak, description: `${each.description} that is set again`} : leak;
    });
    const isIdle = open.length === 0 && !this.#handles.mayOpenMore;
    return {leaks, isFinal: isIdle || (isOver && leaks.length > 0) || ticksLeft <= -MAX_TICKS_OVER};
  }
}
