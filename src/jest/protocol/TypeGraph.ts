// ts-jest checks each module against types that no test loads. The worker records their fingerprint, and the runner works it
// out again in the same way, but without the compiler.
import type {Config} from '@jest/types';
import {getOrCreate} from '../../base/records';
import {dirname} from '../../io/realFs';
import type {Checkout} from '../../reuse/Checkout';
import {ChangedError} from '../../reuse/fingerprints';
import {createHash, shortHash} from '../../reuse/Input';
import type {Resolved, TypeChecker} from '../internals/tsJest';
import {JAVASCRIPT_FILE, jsxRuntimesOf, outlineOf, type TypeOutline} from './typeOutline';

const TYPESCRIPT_FILE = /\.[cm]?tsx?$/;
const DECLARATION_FILE = /\.d\.[cm]?ts$/;

/** TypeScript has renamed this value. */
const NODE_10_RESOLUTION = 2;

/** Jest drops a first line with `#!`, and TypeScript a byte order mark. */
const withoutStart = (source: string): string => source.replace(/^\uFEFF?(#!.*)?/, '');

export const isSameSource = (a: string, b: string): boolean => a === b || withoutStart(a) === withoutStart(b);

const nameOf = (path: string): string => path.replaceAll('\\', '/');

const filesOf = (targets: (Resolved | undefined)[]): string[] =>
  targets.flatMap(target => target?.resolvedFileName ?? []);

interface Node {
  /** Stands for the file's path, its text, its kind of module, and where each of its imports leads. */
  hash: bigint;
  isGlobal: boolean;
  imported: string[];
}

/** The outlines that are known, by file. Making one means parsing the file. */
export interface Outlines {
  get(file: string): TypeOutline | undefined;
  set(file: string, outline: TypeOutline): unknown;
}

/** The files that TypeScript reads, with the text that it has read, and which of them refer to which. */
export class TypeGraph {
  readonly #checker: TypeChecker;
  readonly #checkout: Checkout;
  readonly #outlines: Outlines;
  readonly #nodes = new Map<string, Node>();
  readonly #moduleTypes = new Map<string, unknown>();
  /** Every module is checked against these: the files that declare globals, and all that they import. */
  readonly #global: Set<string>;
  readonly #globalHash: bigint;

  constructor(checker: TypeChecker, project: Config.ProjectConfig, checkout: Checkout, outlines: Outlines) {
    this.#checker = checker;
    this.#checkout = checkout;
    this.#outlines = outlines;
    const {ts, options, host, program, cwd} = checker;
    const configFolder = typeof options.configFilePath === 'string' ? dirname(options.configFilePath) : cwd;
    // The setup files join TypeScript's program before any test file does.
    const setupFiles = [...project.setupFiles, ...project.setupFilesAfterEnv].filter(file =>
      TYPESCRIPT_FILE.test(file),
    );
    const automaticTypes = filesOf(
      this.#resolveTypes(
        ts.getAutomaticTypeDirectiveNames(options, host),
        `${nameOf(configFolder)}/__inferred type names__.ts`,
      ),
    );
    const seenByAll = this.#reachedFrom(
      [...program.getRootFileNames(), ...setupFiles, ...automaticTypes].map(nameOf),
    );
    const unknown = program
      .getSourceFiles?.()
      .find(source => !seenByAll.has(source.fileName) && !program.isSourceFileDefaultLibrary?.(source));
    if (unknown) throw new Error(`checked types against ${unknown.fileName} for a reason that is not known`);
    this.#global = this.#reachedFrom([...seenByAll].filter(file => this.#nodeOf(file).isGlobal));
    this.#globalHash = this.#sumOf(this.#global);
  }

  fingerprintOf(module: string): string {
    const reached = this.#reachedFrom([nameOf(module)], this.#global);
    return shortHash(`${this.#globalHash} ${this.#sumOf(reached)}`);
  }

  /**
   * The files that declare globals and join TypeScript's program with this module, with all that they import. Each later
   * module in the process is checked against them.
   */
  globalsAddedBy(module: string): Set<string> {
    const reached = [...this.#reachedFrom([nameOf(module)], this.#global)];
    const globals = reached.filter(file => this.#nodeOf(file).isGlobal);
    return this.#reachedFrom(globals, this.#global);
  }

  /** A transform of other text changes what TypeScript has in memory, and so may change the types of any module. */
  requireSameSource(module: string, source: string): void {
    if (!isSameSource(source, this.#textOf(nameOf(module)) ?? '')) throw new ChangedError(module);
  }

  #reachedFrom(starts: string[], known?: ReadonlySet<string>): Set<string> {
    const reached = new Set(starts.filter(file => !known?.has(file)));
    for (const file of reached) {
      for (const imported of this.#nodeOf(file).imported) if (!known?.has(imported)) reached.add(imported);
    }
    return reached;
  }

  /** A sum does not depend on the order. */
  #sumOf(files: Iterable<string>): bigint {
    let sum = 0n;
    for (const file of files) sum += this.#nodeOf(file).hash;
    return sum;
  }

  #nodeOf(file: string): Node {
    return getOrCreate(this.#nodes, file, () => {
      const outline = this.#outlineOf(file);
      const targets = outline ? this.#targetsOf(outline) : [];
      const places = targets.map(target => [target?.resolvedFileName, target?.packageId]);
      const described = this.#checkout.portable([
        file,
        outline?.hash,
        this.#moduleTypeIn(dirname(file)),
        places,
      ]);
      return {
        hash: BigInt(`0x${createHash('sha1').update(described).digest('hex')}`),
        isGlobal: outline?.isGlobal ?? false,
        imported: filesOf(targets),
      };
    });
  }

  /** The `type` in the nearest package.json. */
  #moduleTypeIn(folder: string): unknown {
    return getOrCreate(this.#moduleTypes, folder, () => {
      const text = this.#checker.readFile(`${nameOf(folder)}/package.json`);
      if (text !== undefined) return (JSON.parse(text) as {type?: unknown}).type ?? null;
      return dirname(folder) === folder ? null : this.#moduleTypeIn(dirname(folder));
    });
  }

  #textOf(file: string): string | undefined {
    return this.#checker.program.getSourceFile?.(file)?.text ?? this.#checker.readFile(file);
  }

  /** Undefined for a file that TypeScript does not read. */
  #outlineOf(file: string): TypeOutline | undefined {
    const {ts, options, program} = this.#checker;
    const readsJavaScript =
      (options.allowJs ?? options.checkJs) &&
      (options.maxNodeModuleJsDepth || !file.includes('/node_modules/'));
    const text = JAVASCRIPT_FILE.test(file) && !readsJavaScript ? undefined : this.#textOf(file);
    if (text === undefined) return undefined;
    const hash = shortHash(ts.version + text);
    const known = this.#outlines.get(file);
    if (known?.hash === hash) return known;
    const source = program.getSourceFile?.(file) ?? ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
    const outline = {file, hash, ...outlineOf(ts, source)};
    this.#outlines.set(file, outline);
    return outline;
  }

  /** Where each import and reference of a file leads, which may be nowhere. */
  #targetsOf({file, imports, referencedPaths, referencedTypes}: TypeOutline): (Resolved | undefined)[] {
    const {ts, options} = this.#checker;
    const implied = [
      ...(options.jsx ? jsxRuntimesOf(options.jsxImportSource ?? 'react') : []),
      ...(options.importHelpers ? ['tslib'] : []),
    ];
    return [
      ...this.#checker.resolve(DECLARATION_FILE.test(file) ? imports : [...imports, ...implied], file),
      ...referencedPaths.flatMap(path => {
        const target = ts.resolveTripleslashReference(path, file);
        const ends = TYPESCRIPT_FILE.test(target) ? [''] : ['', '.ts', '.tsx', '.d.ts'];
        return ends.map(end => ({resolvedFileName: target + end}));
      }),
      ...this.#resolveTypes(referencedTypes, file),
    ];
  }

  /** A package may have other types for `import` than for `require`, or for the older rules that ts-jest may impose. All count. */
  #resolveTypes(names: string[], from: string): (Resolved | undefined)[] {
    const {ts, options, host} = this.#checker;
    const ways = [
      [options, undefined],
      [options, ts.ModuleKind.CommonJS],
      [options, ts.ModuleKind.ESNext],
      [{...options, moduleResolution: NODE_10_RESOLUTION}, undefined],
    ] as const;
    return names.flatMap(name =>
      ways.map(
        ([each, mode]) =>
          ts.resolveTypeReferenceDirective(name, from, each, host, undefined, undefined, mode)
            .resolvedTypeReferenceDirective,
      ),
    );
  }
}
