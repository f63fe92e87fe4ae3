/*
 * Only Jest's CoverageReporter has a run's final coverage: untested files added, source maps applied, the V8 provider's
 * ranges converted. From Jest 28 it runs after all custom reporters, and no hook follows it. Repeating its work
 * would cost seconds, so we find its instance and do our part when it has done its own.
 */
import type {AggregatedResult, CoverageReporter, Test, TestContext, TestResult} from '@jest/reporters';
import {required} from './MissingInternalError';
import {runningJest} from './runningJest';

type StartListener = (instance: CoverageReporter) => void;
type CoverageMap = NonNullable<AggregatedResult['coverageMap']>;
type OnTestResult = (test: Test, result: TestResult) => void;

const startListeners = new Set<StartListener>();
let restorePrototype: (() => void) | undefined;

function interceptRunStart(prototype: CoverageReporter): () => void {
  const ownProperty = Object.getOwnPropertyDescriptor(prototype, 'onRunStart');
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with the instance below
  const original = prototype.onRunStart;
  prototype.onRunStart = function (this: CoverageReporter, ...args) {
    // An instance of a subclass is somebody's custom reporter.
    if (Object.getPrototypeOf(this) === prototype) {
      for (const listener of startListeners) listener(this);
    }
    return original.apply(this, args);
  };
  return () => {
    if (ownProperty) Object.defineProperty(prototype, 'onRunStart', ownProperty);
    else Reflect.deleteProperty(prototype, 'onRunStart');
  };
}

/** Calls `listener` with the instance when Jest starts it. The returned function stops that, and puts Jest's class back. */
export function watchForCoverageReporter(listener: StartListener): () => void {
  const prototype = runningJest?.reporters.CoverageReporter?.prototype;
  if (prototype) restorePrototype ??= interceptRunStart(prototype);
  startListeners.add(listener);
  return () => {
    startListeners.delete(listener);
    if (startListeners.size > 0) return;
    restorePrototype?.();
    restorePrototype = undefined;
  };
}

/**
 * When one of its own output formats fails, Jest does not put the coverage map in its results, but it still checks the
 * thresholds against it.
 */
export function onThresholdCheck(instance: CoverageReporter, listener: (map: CoverageMap) => void): void {
  const internals = instance as unknown as {_checkThreshold?: (map: CoverageMap) => void};
  const original = required(internals._checkThreshold, 'CoverageReporter._checkThreshold').bind(instance);
  internals._checkThreshold = map => {
    listener(map);
    original(map);
  };
}

/** Makes Jest wait for `next` once the instance has finished, or has thrown. */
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

/** Calls `listener` just before the instance works out the final coverage. */
export function beforeRunComplete(instance: CoverageReporter, listener: () => void): void {
  const original = instance.onRunComplete.bind(instance);
  instance.onRunComplete = (...args) => {
    listener();
    return original(...args);
  };
}

/** Sends each test file's result to `replacement`, and returns the instance's own method. */
export function replaceOnTestResult(instance: CoverageReporter, replacement: OnTestResult): OnTestResult {
  const original = instance.onTestResult.bind(instance);
  instance.onTestResult = replacement;
  return original;
}

const DEFAULT_FORMATS = ['json', 'text', 'lcov', 'clover'];

/** Keeps the instance from printing its table of all files, unless the user has chosen the formats. */
export function dropDefaultTable(instance: CoverageReporter): void {
  const internals = instance as unknown as {_globalConfig?: {coverageReporters: unknown[]}};
  const config = required(internals._globalConfig, 'CoverageReporter._globalConfig');
  if (String(config.coverageReporters) !== String(DEFAULT_FORMATS)) return;
  internals._globalConfig = {
    ...config,
    coverageReporters: DEFAULT_FORMATS.filter(format => format !== 'text'),
  };
}
