import type {AggregatedResult, CoverageReporter, TestContext} from '@jest/reporters';
import {runningJest} from './runningJest';

/*
 * Only Jest's CoverageReporter has a run's final coverage: untested files added, source maps applied, V8's
 * ranges converted. From Jest 28 it runs after all custom reporters, and no hook follows it. Repeating its work
 * would cost seconds, so we find its instance and do our part when it has done its own.
 */

type Listener = (instance: CoverageReporter) => void;

const listeners = new Set<Listener>();
let restore: (() => void) | undefined;

function intercept(prototype: CoverageReporter): () => void {
  const own = Object.getOwnPropertyDescriptor(prototype, 'onRunStart');
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with the instance below
  const original = prototype.onRunStart;
  prototype.onRunStart = function (this: CoverageReporter, ...args) {
    // An instance of a subclass is somebody's custom reporter.
    if (Object.getPrototypeOf(this) === prototype) for (const listener of listeners) listener(this);
    return original.apply(this, args);
  };
  return () =>
    own
      ? Object.defineProperty(prototype, 'onRunStart', own)
      : Reflect.deleteProperty(prototype, 'onRunStart');
}

/** Calls `listener` with the instance when Jest starts it. The returned function undoes everything. */
export function watchForCoverageReporter(listener: Listener): () => void {
  if (runningJest) restore ??= intercept(runningJest.reporters.CoverageReporter.prototype);
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    if (listeners.size > 0) return;
    restore?.();
    restore = undefined;
  };
}

type CoverageMap = NonNullable<AggregatedResult['coverageMap']>;

/** When one of its own output formats fails, Jest does not publish the map, but it still checks it. */
export function onThresholdCheck(instance: CoverageReporter, listener: (map: CoverageMap) => void): void {
  const internals = instance as unknown as {_checkThreshold?: (map: CoverageMap) => void};
  const original = internals._checkThreshold?.bind(instance);
  if (!original) return;
  internals._checkThreshold = map => {
    listener(map);
    original(map);
  };
}

/** Makes Jest wait for `next` once the instance has finished, or thrown. */
export function afterRunComplete(
  instance: CoverageReporter,
  next: (thrown?: unknown) => Promise<void>,
): void {
  const original = instance.onRunComplete.bind(instance);
  instance.onRunComplete = async (contexts: Set<TestContext>, results: AggregatedResult) => {
    try {
      await original(contexts, results);
    } catch (error) {
      await next(error);
      throw error;
    }
    await next();
  };
}
