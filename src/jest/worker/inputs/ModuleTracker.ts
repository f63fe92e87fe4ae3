import vm from 'node:vm';
import {cached, getOrCreate} from '../../../base/records';
import {dirname, join, readBytes} from '../../../io/realFs';
import {ChangedError, statsOf} from '../../../reuse/fingerprints';
import {keyOf, type ImportSubject, type Input} from '../../../reuse/Input';
import {watchedResolver, type ResolveOptions, type Resolver} from '../../internals/moduleLoading';
import {importFingerprint, resolveImport} from '../../protocol/imports';
import {isSameSource} from '../../protocol/TypeGraph';
import type {ObservedFile, Observer} from './Observer';
import {framesNow} from './whoCalls';

const HAS_ES_MODULES = 'SourceTextModule' in vm;

/** For its message about a module that is missing, Jest lists the folder. Every new file there would cause a rerun. */
const isExplainingFailedImport = (): boolean =>
  framesNow().some(frame => frame.getFunctionName()?.endsWith('findSiblingsWithFileExtension'));

interface KnownImport {
  input: Input;
  key: string;
  target: string | null;
}

/** A resolver's answers are as steady as its own cache, so they are kept for as long as it lives. */
const importsOf = cached<Resolver, Map<string, KnownImport>>(() => new Map<string, KnownImport>());

/** Records which modules a test file loads, and how each import was resolved. */
export class ModuleTracker {
  /** Jest's runtime gets this in place of the real resolver. */
  readonly resolver: Resolver;
  readonly #observer: Observer;
  readonly #file: ObservedFile;
  readonly #realResolver: Resolver;
  readonly #optionKeys = new WeakMap<object, string>();
  readonly #scopeFiles = new Set<string>();
  #usualOptions?: ResolveOptions;

  constructor(observer: Observer, file: ObservedFile, resolver: Resolver) {
    this.#observer = observer;
    this.#file = file;
    this.#realResolver = resolver;
    // What the resolver asks of the file system is not recorded, because its answer is.
    this.resolver = watchedResolver(resolver, ({folder, from, specifier, options}, resolve) =>
      observer.during('jest', () => {
        file.recorder.attempt(() => this.#noteImport(folder ?? dirname(from ?? ''), specifier, options));
        return resolve();
      }),
    );
  }

  /** Jest may have the source from before tracking began, or from a transformer that has read it. */
  noteModule(path: string, source?: string): void {
    const {recorder, own} = this.#file;
    const subject = {kind: 'content', path} as const;
    if (own.has(path)) return;
    this.#observer.during('jest', () =>
      recorder.attempt(() => {
        if (HAS_ES_MODULES) this.#noteScopeOf(path);
        if (recorder.has(subject)) return;
        recorder.use(subject);
        if (source !== undefined && !isSameSource(source, readBytes(path).toString())) {
          throw new ChangedError(path);
        }
      }),
    );
  }

  /** The nearest package.json says whether a module is an ES module. Jest reads that only once in each process. */
  #noteScopeOf(module: string): void {
    const {recorder, own} = this.#file;
    for (let path = module; dirname(path) !== path; path = dirname(path)) {
      const subject = {kind: 'content', path: join(dirname(path), 'package.json')} as const;
      if (this.#scopeFiles.has(subject.path) || own.has(subject.path)) return;
      this.#scopeFiles.add(subject.path);
      recorder.use(subject);
      if (statsOf(subject.path)) return;
    }
  }

  #noteImport(folder: string, specifier: unknown, givenOptions?: ResolveOptions): void {
    if (typeof specifier !== 'string' || !specifier) return;
    // Jest 29 leaves the options out of some calls.
    const options = givenOptions ?? this.#usualOptions;
    if (!options?.paths) this.#usualOptions = options;
    const optionsKey = options && getOrCreate(this.#optionKeys, options, () => JSON.stringify(options));
    const {input, key, target} = getOrCreate(
      importsOf(this.#realResolver),
      `${folder}\0${specifier}\0${optionsKey}`,
      () => {
        const subject: ImportSubject = {kind: 'import', path: folder, name: specifier, options};
        const targets = resolveImport(this.#realResolver, subject);
        return {
          input: {...subject, fingerprint: importFingerprint(targets)},
          key: keyOf(subject),
          target: targets.module,
        };
      },
    );
    const {recorder, own} = this.#file;
    if (target === null) this.#file.isJestLooking = isExplainingFailedImport;
    // Node opens an add-on only for the first test file that loads it.
    if (target?.endsWith('.node')) this.#observer.noteAddOn(target, recorder);
    if (!own.has(target ?? folder)) recorder.add(input, key);
    // The folder will be gone when the import is checked, and what it looked for may lie outside.
    else if (target === null) recorder.refuse('wrote a module whose import failed');
  }
}
