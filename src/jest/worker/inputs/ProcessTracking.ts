import type {Config} from '@jest/types';
import {errorMessage} from '../../../base/text';
import {isPackageFile} from '../../../io/realFs';
import type {Input, Observed, Recording} from '../../../reuse/Input';
import {InputRecorder} from '../../../reuse/InputRecorder';
import {watchNode} from '../../../reuse/watch/watchNode';
import {unexplainedCoreModule} from '../../../reuse/watch/watchOtherCode';
import type {ScriptTransformer} from '../../internals/runtime';
import {interceptTransformers, projectOfTransformer} from '../../internals/transformer';
import type {RecordedPart} from '../../protocol/FileReport';
import {FileTracking, isCustomEnvironment, type ProcessInputs} from './FileTracking';
import type {ModuleOutlines} from './ModuleOutlines';
import {observeLoader} from './observeLoader';
import {observeProcess} from './observeProcess';
import {observeIsatty} from './observeTerminal';
import {Observer, type ObservedFile} from './Observer';
import {TransformObserver} from './TransformObserver';
import {startWatchingCalls} from './unfinishedCalls';

// Taken before any test can stub it.
const {stringify} = JSON;

const isInPackage = (input: Input): boolean => 'path' in input && isPackageFile(input.path);

const isEnvironmentClass = (loaded: unknown): boolean =>
  typeof loaded === 'function' && 'getVmContext' in Object(loaded.prototype);

/** Tracks inputs in this process, from before Jest loads the project's transformers. Make only one. */
export class ProcessTracking implements ProcessInputs {
  readonly observer = new Observer();
  readonly #transforms = new TransformObserver(this.observer);
  /** Jest makes a transformer for each test file. The first module that it loads is the test environment. */
  readonly #files = new WeakMap<ScriptTransformer, FileTracking>();
  /** The loading of the first transformers is under way, and cannot be intercepted any more. */
  readonly #endFirstLoading: () => void;
  readonly #interception: Promise<void>;
  #outside = {sizes: '', json: ''};

  constructor() {
    const {observer} = this;
    const onFault = (error: unknown): void =>
      observer.tools.loseTrack(`could not be tracked: ${errorMessage(error)}`);
    try {
      watchNode(observer);
      startWatchingCalls();
      observeLoader(observer);
      observeProcess(process, observer);
      observeIsatty(observer);
    } catch (error) {
      onFault(error);
    }
    this.#interception = interceptTransformers({
      aroundLoading: load => observer.awaiting('transformer', load),
      aroundRequire: (transformer, file, load) => this.#require(transformer, file, load),
      aroundWork: (...args) => this.#transforms.aroundWork(...args),
      cachePathOf: (...args) => this.#transforms.cachePathOf(...args),
    }).catch(onFault);
    this.#endFirstLoading = observer.begin('transformer');
  }

  /** For Jest's main process, which may ask a transformer something before any test file starts. */
  async idle(): Promise<void> {
    await this.#interception;
    this.#endFirstLoading();
  }

  fileOf(transformer: ScriptTransformer): FileTracking | undefined {
    return this.#files.get(transformer);
  }

  inputsOfTransform(project: Config.ProjectConfig, file: string): Input[] {
    return this.#transforms.inputsOf(project, file);
  }

  modulesOf(project: Config.ProjectConfig): ModuleOutlines {
    return this.#transforms.modulesOf(project);
  }

  complete(own: Observed, {usesEnvironments}: Pick<ObservedFile, 'usesEnvironments'>): RecordedPart {
    const {tools, environments} = this.observer;
    const unexplained = unexplainedCoreModule();
    if (unexplained) tools.loseTrack(unexplained);
    const recorders = [tools, this.#transforms.adopted, usesEnvironments ? environments : undefined];
    const [ofTools, ofCache, ofEnvironments] = recorders.map(recorder => recorder?.finish());
    const outside = [ofTools, ofCache, ofEnvironments].flatMap(each => each ?? []);
    const sizes = recorders.map(recorder => recorder?.size).join();
    if (sizes !== this.#outside.sizes) {
      this.#outside = {sizes, json: stringify(outside.flatMap(each => each.inputs))};
    }
    const toolObstacle = ofTools?.obstacle ?? ofCache?.obstacle;
    const obstacles = [
      own.obstacle && `it ${own.obstacle}`,
      ofEnvironments?.obstacle && `its test environment ${ofEnvironments.obstacle}`,
      toolObstacle && `code outside the sandbox ${toolObstacle}`,
    ];
    const inputs: Recording = {
      inputs: own.inputs.filter(input => !isInPackage(input)),
      obstacle: obstacles.find(Boolean),
      addOns: [own, ofEnvironments, ofTools].find(each => each?.obstacle)?.addOns,
      isIncomplete: [own, ...outside].some(each => each.isIncomplete),
      sharedJson: [stringify(own.inputs.filter(isInPackage)), this.#outside.json],
    };
    return {inputs, typeOutlines: this.#transforms.takeOutlines()};
  }

  /** For work that Jest does with one module outside any test file. It only transforms that. */
  async record<Result>(
    project: Config.ProjectConfig,
    path: string,
    work: () => Promise<Result>,
    outlining?: {isWhole: boolean},
  ): Promise<[Result, RecordedPart]> {
    const {observer} = this;
    await this.idle();
    observer.endFile();
    const recorder = new InputRecorder();
    recorder.use({kind: 'content', path});
    const result = await work();
    for (const input of this.inputsOfTransform(project, path)) recorder.add(input);
    const own = recorder.finish();
    if (outlining) own.inputs = own.inputs.map(input => this.modulesOf(project).outlined(input, outlining));
    return [result, this.complete(own, {usesEnvironments: false})];
  }

  async #require(
    transformer: ScriptTransformer,
    file: string,
    load: () => Promise<unknown>,
  ): Promise<unknown> {
    this.#endFirstLoading();
    const project = projectOfTransformer(transformer);
    const isTracked = project.runtime === __filename;
    if (isTracked && !this.#files.has(transformer)) {
      const tracking = new FileTracking(this, file);
      this.#files.set(transformer, tracking);
      return tracking.loadEnvironment(load);
    }
    // A project that is not tracked may load modules that a tracked one uses later.
    const loaded = await this.observer.awaiting('loader', load);
    if (!isTracked && isEnvironmentClass(loaded) && isCustomEnvironment(file)) {
      this.observer.environments.loseTrack('may share code with that of a project that is not tracked');
    }
    return loaded;
  }
}
