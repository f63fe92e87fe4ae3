import type {Config} from '@jest/types';
import {getOrCreate} from '../../../base/records';
import {resolve} from '../../../io/realFs';
import {Checkout} from '../../../reuse/Checkout';
import {THIS_CHECKOUT, type Input} from '../../../reuse/Input';
import type {ScriptTransformer} from '../../internals/runtime';
import {
  instrumentedOutputOf,
  projectOfTransformer,
  watchSharedSources,
  type ModuleToTransform,
  type TransformerHooks,
} from '../../internals/transformer';
import {isTsJest, typeCheckerOf, type TypeChecker} from '../../internals/tsJest';
import {TypeGraph} from '../../protocol/TypeGraph';
import type {TypeOutline} from '../../protocol/typeOutline';
import {ModuleOutlines} from './ModuleOutlines';
import {noteFilesOfSwc} from './noteFilesOfSwc';
import type {Observer} from './Observer';
import {TransformCache, type Place} from './TransformCache';
import {isCalledByJest} from './whoCalls';

type Hooks = Pick<TransformerHooks, 'aroundWork' | 'cachePathOf'>;

interface Transform {
  source: string;
  place?: Place;
  /** Those that belong to this module alone. */
  inputs: Input[];
}

/** Makes inputs of what transformers use, whether they do their work now or did it for Jest's cache. */
export class TransformObserver implements Hooks {
  readonly #observer: Observer;
  /** Jest keeps a transform in memory for later test files, so its inputs are kept too. */
  readonly #inputsByProject = new Map<string, Map<string, Input[]>>();
  readonly #modules = new Map<string, ModuleOutlines>();
  readonly #graphs = new WeakMap<TypeChecker, TypeGraph>();
  /** Those that no recording has had yet. */
  readonly #outlines = new Map<string, TypeOutline>();
  /** Unlike the observer's `transformedPaths`, this keeps a transform that outlasts its test file. */
  readonly #underWay = new Map<string, Transform>();
  #cache?: TransformCache;
  #knownCheckout?: Checkout;

  constructor(observer: Observer) {
    this.#observer = observer;
  }

  get adopted(): TransformCache['adopted'] | undefined {
    return this.#cache?.adopted;
  }

  get #checkout(): Checkout {
    return (this.#knownCheckout ??= new Checkout(this.#observer.settings?.checkoutRoot ?? ''));
  }

  /** What a module's transform depends on, apart from its source and the tools. */
  inputsOf(project: Config.ProjectConfig, file: string): Input[] {
    return this.#inputsByProject.get(project.id)?.get(file) ?? [];
  }

  takeOutlines(): TypeOutline[] {
    const outlines = [...this.#outlines.values()];
    this.#outlines.clear();
    return outlines;
  }

  modulesOf(project: Config.ProjectConfig): ModuleOutlines {
    return getOrCreate(this.#modules, project.id, () => new ModuleOutlines(project, this.#checkout));
  }

  aroundWork<Result>(
    transformer: ScriptTransformer,
    {file, source, options}: ModuleToTransform,
    work: () => Result,
  ): Result {
    const observer = this.#observer;
    const {transformedPaths} = observer;
    const whose = isTsJest(transformer, file) ? 'tsJest' : 'transformer';
    // Jest asks for the key in the course of a transform.
    if (transformedPaths.has(file)) return observer.lasting(whose, work);
    const project = projectOfTransformer(transformer);
    const transform: Transform = {source, inputs: []};
    watchSharedSources(transformer, path => {
      if (observer.work === 'transformer' && !isCalledByJest()) observer.read('content', path);
    });
    transformedPaths.add(file);
    this.#underWay.set(file, transform);
    getOrCreate(this.#inputsByProject, project.id, () => new Map<string, Input[]>()).set(
      file,
      transform.inputs,
    );
    return observer.lasting(whose, work, result => {
      const {onMade} = transform.place ?? {};
      if (result && (onMade || !project.cache)) noteFilesOfSwc(observer, project, file, source);
      if (result && onMade) observer.during('jest', onMade);
      // The columns in its coverage depend on the length of the path.
      const output = instrumentedOutputOf(transformer, file, result);
      if (output && this.#checkout.isNamedInText(output)) transform.inputs.push(THIS_CHECKOUT);
      if (result && options) this.modulesOf(project).note(file, options, result);
      transformedPaths.delete(file);
      this.#underWay.delete(file);
    });
  }

  cachePathOf(transformer: ScriptTransformer, file: string, jestsPath: string): string {
    const {settings, tools} = this.#observer;
    const project = projectOfTransformer(transformer);
    const transform = this.#underWay.get(file);
    if (!transform || !settings || project.runtime !== __filename) return jestsPath;
    this.#observer.during('jest', () =>
      tools.attempt(() => {
        const types = this.#noteTypes(transformer, file, transform);
        this.#cache ??= new TransformCache(tools, settings, this.#checkout);
        if (project.cache) transform.place = this.#cache.placeOf(jestsPath, types);
      }),
    );
    return transform.place?.path ?? jestsPath;
  }

  #noteTypes(transformer: ScriptTransformer, file: string, {source, inputs}: Transform): string | undefined {
    const checker = typeCheckerOf(transformer, file, {isStarted: true});
    if (!checker) return undefined;
    const project = projectOfTransformer(transformer);
    const graph = getOrCreate(
      this.#graphs,
      checker,
      () => new TypeGraph(checker, project, this.#checkout, this.#outlines),
    );
    graph.requireSameSource(file, source);
    for (const path of graph.globalsAddedBy(file)) {
      this.#observer.tools.use({kind: 'content', path: resolve(path)});
    }
    const input: Input = {kind: 'types', path: file, fingerprint: graph.fingerprintOf(file)};
    inputs.push(input);
    if (this.#observer.isForEnvironment) this.#observer.environments.add(input);
    return input.fingerprint;
  }
}
