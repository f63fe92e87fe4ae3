import {cached, getOrCreate} from '../../../base/records';
import {basename, dirname, join} from '../../../io/realFs';
import {statsOf} from '../../../reuse/fingerprints';
import {inputLine} from '../../../reuse/Input';
import {isPackageFile, type InputRecorder} from '../../../reuse/InputRecorder';
import type {ResolveOptions, Resolver} from '../../internals/moduleLoading';
import type {ScriptTransformer} from '../../internals/runtime';
import {resolveImport, transformOf, type Import} from '../../protocol/moduleFingerprints';

// Taken before any test can fake it.
const {now} = Date;

export const NATIVE_ADD_ON = 'it loaded a native add-on';
/** These reach files without `fs`. */
const NATIVE_MODULE = /\.node$|^(node:)?(sqlite|wasi)$/;

/** For its message about a module that is missing, Jest lists the folder. Every new file there would cause a rerun. */
const isExplainingFailedImport = (): boolean =>
  new Error().stack?.includes('findSiblingsWithFileExtension') ?? false;

interface KnownImport {
  line: string;
  target: string | null;
}

/** A resolver's answers are as steady as its own cache, so they are kept for as long as it lives. */
const importsOf = cached<Resolver, Map<string, KnownImport>>(() => new Map<string, KnownImport>());
/** Jest keeps one result for each version of a file. The transformer's key is that of the time when it was made. */
const transformsByResult = new WeakMap<object, {lines: string[]; checksTypes: boolean}>();

/** Records which modules a test file loads, how each import was resolved, and what each transform depends on. */
export class ModuleTracker {
  /** Jest's runtime gets this in place of the real resolver. */
  readonly resolver: Resolver;
  readonly #recorder: InputRecorder;
  readonly #realResolver: Resolver;
  readonly #transformer: ScriptTransformer;
  readonly #startTime = now();
  readonly #resultsByFile = new Map<string, object>();
  readonly #transformsByFile = new Map<string, ReturnType<typeof transformOf>>();
  readonly #optionKeys = new WeakMap<object, string>();
  #usualOptions?: ResolveOptions;

  constructor(recorder: InputRecorder, resolver: Resolver, transformer: ScriptTransformer) {
    this.#recorder = recorder;
    this.#realResolver = resolver;
    this.#transformer = transformer;
    this.resolver = Object.create(resolver) as Resolver;
    this.#watch(this.resolver, resolver, 'resolveModule', ([from, name, options]) =>
      this.#noteImport(dirname(from as string), name, options),
    );
    this.#watch(this.resolver, resolver, 'getMockModule', ([from, name, options]) =>
      this.#noteImport(dirname(from as string), name, options),
    );
    this.#watch(this.resolver, resolver, 'resolveStubModuleName', () => undefined);
    this.#watch(this.resolver, resolver, 'getModuleID', ([, from, name, options]) =>
      this.#noteImport(dirname(from as string), name, options),
    );
    this.#watch(this.resolver, resolver, 'resolveModuleFromDirIfExists', ([folder, name, options]) =>
      this.#noteImport(folder as string, name, options),
    );
    for (const method of ['transform', 'transformJson']) {
      this.#watch(transformer, transformer, method, ([file]) => {
        recorder.readCode(file as string);
        return result =>
          this.#resultsByFile.set(file as string, method === 'transform' ? (result as object) : {});
      });
    }
  }

  noteAutomaticMock(from: string, specifier: string): void {
    const target = this.#importOf(dirname(from), specifier)?.target;
    if (target) this.#recorder.read('entry', join(dirname(target), '__mocks__', basename(target)));
  }

  /** Asking a transformer takes time and files, which a test could notice, so it waits for the end. Returns whether types were checked. */
  noteTransforms(): boolean {
    let checksTypes = false;
    for (const [file, result] of this.#resultsByFile) {
      if (this.#recorder.isOwn(file)) continue;
      if (!transformsByResult.has(result)) transformsByResult.set(result, this.#transformInputsOf(file));
      const known = transformsByResult.get(result);
      known?.lines.forEach(line => this.#recorder.lines.add(line));
      checksTypes ||= known?.checksTypes ?? false;
    }
    return checksTypes;
  }

  /** A file that has only types is never loaded, and may import further types. */
  #transformInputsOf(file: string): {lines: string[]; checksTypes: boolean} {
    const files = new Set([file]);
    const lines: string[] = [];
    let checksTypes = false;
    for (const each of files) {
      const {fingerprint, otherFiles} = getOrCreate(this.#transformsByFile, each, () =>
        transformOf(this.#transformer, each),
      );
      if (fingerprint) lines.push(inputLine('transform', each, fingerprint));
      for (const other of otherFiles) {
        if ((statsOf(other)?.ctimeMs ?? 0) > this.#startTime) {
          throw new Error(`${other} changed while it ran`);
        }
        if (!isPackageFile(other)) files.add(other);
        checksTypes = true;
      }
    }
    return {lines, checksTypes};
  }

  /** What the method asks of the file system is not recorded, because its answer is. */
  #watch(
    facade: object,
    owner: object,
    method: string,
    note: (args: unknown[]) => ((result: unknown) => unknown) | void,
  ): void {
    const original = Reflect.get(owner, method) as (...args: unknown[]) => unknown;
    const recorder = this.#recorder;
    Reflect.set(facade, method, (...args: unknown[]): unknown => {
      const onResult = note(args);
      recorder.pauses++;
      try {
        const result = Reflect.apply(original, owner, args);
        onResult?.(result);
        return result;
      } finally {
        recorder.pauses--;
      }
    });
  }

  #noteImport(folder: string, specifier: unknown, options: unknown): void {
    if (typeof specifier !== 'string' || !specifier) return;
    const known = this.#importOf(folder, specifier, options as ResolveOptions | undefined);
    if (!known) return;
    if (known.target === null) this.#recorder.isJestLooking = isExplainingFailedImport;
    if (NATIVE_MODULE.test(known.target ?? specifier)) this.#recorder.refuse(NATIVE_ADD_ON);
    if (!this.#recorder.isOwn(known.target ?? folder)) this.#recorder.lines.add(known.line);
  }

  /** Jest 29 leaves the options out of some calls. */
  #importOf(folder: string, specifier: string, options = this.#usualOptions): KnownImport | undefined {
    if (!options?.paths) this.#usualOptions = options;
    const optionsKey = options && getOrCreate(this.#optionKeys, options, () => JSON.stringify(options));
    const key = `${folder}\0${specifier}\0${optionsKey}`;
    const imports = importsOf(this.#realResolver);
    if (!imports.has(key)) {
      this.#recorder.quietly(() => {
        const subject: Import = [folder, specifier, options];
        const targets = resolveImport(this.#realResolver, subject);
        imports.set(key, {
          line: inputLine('import', JSON.stringify(subject), JSON.stringify(targets)),
          target: targets[0] ?? null,
        });
      });
    }
    return imports.get(key);
  }
}
