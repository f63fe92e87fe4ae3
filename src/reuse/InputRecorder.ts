import {getOrCreate} from '../base/records';
import {errorMessage} from '../base/text';
import {
  ChangedError,
  fingerprintOf,
  inodeInState,
  stateBeforeUse,
  stateOf,
  stateSince,
  statsOf,
} from './fingerprints';
import {keyOf, type FileKind, type FileSubject, type Input, type Observed} from './Input';

/** A use of the file system. Hashing takes time that a test would notice, so the fingerprint waits. */
interface Use {
  subject: FileSubject;
  state: string;
  input?: Input;
}

/** Keeps the inputs of one test file, or of code that serves many, and the first reason why a result cannot be reused. */
export class InputRecorder {
  readonly #uses: Use[] = [];
  /** Each test file uses hundreds of paths, and a key made of kind and path would take longer than all else. */
  readonly #usesByKind = new Map<FileKind, Map<string, Use>>();
  readonly #others = new Map<string, Input>();
  /** What has come since the last call of `takeNew`. */
  #fresh: (Use | Input)[] = [];
  /** Built only when a file's times are read, which is rare. */
  readonly #pathsByInode = new Map<number, string[]>();
  #usesWithoutInode: Use[] = [];
  #obstacle?: string;
  readonly #addOns = new Set<string>();
  #isIncomplete = false;
  /** True once an input has changed after it was used. */
  hasSeenChange = false;

  /** Grows with each new input. */
  get size(): number {
    return this.#uses.length + this.#others.size;
  }

  /** The inputs are all known, but the result must not be reused. */
  refuse(obstacle: string): void {
    this.#obstacle ??= obstacle;
  }

  /** Something has happened whose inputs cannot be known. */
  loseTrack(obstacle: string): void {
    this.refuse(obstacle);
    this.#isIncomplete = true;
  }

  /** `name` is that of its package. The user may choose to trust that. */
  refuseAddOn(name?: string): void {
    if (name && (this.#obstacle === undefined || this.#addOns.size > 0)) this.#addOns.add(name);
    this.loseTrack(name ? `loaded the native add-on of ${name}` : 'loaded a native add-on');
  }

  get hasObstacle(): boolean {
    return this.#obstacle !== undefined;
  }

  /** Does work that must not throw into a test. The message of an error of ours is an obstacle. */
  attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.hasSeenChange ||= error instanceof ChangedError;
      const isNodes = (error as NodeJS.ErrnoException).code !== undefined;
      this.loseTrack(isNodes ? `could not be tracked: ${errorMessage(error)}` : errorMessage(error));
    }
  }

  has(subject: FileSubject): boolean {
    return this.#usesOf(subject.kind).has(subject.path);
  }

  /** Call this just before the subject is used. */
  use(subject: FileSubject): void {
    this.attempt(() => {
      const earlier = this.#usesOf(subject.kind).get(subject.path);
      if (!earlier) this.#addUse(subject, stateBeforeUse(subject));
      else if (subject.kind === 'content' && earlier.input && stateOf(subject) !== earlier.state) {
        throw new ChangedError(subject.path);
      }
    });
  }

  /** For a file that was read unobserved, at some moment after `time`. */
  useSince(path: string, time: number): void {
    const subject = {kind: 'content', path} as const;
    if (!this.has(subject)) this.attempt(() => this.#addUse(subject, stateSince(path, time)));
  }

  /** For an input whose fingerprint is made from the very thing that was used. */
  add(input: Input, key = keyOf(input)): void {
    const earlier = this.#others.get(key);
    if (earlier?.fingerprint === input.fingerprint) return;
    // With two fingerprints for one subject, the inputs are never all as they were.
    const ownKey = earlier ? key + input.fingerprint : key;
    if (this.#others.has(ownKey)) return;
    this.#others.set(ownKey, input);
    this.#fresh.push(input);
  }

  /** The used paths that lead to a file. A `Stats` object does not know its path. */
  pathsOf(inode: number): string[] {
    for (const {subject, state} of this.#usesWithoutInode.splice(0)) {
      const itsInode = subject.kind === 'content' ? inodeInState(state) : statsOf(subject.path)?.ino;
      if (itsInode !== undefined) getOrCreate(this.#pathsByInode, itsInode, () => []).push(subject.path);
    }
    return this.#pathsByInode.get(inode) ?? [];
  }

  /** The inputs that have come since the last call. */
  takeNew(): Observed {
    const inputs = this.#fresh.splice(0).flatMap(each => ('subject' in each ? this.#inputOf(each) : each));
    return this.#observed(inputs);
  }

  /** All inputs so far. This may be called again later. */
  finish(): Observed {
    const inputs = this.#uses.flatMap(use => {
      // A later use of a file's content is checked at once. Any other kind is used too often for that.
      if (use.subject.kind !== 'content') use.input = undefined;
      return this.#inputOf(use);
    });
    return this.#observed([...inputs, ...this.#others.values()]);
  }

  #usesOf(kind: FileKind): Map<string, Use> {
    return getOrCreate(this.#usesByKind, kind, () => new Map<string, Use>());
  }

  #addUse(subject: FileSubject, state: string): void {
    const use = {subject, state};
    this.#usesOf(subject.kind).set(subject.path, use);
    this.#uses.push(use);
    this.#fresh.push(use);
    if (subject.kind === 'content' || subject.kind === 'entry') this.#usesWithoutInode.push(use);
  }

  #inputOf(use: Use): Input | [] {
    if (use.input) return use.input;
    this.attempt(() => {
      const {kind, path} = use.subject;
      use.input = {kind, path, fingerprint: fingerprintOf(use.subject, use.state)};
    });
    return use.input ?? [];
  }

  #observed(inputs: Input[]): Observed {
    const addOns = this.#addOns.size > 0 ? [...this.#addOns] : undefined;
    return {inputs, obstacle: this.#obstacle, addOns, isIncomplete: this.#isIncomplete};
  }
}
