import type {Config} from '@jest/types';
import {getOrCreate} from '../../base/records';
import {existsSync} from '../../io/realFs';
import {newTransformer} from '../internals/runner';
import type {ScriptTransformer} from '../internals/runtime';
import {typeCheckerOf, type TypeChecker} from '../internals/tsJest';
import {TypeGraph} from '../protocol/TypeGraph';
import type {TypeOutline} from '../protocol/typeOutline';
import type {ProjectStore} from './ProjectStore';

const NAME_IN_STORE = 'outlines of types';

/** How the types that ts-jest checks are in this run. It starts no compiler, and parses only the files that have changed. */
export class TodaysTypes {
  readonly #project: Config.ProjectConfig;
  readonly #store: ProjectStore;
  readonly #graphs = new WeakMap<TypeChecker, TypeGraph>();
  #loading?: Promise<ScriptTransformer>;
  #transformer?: ScriptTransformer;
  #outlines?: Map<string, TypeOutline>;
  #hasNewOutlines = false;

  constructor(project: Config.ProjectConfig, store: ProjectStore) {
    this.#project = project;
    this.#store = store;
  }

  /** Call this before `fingerprintOf`. */
  async loadTransformers(): Promise<void> {
    this.#transformer = await (this.#loading ??= newTransformer(this.#project));
  }

  fingerprintOf(module: string): string {
    return this.#graphOf(module)?.fingerprintOf(module) ?? 'unchecked';
  }

  /** The modules that bring global types, against which those after them in the same process are checked. */
  async thoseThatAddGlobals(modules: string[]): Promise<string[]> {
    await this.loadTransformers();
    return modules.filter(module => this.#graphOf(module)?.globalsAddedBy(module).size);
  }

  /** True once an input has needed the transformers. */
  get areChecked(): boolean {
    return this.#transformer !== undefined;
  }

  learn(outlines: TypeOutline[] = []): void {
    for (const outline of outlines.filter(({file, hash}) => this.#known().get(file)?.hash !== hash)) {
      this.#known().set(outline.file, outline);
      this.#hasNewOutlines = true;
    }
  }

  save(): void {
    if (!this.#hasNewOutlines) return;
    this.#hasNewOutlines = false;
    const known = this.#known();
    const files = [...known.keys()].filter(file => existsSync(file)).sort();
    this.#store.keepList(
      NAME_IN_STORE,
      files.flatMap(file => known.get(file) ?? []),
      ({file}) => file,
    );
  }

  /** Undefined if the module's types are not checked. */
  #graphOf(module: string): TypeGraph | undefined {
    if (!this.#transformer) throw new Error('The transformers are not loaded');
    const checker = typeCheckerOf(this.#transformer, module, {isStarted: false});
    if (!checker) return undefined;
    const outlines = {
      get: (file: string) => this.#known().get(file),
      set: (_: string, outline: TypeOutline) => this.learn([outline]),
    };
    const {checkout} = this.#store.store;
    return getOrCreate(
      this.#graphs,
      checker,
      () => new TypeGraph(checker, this.#project, checkout, outlines),
    );
  }

  #known(): Map<string, TypeOutline> {
    return (this.#outlines ??= new Map(
      this.#store.keptList<TypeOutline>(NAME_IN_STORE).map(each => [each.file, each]),
    ));
  }
}
