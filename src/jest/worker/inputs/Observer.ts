import os from 'node:os';
import {getOrCreate} from '../../../base/records';
import {dirname, isPackageFile, isWithin, join, resolve} from '../../../io/realFs';
import {entriesBelow, statsOf} from '../../../reuse/fingerprints';
import type {FileKind, NamedSubject, PathInput} from '../../../reuse/Input';
import {InputRecorder} from '../../../reuse/InputRecorder';
import type {OwnFiles, Write} from '../../../reuse/OwnFiles';
import {packageFileOf, packageOfAddOn, VisiblePackages} from '../../../reuse/packages';
import type {Listener} from '../../../reuse/watch/Listener';
import {isCoveredByTypes} from '../../internals/tsJest';
import {JESTS_RESOLVER, SERVES_TEST_FILE, SWC} from '../../protocol/knownPackages';
import type {TrackingSettings} from '../../protocol/TrackingSettings';
import {
  callingFiles,
  framesNow,
  isCalledByJest,
  isMappingStack,
  isOutsideSandbox,
  isReporters,
} from './whoCalls';
import {WorkStack, type Work} from './WorkStack';

// Taken before any test can stub it.
const cwd = process.cwd.bind(process);

/** What Jest and its tools keep in the cache directory is neither an input nor a change. */
const CACHE_ENTRY = /^(jest-|haste-map-|perf-cache-|ts-jest)/;
const MODULE_FILE = /\.[cm]?[jt]s$/;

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
  /** Hears of each file whose content is read while its code runs. */
  onRead?: (path: string) => void;
  onEnd?: () => void;
}

/**
 * Decides whose input each use is. Code outside the sandbox is loaded once for many test files, and may keep what it has
 * read, so its inputs count for every later file in the process.
 */
export class Observer extends WorkStack implements Listener {
  /** Transformers, and all packages outside the sandbox. */
  readonly tools = new InputRecorder();
  /** The project's own files that test environments have used. */
  readonly environments = new InputRecorder();
  file?: ObservedFile;
  settings?: TrackingSettings;
  /** The modules that are being transformed. Each is an input of the test files that load it, and not of the tools. */
  readonly transformedPaths = new Set<string>();
  ignoresVariables = false;
  readonly #packageFiles = new Map<string, string | undefined>();
  readonly #visiblePackages = new VisiblePackages();

  get work(): Work {
    return this.innermost ?? (this.file ? 'test' : 'jest');
  }

  get isListening(): boolean {
    return this.work !== 'jest';
  }

  get owner(): object | undefined {
    return this.file?.recorder;
  }

  /** True if a test environment has caused the present work. */
  get isForEnvironment(): boolean {
    return this.awaited === 'environment';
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

  /** Ends what the last test file has left waiting, such as an event that its environment never answered. */
  endFile(): void {
    this.file?.onEnd?.();
    this.file = undefined;
    this.transformedPaths.clear();
    this.abandonAwaited();
  }

  read(kind: FileKind, givenPath: string): void {
    this.#quietly(work => {
      const path = this.#locate(givenPath);
      if (!path) return;
      // A transformer that reads the module itself may keep it for another.
      if (this.transformedPaths.has(path) && (kind !== 'content' || isCalledByJest())) return;
      if (this.file?.own.has(path)) return kind === 'tree' ? this.#listBehindLinks(work, path) : undefined;
      if (work === 'tsJest' && isCoveredByTypes(kind, path, framesNow)) return;
      if (work === 'test' && kind !== 'content' && this.file?.isJestLooking?.()) return;
      const recorder = this.#recorderOfReads(work, path);
      if (recorder === this.file?.recorder) {
        if (kind === 'content') this.file?.onRead?.(path);
        return recorder?.use({kind, path});
      }
      const isOfPackage = isPackageFile(path);
      // The frames are those of one test file, which must not become an input of the later ones.
      if (!isOfPackage && !recorder?.has({kind, path}) && isMappingStack()) return;
      recorder?.use({kind, path});
      if (kind !== 'content' || !MODULE_FILE.test(path)) return;
      for (const input of this.#visiblePackages.newFrom(path)) this.tools.add(input);
      // Where `require` finds a package is an input by itself.
      if (!(isOfPackage && work === 'loader')) this.#notePackageOf(path, recorder);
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
      const use = (kind: FileKind, recorders: (InputRecorder | undefined)[]): void => {
        for (const recorder of recorders) {
          for (const path of recorder?.pathsOf(inode) ?? []) recorder?.use({kind, path});
        }
      };
      if (work === 'test' || work === 'environment') {
        return use('times', [this.file?.recorder, this.environments]);
      }
      // A test goes on while the transform of an ES module is awaited.
      const isReadByTest =
        this.transformedPaths.size > 0 && !isOutsideSandbox(callingFiles()[0] ?? __filename);
      // A tool looks at the times only to see whether what it has kept of the file is still good.
      return isReadByTest ? use('times', [this.file?.recorder, this.tools]) : use('content', [this.tools]);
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
  add(input: PathInput): void {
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
    this.#quietly(work => this.#recorderToBlame(work)?.loseTrack(what));
  }

  loadAddOn(path: string): void {
    this.#quietly(work => this.noteAddOn(path, this.#recorderToBlame(work)));
  }

  noteAddOn(path: string, recorder?: InputRecorder): void {
    const name = packageOfAddOn(path);
    if (name && this.settings?.trustAddOns?.includes(name)) recorder?.use({kind: 'content', path});
    else recorder?.refuseAddOn(name);
  }

  /** Undefined if what the caller does unobserved is accounted for. */
  #recorderToBlame(work: Work): InputRecorder | undefined {
    const files = callingFiles();
    const isOfTransformer = this.transformedPaths.size > 0 || this.awaited === 'transformer';
    const isKnown =
      work !== 'test' && files.some(file => JESTS_RESOLVER.test(file) || (isOfTransformer && SWC.test(file)));
    return isKnown || isReporters(files[0]) ? undefined : this.#recorderOf(work);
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
    const path = getOrCreate(this.#packageFiles, dirname(module), () => packageFileOf(module));
    if (path && !recorder?.has({kind: 'content', path})) recorder?.use({kind: 'content', path});
  }

  /** Our own use of `fs` is not recorded, and no fault of ours reaches the caller. */
  #quietly(note: (work: Work) => void): void {
    const {work} = this;
    this.during('jest', () => (this.#recorderOf(work) ?? this.tools).attempt(() => note(work)));
  }

  #recorderOf(work: Work, path?: string): InputRecorder | undefined {
    if (work === 'test') return this.file?.recorder;
    const isTransforming = this.transformedPaths.size > 0;
    // Environments share packages, and only the first to load one is seen to.
    const isOfPackage = path !== undefined && isPackageFile(path);
    return this.isForEnvironment && !isTransforming && !isOfPackage ? this.environments : this.tools;
  }

  /** A test may call a function of its environment, which reads something only the first time. */
  #recorderOfReads(work: Work, path?: string): InputRecorder | undefined {
    if (work !== 'test' || !this.file?.hasCustomEnvironment) return this.#recorderOf(work, path);
    const [caller] = callingFiles();
    const isEnvironments = caller !== undefined && isOutsideSandbox(caller) && !SERVES_TEST_FILE.test(caller);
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
