import {getOrCreate} from '../base/records';
import {fingerprintOf} from './fingerprints';
import {ABSENT, isOfFile, keyOf, type FileSubject, type Input, type InputKind, type Subject} from './Input';

/** An input that is no longer as it was. */
export type Change = Subject & Pick<Input, 'outline'> & {how?: 'was added' | 'was deleted'};

/** Gives today's fingerprint of what is not simply a file. It may throw. */
export type Fingerprinter = (subject: Exclude<Subject, FileSubject>) => string;

/** These need the compiler, or thousands of answers from a resolver. */
const SLOW_TO_CHECK: InputKind[] = ['types', 'import', 'require'];

function howChanged(before: string, now?: string): Change['how'] {
  if (now === undefined) return undefined;
  if (before === ABSENT) return 'was added';
  return now === ABSENT ? 'was deleted' : undefined;
}

function missingFrom(list: string, other: string): string[] {
  const known = new Set(list.split('\n'));
  return other.split('\n').filter(name => name && !known.has(name));
}

function changesInList({kind, fingerprint: before}: Input, now: string): Change[] {
  // A listed file that has gone is a change of its own.
  if (kind === 'listedFiles') {
    return missingFrom(before, now).map(path => ({kind: 'content', path, how: 'was added'}));
  }
  const names = kind === 'variableNames' ? [...missingFrom(before, now), ...missingFrom(now, before)] : [];
  return names.map(name => ({kind: 'variable', name}));
}

/** Compares inputs with how they are now. It looks at each only once, however many test files share it. */
export class InputChecker {
  readonly #fingerprintOfOther: Fingerprinter;
  readonly #ofFiles = new Map<string, string | undefined>();
  readonly #ofOthers = new Map<string, string | undefined>();
  #changesByList = {
    quick: new WeakMap<readonly Input[], Change[]>(),
    full: new WeakMap<readonly Input[], Change[]>(),
  };

  constructor(fingerprintOfOther: Fingerprinter) {
    this.#fingerprintOfOther = fingerprintOfOther;
  }

  /** Undefined if it cannot be found out, which counts as a change. */
  fingerprint(subject: Subject): string | undefined {
    const isInFileSystem = isOfFile(subject) || subject.kind === 'absentFile';
    return getOrCreate(isInFileSystem ? this.#ofFiles : this.#ofOthers, keyOf(subject), () => {
      try {
        return isOfFile(subject) ? fingerprintOf(subject) : this.#fingerprintOfOther(subject);
      } catch {
        return undefined;
      }
    });
  }

  /** A quick check leaves out the kinds that are slow to check, and so finds only the usual changes. */
  changesIn(inputs: readonly Input[], {isQuick = false} = {}): Change[] {
    return getOrCreate(this.#changesByList[isQuick ? 'quick' : 'full'], inputs, () => {
      const changes = isQuick ? [] : [...this.changesIn(inputs, {isQuick: true})];
      for (const input of inputs) {
        if (SLOW_TO_CHECK.includes(input.kind) !== isQuick) changes.push(...this.#changesOf(input));
      }
      return changes;
    });
  }

  /** For inputs that come in parts. */
  changesInAll(lists: readonly Input[][], {isQuick = false} = {}): Change[] {
    const known = this.#changesByList[isQuick ? 'quick' : 'full'];
    // Thousands of test files share most parts, and `flatMap` is slow.
    let changes: Change[] = [];
    for (const inputs of lists) {
      const more = known.get(inputs) ?? this.changesIn(inputs, {isQuick});
      if (more.length > 0) changes = changes.concat(more);
    }
    return changes;
  }

  /** Call this when something may have changed files. */
  forgetFiles(): void {
    this.#ofFiles.clear();
    this.#changesByList = {quick: new WeakMap(), full: new WeakMap()};
  }

  #changesOf(input: Input): Change[] {
    const now = this.fingerprint(input);
    if (now === input.fingerprint) return [];
    const {fingerprint: before, ...subject} = input;
    const inList = changesInList(input, now ?? '');
    return inList.length > 0 ? inList : [{...subject, how: howChanged(before, now)}];
  }
}
