// Jest's `ScriptTransformer` loads the transformers and the test environment, and makes and caches every transform.
import type {Config} from '@jest/types';
import {required} from './MissingInternalError';
import {loadedExports, type ScriptTransformer, type Transformed} from './runtime';

export interface ModuleToTransform {
  file: string;
  source: string;
  /** Jest's options for this one transform. */
  options?: object;
}

export interface TransformerHooks {
  /** Around the loading of a project's transformers. */
  aroundLoading(load: () => Promise<unknown>): Promise<unknown>;
  /** Around the loading of a module outside the sandbox, such as a test environment. */
  aroundRequire(transformer: ScriptTransformer, file: string, load: () => Promise<unknown>): Promise<unknown>;
  /** Around a transform, and around the making of a key. The first includes the second. Either may give a promise. */
  aroundWork<Result>(transformer: ScriptTransformer, module: ModuleToTransform, work: () => Result): Result;
  /** May give a transform another place in the cache. */
  cachePathOf(transformer: ScriptTransformer, file: string, jestsPath: string): string;
}

type Create = (config: Partial<Config.ProjectConfig>) => Promise<ScriptTransformer>;
type Around = (transformer: ScriptTransformer, call: () => never, args: string[]) => unknown;

const TRANSFORM_MODULE = /[\\/](@jest[\\/]transform|jest-transform)[\\/]build[\\/]index\.js$/;

export const projectOfTransformer = (transformer: ScriptTransformer): Config.ProjectConfig =>
  transformer._config;

/** Jest offers transformers the sources that it has read, so that they need not read them again. */
export function watchSharedSources(
  {_cacheFS: sources}: ScriptTransformer,
  onRead: (path: string) => void,
): void {
  sources.get = path => {
    if (sources.has(path)) onRead(path);
    return Map.prototype.get.call(sources, path) as string | undefined;
  };
}

const END_OF_COVERAGE_HEADER = 'return actualCoverage;';

/** The transformer's output with Istanbul's counters, if Jest has instrumented that output and not the source. */
export function instrumentedOutputOf(
  transformer: ScriptTransformer,
  file: string,
  result: unknown,
): string | undefined {
  const own = transformer._getTransformer?.(file)?.transformer as {canInstrument?: boolean} | undefined;
  const code = own && !own.canInstrument ? (result as Transformed | undefined)?.code : undefined;
  const start = code?.indexOf(END_OF_COVERAGE_HEADER) ?? -1;
  return start === -1 ? undefined : code?.slice(start);
}

async function intercept(create: Create, hooks: TransformerHooks): Promise<void> {
  // Jest does not export the class. With nothing to load, this is ready before a transformer that is being made already.
  const prototype = Object.getPrototypeOf(
    await create({transform: [], transformIgnorePatterns: []}),
  ) as object;
  const wrap = (name: string, around: Around): void => {
    const original = required(Reflect.get(prototype, name) as () => never, `ScriptTransformer.${name}`);
    Reflect.set(prototype, name, function (this: ScriptTransformer, ...args: string[]): unknown {
      return around(this, () => Reflect.apply(original, this, args) as never, args);
    });
  };
  wrap('loadTransformers', (_, call) => hooks.aroundLoading(call));
  wrap('requireAndTranspileModule', (transformer, call, [file = '']) =>
    hooks.aroundRequire(transformer, file, call),
  );
  // Native ES modules and untested files take the asynchronous way.
  for (const style of ['', 'Async']) {
    wrap(`transformSource${style}`, (transformer, call, [file = '', source = '', options]) =>
      hooks.aroundWork(transformer, {file, source, options: Object(options) as object}, call),
    );
    wrap(`_getCacheKey${style}`, (transformer, call, [source = '', file = '']) =>
      hooks.aroundWork(transformer, {file, source}, call),
    );
  }
  wrap('_getFileCachePath', (transformer, call, [file = '']) => hooks.cachePathOf(transformer, file, call()));
  wrap('_getFileCachePathAsync', (transformer, call: () => Promise<string>, [file = '']) =>
    call().then(path => hooks.cachePathOf(transformer, file, path)),
  );
}

/** Applies the hooks to every transformer of this process from now on. */
export async function interceptTransformers(hooks: TransformerHooks): Promise<void> {
  const copies = loadedExports(TRANSFORM_MODULE) as {createScriptTransformer: Create}[];
  required(copies[0], 'package @jest/transform');
  await Promise.all(copies.map(({createScriptTransformer}) => intercept(createScriptTransformer, hooks)));
}
