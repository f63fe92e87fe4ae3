import {createRequire} from 'node:module';
import type {Test, TestContext} from '@jest/reporters';
import type {Config} from '@jest/types';
import {required} from './MissingInternalError';
import type {Resolver, RuntimeClass} from './moduleLoading';
import {resolveFromJest, requireFromJest, runningJest} from './runningJest';
import type {ScriptTransformer} from './runtime';

/** Before this version, a runner takes callbacks in place of `RunOptions`. */
const OLDEST_WITH_EVENTS = 28;

export interface RunnerContext {
  changedFiles?: Set<string>;
  sourcesRelatedToTestsInChangedFiles?: Set<string>;
}

export interface Watcher {
  isInterrupted(): boolean;
}

/** The payload of a test file's event is the file, and then its result or error. That of a test's is a path and details. */
export type RunnerListener = (payload: unknown[]) => unknown;

export interface RunOptions {
  serial: boolean;
  /** Our own addition, for `newJestRunner`. */
  maxWorkers?: number;
  /** Ours too. It tells that --bail has ended the run. */
  isOver?: () => boolean;
}

/** Jest's own runner, as it is from Jest 28. */
export interface JestRunner {
  on(event: string, listener: RunnerListener): () => void;
  runTests(tests: Test[], watcher: Watcher, options: RunOptions): Promise<void>;
}

export type RunnerClass = new (
  config: Config.GlobalConfig,
  context: RunnerContext,
  ...rest: unknown[]
) => JestRunner;

function defaultExportOf<Value>(name: string): Value {
  const exported = requireFromJest(name) as {default?: Value};
  return exported.default ?? (exported as Value);
}

/** Jest's own runner, except that it starts no more workers than it has test files. */
export function newJestRunner(...[config, ...rest]: ConstructorParameters<RunnerClass>): JestRunner {
  const itsConfig = {...config};
  const runner = new (defaultExportOf<RunnerClass>('jest-runner'))(itsConfig, ...rest);
  if (!runningJest?.isAtLeast(OLDEST_WITH_EVENTS)) return runner;
  const runTests = runner.runTests.bind(runner);
  runner.runTests = (tests, watcher, {maxWorkers = config.maxWorkers, ...options}) => {
    // The workers are started at once. They get the configuration later, with the user's value.
    itsConfig.maxWorkers = Math.max(1, Math.min(maxWorkers, tests.length));
    try {
      return runTests(tests, watcher, options);
    } finally {
      itsConfig.maxWorkers = config.maxWorkers;
    }
  };
  return runner;
}

/** Jest's messages have colours by this, and tests may see those. */
export const colorLevelOfJest = (): unknown => (requireFromJest('chalk') as {level?: unknown}).level;

/** One that shares no cache with the resolver that Jest's tests use in this process. */
export const newResolver = ({config, moduleMap}: TestContext): Resolver =>
  defaultExportOf<RuntimeClass>('jest-runtime').createResolver(config, moduleMap);

export function newTransformer(config: Config.ProjectConfig): Promise<ScriptTransformer> {
  const {createScriptTransformer} = requireFromJest('@jest/transform') as {
    createScriptTransformer?: (config: Config.ProjectConfig) => Promise<ScriptTransformer>;
  };
  return required(createScriptTransformer, 'createScriptTransformer')(config);
}

/** The file that Jest's runner loads for the environment that a docblock names. */
export function resolveEnvironment({rootDir}: Config.ProjectConfig, testEnvironment: string): string {
  const {resolveTestEnvironment} = requireFromJest('jest-resolve') as {
    resolveTestEnvironment?: (options: object) => string;
  };
  const requireResolveFunction = createRequire(resolveFromJest('jest-runner')).resolve;
  return required(
    resolveTestEnvironment,
    'resolveTestEnvironment',
  )({rootDir, testEnvironment, requireResolveFunction});
}
