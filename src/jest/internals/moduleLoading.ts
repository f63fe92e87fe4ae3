// How Jest finds and transforms modules, for the runner.
import {createRequire} from 'node:module';
import type {Test, TestContext} from '@jest/reporters';
import type {Config} from '@jest/types';
import type {Runtime, ScriptTransformer} from './runtime';

export interface ResolveOptions {
  conditions?: string[];
  paths?: string[];
}

export type Resolver = TestContext['resolver'];

/** The arguments are the same in Jest 29 and 30. */
export type RuntimeArguments = [
  config: Config.ProjectConfig,
  environment: Runtime['_environment'],
  resolver: Resolver,
  transformer: ScriptTransformer,
  sources: Map<string, string>,
  coverageOptions: Pick<Config.GlobalConfig, 'collectCoverage' | 'coverageProvider'>,
  testPath: string,
  /** From Jest 29.2. */
  globalConfig?: Config.GlobalConfig,
];

export interface RuntimeClass {
  new (...args: RuntimeArguments): Runtime;
  createResolver(config: Config.ProjectConfig, moduleMap: Test['context']['moduleMap']): Resolver;
}

/** The class that a module of Jest's would use. */
export const runtimeClassFor = (jestsModule: string): RuntimeClass =>
  (createRequire(jestsModule)('jest-runtime') as {default: RuntimeClass}).default;

/** A question to a resolver. It names the importing file, or else its folder. */
export interface Resolution {
  from?: string;
  folder?: string;
  specifier: unknown;
  options?: ResolveOptions;
}

const fromFile = ([from, specifier, options]: unknown[]) => ({from, specifier, options});

const QUESTIONS: Record<string, (args: unknown[]) => object> = {
  resolveModule: fromFile,
  getMockModule: fromFile,
  resolveStubModuleName: fromFile,
  getModuleID: ([, ...rest]) => fromFile(rest),
  resolveModuleFromDirIfExists: ([folder, specifier, options]) => ({folder, specifier, options}),
};

/** A resolver that leaves the real one as it is. `around` gets each question, and returns the real one's answer. */
export function watchedResolver(
  resolver: Resolver,
  around: (resolution: Resolution, resolve: () => unknown) => unknown,
): Resolver {
  const watched = Object.create(resolver) as Resolver;
  for (const [name, describe] of Object.entries(QUESTIONS)) {
    for (const method of [name, `${name}Async`].filter(each => each in resolver)) {
      const original = Reflect.get(resolver, method) as (...args: unknown[]) => unknown;
      Reflect.set(watched, method, (...args: unknown[]) =>
        around(describe(args) as Resolution, () => Reflect.apply(original, resolver, args)),
      );
    }
  }
  return watched;
}

/** `around` loads each of the modules that Jest puts into the sandbox for itself. No code of the user's runs meanwhile. */
export function duringOwnModules(runtime: Runtime, around: (load: () => unknown) => unknown): void {
  const load = runtime.requireInternalModule.bind(runtime);
  runtime.requireInternalModule = (...args) => around(() => load(...args));
}
