// ts-jest checks each module against types that no test loads. The worker records their fingerprint, and the runner works it
// out again in the same way.
import {getOrCreate} from '../../base/records';
import {dirname} from '../../io/realFs';
import {ChangedError} from '../../reuse/fingerprints';
import {createHash, shortHash} from '../../reuse/Input';
import {portablePath} from '../../reuse/portable';
import type {ScriptTransformer} from '../internals/runtime';
import {projectOfTransformer} from '../internals/transformer';
import {typeCheckerOf, type TypeChecker} from '../internals/tsJest';

const TYPESCRIPT_FILE = /\.[cm]?tsx?$/;

/** Jest drops a first line with `#!`, and TypeScript a byte order mark. */
const withoutStart = (source: string): string => source.replace(/^\uFEFF?(#!.*)?/, '');

export const isSameSource = (a: string, b: string): boolean => a === b || withoutStart(a) === withoutStart(b);

interface Node {
  /** Stands for the file's path, its text, and where each of its imports leads. */
  hash: bigint;
  imported: string[];
}

/** The files that TypeScript reads, with the text that it has read, and which of them refer to which. */
export class TypeGraph {
  readonly #checker: TypeChecker;
  readonly #nodes = new Map<string, Node>();
  /** Every module is checked against these: the files that declare globals, and all that they import. */
  readonly #global: Set<string>;
  readonly #globalHash: bigint;

  /** The setup files join TypeScript's program before any test file does. */
  constructor(checker: TypeChecker, setupFiles: string[]) {
    this.#checker = checker;
    const ofSetup = this.#reachedFrom(
      setupFiles.filter(file => TYPESCRIPT_FILE.test(file)).map(file => checker.nameOf(file)),
      new Set(),
    );
    const seenByAll = [...checker.programFiles(), ...ofSetup];
    this.#global = this.#reachedFrom(
      seenByAll.filter(file => checker.isGlobal(file)),
      new Set(),
    );
    this.#globalHash = this.#sumOf(this.#global);
  }

  fingerprintOf(module: string): string {
    const reached = this.#reachedFrom([this.#checker.nameOf(module)], this.#global);
    return shortHash(`${this.#globalHash} ${this.#sumOf(reached)}`);
  }

  /** A transform of other text changes what TypeScript has in memory, and so may change the types of any module. */
  requireSameSource(module: string, source: string): void {
    if (!isSameSource(source, this.#checker.textOf(this.#checker.nameOf(module)) ?? '')) {
      throw new ChangedError(module);
    }
  }

  #reachedFrom(starts: string[], known: ReadonlySet<string>): Set<string> {
    const reached = new Set(starts.filter(file => !known.has(file)));
    for (const file of reached) {
      for (const imported of this.#nodeOf(file).imported) if (!known.has(imported)) reached.add(imported);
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
      const targets = this.#checker.targetsOf(file);
      const described = [
        portablePath(this.#checker.rootDir, file),
        ...targets.map(target => target && portablePath(dirname(file), target)),
        this.#checker.textOf(file),
      ];
      const digest = createHash('sha1').update(described.join('\0')).digest('hex');
      return {hash: BigInt(`0x${digest}`), imported: targets.filter(target => target !== undefined)};
    });
  }
}

const graphs = new WeakMap<object, TypeGraph>();

/** Call this after the transformer has given a key for the module. Undefined unless it checks the module's types. */
export function typeGraphOf(transformer: ScriptTransformer, module: string): TypeGraph | undefined {
  const checker = typeCheckerOf(transformer, module);
  const {setupFiles, setupFilesAfterEnv} = projectOfTransformer(transformer);
  return (
    checker &&
    getOrCreate(
      graphs,
      checker.compiler,
      () => new TypeGraph(checker, [...setupFiles, ...setupFilesAfterEnv]),
    )
  );
}
