import os from 'node:os';
import {getOrCreate} from '../../../base/records';
import {basename, dirname, isPackageFile, isWithin, join, resolve} from '../../../io/realFs';
import {packageFileOf} from '../../../reuse/earlyCode';
import {entriesBelow, statsOf} from '../../../reuse/fingerprints';
import type {FileKind, Input, NamedSubject} from '../../../reuse/Input';
import {InputRecorder} from '../../../reuse/InputRecorder';
import type {OwnFiles, Write} from '../../../reuse/OwnFiles';
import type {Listener} from '../../../reuse/watch/Listener';
import {isCoveredByTypes} from '../../internals/tsJest';
import type {TrackingSettings} from '../../protocol/TrackingSettings';
import {callingFiles, framesNow, inPackages, isMappingStack, isOutsideSandbox, isReporters} from './whoCalls';

// Taken before any test can stub it.
const cwd = process.cwd.bind(process);

/** What Jest and its tools keep in the cache directory is neither an input nor a change. */
const CACHE_ENTRY = /^(jest-|haste-map-|perf-cache-|ts-jest)/;
/** What their native code reads is accounted for: Jest's resolver is asked again, and SWC's files are made inputs. */
const JESTS_RESOLVER = inPackages('unrs-resolver');
export const SWC = inPackages('@swc/core|next/dist/build/swc');
const MODULE_FILE = /\.[cm]?[jt]s$/;
const JESTS_RUNTIME = inPackages('jest-runtime|jest-snapshot|@jest/[\\w-]+');

/**
 * Whose work is going on. Under `jest`, it is Jest's or our own, and nothing is recorded. `loader` is Node's own, which loads
 * only code outside the sandbox.
 */
export type Work = 'jest' | 'loader' | 'transformer' | 'tsJest' | 'environment' | 'test';

/** The test file that is running. A process runs one at a time. */
export interface ObservedFile {
  recorder: InputRecorder;
  own: OwnFiles;
  /** True unless Jest's own `node` environment is used. */
  usesEnvironments: boolean;
  /** True for an environment that may hand the tests functions of its own. */
  hasCustomEnvironment: boolean;
  /** May tell that a look at a folder or an entry is Jest's, and not the test file's. */
  isJestLooking?: () => boolean;
}

/**
 * Decides whose input each use is. Code outside the sandbox is loaded once for many test files, and may keep what it has
 * read, so its inputs count for every later file in the process.
 */
export class Observer implements Listener {
  /** Transformers, and all packages outside the sandbox. */
  readonly tools = new InputRecorder();
  /** The project's own files that test environments have used. */
  readonly environments = new InputRecorder();
  file?: ObservedFile;
  settings?: TrackingSettings;
  /** The module that is being transformed. It is an input of the test files that load it, and not of the tools. */
  transformedPath?: string;
  ignoresVariables = false;
  readonly #packageFiles = new Map<string, string | undefined>();
  /** Synchronous work, which nests. */
  readonly #nested: Work[] = [];
  /** Work that is being awaited. Anything may happen meanwhile, and counts as part of it. */
  readonly #awaited: {work: Work}[] = [];

  get work(): Work {
    return this.#nested.at(-1) ?? this.#awaited.at(-1)?.work ?? (this.file ? 'test' : 'jest');
  }

  get isListening(): boolean {
    return this.work !== 'jest';
  }

  get owner(): object | undefined {
    return this.file?.recorder;
  }

  /** True if a test environment has caused the present work. */
  get isForEnvironment(): boolean {
    return this.#awaited.at(-1)?.work === 'environment';
  }

  enter(work: Work): void {
    this.#nested.push(work);
  }

  leave(): void {
    this.#nested.pop();
  }

  during<Result>(work: Work, call: () => Result): Result {
    this.enter(work);
    try {
      return call();
    } finally {
      this.leave();
    }
  }

  whileIgnoringVariables<Result>(call: () => Result): Result {
    const {ignoresVariables} = this;
    this.ignoresVariables = true;
    try {
      return call();
    } finally {
      this.ignoresVariables = ignoresVariables;
    }
  }

  /** The work lasts until the returned function is called. */
  begin(work: Work): () => void {
    const awaited = {work};
    this.#awaited.push(awaited);
    return () => {
      if (this.#awaited.includes(awaited)) this.#awaited.splice(this.#awaited.indexOf(awaited), 1);
    };
  }

  awaiting<Result>(work: Work, call: () => Promise<Result>): Promise<Result> {
    const end = this.begin(work);
    return call().finally(end);
  }

  /** Ends what the last test file has left waiting, such as an event that its environment never answered. */
  endFile(): void {
    this.file = undefined;
    this.#awaited.length = 0;
  }

  read(kind: FileKind, givenPath: string): void {
    this.#quietly(work => {
      const path = this.#locate(givenPath);
      if (!path || path === this.transformedPath) return;
      if (this.file?.own.has(path)) return kind === 'tree' ? this.#listBehindLinks(work, path) : undefined;
      if (work === 'tsJest' && isCoveredByTypes(kind, basename(path), framesNow())) return;
      if (work === 'test' && kind !== 'content' && this.file?.isJestLooking?.()) return;
      const recorder = this.#recorderOfReads(work, path);
      if (recorder === this.file?.recorder) return recorder?.use({kind, path});
      const isOfPackage = isPackageFile(path);
      // The frames are those of one test file, which must not become an input of the later ones.
      if (!isOfPackage && !recorder?.has({kind, path}) && isMappingStack()) return;
      recorder?.use({kind, path});
      // Where `require` finds a package is an input by itself.
      if (kind === 'content' && !(isOfPackage && work === 'loader')) this.#notePackageOf(path, recorder);
    });
  }

  readAllBelow(path: string): void {
    this.read('content', path);
    this.#quietly(work => {
      if (!statsOf(path)?.isDirectory()) return;
      const paths = [...entriesBelow(path)].map(name => join(path, name));
      this.during(work, () => {
        this.read('tree', path);
        for (const inner of paths) this.read('content', inner);
      });
    });
  }

  readTimes(inode: number): void {
    this.#quietly(work => {
      if (work === 'test' && this.file?.isJestLooking?.()) return;
      // A tool looks at the times only to see whether what it has kept of the file is still good.
      const isTool = work !== 'test' && work !== 'environment';
      for (const recorder of isTool ? [this.tools] : [this.file?.recorder, this.environments]) {
        for (const path of recorder?.pathsOf(inode) ?? []) {
          recorder?.use({kind: isTool ? 'content' : 'times', path});
        }
      }
    });
  }

  /** `fingerprint` serves only the cache of transforms. For the store, the main process puts in its own. */
  readNamed(subject: NamedSubject, fingerprint: () => string = () => ''): void {
    this.#quietly(work => {
      const recorder = this.#recorderOfReads(work);
      recorder?.add({...subject, fingerprint: recorder === this.tools ? fingerprint() : ''});
    });
  }

  /** For an input that comes with its fingerprint. */
  add(input: Input & {path: string}): void {
    this.#recorderOf(this.work, input.path)?.add(input);
  }

  write(givenPath: string, how: Write): void {
    this.#quietly(() => {
      const path = resolve(cwd(), givenPath);
      if (this.#isIgnored(path) || (!this.file?.own.has(path) && isReporters(callingFiles()[0]))) return;
      this.file?.own.write(path, how);
    });
  }

  madeUnique(path: string): void {
    this.#quietly(() => this.file?.own.madeUnique(resolve(cwd(), path)));
  }

  refuse(what: string): void {
    this.file?.recorder.refuse(what);
  }

  loseTrack(what: string): void {
    this.#quietly(work => {
      const files = callingFiles();
      const isOfTransformer =
        this.transformedPath !== undefined || this.#awaited.at(-1)?.work === 'transformer';
      const isKnown =
        work !== 'test' &&
        files.some(file => JESTS_RESOLVER.test(file) || (isOfTransformer && SWC.test(file)));
      if (!isKnown && !isReporters(files[0])) this.#recorderOf(work)?.loseTrack(what);
    });
  }

  /** A folder of the test file's own may have links to others. */
  #listBehindLinks(work: Work, folder: string): void {
    if (!statsOf(folder)?.isDirectory()) return;
    for (const name of entriesBelow(folder)) {
      const path = join(folder, name);
      if (statsOf(path)?.isDirectory()) this.during(work, () => this.read('listing', path));
    }
  }

  /** Where an ES module's imports lead cannot be observed, but it depends on this file. */
  #notePackageOf(module: string, recorder?: InputRecorder): void {
    const path =
      MODULE_FILE.test(module) &&
      getOrCreate(this.#packageFiles, dirname(module), () => packageFileOf(module));
    if (path && !recorder?.has({kind: 'content', path})) recorder?.use({kind: 'content', path});
  }

  /** Our own use of `fs` is not recorded, and no fault of ours reaches the caller. */
  #quietly(note: (work: Work) => void): void {
    const {work} = this;
    this.during('jest', () => (this.#recorderOf(work) ?? this.tools).attempt(() => note(work)));
  }

  #recorderOf(work: Work, path?: string): InputRecorder | undefined {
    if (work === 'test') return this.file?.recorder;
    const isTransforming = this.transformedPath !== undefined;
    // Environments share packages, and only the first to load one is seen to.
    const isOfPackage = path !== undefined && isPackageFile(path);
    return this.isForEnvironment && !isTransforming && !isOfPackage ? this.environments : this.tools;
  }

  /** A test may call a function of its environment, which reads something only the first time. */
  #recorderOfReads(work: Work, path?: string): InputRecorder | undefined {
    if (work !== 'test' || !this.file?.hasCustomEnvironment) return this.#recorderOf(work, path);
    const [caller] = callingFiles();
    const isEnvironments = caller !== undefined && isOutsideSandbox(caller) && !JESTS_RUNTIME.test(caller);
    return isEnvironments ? this.environments : this.file.recorder;
  }

  /** Undefined for a path that is no input. */
  #locate(givenPath: string): string | undefined {
    const given = resolve(cwd(), givenPath);
    const path = this.file?.own.follow(given) ?? given;
    return this.#isIgnored(path) ? undefined : path;
  }

  #isIgnored(path: string): boolean {
    const cache = this.settings?.cacheDirectory;
    if (path === os.devNull || path === cache) return true;
    return cache !== undefined && isWithin(cache, path) && CACHE_ENTRY.test(path.slice(cache.length + 1));
  }
}
