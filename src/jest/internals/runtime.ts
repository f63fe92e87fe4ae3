// Jest makes one `Runtime` for each test file. It is not part of Jest's public interface.
import type {Context} from 'node:vm';
import type {Config} from '@jest/types';
import {required} from './MissingInternalError';

export interface Transformed {
  code?: string;
  originalCode?: string;
  /** There may be no file at this path. */
  sourceMapPath?: string | null;
}

export interface ScriptTransformer {
  _config: Config.ProjectConfig;
  /** The sources that Jest has read for this test file. Transformers get it as `cacheFS`. */
  _cacheFS: Map<string, string>;
  transform: (file: string, ...rest: unknown[]) => Transformed;
  transformJson: (file: string, ...rest: unknown[]) => Transformed;
  _getTransformer?: (file: string) => {transformer: unknown} | null;
  /** From Jest 27, for native ES modules. */
  transformAsync?: (file: string, ...rest: unknown[]) => unknown;
  /** Called before Jest looks into its cache. */
  _getFileCachePath?: (file: string, ...rest: unknown[]) => unknown;
  /** From Jest 27. Called only for a file that was not in the cache, once the transformer has done its work. */
  _buildTransformResult?: (file: string, ...rest: unknown[]) => unknown;
}

/** The arguments are the module, its importer, the specifier, the module's path and options. */
type LoadModule = (
  module: unknown,
  from: string,
  specifier: string | undefined,
  path: string,
  ...rest: unknown[]
) => unknown;

export type SandboxGlobal = Record<string | symbol, unknown>;

/** The parts that we use, from Jest 25 to 30. */
export interface Runtime {
  _config: Config.ProjectConfig;
  _environment: {
    global: SandboxGlobal;
    setup: () => unknown;
    teardown: () => unknown;
    getVmContext?: () => Context | null;
  };
  /** The transformer is here or, in later versions of Jest 30, in `transformCache`. */
  _scriptTransformer?: ScriptTransformer;
  transformCache?: {scriptTransformer?: ScriptTransformer};
  /** CommonJS modules are loaded by this or, in later versions of Jest 30, by `cjsLoader`. */
  _loadModule?: LoadModule;
  cjsLoader?: {loadModule?: LoadModule};
  /** From Jest 27. */
  _testPath?: string;
  requireModule: (...args: unknown[]) => unknown;
  requireInternalModule: (file: string, specifier?: string) => unknown;
  getAllCoverageInfoCopy?: () => unknown;
  teardown?: () => unknown;
}

const RUNTIME_MODULE = /[\\/]jest-runtime[\\/]build[\\/]index\.js$/;

/** The exports of every loaded copy of one of Jest's modules. */
export function loadedExports(modulePath: RegExp): unknown[] {
  return Object.keys(require.cache).flatMap(file =>
    modulePath.test(file) ? [require.cache[file]?.exports as unknown] : [],
  );
}

let knownPrototypes: Runtime[] = [];

function runtimePrototypes(): Runtime[] {
  if (knownPrototypes.length > 0) return knownPrototypes;
  knownPrototypes = loadedExports(RUNTIME_MODULE).flatMap(exported => {
    const module = exported as {default?: {prototype: Runtime}; prototype?: Runtime};
    return (module.default ?? module).prototype ?? [];
  });
  return knownPrototypes;
}

/** Tells `listener` which runtime a method is called on, until the returned function puts Jest's class back. */
function watchMethod(name: 'requireModule' | 'teardown', listener: (runtime: Runtime) => void): () => void {
  const originals = runtimePrototypes().map(prototype => [prototype, prototype[name]] as const);
  for (const [prototype, original] of originals) {
    prototype[name] = function (this: Runtime, ...args: unknown[]): unknown {
      listener(this);
      return original && (Reflect.apply(original, this, args) as unknown);
    };
  }
  return () => {
    for (const [prototype, original] of originals) Reflect.set(prototype, name, original);
  };
}

const isUsable = (runtime: Runtime): boolean => Boolean(runtime._config && runtime._environment?.global);

/** Jest does not expose the runtime. So this makes the sandbox require a module, and sees which runtime is called. */
export function findRuntime(requireInSandbox: () => void): Runtime {
  const callers: Runtime[] = [];
  const stopWatching = watchMethod('requireModule', runtime => callers.push(runtime));
  try {
    requireInSandbox();
  } finally {
    stopWatching();
  }
  return required(callers.find(isUsable), 'Runtime that answers a require');
}

/** Calls `listener` once, when the next test file has ended. The returned function cancels that. */
export function onNextFileEnd(listener: (runtime: Runtime) => void): () => void {
  const stopWatching = watchMethod('teardown', runtime => {
    stopWatching();
    if (isUsable(runtime)) listener(runtime);
  });
  return stopWatching;
}

export const projectOf = (runtime: Runtime): Config.ProjectConfig => runtime._config;
export const globalOf = (runtime: Runtime): SandboxGlobal => runtime._environment.global;
export const vmContextOf = (runtime: Runtime): Context | undefined =>
  runtime._environment.getVmContext?.() ?? undefined;

const transformerOf = (runtime: Runtime): ScriptTransformer =>
  required(
    runtime._scriptTransformer ?? runtime.transformCache?.scriptTransformer,
    'Runtime._scriptTransformer',
  );

/** Hears that the runtime needs a module's code. The hooks that it returns are called afterwards. */
export type TransformListener = (module: {file: string; source?: string; isEsModule: boolean}) => {
  /** May give the runtime other code. Jest's own cache keeps the code as it was. */
  change?: (result: Transformed) => Transformed;
  /** Called even if the transform throws. */
  onEnd?: () => void;
} | void;

/** Listeners may be added to the list later. An asynchronous transform cannot be changed, and its `onEnd` comes once it has begun. */
export function watchTransforms(runtime: Runtime, listeners: readonly TransformListener[]): void {
  const transformer = transformerOf(runtime);
  const announce = (file: string, source: unknown, isEsModule: boolean) =>
    listeners.flatMap(listener => listener({file, source: source as string | undefined, isEsModule}) ?? []);
  for (const method of ['transform', 'transformJson'] as const) {
    const transform = transformer[method].bind(transformer);
    transformer[method] = (file, options, source) => {
      const hooks = announce(
        file,
        source,
        Boolean((options as {supportsStaticESM?: boolean} | undefined)?.supportsStaticESM),
      );
      try {
        return hooks.reduce(
          (result, {change}) => change?.(result) ?? result,
          transform(file, options, source),
        );
      } finally {
        for (const {onEnd} of hooks) onEnd?.();
      }
    };
  }
  const transformAsync = transformer.transformAsync?.bind(transformer);
  if (!transformAsync) return;
  transformer.transformAsync = (file, ...rest) => {
    const hooks = announce(file, rest[1], true);
    try {
      return transformAsync(file, ...rest);
    } finally {
      for (const {onEnd} of hooks) onEnd?.();
    }
  };
}

// Taken before any test can fake them.
const {now} = Date;
// eslint-disable-next-line @typescript-eslint/unbound-method -- it needs no receiver
const {nextTick} = process;

/**
 * Times the work that a warm cache would have saved: from the look into the cache until the result is stored. No frame of
 * ours is on the stack while the transformer runs. Asynchronous transforms overlap, and are not timed.
 */
export function timeCacheMisses(
  runtime: Runtime,
  onMiss: (timed: {startTime: number; ms: number}) => void,
): void {
  const transformer = transformerOf(runtime);
  const isBeforeJest27 = transformer.transformAsync === undefined;
  if (isBeforeJest27) return;
  const findInCache = required(transformer._getFileCachePath, 'ScriptTransformer._getFileCachePath').bind(
    transformer,
  );
  const store = required(transformer._buildTransformResult, 'ScriptTransformer._buildTransformResult').bind(
    transformer,
  );
  let sought: {file: string; startTime: number} | undefined;
  transformer._getFileCachePath = (file, ...rest) => {
    const cachePath = findInCache(file, ...rest);
    sought = {file, startTime: now()};
    return cachePath;
  };
  transformer._buildTransformResult = (file, ...rest) => {
    const result = store(file, ...rest);
    if (sought?.file === file) onMiss({startTime: sought.startTime, ms: now() - sought.startTime});
    sought = undefined;
    return result;
  };
}

/** A CommonJS module that the runtime is about to read, transform and run. */
export interface ModuleLoad {
  path: string;
  from: string;
  /** Undefined for a test file or a setup file, which nothing imports. */
  specifier?: string;
}

/**
 * Calls `onStart` before each module of the user's is loaded, and the function that it returns afterwards. Watching a load
 * takes a stack frame, so the imports of a module that is `maxDepth` deep are not watched.
 */
export function watchModuleLoads(
  runtime: Runtime,
  maxDepth: number,
  onStart: (load: ModuleLoad) => () => void,
): void {
  const [owner, name] = runtime.cjsLoader ? [runtime.cjsLoader, 'loadModule'] : [runtime, '_loadModule'];
  const original = required(runtime.cjsLoader?.loadModule ?? runtime._loadModule, 'Runtime._loadModule');
  let depth = 0;
  const loadModule: LoadModule = (module, from, specifier, path, ...rest) => {
    const isJestsOwn = (rest[0] as {isInternalModule?: boolean} | undefined)?.isInternalModule;
    if (isJestsOwn) return original.call(owner, module, from, specifier, path, ...rest);
    const onEnd = onStart({path, from, specifier});
    if (++depth === maxDepth) Reflect.set(owner, name, original);
    try {
      return original.call(owner, module, from, specifier, path, ...rest);
    } finally {
      if (depth-- === maxDepth) Reflect.set(owner, name, loadModule);
      onEnd();
    }
  };
  Reflect.set(owner, name, loadModule);
}

/**
 * Uses `copy` to take the coverage out of the sandbox when the test file ends. If it returns undefined, Jest makes its
 * own copy.
 */
export function replaceCoverageCopy(runtime: Runtime, copy: (coverage: unknown) => unknown): void {
  const jestsCopy = required(runtime.getAllCoverageInfoCopy, 'Runtime.getAllCoverageInfoCopy').bind(runtime);
  runtime.getAllCoverageInfoCopy = () => copy(globalOf(runtime).__coverage__) ?? jestsCopy();
}

/** What `expect.getState()` gives. Undefined until the test framework has started, which is after `setupFiles`. */
export interface ExpectState {
  testPath?: string;
  /** A function from Jest 29.7. */
  currentConcurrentTestName?: unknown;
  /** From Jest 30.5. */
  currentTestIdentity?: unknown;
}

export function expectStateOf(runtime: Runtime): ExpectState | undefined {
  const matchers = globalOf(runtime)?.[Symbol.for('$$jest-matchers-object')] as
    {state?: ExpectState} | undefined;
  return matchers?.state;
}

export const testPathOf = (runtime: Runtime): string | undefined =>
  runtime._testPath ?? expectStateOf(runtime)?.testPath;

/** The next call of the environment's method goes to `replacement`, which gets the real one. */
function replaceOnce(
  {_environment: environment}: Runtime,
  name: 'setup' | 'teardown',
  replacement: (original: () => unknown) => unknown,
): void {
  const ownProperty = Object.getOwnPropertyDescriptor(environment, name);
  const original = environment[name];
  const wrapper = (): unknown => {
    if (ownProperty) Object.defineProperty(environment, name, ownProperty);
    else Reflect.deleteProperty(environment, name);
    return replacement(() => original.call(environment));
  };
  Object.defineProperty(environment, name, {value: wrapper, configurable: true, writable: true});
}

/** Calls `listener` once Jest has set `Error.prepareStackTrace`. That is after `setupFiles`, and before the environment's `setup`. */
export function whenStacksAreMapped(runtime: Runtime, listener: () => void): void {
  replaceOnce(runtime, 'setup', setup => {
    listener();
    return setup();
  });
}

/**
 * Calls `before` and `after` around the teardown of the test environment. Unlike an `afterAll`, that also comes when
 * the file fails to load or skips every test.
 */
export function aroundTeardown(runtime: Runtime, before: () => void, after: () => unknown): void {
  replaceOnce(runtime, 'teardown', async teardown => {
    before();
    try {
      return await teardown();
    } finally {
      // After a file of synchronous tests, even a `nextTick` may be still to come.
      await new Promise(resolve => nextTick(resolve));
      await after();
    }
  });
}

/** Calls `listener` when the tests have ended, and Jest still has the file's source maps. */
export function beforeSourceMapsGo(runtime: Runtime, listener: () => void): void {
  required(runtime.teardown, 'Runtime.teardown');
  runtime.teardown = () => {
    // The class's method is looked up now, because `onNextFileEnd` may have wrapped it since.
    Reflect.deleteProperty(runtime, 'teardown');
    listener();
    return runtime.teardown?.();
  };
}
