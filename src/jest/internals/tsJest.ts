// ts-jest's private members.
import type TypeScript from 'typescript';
import {cached, getOrCreate} from '../../base/records';
import {basename} from '../../io/realFs';
import type {ScriptTransformer} from './runtime';

interface ConfigSet {
  isolatedModules?: boolean;
  compilerModule: typeof TypeScript;
}

interface Compiler {
  configSet: ConfigSet & {cwd: string};
  /** As it was at the start. */
  program?: TypeScript.Program;
  _ts: typeof TypeScript;
  _initialCompilerOptions: TypeScript.CompilerOptions;
  _moduleResolutionHost: TypeScript.ModuleResolutionHost;
  _cachedReadFile(file: string): string | undefined;
  _getResolutionMode?(file: string): unknown;
  _resolveModuleName(
    name: string,
    from: string,
    mode?: unknown,
  ): TypeScript.ResolvedModuleWithFailedLookupLocations;
}

interface TsJestTransformer {
  _configsFor(options: object): unknown;
  _createCompiler(configSet: ConfigSet, sources: unknown): void;
  _compiler?: {_compilerInstance?: Compiler};
}

/** TypeScript takes two copies of a file for one if they have the same `packageId`. */
export type Resolved = Partial<Pick<TypeScript.ResolvedModuleFull, 'resolvedFileName' | 'packageId'>>;

/** How ts-jest has set TypeScript up in one process. Files are named as TypeScript names them. */
export interface TypeChecker {
  ts: typeof TypeScript;
  options: TypeScript.CompilerOptions;
  host: TypeScript.ModuleResolutionHost;
  cwd: string;
  /** It has only its root files if the compiler has not started. */
  program: Pick<TypeScript.Program, 'getRootFileNames'> & Partial<TypeScript.Program>;
  readFile(file: string): string | undefined;
  /** Where each import of a file leads. */
  resolve(specifiers: string[], from: string): (Resolved | undefined)[];
}

const IN_TYPESCRIPT_OR_NODE = /^node:|[\\/]typescript[\\/]lib[\\/]/;
const IN_TS_JEST = /[\\/](ts-jest[\\/]dist|lodash\.memoize)[\\/]/;
const READS_A_SOURCE = /getScriptSnapshot|_getFileContentFromCache/;
/** These run only where types are checked. */
const LOOKS_FOR_TYPES =
  /^(_resolveModuleName|resolveTypeReferenceDirective|getAutomaticTypeDirectiveNames|findSourceFileWorker)$/;
const DEPTH_OF_RESOLVER = 48;
const CONFIGURATION_FILE = /[\\/]tsconfig[^\\/]*\.json$/;
const STANDARD_LIBRARY = /[\\/](lib(\.[\w.]+)?\.d\.ts$|@typescript[\\/]lib-)/;
const CHECKED_FILE = /\.[cm]?[jt]sx?$/;

const tsJestOf = (transformer: ScriptTransformer, file: string): TsJestTransformer | undefined => {
  const found = transformer._getTransformer?.(file)?.transformer as Partial<TsJestTransformer> | undefined;
  return found?._configsFor ? (found as TsJestTransformer) : undefined;
};

export const isTsJest = (transformer: ScriptTransformer, file: string): boolean =>
  tsJestOf(transformer, file) !== undefined;

/**
 * As it starts, the compiler looks at every source file of the project. Only those that a module's types come from count,
 * and the `TypeGraph` tells which they are. Call this during a use of the file system.
 */
export function isCoveredByTypes(
  kind: string,
  path: string,
  findCallers: (maxFrames?: number) => NodeJS.CallSite[],
): boolean {
  if (STANDARD_LIBRARY.test(path)) return false;
  const isPackageJson = basename(path) === 'package.json';
  const callers = findCallers(isPackageJson ? DEPTH_OF_RESOLVER : undefined);
  const isCalledBy = (names: RegExp): boolean =>
    callers.some(caller => names.test(caller.getFunctionName() ?? ''));
  if (isPackageJson) return isCalledBy(LOOKS_FOR_TYPES);
  if (kind === 'content') return isCalledBy(READS_A_SOURCE);
  // An AST transformer may use TypeScript to look for files of its own.
  const files = callers.map(each => each.getFileName() ?? 'node:');
  const asker = files.find(file => !IN_TYPESCRIPT_OR_NODE.test(file));
  const isCompiler = asker ? IN_TS_JEST.test(asker) : files.some(file => !file.startsWith('node:'));
  return isCompiler && !CONFIGURATION_FILE.test(path);
}

const withMembers = <Base extends object>(base: Base, members: object): Base =>
  Object.create(base, Object.getOwnPropertyDescriptors(members)) as Base;

/** ts-jest's compiler with its settings and its resolver, but without TypeScript's language service, which takes seconds to start. */
function unstartedCompilerOf(
  tsJest: TsJestTransformer,
  {_config: config}: ScriptTransformer,
): Compiler | undefined {
  const createLanguageService = (host: TypeScript.LanguageServiceHost) => ({
    getProgram: () => ({getRootFileNames: () => host.getScriptFileNames()}),
  });
  const done = new Error();
  const copy: TsJestTransformer = withMembers(tsJest, {
    _compiler: undefined,
    _createCompiler(configSet: ConfigSet, sources: unknown): void {
      const compilerModule = withMembers(configSet.compilerModule, {createLanguageService});
      tsJest._createCompiler.call(copy, withMembers(configSet, {compilerModule}), sources);
      // ts-jest would go on to keep this compiler for tests.
      throw done;
    },
  });
  try {
    // With a known configuration, it would use a compiler that has read the files earlier.
    copy._configsFor({config: {...config, id: 'unstarted'}, cacheFS: new Map()});
  } catch (error) {
    if (error !== done) throw error;
  }
  return copy._compiler?._compilerInstance;
}

/** A module may export one instance of ts-jest, which then serves every project and every run of watch mode. */
const unstartedCompilersOf = cached<ScriptTransformer, Map<TsJestTransformer, Compiler | undefined>>(
  () => new Map(),
);
const checkers = new WeakMap<Compiler, TypeChecker>();

/**
 * Undefined unless ts-jest checks this file's types. With `isStarted`, call it after the transformer has given a key for the
 * file. It throws if ts-jest is not as we know it.
 */
export function typeCheckerOf(
  transformer: ScriptTransformer,
  module: string,
  {isStarted}: {isStarted: boolean},
): TypeChecker | undefined {
  const tsJest = CHECKED_FILE.test(module) ? tsJestOf(transformer, module) : undefined;
  if (!tsJest) return undefined;
  const compiler = isStarted
    ? tsJest._compiler?._compilerInstance
    : getOrCreate(unstartedCompilersOf(transformer), tsJest, () => unstartedCompilerOf(tsJest, transformer));
  if (compiler?.configSet.isolatedModules) return undefined;
  const program = compiler?.program;
  if (!compiler || !program) throw new Error('used a version of ts-jest whose types cannot be tracked');
  return getOrCreate(checkers, compiler, () => ({
    ts: compiler._ts,
    options: compiler._initialCompilerOptions,
    host: compiler._moduleResolutionHost,
    cwd: compiler.configSet.cwd,
    program,
    readFile: file => compiler._cachedReadFile(file),
    resolve(specifiers, from) {
      const mode = specifiers.length > 0 ? compiler._getResolutionMode?.(from) : undefined;
      return specifiers.map(name => compiler._resolveModuleName(name, from, mode).resolvedModule);
    },
  }));
}
