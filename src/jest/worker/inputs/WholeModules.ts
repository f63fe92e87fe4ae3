// A function that was never called can still matter to a test, through its text or through the lines that it takes up.
import vm from 'node:vm';
import {pathOfUrl} from '../../../base/paths';
import {mapValues} from '../../../base/records';
import {isPackageFile} from '../../../io/realFs';
import type {CoverageMapData, FileCoverage} from '../../../model/coverage';
import type {Input} from '../../../reuse/Input';
import {globalOf, testPathOf, vmContextOf, whenStacksAreMapped, type Runtime} from '../../internals/runtime';
import type {ModuleOutlines} from './ModuleOutlines';
import type {ObservedFile} from './Observer';
import {isCalledByJest} from './whoCalls';

const FUNCTION_PROTOTYPE = new vm.Script('(() => {}).__proto__');
const COUNTER_NAMES = /\bcov_\w+/g;

type Callable = (...args: unknown[]) => unknown;

const countCalled = (calls: FileCoverage['f']): number => Object.values(calls).filter(Boolean).length;

/** Jest's console and our own code take stacks only to say where something happened, and those places can be moved. */
function isStackOfLog(holder: object): boolean {
  const prototype = Object.getPrototypeOf(holder) as object | null;
  if (prototype === Object.prototype) return Object.keys(holder).length === 0;
  return prototype instanceof Error && prototype.constructor.name === 'ErrorWithStack';
}

/** Finds the modules for which one test file's function counters are not all the evidence that is needed. */
export class WholeModules {
  readonly #runtime: Runtime;
  readonly #file: ObservedFile;
  /** Those that were read as text, or were in a stack that the test could see. */
  readonly #paths = new Set<string>();
  /** From the text of functions. Each name is that of one module's counters. */
  readonly #counterNames = new Set<string>();
  readonly #restorers: (() => void)[] = [];
  #counted: Record<string, {calls: FileCoverage['f']; called: number}> = {};

  constructor(runtime: Runtime, file: ObservedFile) {
    this.#runtime = runtime;
    this.#file = file;
    // Jest reads its docblock.
    this.#paths.add(testPathOf(runtime) ?? '');
    file.onRead = path => {
      if (!isPackageFile(path) && !isCalledByJest()) this.#paths.add(path);
    };
    this.#watchTextOfFunctions();
    whenStacksAreMapped(runtime, () => file.recorder.attempt(() => this.#watchStacks()));
  }

  /** Call this when Jest has copied the coverage. */
  endTests(): void {
    const coverage = globalOf(this.#runtime).__coverage__ as CoverageMapData | undefined;
    this.#file.recorder.attempt(() => {
      this.#counted = mapValues(coverage ?? {}, ({f = {}}) => ({calls: f, called: countCalled(f)}));
    });
  }

  /** Ends the watch, and gives the inputs of the `loaded` modules the names of their outlines. */
  finish(inputs: Input[], loaded: ReadonlySet<string>, outlines: ModuleOutlines): Input[] {
    for (const restore of this.#restorers) restore();
    return inputs.map(input => {
      if (!('path' in input) || !loaded.has(input.path) || isPackageFile(input.path)) return input;
      return outlines.outlined(input, {isWhole: this.#isWhole(input.path, outlines.codeOf(input.path))});
    });
  }

  #isWhole(path: string, code: string): boolean {
    const counted = this.#counted[path];
    // Jest's copy lacks what a late callback or the environment's teardown has called.
    if (!counted || counted.called !== countCalled(counted.calls)) return true;
    return this.#paths.has(path) || [...this.#counterNames].some(name => code.includes(name));
  }

  #watchTextOfFunctions(): void {
    const prototype = FUNCTION_PROTOTYPE.runInContext(vmContextOf(this.#runtime) ?? {}) as {
      toString: Callable;
    };
    const names = this.#counterNames;
    const watched: Callable = new Proxy(prototype.toString, {
      apply(original, receiver, args): string {
        const text = Reflect.apply(original, receiver === watched ? original : receiver, args) as string;
        for (const name of text.match(COUNTER_NAMES) ?? []) names.add(name);
        return text;
      },
    });
    prototype.toString = watched;
  }

  /** Jest 29 maps stacks with source-map-support, in the sandbox and outside it. Later versions have only the latter. */
  #watchStacks(): void {
    const formatterOf = (owner: unknown): unknown => Reflect.get(Object(owner), 'prepareStackTrace');
    for (const owner of new Set([Error, globalOf(this.#runtime).Error as object])) {
      const original = formatterOf(owner) as Callable;
      // A test could tell that its own function was replaced.
      if (owner !== Error && !String(original).includes('wrapCallSite')) continue;
      const watched = new Proxy(original, {
        apply: (target, receiver, args: [object, NodeJS.CallSite[]]): unknown => {
          this.#file.recorder.attempt(() => this.#noteStack(...args));
          return Reflect.apply(target, receiver, args);
        },
      });
      Reflect.set(owner, 'prepareStackTrace', watched);
      this.#restorers.push(
        () => formatterOf(owner) === watched && Reflect.set(owner, 'prepareStackTrace', original),
      );
    }
  }

  #noteStack(holder: object, frames: NodeJS.CallSite[]): void {
    if (isStackOfLog(holder)) return;
    for (const frame of frames) {
      const path = pathOfUrl(frame.getFileName() ?? '');
      // An ES module's name may have a query.
      this.#paths.add(path).add(path.replace(/[?#][^\\/]*$/, ''));
    }
  }
}
