import {getOrCreate} from '../../../base/records';
import type {Input} from '../../../reuse/Input';
import type {ScriptTransformer} from '../../internals/runtime';
import {projectOfTransformer, type TransformerHooks} from '../../internals/transformer';
import {isTsJest} from '../../internals/tsJest';
import {typeGraphOf} from '../../protocol/TypeGraph';
import {noteFilesOfSwc} from './noteFilesOfSwc';
import type {Observer} from './Observer';
import {TransformCache, type Place} from './TransformCache';

type Hooks = Pick<TransformerHooks, 'aroundWork' | 'cachePathOf'>;

/** Makes inputs of what transformers use, whether they do their work now or did it for Jest's cache. */
export class TransformObserver implements Hooks {
  readonly #observer: Observer;
  /** Jest keeps a transform in memory for later test files, so these are kept too. */
  readonly #typesByProject = new Map<string, Map<string, Input>>();
  #cache?: TransformCache;
  #current?: {source: string; place?: Place};

  constructor(observer: Observer) {
    this.#observer = observer;
  }

  get adopted(): TransformCache['adopted'] | undefined {
    return this.#cache?.adopted;
  }

  /** Undefined unless the module's types were checked. */
  typesOf(transformer: ScriptTransformer, file: string): Input | undefined {
    return this.#typesByProject.get(projectOfTransformer(transformer).id)?.get(file);
  }

  aroundWork<Result>(
    transformer: ScriptTransformer,
    file: string,
    source: string,
    work: () => Result,
  ): Result {
    const observer = this.#observer;
    // Jest asks for the key in the course of a transform.
    if (observer.transformedPath !== undefined) return work();
    observer.transformedPath = file;
    const current: {source: string; place?: Place} = (this.#current = {source});
    try {
      const result = observer.during(isTsJest(transformer, file) ? 'tsJest' : 'transformer', work);
      if (current.place?.onMade) {
        noteFilesOfSwc(observer, projectOfTransformer(transformer), file);
        observer.during('jest', current.place.onMade);
      }
      return result;
    } finally {
      observer.transformedPath = this.#current = undefined;
    }
  }

  cachePathOf(transformer: ScriptTransformer, file: string, jestsPath: string): string {
    const {settings, tools} = this.#observer;
    const project = projectOfTransformer(transformer);
    const current = this.#current;
    if (!current || !settings || project.runtime !== __filename) return jestsPath;
    this.#observer.during('jest', () =>
      tools.attempt(() => {
        const types = this.#noteTypes(transformer, file, current.source);
        this.#cache ??= new TransformCache(tools, settings);
        if (project.cache) current.place = this.#cache.placeOf(jestsPath, types);
      }),
    );
    return current.place?.path ?? jestsPath;
  }

  #noteTypes(transformer: ScriptTransformer, file: string, source: string): string | undefined {
    const graph = typeGraphOf(transformer, file);
    if (!graph) return undefined;
    graph.requireSameSource(file, source);
    const input: Input = {kind: 'types', path: file, fingerprint: graph.fingerprintOf(file)};
    const {id} = projectOfTransformer(transformer);
    getOrCreate(this.#typesByProject, id, () => new Map<string, Input>()).set(file, input);
    if (this.#observer.isForEnvironment) this.#observer.environments.add(input);
    return input.fingerprint;
  }
}
