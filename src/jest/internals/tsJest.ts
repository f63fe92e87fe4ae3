// ts-jest's private members, and the few of TypeScript's that say what a file imports.
import type TypeScript from 'typescript';
import type {ScriptTransformer} from './runtime';

type SourceFile = TypeScript.SourceFile & {
  imports?: TypeScript.StringLiteral[];
  moduleAugmentations?: (TypeScript.StringLiteral | TypeScript.Identifier)[];
};

interface Compiler {
  configSet: {rootDir: string; isolatedModules?: boolean};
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
  _configsFor?: unknown;
  _compiler?: {_compilerInstance?: Compiler};
}

/** What TypeScript knows in one process. Files are named as TypeScript names them. */
export interface TypeChecker {
  compiler: object;
  rootDir: string;
  nameOf(path: string): string;
  /** The files of tsconfig.json but the tests, and all that they import. */
  programFiles(): string[];
  /** Whether the file's declarations are seen without an import. */
  isGlobal(file: string): boolean;
  textOf(file: string): string | undefined;
  /** Where each import and reference of a file leads, which may be nowhere. */
  targetsOf(file: string): (string | undefined)[];
}

const IN_COMPILER = /[\\/](typescript|ts-jest)[\\/](lib|dist)[\\/]/;
const READS_A_SOURCE = /getScriptSnapshot|_getFileContentFromCache/;
const CONFIGURATION_FILE = /^(tsconfig.*|package)\.json$/;
const CHECKED_FILE = /\.[cm]?[jt]sx?$/;

const tsJestOf = (transformer: ScriptTransformer, file: string): TsJestTransformer | undefined => {
  const found = transformer._getTransformer?.(file)?.transformer as TsJestTransformer | undefined;
  return found?._configsFor ? found : undefined;
};

export const isTsJest = (transformer: ScriptTransformer, file: string): boolean =>
  tsJestOf(transformer, file) !== undefined;

/**
 * As it starts, the compiler looks at every source file of the project. Only those that a module's types come from count,
 * and the `TypeChecker` tells which they are. `callers` are those of a use of the file system.
 */
export function isCoveredByTypes(kind: string, fileName: string, callers: NodeJS.CallSite[]): boolean {
  if (kind === 'content') return callers.some(caller => READS_A_SOURCE.test(caller.getFunctionName() ?? ''));
  const caller = callers.map(each => each.getFileName() ?? 'node:').find(file => !file.startsWith('node:'));
  return IN_COMPILER.test(caller ?? '') && !CONFIGURATION_FILE.test(fileName);
}

function isGlobal(ts: typeof TypeScript, file: SourceFile): boolean {
  if (file.fileName.endsWith('.json')) return false;
  const reachesOut = (statement: TypeScript.Statement): boolean =>
    ts.isNamespaceExportDeclaration(statement) ||
    (ts.isModuleDeclaration(statement) &&
      (ts.isStringLiteral(statement.name) || statement.name.text === 'global'));
  return !ts.isExternalModule(file) || file.statements.some(reachesOut);
}

/** What a file refers to. One that is not in the program, such as a test file, is scanned as ts-jest does it. */
function referencesOf(
  {_ts: ts, _initialCompilerOptions: options}: Compiler,
  text: string,
  parsed?: SourceFile,
) {
  if (parsed?.imports && parsed.moduleAugmentations) {
    const literals = [
      ...parsed.imports,
      ...parsed.moduleAugmentations.filter(each => ts.isStringLiteral(each)),
    ];
    return {...parsed, specifiers: literals.map(literal => literal.text)};
  }
  const scanned = ts.preProcessFile(text, true, true);
  const jsxSource = /@jsxImportSource\s+(\S+)/.exec(text)?.[1] ?? options.jsxImportSource ?? 'react';
  const implied = [
    ...(options.jsx ? [`${jsxSource}/jsx-runtime`, `${jsxSource}/jsx-dev-runtime`] : []),
    ...(options.importHelpers ? ['tslib'] : []),
  ];
  return {...scanned, specifiers: [...scanned.importedFiles.map(each => each.fileName), ...implied]};
}

function targetsOf(
  compiler: Compiler,
  file: string,
  text: string,
  parsed?: SourceFile,
): (string | undefined)[] {
  const {_ts: ts, _initialCompilerOptions: options, _moduleResolutionHost: host} = compiler;
  const {specifiers, referencedFiles, typeReferenceDirectives} = referencesOf(compiler, text, parsed);
  const mode = compiler._getResolutionMode?.(file);
  return [
    ...specifiers.map(name => compiler._resolveModuleName(name, file, mode).resolvedModule?.resolvedFileName),
    ...referencedFiles.map(({fileName}) => ts.resolveTripleslashReference(fileName, file)),
    ...typeReferenceDirectives.map(
      ({fileName}) =>
        ts.resolveTypeReferenceDirective(fileName, file, options, host).resolvedTypeReferenceDirective
          ?.resolvedFileName,
    ),
  ];
}

/** Undefined unless ts-jest checks this file's types. It throws if ts-jest is not as we know it. */
export function typeCheckerOf(transformer: ScriptTransformer, module: string): TypeChecker | undefined {
  const tsJest = CHECKED_FILE.test(module) ? tsJestOf(transformer, module) : undefined;
  if (!tsJest) return undefined;
  const compiler = tsJest._compiler?._compilerInstance;
  if (compiler?.configSet.isolatedModules) return undefined;
  const program = compiler?.program;
  if (!compiler || !program) throw new Error('used a version of ts-jest whose types cannot be tracked');
  const ts = compiler._ts;
  const parsedOf = (file: string): SourceFile | undefined => program.getSourceFile(file);
  const textOf = (file: string): string | undefined => parsedOf(file)?.text ?? compiler._cachedReadFile(file);
  return {
    compiler,
    rootDir: compiler.configSet.rootDir,
    nameOf: path => path.replaceAll('\\', '/'),
    programFiles: () => program.getSourceFiles().map(file => file.fileName),
    isGlobal: file =>
      isGlobal(ts, parsedOf(file) ?? ts.createSourceFile(file, textOf(file) ?? '', ts.ScriptTarget.Latest)),
    textOf,
    targetsOf: file => targetsOf(compiler, file, textOf(file) ?? '', parsedOf(file)),
  };
}
