import {cached, getOrCreate} from '../../../base/records';
import {dirname, readBytes} from '../../../io/realFs';
import {ChangedError} from '../../../reuse/fingerprints';
import {keyOf, type ImportSubject, type Input} from '../../../reuse/Input';
import {watchedResolver, type ResolveOptions, type Resolver} from '../../internals/moduleLoading';
import {importFingerprint, resolveImport} from '../../protocol/imports';
import {isSameSource} from '../../protocol/TypeGraph';
import type {ObservedFile, Observer} from './Observer';
import {framesNow} from './whoCalls';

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
    if (own.has(path) || recorder.has(subject)) return;
    this.#observer.during('jest', () =>
      recorder.attempt(() => {
        recorder.use(subject);
        if (source !== undefined && !isSameSource(source, readBytes(path).toString())) {
          throw new ChangedError(path);
        }
      }),
    );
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
          input: {...subject, fingerprint: importFingerprint(subject, targets)},
          key: keyOf(subject),
          target: targets.module,
        };
      },
    );
    const {recorder, own} = this.#file;
    if (target === null) this.#file.isJestLooking = isExplainingFailedImport;
    // Node opens an add-on only for the first test file that loads it.
    if (target?.endsWith('.node')) recorder.loseTrack('loaded a native add-on');
    if (!own.has(target ?? folder)) recorder.add(input, key);
  }
}
